#include "graph/edges.h"

#include "base/random.h"
#include "graph/exact_sum.h"

/* Non-negative doubles sort as their bits do. Digits on which all agree are skipped. */
weir_status edges_sort_by_weight(struct env *env, edge_list *edges)
{
    enum { BITS = 8, DIGITS = 1 << BITS };
    SCOPED_VEC(edge_list, sorted);
    uint64_t varying = 0;
    EACH (edge, edges) varying |= bits_of(edge->weight) ^ bits_of(edges->at[0].weight);
    if (varying) TRY(VEC_RESERVE(env, &sorted, edges->count));
    sorted.count = edges->count;
    for (unsigned shift = 0; shift < 64; shift += BITS) {
        size_t start[DIGITS + 1] = { 0 };
        if (!(varying >> shift & (DIGITS - 1))) continue;
        TRY(check_interrupt(env));
        EACH (edge, edges) start[(bits_of(edge->weight) >> shift) % DIGITS + 1]++;
        for (size_t digit = 0; digit < DIGITS; digit++) start[digit + 1] += start[digit];
        EACH (edge, edges) sorted.at[start[(bits_of(edge->weight) >> shift) % DIGITS]++] = *edge;
        SWAP(*edges, sorted);
    }
    return WEIR_OK;
}

weir_status edges_append_renamed(struct env *env, edge_list *to, const edge_list *edges,
                                 const uint32_t *rename)
{
    TRY(VEC_RESERVE(env, to, to->count + edges->count));
    EACH (edge, edges)
        to->at[to->count++] = (struct edge){ rename[edge->u], rename[edge->v], edge->weight };
    return WEIR_OK;
}

weir_status check_total_weight(struct env *env, double total)
{
    return total < 1e307
               ? WEIR_OK
               : fail(env, "the weights add up to too large a number for cuts; scale them down");
}

double edges_weight(const edge_list *edges)
{
    struct exact_sum sum = { 0 };
    EACH (edge, edges) sum_add(&sum, edge->weight);
    return sum_value(&sum);
}

double crossing_weight(const struct edge *updates, size_t count, const bool *inside)
{
    struct exact_sum sum = { 0 };
    for (size_t i = 0; i < count; i++)
        if (inside[updates[i].u] != inside[updates[i].v]) sum_add(&sum, updates[i].weight);
    return sum_value(&sum);
}

weir_status flags_of(struct env *env, const id_list *members, uint32_t vertices, bool **inside)
{
    TRY(ALLOC(env, *inside, vertices));
    EACH (member, members) (*inside)[*member] = true;
    return WEIR_OK;
}

void put_edge(struct encoder *out, struct edge edge)
{
    const uint64_t words[] = { (uint64_t)edge.v << 32 | edge.u, bits_of(edge.weight) };
    put_array(out, words, sizeof words, sizeof *words);
}

void put_edges(struct encoder *out, const edge_list *edges)
{
    put_u64(out, edges->count);
    EACH (edge, edges) put_edge(out, *edge);
}

struct edge get_update(struct decoder *in, uint32_t vertices)
{
    uint64_t words[2];
    get_array(in, words, sizeof words, sizeof *words);
    const struct edge edge = { (uint32_t)words[0], (uint32_t)(words[0] >> 32),
                               double_of(words[1]) };
    decoder_require(in, edge.u < vertices && edge.v < vertices && isfinite(edge.weight));
    return edge;
}

struct edge get_edge(struct decoder *in, uint32_t vertices)
{
    const struct edge edge = get_update(in, vertices);
    decoder_require(in, edge.u != edge.v && !is_deletion(edge));
    return edge;
}

weir_status get_edges(struct decoder *in, uint32_t vertices, edge_list *edges)
{
    const size_t count = get_count(in, sizeof(struct edge));
    TRY(VEC_RESERVE(in->env, edges, edges->count + count));
    for (size_t i = 0; i < count; i++) {
        const struct edge edge = get_edge(in, vertices);
        TRY(in->status);
        edges->at[edges->count++] = edge;
    }
    return in->status;
}
