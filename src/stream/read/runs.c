/* Reading runs of plain rows. While the summaries take one batch, a second thread parses the next.
 * The vertex table only grows between batches, so both threads may read it. */
#include "base/parallel.h"
#include "stream/read/reader.h"

enum { FITS_THE_CACHE = 1024, BYTES_PER_ROW = 16, AHEAD = 24 };

/* An end that is not in the table yet. It holds its number, or its label's place in the input. */
struct unknown {
    uint32_t place;  /* twice that of the update, plus 1 for `v` */
    uint32_t length; /* of the label; 0 for a number */
};

struct run {
    struct reader *reader;
    struct run_parser parser;
    const struct vertices *table;
    struct span rest;
    struct edge *updates;
    double *times; /* NULL unless the clock runs */
    double latest;
    size_t count, room;
    struct unknown *unknown;
    size_t unknowns;
};

/* In a loop of their own, the cache misses overlap. */
static void look_up_numbers(struct run *run, size_t from, size_t to)
{
    const id_list direct = run->table->direct;
    struct edge *updates = run->updates;
    for (size_t i = from; i < to; i++) {
        if (i + AHEAD < to && MAX(updates[i + AHEAD].u, updates[i + AHEAD].v) < direct.count) {
            __builtin_prefetch(&direct.at[updates[i + AHEAD].u]);
            __builtin_prefetch(&direct.at[updates[i + AHEAD].v]);
        }
        for (uint32_t side = 0; side < 2; side++) {
            uint32_t *end = side ? &updates[i].v : &updates[i].u;
            if (__builtin_expect(*end < direct.count && direct.at[*end], 1))
                *end = direct.at[*end] - 1;
            else
                run->unknown[run->unknowns++] = (struct unknown){ 2 * (uint32_t)i + side, 0 };
        }
    }
}

static uint32_t *end_at(const struct run *run, size_t place)
{
    struct edge *update = &run->updates[place / 2];
    return (uint32_t *[]){ &update->u, &update->v }[place % 2];
}

static void look_up_labels(struct run *run, size_t first, const struct span *labels, size_t count,
                           const char *input)
{
    uint32_t ids[2 * FITS_THE_CACHE];
    vertices_find_all(run->table, labels, count, ids);
    for (size_t i = 0; i < count; i++) {
        *end_at(run, first + i) = ids[i] != NO_VERTEX ? ids[i] : (uint32_t)(labels[i].at - input);
        if (ids[i] == NO_VERTEX)
            run->unknown[run->unknowns++] =
                (struct unknown){ (uint32_t)(first + i), (uint32_t)labels[i].length };
    }
}

static void parse_run(struct run *run)
{
    struct span labels[2 * FITS_THE_CACHE];
    for (size_t got = FITS_THE_CACHE; got == FITS_THE_CACHE; run->count += got) {
        struct run_output out = { .updates = run->updates + run->count,
                                  .labels = labels,
                                  .times = run->times ? run->times + run->count : NULL,
                                  .latest = run->latest,
                                  .room = MIN(run->room - run->count, FITS_THE_CACHE) };
        got = run->parser.parse(run->parser.shape, &run->rest, &out);
        run->latest = out.latest;

        if (run->parser.gives_labels)
            look_up_labels(run, 2 * run->count, labels, 2 * got, run->reader->in->buffer.at);
        else
            look_up_numbers(run, run->count, run->count + got);
    }
}

/* Worker 0 is the calling thread, so flushing may write messages and call Lua. */
static weir_status flush_or_parse(void *work, unsigned worker, unsigned workers)
{
    struct run *run = work;
    if (worker == 0) TRY(reader_flush(run->reader));
    if (worker == workers - 1) parse_run(run);
    return WEIR_OK;
}

static weir_status resize(struct env *env, void *pointer, size_t count, size_t size)
{
    void *block;
    memcpy(&block, pointer, sizeof block);
    TRY(allocated(block = mem_resize(env, block, count, size)));
    memcpy(pointer, &block, sizeof block);
    return WEIR_OK;
}

