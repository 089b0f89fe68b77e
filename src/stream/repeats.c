/* Sorted stably by their smaller end, the edges of one vertex come together and in their old order,
 * so one mark on each other end finds the repeats among them. A second sort puts the places of
 * those in order. The sorter sorts by time, so the key goes as the time, and the place as the
 * weight. */
#include "stream/repeats.h"

void repeats_begin(struct repeats *repeats, struct env *env)
{
    *repeats = (struct repeats){ .by_end.runs.env = env, .found.env = env };
}

weir_status repeats_add(void *context, const struct edge *edges, const double *times, size_t count)
{
    struct repeats *repeats = context;
    (void)times;

    for (size_t i = 0; i < count; i++) {
        const struct edge placed = { MIN(edges[i].u, edges[i].v), MAX(edges[i].u, edges[i].v),
                                     (double)repeats->added };
        const double key = placed.u;
        TRY(sorter_add(&repeats->by_end, &placed, &key, 1));
        repeats->added++;
    }
    return WEIR_OK;
}

struct marking {
    uint32_t *seen_from; /* by larger end: one more than the last smaller end that it had */
    struct sorter by_place;
};

static void marking_free(struct marking *marking)
{
    mem_free(marking->seen_from);
    sorter_free(&marking->by_place);
}

static weir_status mark(void *context, const struct edge *edges, const double *keys, size_t count)
{
    struct marking *marking = context;
    (void)keys;

    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        if (marking->seen_from[edge->v] == edge->u + 1)
            TRY(sorter_add(&marking->by_place, edge, &edge->weight, 1));
        marking->seen_from[edge->v] = edge->u + 1;
    }
    return WEIR_OK;
}

static weir_status keep_places(void *found, const struct edge *edges, const double *places,
                               size_t count)
{
    (void)edges;
    return spool_append(found, places, count * sizeof *places);
}

weir_status repeats_find(struct repeats *repeats, uint32_t vertices)
{
    struct env *env = repeats->found.env;
    OWNED(marking_free) struct marking marking = { .by_place.runs.env = env };
    TRY(ALLOC(env, marking.seen_from, vertices));

    TRY(sorter_drain(&repeats->by_end, mark, &marking));
    sorter_free(&repeats->by_end);
    return sorter_drain(&marking.by_place, keep_places, &repeats->found);
}

weir_status repeats_next(struct repeats *repeats, bool *is_repeat)
{
    const uint64_t left = spool_size(&repeats->found) - repeats->offset;
    if (repeats->next == repeats->filled && left) {
        const size_t size = MIN(sizeof repeats->places, left);
        TRY(spool_read(&repeats->found, repeats->offset, repeats->places, size));
        repeats->offset += size;
        repeats->next = 0;
        repeats->filled = size / sizeof *repeats->places;
    }

    *is_repeat =
        repeats->next < repeats->filled && repeats->places[repeats->next] == (double)repeats->asked;
    repeats->next += *is_repeat;
    repeats->asked++;
    return WEIR_OK;
}

void repeats_free(struct repeats *repeats)
{
    sorter_free(&repeats->by_end);
    spool_free(&repeats->found);
}
