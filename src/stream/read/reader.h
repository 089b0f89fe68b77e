/* What the readers of all formats share. A format takes lines or bytes, turns fields into vertices,
 * weights and times with the functions here, and emits updates. Errors get their place on the way.
 *
 * The sections below are the files of this folder. Each uses only those before it. */
#pragma once

#include "base/map.h"
#include "stream/read/feed.h"
#include "stream/read/span.h"

/* How the times of a file are spelled. The first of them decides. */
struct row_clock {
    bool running;
    bool asked;            /* so that a bad time is an error, and not just the end of the times */
    bool given;            /* the sink has had some */
    bool keeps_order;      /* a time may not be before the last */
    bool may_be_durations; /* plain numbers that are out of order are then no surprise */
    enum time_kind kind;
    double unit; /* how many of a number's units make a second */
    bool has_decimal_comma;
    bool digits_are_dates; /* 20240304 */
    bool counts_days;      /* numbers are a spreadsheet's days, from the end of 1899 */
    enum date_order order;
    double now; /* of the row being read, or else of the one before */
    char name[80];
};

/* Finds the first vertex whose label matches another. */
struct matcher {
    int match;
    struct map by_key;
    id_list first_alike; /* by vertex */
    struct text key, other_key;
    VEC(int32_t) letters;
};

static inline void matcher_free(struct matcher *matcher)
{
    map_free(&matcher->by_key);
    VEC_FREE(&matcher->first_alike);
    VEC_FREE(&matcher->letters);
    text_free(&matcher->key);
    text_free(&matcher->other_key);
}

/* A batch of updates, with the time and the line of each. */
struct batch {
    struct edge *updates;
    double *times; /* NULL unless the file has had times */
};

/* An end in a run that is not in the vertex table yet. For now it holds its number, or its label's
 * place in the run's text. */
struct unknown {
    uint32_t place;  /* twice that of the update in the run, plus 1 for `v` */
    uint32_t length; /* of the label; 0 for a number */
};

struct reader {
    struct env *env;
    const struct options *options;
    struct sink *sink;
    struct feed_report *report;
    const struct reading *known; /* in a later pass; otherwise NULL */
    bool follows;                /* the input goes on, and a bad row must not stop it */

    struct file_input *file;
    struct input *in;
    const char *name;
    const char *line_word; /* "line", or what the format counts instead */
    uint64_t line;
    uint64_t selected_from; /* where the bytes of part= begin; `line` counts from there */
    uint64_t part, parts;
    bool part_by_bytes;
    struct text recoded;
    bool warned_of_encoding;
    bool after_cr; /* for formats that count their own lines */

    struct row_clock clock;
    struct matcher matcher;
    uint32_t first_vertex;    /* the first that this file added */
    bool labels_are_declared; /* the file lists its vertices, so they are as it means them */

    struct batch batch, next_batch;
    struct unknown *unknown; /* work space of reader_read_runs */
    size_t count, room;

    /* The first `consecutive` updates come from the lines from `first_line` on. Only the others
     * have theirs in `lines`. */
    uint64_t *lines, first_line;
    size_t consecutive;

    uint64_t updates;
    bool sink_refused; /* the last error was not that of one line */
    double lightest, heaviest;
    char weight_name[80]; /* what time= would call the column of the weights; empty if nothing */
    id_list label_hashes; /* by vertex, if part= takes a share of the bytes */
    struct map seen;      /* for dedupe=all */
    struct map unmatched; /* for reader_emit_listed */
};

/* ---- reader.c: options, messages, lines and weights ---- */

/* Free it even if this fails. */
weir_status reader_init(struct reader *reader, struct file_input *file,
                        const struct options *options, struct feed_report *report);
void reader_free(struct reader *reader);

/* The text of an option, which is empty if it has no value. */
static inline const char *reader_option(const struct reader *reader, int option)
{
    return reader->options->value[option].text;
}

static inline bool reader_has(const struct reader *reader, int option)
{
    return *reader_option(reader, option) != '\0';
}

static inline int reader_choice(const struct reader *reader, int option)
{
    return reader->options->value[option].choice;
}

static inline bool reader_wants_weights(const struct reader *reader)
{
    return reader_choice(reader, FEED_WEIGHT) == NO_CHOICE;
}

/* The present line, for a message. Under part= it reads all the file before the share. */
uint64_t reader_line_in_file(const struct reader *reader);
/* Puts the file and the line before the current error. */
void reader_place_error(const struct reader *reader);
/* Does that if `status` is WEIR_INVALID, and returns it. */
weir_status reader_placed(const struct reader *reader, weir_status status);
#define reader_fail(reader, ...) \
    (env_set_error((reader)->env, __VA_ARGS__), reader_place_error(reader), WEIR_INVALID)

/* Silent in a later pass. Advice that says "give" is for feeding again, so it gets a word on
 * `undo`.
 */
void reader_warn(const struct reader *reader, const char *format, ...) PRINTF(2, 3);
/* Adds to the description of what was understood. */
void reader_note(const struct reader *reader, const char *format, ...) PRINTF(2, 3);

/* The next line as UTF-8, writable and good until the next call. line->at is NULL at the end. */
weir_status reader_line(struct reader *reader, struct span *line);
/* Passes the lines that skip= asks for, and then has a full head unread. */
weir_status reader_skip_lines(struct reader *reader);
/* Text that is not UTF-8 is taken for Windows-1252, and is then good until the next call. */
weir_status reader_recode(struct reader *reader, struct span *text);

