/* The readers of formats expect an input that ends. So the bytes that arrive are gathered here, and
 * each call shows the reader the whole lines among them as if they were all. */
#include "stream/read/follow.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "stream/formats/documents/document.h"
#include "stream/formats/table/table.h"
#include "stream/read/unpack.h"

enum { BLOCK = 1 << 16, MOST_BLOCKS = 32, WARNED_LINES = 20, SIGNATURE = 64 };

struct follower {
    void *block; /* that it lies in */
    char *path;
    struct options options;
    struct file_input file;
    struct feed_report report;
    struct reader reader;

    VEC(char) partial;  /* what has come after the last line's end */
    struct input lines; /* whole, and not yet read */
    bool after_cr;      /* an LF now would be the rest of a CRLF */
    bool ended;

    /* The last bytes that were read. If they are no longer there, the file was written anew. */
    char signature[SIGNATURE];
    size_t signed_bytes;

    const struct format *format; /* NULL until the first row has come */
    struct table table;
    struct text header; /* the lines that last named the columns; they outlast a rotation */
    struct json *json;  /* NULL for a table */
    uint64_t bad_lines;
    uint64_t judged; /* how many updates there were then */
    bool has_warned;
};

static weir_status start_reading(struct follower *follower, struct env *env)
{
    TRY(file_open(env, &follower->file, follower->path));
    if (S_ISDIR(follower->file.status.st_mode))
        return fail(env, "%s is a folder; name a file inside it", follower->path);

    TRY(reader_init(&follower->reader, &follower->file, &follower->options, &follower->report));
    follower->lines =
        (struct input){ .env = env, .name = follower->file.input.name, .finished = true };
    follower->reader.in = &follower->lines;
    follower->reader.follows = true;
    return WEIR_OK;
}

static void stop_reading(struct follower *follower)
{
    table_close(&follower->table);
    json_lines_close(&follower->json);
    reader_free(&follower->reader);
    input_close(&follower->lines);
    file_close(&follower->file);

    follower->reader = (struct reader){ 0 };
    follower->file = (struct file_input){ 0 };
    follower->format = NULL;
    follower->judged = 0;
    follower->partial.count = 0;
    follower->signed_bytes = 0;
}

weir_status follower_open(struct env *env, const char *path, const struct options *options,
                          struct follower **follower)
{
    *follower = NULL;
    if (options->value[FEED_ORDER].choice == ORDER_TIME)
        return fail(env, "order=time needs all the rows first, so it cannot follow; use `feed`");
    if (option_on(options, FEED_PREVIEW))
        return fail(env, "preview= is for `feed`; use that first");
    if (*options->value[FEED_ENCODING].text &&
        !span_is(span_of(options->value[FEED_ENCODING].text), "utf-8 utf8"))
        return fail(env, "only UTF-8 or Windows-1252 can be followed; pipe the text through iconv");

    /* The state of the file's hash must be aligned more strictly than the allocator does. */
    const size_t alignment = _Alignof(struct follower);
    char *block = mem_zeroed(env, 1, sizeof **follower + alignment);
    TRY(allocated(block));
    *follower = (struct follower *)(void *)(block + alignment - (uintptr_t)block % alignment);

    (*follower)->block = block;
    (*follower)->options = *options;
    (*follower)->header.env = env;
    (*follower)->path = mem_copy_text(env, path);
    TRY(allocated((*follower)->path));
    return start_reading(*follower, env);
}

void follower_close(struct follower **follower)
{
    if (!*follower) return;

    stop_reading(*follower);
    VEC_FREE(&(*follower)->partial);
    text_free(&(*follower)->header);
    mem_free((*follower)->path);
    mem_free((*follower)->block);
    *follower = NULL;
}

/* A file that was given as standard input ends as a pipe does. */
static bool can_grow(const struct follower *follower)
{
    return S_ISREG(follower->file.status.st_mode) && strcmp(follower->path, "-") != 0;
}

int follower_descriptor(const struct follower *follower)
{
    return can_grow(follower) ? -1 : follower->file.fd;
}

struct file_identity follower_identity(const struct follower *follower)
{
    return identity_of(follower->file.fd);
}

const struct feed_report *follower_report(const struct follower *follower)
{
    return &follower->report;
}

static bool has_bytes(const struct follower *follower)
{
    struct pollfd ready = { .fd = follower->file.fd, .events = POLLIN };
    struct stat now;

    if (!can_grow(follower)) return poll(&ready, 1, 0) > 0;
    return !fstat(follower->file.fd, &now) && (uint64_t)now.st_size > follower->file.offset;
}

static bool was_cut(const struct follower *follower)
{
    const size_t size = follower->signed_bytes;
    char now[SIGNATURE];
    if (!can_grow(follower) || !size) return false;

    return pread(follower->file.fd, now, size, (off_t)(follower->file.offset - size)) !=
               (ssize_t)size ||
           memcmp(now, follower->signature, size) != 0;
}

