/* Reading runs of numeric rows. While the summaries take one batch, a second thread parses the next.
 * The vertex table only grows between batches, so both threads may read it. */
#include "base/parallel.h"
#include "stream/reader.h"

enum { FITS_THE_CACHE = 1024, BYTES_PER_ROW = 16, AHEAD = 24 };

struct run {
    struct reader *reader;
    run_parser parse;
    const void *shape;
    const struct vertices *table;
    struct span rest;
    struct edge *updates;
    size_t count, room;
    uint32_t *unknown; /* the ends that are still numbers: twice the update's place, plus 1 for `v` */
    size_t unknowns;
};

/* In a loop of their own, the cache misses overlap. */
static void look_up(struct run *run, size_t from, size_t to)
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
                run->unknown[run->unknowns++] = 2 * (uint32_t)i + side;
        }
    }
}

static void parse_run(struct run *run)
{
    for (size_t got = FITS_THE_CACHE; got == FITS_THE_CACHE; run->count += got) {
        got = run->parse(run->shape, &run->rest, run->updates + run->count, MIN(run->room - run->count, FITS_THE_CACHE));
        look_up(run, run->count, run->count + got);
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

static weir_status flush_while_parsing(struct reader *reader, struct run *run)
{
    if (!reader->next_batch) TRY(allocated(reader->next_batch = mem_resize(reader->env, NULL, reader->room, sizeof(struct edge))));
    TRY(input_need(reader->in, reader->room * BYTES_PER_ROW));
    run->rest = input_unread(reader->in);
    run->updates = reader->next_batch;
    run->room = reader->room;
    TRY(run_parallel(reader->env, 2, flush_or_parse, run));
    SWAP(reader->batch, reader->next_batch);
    return WEIR_OK;
}

static uint32_t *unknown_end(const struct run *run, size_t index)
{
    struct edge *update = &run->updates[run->unknown[index] / 2];
    return (uint32_t *[]){ &update->u, &update->v }[run->unknown[index] % 2];
}

static weir_status accept_run(struct reader *reader, const struct run *run)
{
    struct vertices *table = reader->sink->vertices;
    for (size_t i = 0; i < run->unknowns; i++) {
        const uint32_t soon = *unknown_end(run, MIN(i + AHEAD, run->unknowns - 1));
        if (soon < table->direct.count) __builtin_prefetch(&table->direct.at[soon], 1);
        TRY(vertices_add_number(table, *unknown_end(run, i), unknown_end(run, i)));
    }
    for (uint64_t i = 0, first = reader->line + 1, count = run->count, *lines = reader->lines + reader->count; i < count; i++) lines[i] = first + i;
    reader->line += run->count;
    reader->count += run->count;
    reader->in->next = (size_t)(run->rest.at - reader->in->buffer.at);
    return WEIR_OK;
}

weir_status reader_read_runs(struct reader *reader, run_parser parse, const void *shape)
{
    if (!reader->unknown) TRY(allocated(reader->unknown = mem_resize(reader->env, NULL, 2 * reader->room, sizeof(uint32_t))));
    do {
        struct run run = { reader, parse, shape, reader->sink->vertices, input_unread(reader->in), reader->batch + reader->count,
                           .room = reader->room - reader->count, .unknown = reader->unknown };
        if (run.room)
            parse_run(&run);
        else
            TRY(flush_while_parsing(reader, &run));
        TRY(accept_run(reader, &run));
    } while (reader->count == reader->room);
    return WEIR_OK;
}