/* Large summaries miss the cache less in large batches, and beside them the room is no matter. */
static weir_status make_room(struct reader *reader)
{
    enum { LARGEST = 1 << 18, SUMMARY_BYTES_PER_UPDATE = 256 };
    struct env *env = reader->env;
    const size_t earned = 2 * reader->room * SUMMARY_BYTES_PER_UPDATE;
    const bool grows = reader->room < LARGEST && atomic_load(&env->used) > earned &&
                       mem_would_fit(env, 4 * (double)earned);
    const size_t room = reader->room << grows;

    struct batch *const batches[] = { &reader->next_batch, &reader->batch };
    for (size_t i = 0; i < COUNT_OF(batches); i++) {
        TRY(resize(env, &batches[i]->updates, room, sizeof(struct edge)));
        if (reader->clock.running) TRY(resize(env, &batches[i]->times, room, sizeof(double)));
    }
    TRY(resize(env, &reader->lines, room, sizeof *reader->lines));
    TRY(resize(env, &reader->unknown, 2 * room, sizeof *reader->unknown));
    reader->room = room;
    return WEIR_OK;
}

static weir_status flush_while_parsing(struct reader *reader, struct run *run)
{
    TRY(make_room(reader));
    run->unknown = reader->unknown;
    TRY(input_need(reader->in, reader->room * (run->parser.gives_labels ? 3 : 1) * BYTES_PER_ROW));
    run->rest = input_unread(reader->in);
    run->updates = reader->next_batch.updates;
    run->times = reader->clock.running ? reader->next_batch.times : NULL;
    run->room = reader->room;
    TRY(run_parallel(reader->env, 2, flush_or_parse, run));
    SWAP(reader->batch, reader->next_batch);
    return WEIR_OK;
}

static weir_status add_unknown(struct vertices *table, const struct run *run, const char *input)
{
    for (size_t i = 0; i < run->unknowns; i++) {
        const struct unknown soon = run->unknown[MIN(i + AHEAD, run->unknowns - 1)];
        uint32_t *end = end_at(run, run->unknown[i].place);
        const uint32_t next = *end_at(run, soon.place);
        if (soon.length) vertices_prefetch(table, input + next, soon.length);
        if (!soon.length && next < table->direct.count)
            __builtin_prefetch(&table->direct.at[next], 1);
        TRY(soon.length ? vertices_add(table, input + *end, run->unknown[i].length, end)
                        : vertices_add_number(table, *end, end));
    }
    return WEIR_OK;
}

static weir_status accept_run(struct reader *reader, const struct run *run)
{
    TRY(add_unknown(reader->sink->vertices, run, reader->in->buffer.at));
    for (uint64_t i = 0, first = reader->line + 1, count = run->count,
                  *lines = reader->lines + reader->count;
         i < count; i++)
        lines[i] = first + i;
    reader->clock.now = run->latest;
    reader->line += run->count;
    reader->count += run->count;
    reader->in->next = (size_t)(run->rest.at - reader->in->buffer.at);
    return WEIR_OK;
}

weir_status reader_read_runs(struct reader *reader, struct run_parser parser)
{
    if (!reader->unknown)
        TRY(resize(reader->env, &reader->unknown, 2 * reader->room, sizeof *reader->unknown));
    do {
        struct run run = { .reader = reader,
                           .parser = parser,
                           .table = reader->sink->vertices,
                           .rest = input_unread(reader->in),
                           .updates = reader->batch.updates + reader->count,
                           .latest = reader->clock.now,
                           .room = reader->room - reader->count,
                           .unknown = reader->unknown };
        if (reader->clock.running) run.times = reader->batch.times + reader->count;

        if (run.room)
            parse_run(&run);
        else
            TRY(flush_while_parsing(reader, &run));
        TRY(accept_run(reader, &run));
    } while (reader->count == reader->room);
    return WEIR_OK;
}