/* A writer may go on with the old file for a while, so the new one counts once it has something. */
static bool was_replaced(const struct follower *follower)
{
    struct stat now;
    return can_grow(follower) && !stat(follower->path, &now) && now.st_size > 0 &&
           !is_same_file(&now, &follower->file.status);
}

bool follower_has_news(struct follower *follower)
{
    return !follower->ended && (has_bytes(follower) || was_cut(follower) || was_replaced(follower));
}

/* Reads what has arrived. *more tells whether it stopped only because that was enough. */
static weir_status gather(struct follower *follower, bool *more)
{
    struct file_input *file = &follower->file;
    struct env *env = file->input.env;
    const size_t enough =
        follower->partial.count + MIN((size_t)MOST_BLOCKS * BLOCK, env->max_memory / 32);

    *more = false;
    while (!*more && has_bytes(follower)) {
        TRY(VEC_RESERVE(env, &follower->partial, follower->partial.count + BLOCK));
        char *bytes = follower->partial.at + follower->partial.count;
        const ssize_t size = read(file->fd, bytes, BLOCK);
        if (size < 0 && errno != EINTR && errno != EAGAIN)
            return fail_errno(env, "read", file->input.name);
        follower->ended = !size && !can_grow(follower);
        if (size <= 0) break;

        file->offset += (size_t)size;
        follower->partial.count += (size_t)size;
        follower->signed_bytes = MIN((size_t)size, SIGNATURE);
        memcpy(follower->signature, bytes + (size_t)size - follower->signed_bytes,
               follower->signed_bytes);
        *more = follower->partial.count >= enough;
    }
    return WEIR_OK;
}

/* Moves the whole lines to where the reader sees them. If no more will come, all are whole. */
static weir_status release_lines(struct follower *follower, bool is_last)
{
    char *bytes = follower->partial.at;
    size_t whole = follower->partial.count;
    while (!is_last && whole && bytes[whole - 1] != '\n' && bytes[whole - 1] != '\r') whole--;

    if (follower->partial.count - whole > MAX_LINE)
        return reader_fail(&follower->reader,
                           "the next line is longer than the limit of %s; check "
                           "that this is a graph file",
                           BYTES(MAX_LINE));

    const size_t skipped = whole && follower->after_cr && bytes[0] == '\n';
    TRY(input_append(&follower->lines, skipped ? bytes + 1 : bytes, whole - skipped));
    if (!whole) return WEIR_OK;

    follower->after_cr = bytes[whole - 1] == '\r';
    follower->partial.count -= whole;
    memmove(bytes, bytes + whole, follower->partial.count);
    return WEIR_OK;
}

static weir_status cannot_follow(const struct reader *reader, const char *what)
{
    return fail(
        reader->env,
        "%s is %s, and only a plain table of edges or JSON Lines can be followed; use `feed`",
        reader->name, what);
}

/* Whether the text starts with rows, by its own evidence: options that name columns would make a
 * header of any first line. */
static weir_status starts_with_rows(struct follower *follower, struct span head, bool *verdict)
{
    struct env *env = follower->reader.env;
    OWNED(input_close) struct input copy = { .env = env, .name = follower->path, .finished = true };
    OWNED(reader_free) struct reader trial = { 0 };
    OWNED(table_close) struct table table = { 0 };
    struct feed_report report = { 0 };
    struct options plain;
    MUTED(env, MUTE_WARNINGS);

    options_init(&plain, feed_options);
    plain.value[FEED_SEP] = follower->options.value[FEED_SEP];
    TRY(input_append(&copy, head.at, head.length));
    TRY(reader_init(&trial, &follower->file, &plain, &report));
    trial.in = &copy;
    trial.sink = follower->reader.sink;
    trial.follows = true;

    bool ready;
    const weir_status status = table_open(&trial, &table, &ready);
    *verdict = status == WEIR_INVALID || (ready && !table.layout.width);
    return status == WEIR_INVALID ? WEIR_OK : status;
}

/* The writer of a log that was cut or rotated may not repeat the header. The columns would then be
 * guessed anew, and perhaps otherwise. So the old header is put before such rows. */
static weir_status lend_header(struct follower *follower, bool *lent)
{
    struct input *in = &follower->lines;
    const struct text *header = &follower->header;
    OWNED(text_free) struct text joined = { .env = in->env };

    *lent = false;
    if (!header->chars.count || starts_with(input_unread(in).at, header->chars.at)) return WEIR_OK;
    TRY(starts_with_rows(follower, head_of(in), lent));
    if (!*lent) return WEIR_OK;

    text_add(&joined, header->chars.at, header->chars.count);
    text_add(&joined, input_unread(in).at, input_unread(in).length);
    TRY(joined.status);
    in->next = in->buffer.count;
    return input_append(in, joined.chars.at, joined.chars.count);
}