/* A vertex given by a number from 1 to `count`. */
weir_status reader_index(struct reader *reader, struct span field, uint64_t count, uint64_t *index);
weir_status reader_declare(struct reader *reader, uint64_t first, uint64_t count);
/* Applies abs=, and refuses what is no weight. */
weir_status reader_accept_weight(struct reader *reader, double *weight);
weir_status reader_weight(struct reader *reader, struct span field, double *weight);
/* An error, or with strict=off a warning, unless a header's count is what was found. */
weir_status reader_check_count(struct reader *reader, const char *what, uint64_t declared,
                               uint64_t found);
/* For part=: narrows the unread bytes to a share of the lines, or of records of this size. */
weir_status reader_select_part(struct reader *reader, size_t record_size);

/* ---- reading.c: what a first reading guessed, for later ones ---- */

/* Whether this pass has a stored reading, and so must guess nothing. */
static inline bool reader_remembers(const struct reader *reader)
{
    return reader->known && reader->known->text[0];
}

/* Whether this pass must give what release 1 gave. */
static inline bool reader_is_released(const struct reader *reader)
{
    return reader->known && !reader->known->text[0];
}

enum { SETTLED_SIZE = 48 };

/* Stores a guess. A key is settled once, and a value is shorter than SETTLED_SIZE. */
void reader_settle(const struct reader *reader, const char *key, const char *value);
void reader_settle_number(const struct reader *reader, const char *key, int64_t value);
/* What was stored, or "" and `otherwise` if nothing was. */
const char *reader_recall(const struct reader *reader, const char *key, char value[SETTLED_SIZE]);
int64_t reader_recall_number(const struct reader *reader, const char *key, int64_t otherwise);

/* To be called wherever a file is read otherwise than by release 1. It fails a pass that must give
 * what that gave. `how` completes "it is now read with". */
weir_status reader_corrected(const struct reader *reader, const char *how);

/* ---- clock.c: times ---- */

/* Column and attribute names that mean a time, the likeliest first. */
#define TIME_NAMES                                                                           \
    "timestamp datetime time date ts unixtime epoch eventtime createdat sentat timestampms " \
    "timems utc"

static inline bool reader_wants_times(const struct reader *reader)
{
    return reader_choice(reader, FEED_TIME) == NO_CHOICE && !reader_is_released(reader);
}

/* From now on each update has a time. Call it before the first, with what time= would call them. */
weir_status reader_start_clock(struct reader *reader, struct span name);
/* Reads the time of the updates that are emitted next. If nobody asked for times, one that is bad
 * or out of order only stops the clock. Without a running clock this does nothing. */
weir_status reader_time(struct reader *reader, struct span field);
/* For a fast path: reads a time once the first has settled their spelling, and changes nothing. */
bool row_clock_read(const struct row_clock *clock, struct span field, double *time);
/* Stores how the times were read. Fails if they were asked for and there are none. */
weir_status reader_finish_clock(struct reader *reader);

/* ---- labels.c: vertices ---- */

/* The vertex of a label under match=, which is added if it is new. */
weir_status reader_vertex(struct reader *reader, struct span label, uint32_t *id);
/* In a bipartite file both sides count from 1, so they are told apart by a letter: r7 and c7. */
weir_status reader_side_vertex(struct reader *reader, char side, struct span number, uint32_t *id);
/* Whether the label is empty, or how some program writes that it has no value. */
bool is_missing_value(struct span label);
/* Whether missing=skip leaves this label out. */
bool reader_skips(const struct reader *reader, struct span label);
/* Warns of new labels that look like missing values, or like other labels. True if it did. */
bool reader_check_labels(struct reader *reader);

/* ---- batch.c: updates ---- */

/* Hands the batch to the sink, and empties it. */
weir_status reader_flush(struct reader *reader);
/* Gives `next_batch` room too, and makes both larger if that pays. Their updates may move. */
weir_status reader_make_room(struct reader *reader);
/* Counts updates that were put at the end of the batch, one from each of the next lines. */
void reader_note_lines(struct reader *reader, size_t count);

static inline weir_status reader_emit(struct reader *reader, struct edge update)
{
    reader->batch.updates[reader->count] = update;
    reader->lines[reader->count] = reader->line;
    if (reader->clock.running) reader->batch.times[reader->count] = reader->clock.now;

    reader->count++;
    return reader->count == reader->room ? reader_flush(reader) : WEIR_OK;
}

weir_status reader_emit_numbers(struct reader *reader, uint64_t u, uint64_t v, double weight);
/* For a format in which an edge may be listed at one end or at both, and counts once either way.
 * This takes memory for each edge, unless dedupe= does the same job. */
weir_status reader_emit_listed(struct reader *reader, struct edge edge);
/* Warns of what the updates so far show, and tells whether it did. */
bool reader_judge(struct reader *reader);
/* After the last update: warns of edges that come both ways, or fails if dedupe=mirror was given
 * and they do not. */
weir_status reader_check_mirrors(const struct reader *reader);
/* Flushes, judges, and reports what only the whole file can show. */
weir_status reader_finish(struct reader *reader);

/* ---- runs/: fast paths ---- */

/* Where a fast path puts what it reads. */
struct run_output {
    struct edge *updates;
    struct span *labels; /* two for each update, if the ends are not numbers */
    double *times;       /* NULL unless the clock runs */
    double latest;       /* the time before these, which the parser keeps up to date */
    size_t room;
};

/* A fast path. It changes nothing but its arguments, so that it can run on another thread. */
struct run_parser {
    /* Takes rows off the front of `rest` for as long as it can, and returns how many. */
    size_t (*parse)(const void *shape, struct span *rest, struct run_output *out);
    const void *shape;
    bool gives_labels;
    size_t record_size; /* of a row; 0 if each is one line that ends in LF */
};

/* Emits rows until the parser stops. */
weir_status reader_read_runs(struct reader *reader, struct run_parser parser);
