#include "summary/reservoir/state.h"

void reservoir_save(const struct summary *self, struct encoder *out)
{
    const struct reservoir *reservoir = self->state;

    put_u64(out, reservoir->updates);
    put_u64(out, reservoir->places);
    put_u64(out, reservoir->gaps_outside);
    triangle_sums_save(&reservoir->sums, out);

    put_u32(out, reservoir->repeats);
    put_u32(out, reservoir->overdrawn);
    if (reservoir->overdrawn) put_edge(out, reservoir->absent);

    EACH (slot, &reservoir->slots) {
        put_u64(out, slot->copies);
        put_array(out, slot->credit, sizeof slot->credit, sizeof *slot->credit);
    }
}

static bool is_amount(float value)
{
    return isfinite(value) && value >= 0;
}

static weir_status load_slot(struct summary *self, struct edge edge, struct decoder *in)
{
    struct reservoir *reservoir = self->state;
    struct slot slot = { .copies = get_u64(in) };
    get_array(in, slot.credit, sizeof slot.credit, sizeof *slot.credit);

    TRY(decoder_require(in, slot.copies && pool_find(&reservoir->pool, edge.u, edge.v) == NO_SLOT));
    TRY(decoder_require(in, is_amount(slot.credit[INSERTED]) && is_amount(slot.credit[DELETED])));

    TRY(put_in(self, edge));
    reservoir->slots.at[reservoir->slots.count - 1] = slot;
    return WEIR_OK;
}

weir_status reservoir_load(struct summary *self, struct decoder *in)
{
    struct reservoir *reservoir = self->state;
    SCOPED_VEC(edge_list, edges);
    SWAP(edges, self->kept);

    reservoir->updates = get_u64(in);
    reservoir->places = get_u64(in);
    reservoir->gaps_outside = get_u64(in);
    const uint64_t inside = MIN(reservoir->places, size_of(self));
    TRY(decoder_require(in, reservoir->places >> 62 == 0 && edges.count <= inside));
    TRY(decoder_require(in, reservoir->gaps_outside <= reservoir->places - inside));
    reservoir->gaps_inside = inside - edges.count;

    TRY(triangle_sums_load(&reservoir->sums, in));
    reservoir->repeats = get_below(in, 2);
    reservoir->overdrawn = get_below(in, 2);
    if (reservoir->overdrawn) reservoir->absent = get_update(in, self->vertices);

    EACH (edge, &edges) TRY(load_slot(self, *edge, in));
    return WEIR_OK;
}
