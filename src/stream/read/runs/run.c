#include "stream/read/runs/run.h"

enum { FITS_THE_CACHE = 1024, AHEAD = 24 };

struct run run_begin(const struct reader *reader, struct span text, struct batch batch,
                     size_t first, size_t room)
{
    return (struct run){ .text = text.at,
                         .rest = text,
                         .updates = batch.updates + first,
                         .times = reader->clock.running ? batch.times + first : NULL,
                         .latest = reader->clock.now,
                         .room = room,
                         .unknown = reader->unknown + 2 * first };
}

static inline uint32_t *end_at(const struct run *run, size_t place)
{
    struct edge *update = &run->updates[place / 2];
    return place % 2 ? &update->v : &update->u;
}

static inline void look_up_number(struct run *run, id_list direct, uint32_t *end, size_t place)
{
    if (__builtin_expect(*end < direct.count && direct.at[*end], 1))
        *end = direct.at[*end] - 1;
    else
        run->unknown[run->unknowns++] = (struct unknown){ (uint32_t)place, 0 };
}

/* In a loop of their own, the cache misses overlap. */
static void look_up_numbers(struct run *run, const struct vertices *table, size_t count)
{
    const id_list direct = table->direct;
    const size_t end = run->count + count;
    struct edge *updates = run->updates;

    for (size_t i = run->count; i < end; i++) {
        if (i + AHEAD < end && MAX(updates[i + AHEAD].u, updates[i + AHEAD].v) < direct.count) {
            __builtin_prefetch(&direct.at[updates[i + AHEAD].u]);
            __builtin_prefetch(&direct.at[updates[i + AHEAD].v]);
        }
        look_up_number(run, direct, &updates[i].u, 2 * i);
        look_up_number(run, direct, &updates[i].v, 2 * i + 1);
    }
}

static void look_up_labels(struct run *run, const struct vertices *table, const struct span *labels,
                           size_t count)
{
    uint32_t ids[2 * FITS_THE_CACHE];
    vertices_find_all(table, labels, count, ids);

    for (size_t i = 0; i < count; i++) {
        const size_t place = 2 * run->count + i;
        *end_at(run, place) = ids[i];
        if (ids[i] != NO_VERTEX) continue;

        *end_at(run, place) = (uint32_t)(labels[i].at - run->text);
        run->unknown[run->unknowns++] =
            (struct unknown){ (uint32_t)place, (uint32_t)labels[i].length };
    }
}

void run_parse(struct run *run, struct run_parser parser, const struct vertices *table)
{
    struct span labels[2 * FITS_THE_CACHE];

    for (size_t got = FITS_THE_CACHE; got == FITS_THE_CACHE; run->count += got) {
        struct run_output out = { .updates = run->updates + run->count,
                                  .labels = labels,
                                  .times = run->times ? run->times + run->count : NULL,
                                  .latest = run->latest,
                                  .room = MIN(run->room - run->count, FITS_THE_CACHE) };
        got = parser.parse(parser.shape, &run->rest, &out);
        run->latest = out.latest;

        if (!got) return;
        if (parser.gives_labels)
            look_up_labels(run, table, labels, 2 * got);
        else
            look_up_numbers(run, table, got);
    }
}

PREFETCHER prefetch_unknown(const struct vertices *table, const struct run *run, size_t index)
{
    const struct unknown unknown = run->unknown[index];
    const uint32_t end = *end_at(run, unknown.place);

    if (unknown.length)
        vertices_prefetch(table, run->text + end, unknown.length);
    else
        vertices_prefetch_number(table, end);
}

static weir_status add_unknown(struct vertices *table, const struct run *run)
{
    for (size_t i = 0; i < MIN(AHEAD, run->unknowns); i++) prefetch_unknown(table, run, i);

    for (size_t i = 0; i < run->unknowns; i++) {
        const struct unknown unknown = run->unknown[i];
        uint32_t *end = end_at(run, unknown.place);
        if (i + AHEAD < run->unknowns) prefetch_unknown(table, run, i + AHEAD);

        TRY(unknown.length ? vertices_add(table, run->text + *end, unknown.length, end)
                           : vertices_add_number(table, *end, end));
    }
    return WEIR_OK;
}

weir_status run_accept(struct reader *reader, const struct run *run)
{
    assert(run->text == input_unread(reader->in).at);
    assert(run->updates == reader->batch.updates + reader->count);
    if (!run->count) return WEIR_OK;
    TRY(add_unknown(reader->sink->vertices, run));

    reader_note_lines(reader, run->count);
    reader->clock.now = run->latest;
    reader->in->next += (size_t)(run->rest.at - run->text);
    return WEIR_OK;
}
