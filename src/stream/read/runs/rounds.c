/* Reading plain rows on all cores. The work goes in rounds, and in each one three things overlap:
 *
 *     the batch before   goes to the summaries          the calling thread
 *     this batch         is parsed, slice by slice      whichever thread is free
 *     the next batch     is read, unpacked and sliced   whichever is free first
 *
 * A plain row is one line and one update, so counting the lines of the slices tells where each
 * one's updates go. Between rounds the calling thread adds the new vertices. If a slice meets a row
 * that is not plain, the slices after it are thrown away, and the careful path takes over from
 * there. */
#include "base/parallel.h"
#include "stream/read/runs/run.h"

enum {
    SLICES = 64,
    USEFUL_WORKERS = 8,     /* by then the summaries, on one thread, set the pace */
    MOST_BYTES_PER_ROW = 24 /* longer rows make smaller batches, so that the text stays small */
};

/* How some text is cut. Slice i has the bytes and the rows from cut[i] to cut[i + 1]. */
struct slicing {
    struct {
        size_t byte, row;
    } cut[SLICES + 1];
    size_t count;
};

struct rounds {
    struct reader *reader;
    struct run_parser parser;
    struct span text; /* the input's unread bytes */
    size_t wanted;    /* about how many bytes make a batch */

    struct slicing now, next;
    struct run runs[SLICES];
    struct refill refill;
    bool reads_beside;

    atomic_size_t tasks_taken;
    atomic_bool has_stopped; /* some slice has, so later ones are of no use */
};

/* ---- Slicing ---- */

static size_t count_lines(const char *text, size_t length)
{
    typedef unsigned char lanes __attribute__((vector_size(16)));
    size_t lines = 0, i = 0;

    /* A comparison gives -1 in each lane that is equal, and a lane can count to 255. */
    while (i + sizeof(lanes) <= length) {
        const size_t end = MIN(length, i + UINT8_MAX * sizeof(lanes));
        lanes counts = { 0 };
        for (; i + sizeof(lanes) <= end; i += sizeof(lanes)) {
            lanes bytes;
            memcpy(&bytes, text + i, sizeof bytes);
            counts -= (lanes)(bytes == '\n');
        }
        for (size_t lane = 0; lane < sizeof(lanes); lane++) lines += counts[lane];
    }

    for (; i < length; i++) lines += text[i] == '\n';
    return lines;
}

/* The length of the first whole rows that make at least `size` bytes, or else of all whole rows. */
static size_t whole_rows(struct span text, size_t size, size_t record_size)
{
    if (record_size) return MIN(size + record_size, text.length) / record_size * record_size;

    const size_t least = MIN(size, text.length);
    const char *end = memchr(text.at + least, '\n', text.length - least);
    if (!end) end = memrchr(text.at, '\n', least);
    return end ? (size_t)(end + 1 - text.at) : 0;
}

static void slice(const struct rounds *rounds, struct span text, struct slicing *slicing)
{
    const size_t record_size = rounds->parser.record_size;
    size_t byte = 0, row = 0;
    *slicing = (struct slicing){ 0 };

    while (slicing->count < SLICES) {
        const struct span rest = span_after(text, byte);
        const size_t length = whole_rows(rest, rounds->wanted / SLICES, record_size);
        byte += length;
        row += record_size ? length / record_size : count_lines(rest.at, length);
        if (!length || row > rounds->reader->room) return;

        slicing->count++;
        slicing->cut[slicing->count].byte = byte;
        slicing->cut[slicing->count].row = row;
    }
}

/* ---- One round ---- */

static void read_next(struct rounds *rounds)
{
    const size_t used = rounds->now.cut[rounds->now.count].byte;
    const struct span text =
        input_read_beside(rounds->reader->in, used, rounds->wanted, &rounds->refill);
    slice(rounds, text, &rounds->next);
}

static void parse_slice(struct rounds *rounds, size_t index)
{
    /* A copy, as neighbours in the array would share a cache line between threads. */
    struct run run = rounds->runs[index];
    run_parse(&run, rounds->parser, rounds->reader->sink->vertices);

    rounds->runs[index] = run;
    if (run.count < run.room) atomic_store(&rounds->has_stopped, true);
}

