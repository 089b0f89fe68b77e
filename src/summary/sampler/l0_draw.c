#include "summary/sampler/l0_draw.h"

#include "summary/sampler/l0_exhibit.h"

weir_status l0_list_items(const struct summary *self, l0_items *items)
{
    const struct sampler *sampler = self->state;
    TRY(VEC_RESERVE(self->env, items, sampler->list.count));

    for (size_t i = 0; i < sampler->list.size; i++) {
        const struct bag_entry *entry = &sampler->list.slots[i];
        if (!entry->copies) continue;

        const struct l0_item item =
            l0_item_of(self, &sampler->keys, bag_edge(entry), entry->copies);
        TRY(VEC_PUSH(self->env, items, item));
    }
    return WEIR_OK;
}

struct drawing {
    struct summary *summary;
    l0_items items; /* of a sampler that has a list */
    size_t copy;
    size_t spares_used;
    edge_list *edges;
};

static void drawing_free(struct drawing *drawing)
{
    VEC_FREE(&drawing->items);
}

static struct l0_column read_column(const struct drawing *drawing, size_t column, int64_t *counts)
{
    const struct sampler *sampler = drawing->summary->state;
    return sampler->listed ? l0_items_column(&drawing->items, column, counts)
                           : l0_table_column(&sampler->table, column, counts);
}

static void narrate_levels(const struct drawing *drawing, size_t column, size_t attempt)
{
    const struct summary *self = drawing->summary;
    OWNED(text_free) struct text line = { .env = self->env };

    int64_t counts[L0_LEVELS] = { 0 };
    const size_t levels = read_column(drawing, column, counts).levels;
    for (size_t level = 0; level < levels; level++)
        text_printf(&line, " %lld", (long long)counts[level]);

    tell(self->observer, "levels", "draw %zu, column %zu%s: the counts from level 0 down are%s",
         drawing->copy + 1, attempt + 1, attempt < COLUMNS ? "" : " (a spare)", text_string(&line));
}

/* *done says whether the column has settled the draw. */
static weir_status try_column(struct drawing *drawing, size_t column, size_t attempt, bool *done)
{
    struct summary *self = drawing->summary;
    const struct sampler *sampler = self->state;
    const struct l0_column found = read_column(drawing, column, NULL);

    *done = true;
    if (!found.levels) {
        TELL(self->observer, "empty", "every cell is zero, so no edge is present");
        return WEIR_OK;
    }
    if (self->observer && !self->observer->sated) narrate_levels(drawing, column, attempt);

    const struct l0_contents contents = { self, &sampler->keys, &sampler->table, &drawing->items };
    TRY(l0_show(&contents, attempt < COLUMNS ? column - attempt : column, column + 1));

    struct edge edge;
    *done = l0_decode(self, &sampler->keys, &found.deepest, &edge);
    if (!*done) {
        TELL(self->observer, "collision",
             "level %zu fails its fingerprint, so it holds several edges; try the next column",
             found.levels - 1);
        return WEIR_OK;
    }

    if ((int64_t)found.deepest.sum[COUNTED] < 0) return fail_overdrawn(self, edge.u, edge.v);
    TELL(self->observer, "decoded",
         "level %zu holds one edge: its sums divided by its count give %s-%s, and the "
         "fingerprint agrees",
         found.levels - 1, NAME(self, edge.u), NAME(self, edge.v));
    return VEC_PUSH(self->env, drawing->edges, edge);
}

static weir_status draw(struct drawing *drawing)
{
    const struct sampler *sampler = drawing->summary->state;
    bool done = false;
    size_t attempt = 0;

    for (; !done && attempt < COLUMNS; attempt++)
        TRY(try_column(drawing, drawing->copy * COLUMNS + attempt, attempt, &done));

    for (; !done && drawing->spares_used < sampler->spares; attempt++) {
        TRY(try_column(drawing, sampler->copies * COLUMNS + drawing->spares_used, attempt, &done));
        drawing->spares_used++;
    }
    if (done) return WEIR_OK;

    return fail_as(drawing->summary->env, WEIR_UNDECIDED,
                   "the sampler failed: edges are present, but no column of draw %zu isolated one; "
                   "try a session with another seed",
                   drawing->copy + 1);
}

weir_status l0_sample(struct summary *self, uint32_t count, edge_list *edges)
{
    OWNED(drawing_free) struct drawing drawing = { .summary = self, .edges = edges };
    assert(count <= ((const struct sampler *)self->state)->copies);
    TRY(l0_list_items(self, &drawing.items));

    for (; drawing.copy < count; drawing.copy++) {
        TRY(check_interrupt(self->env));
        TRY(draw(&drawing));
    }
    return WEIR_OK;
}
