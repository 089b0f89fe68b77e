/* What the readers of all formats share: lines, errors with their place, weights, and batching. */
#pragma once

#include "base/map.h"
#include "stream/read/feed.h"

enum { DEDUPE_OFF, DEDUPE_MIRROR, DEDUPE_ALL };

struct reader {
    struct env *env;
    const struct options *options;
    struct sink *sink;
    struct feed_report *report;
    bool quiet;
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
    struct edge *batch, *next_batch;
    struct unknown *unknown; /* work space of reader_read_runs */
    uint64_t *lines;
    size_t count, room;
    uint64_t updates;
    uint64_t mirror; /* cancels to 0 if every edge comes both ways */
    bool has_deletions, has_edges;
    double lightest, heaviest;
    struct map seen; /* for dedupe=all */
};

/* One row of the table in formats/formats.c. */
struct format {
    const char *name;
    bool (*recognise)(const struct reader *reader, struct span head);
    weir_status (*read)(struct reader *reader);
    const char *ignores; /* the options of `feed` that mean nothing to it */
};

static inline const char *reader_option(const struct reader *reader, int option)
{
    return reader->options->value[option].text;
}

static inline bool reader_wants_weights(const struct reader *reader)
{
    return reader->options->value[FEED_WEIGHT].choice == NO_CHOICE;
}

/* Puts the file and the line before the current error. */
void reader_place_error(const struct reader *reader);
#define reader_fail(reader, ...) \
    (env_set_error((reader)->env, __VA_ARGS__), reader_place_error(reader), WEIR_INVALID)
void reader_warn(const struct reader *reader, const char *format, ...) PRINTF(2, 3);
/* Adds to the description of what was understood. */
void reader_note(const struct reader *reader, const char *format, ...) PRINTF(2, 3);

/* The next line as UTF-8. line->at is NULL at the end. */
weir_status reader_line(struct reader *reader, struct span *line);
weir_status reader_vertex(struct reader *reader, struct span label, uint32_t *id);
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

weir_status reader_flush(struct reader *reader);
/* Reports what only the whole file can show. */
weir_status reader_finish(struct reader *reader);

static inline weir_status reader_emit(struct reader *reader, struct edge update)
{
    reader->batch[reader->count] = update;
    reader->lines[reader->count] = reader->line;
    return ++reader->count == reader->room ? reader_flush(reader) : WEIR_OK;
}

weir_status reader_emit_numbers(struct reader *reader, uint64_t u, uint64_t v, double weight);

/* A fast path. It changes nothing but its arguments, so that it can run on another thread. */
struct run_parser {
    /* Takes rows off the front of `rest` for as long as it can, and gives their updates. Their ends
     * are numbers, or else it puts two labels for each in `labels`. */
    size_t (*parse)(const void *shape, struct span *rest, struct edge *updates, struct span *labels,
                    size_t room);
    const void *shape;
    bool gives_labels;
};

/* Emits rows until the parser stops. */
weir_status reader_read_runs(struct reader *reader, struct run_parser parser);

/* For "%.*s": the start of a field. */
#define SHOWN(span) (int)MIN((span).length, 60), (span).at

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

struct span span_trim(struct span text);
bool span_is(struct span text, const char *words);
bool span_whole(struct span text, uint64_t *value);
/* Take the next blank-separated word, or the next line, off the front of `rest`. */
bool next_word(struct span *rest, struct span *word);
bool next_line(struct span *rest, struct span *line);
/* Splits at blanks into at most `room` words, and returns how many there are in all. */
size_t split_words(struct span line, struct span *words, size_t room);
/* The first line that is not blank and does not start with one of `comments`. */
struct span first_line(struct span *rest, const char *comments);