/* Worker 0 is the calling thread, so flushing may write messages and call Lua. */
static weir_status work_on_round(void *work, unsigned worker, unsigned workers)
{
    struct rounds *rounds = work;
    (void)workers;
    if (worker == 0) TRY(reader_flush(rounds->reader));

    while (!atomic_load(&rounds->has_stopped)) {
        const size_t task = atomic_fetch_add(&rounds->tasks_taken, 1);
        if (task > rounds->now.count) break;

        if (task)
            parse_slice(rounds, task - 1);
        else if (rounds->reads_beside)
            read_next(rounds);
    }
    return WEIR_OK;
}

static void begin_round(struct rounds *rounds)
{
    struct reader *reader = rounds->reader;
    const struct slicing *now = &rounds->now;
    const struct span text = input_unread(reader->in);

    for (size_t i = 0; i < now->count; i++) {
        const struct span part = { text.at + now->cut[i].byte,
                                   now->cut[i + 1].byte - now->cut[i].byte };
        rounds->runs[i] = run_begin(reader, part, reader->next_batch, now->cut[i].row,
                                    now->cut[i + 1].row - now->cut[i].row);
    }

    const size_t bytes_per_row = now->cut[now->count].byte / now->cut[now->count].row;
    rounds->wanted = MIN(bytes_per_row, MOST_BYTES_PER_ROW) * reader->room;
    atomic_store(&rounds->tasks_taken, 0);
}

/* Accepts the slices up to the first that stopped. Each could check the order of its own times
 * only, so one that starts too early is a stop as well. */
static weir_status accept_round(struct rounds *rounds, bool *is_whole)
{
    struct reader *reader = rounds->reader;
    SWAP(reader->batch, reader->next_batch);
    *is_whole = false;

    for (const struct run *run = rounds->runs; run < rounds->runs + rounds->now.count; run++) {
        const bool checks_order = run->count && run->times && reader->clock.keeps_order;
        if (checks_order && run->times[0] < reader->clock.now) return WEIR_OK;

        TRY(run_accept(reader, run));
        if (run->count < run->room) return WEIR_OK;
    }

    *is_whole = true;
    return WEIR_OK;
}

/* ---- Round after round ---- */

static weir_status read_and_slice(struct rounds *rounds)
{
    TRY(input_need(rounds->reader->in, rounds->wanted));
    slice(rounds, input_unread(rounds->reader->in), &rounds->now);
    return WEIR_OK;
}

static weir_status go_round(struct rounds *rounds, struct crew *crew)
{
    struct reader *reader = rounds->reader;
    TRY(read_and_slice(rounds));

    while (rounds->now.count) {
        bool is_whole;
        TRY(reader_make_room(reader));
        begin_round(rounds);
        TRY(crew_run(crew, work_on_round, rounds));

        TRY(accept_round(rounds, &is_whole));
        TRY(input_take_refill(reader->in, &rounds->refill));
        if (!is_whole) break;

        rounds->now = rounds->next;
        if (!rounds->reads_beside) TRY(read_and_slice(rounds));
    }
    return WEIR_OK;
}

static weir_status read_in_rounds(struct reader *reader, struct run_parser parser)
{
    enum { SHORT_ROW = 12 };
    OWNED(crew_stop) struct crew crew;
    crew_start(&crew, reader->env, USEFUL_WORKERS);

    /* A pipe may keep its reader waiting for ever, even after a fault elsewhere. So it is read
     * between the rounds, and fills up during them. */
    file_widen_pipe(reader->file);
    struct rounds rounds = { .reader = reader,
                             .parser = parser,
                             .wanted = SHORT_ROW * reader->room,
                             .reads_beside = S_ISREG(reader->file->status.st_mode) };
    const weir_status status = go_round(&rounds, &crew);

    refill_free(&rounds.refill);
    return status;
}

/* Threads start only once a batch is full, so a short or untidy file does not pay for them. */
weir_status reader_read_runs(struct reader *reader, struct run_parser parser)
{
    if (!reader->unknown)
        reader->unknown = mem_resize(reader->env, NULL, 2 * reader->room, sizeof *reader->unknown);
    TRY(allocated(reader->unknown));

    struct run run = run_begin(reader, input_unread(reader->in), reader->batch, reader->count,
                               reader->room - reader->count);
    run_parse(&run, parser, reader->sink->vertices);
    TRY(run_accept(reader, &run));
    if (reader->count < reader->room) return WEIR_OK;

    TRY(read_in_rounds(reader, parser));
    return reader->count < reader->room ? WEIR_OK : reader_flush(reader);
}