/* As table_open, and keeps the lines up to the header's end. */
static weir_status open_table(struct follower *follower, bool *ready)
{
    struct input *in = &follower->lines;
    OWNED(text_free) struct text head = { .env = in->env };
    const size_t unread = input_unread(in).length;

    text_add(&head, head_of(in).at, head_of(in).length);
    TRY(head.status);
    table_close(&follower->table);
    TRY(table_open(&follower->reader, &follower->table, ready));
    if (!*ready || !follower->table.layout.width) return WEIR_OK;

    text_clear(&follower->header);
    text_add(&follower->header, head.chars.at,
             MIN(unread - input_unread(in).length, head.chars.count));
    return follower->header.status;
}

/* Sets the format, unless no row has come yet. */
static weir_status settle_layout(struct follower *follower)
{
    struct reader *reader = &follower->reader;
    struct input *in = reader->in;
    if (packing_of(head_of(in)) != NOT_PACKED) return cannot_follow(reader, "packed");
    if (wide_encoding_of(head_of(in))) return cannot_follow(reader, "not UTF-8");
    TRY(refuse_binary(reader, head_of(in)));

    if (starts_with(input_unread(in).at, UTF8_MARK)) in->next += 3;
    TRY(reader_skip_lines(reader));
    if (!input_unread(in).length) return WEIR_OK;

    bool lent;
    TRY(lend_header(follower, &lent));

    const struct format *format;
    TRY(choose_format(reader, head_of(in), &format));
    if (format->read == read_json_lines) {
        follower->format = format;
        follower->report.format = format->name;
        TRY(check_options(reader, format));
        return json_lines_open(reader, &follower->json);
    }
    if (strcmp(format->name, "edgelist") != 0) return cannot_follow(reader, format->name);

    bool ready;
    TRY(open_table(follower, &ready));
    if (!ready) return WEIR_OK;
    if (lent) reader->line -= (uint64_t)follower->table.layout.preamble;
    if (follower->table.layout.shape != EDGES) return cannot_follow(reader, reader->report->format);

    if (follower->table.doubt[0])
        reader_warn(reader, "it is read as one edge a row; but %s", follower->table.doubt);
    if (reader->clock.running) reader_note(reader, "time=%s", reader->clock.name);
    follower->format = format;
    return check_options(reader, format);
}

/* After the first few, ever fewer are told, so that a wrong option cannot flood the terminal. */
static void report_bad_line(struct follower *follower)
{
    const struct env *env = follower->reader.env;
    const uint64_t count = ++follower->bad_lines;

    if (count <= WARNED_LINES)
        warn(env, "%s; the line was skipped", env->error);
    else if ((count & (count - 1)) == 0)
        warn(env, "%s; %s bad lines have been skipped so far", env->error, COUNT(count));
}

static weir_status read_lines(struct follower *follower)
{
    struct reader *reader = &follower->reader;
    if (!follower->format) TRY(settle_layout(follower));
    if (!follower->format) return WEIR_OK;

    /* Others may have added to the stream since the last call. */
    if (reader->sink->stream_time_kind != TIME_NONE)
        reader->clock.now = fmax(reader->clock.now, reader->sink->latest_time);

    for (;;) {
        const uint64_t before = reader->line;
        const weir_status status =
            follower->json ? json_lines_read(follower->json) : read_edges(&follower->table);
        if (status == WEIR_OK) return reader_flush(reader);
        if (status != WEIR_INVALID || reader->sink_refused || reader->line == before) return status;
        report_bad_line(follower);
    }
}

/* A log has no end at which to judge it, so that is done after its first rows, and again each time
 * it has grown a good deal, until there was something to say. */
static void judge_rows(struct follower *follower)
{
    enum { GROWTH = 4 };
    struct reader *reader = &follower->reader;
    const bool is_due = reader->updates > GROWTH * follower->judged ||
                        (follower->ended && reader->updates > follower->judged);
    if (!is_due || follower->has_warned) return;

    follower->judged = reader->updates;
    follower->has_warned = reader_judge(reader);
}

static weir_status start_anew(struct follower *follower, const char *why)
{
    struct env *env = follower->reader.env;
    warn(env, "%s was %s; what was taken stays, and it is followed from its start", follower->path,
         why);

    stop_reading(follower);
    return start_reading(follower, env);
}

weir_status follower_read(struct follower *follower, struct sink *sink, enum follow_state *state)
{
    *state = FOLLOW_MORE;
    if (was_cut(follower)) return start_anew(follower, "cut");

    const bool replaced = was_replaced(follower);
    bool more;
    TRY(gather(follower, &more));

    const bool is_last = follower->ended || (replaced && !more);
    follower->reader.sink = sink;
    if (!follower->format) follower->reader.first_vertex = vertices_count(sink->vertices);
    TRY(release_lines(follower, is_last));
    TRY(read_lines(follower));
    if (follower->ended) TRY(reader_check_mirrors(&follower->reader));
    judge_rows(follower);

    if (replaced && !more)
        return start_anew(follower, "replaced by a new file, as when a log is rotated");
    if (!more) *state = follower->ended ? FOLLOW_ENDED : FOLLOW_WAITING;
    return WEIR_OK;
}
