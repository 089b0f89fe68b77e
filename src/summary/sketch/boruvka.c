/* Recovering spanning forests from a bank.
 *
 *     in each round, with a column that no earlier round has used:
 *         for each component, add up its vertices' cells
 *         if the sum is zero, no edge leaves: the component is finished
 *         otherwise each cell that holds a single edge names a component to merge with
 *
 * Edges that are known already are subtracted from the sums first: those in the lists of vertices
 * that have no cells, and those of earlier forests. */
#include <stdio.h>

#include "summary/sketch/bank.h"

struct recovery {
    const struct bank *bank;
    struct env *env;
    struct observer *observer;
    bool hash_lists; /* treat lists as cells too, to show the rounds on a small graph */
    struct union_find sets;
    id_list sketched;
    struct map by_key; /* the sketched nodes */
    struct map taken;  /* the copies of each pair in earlier forests */
    edge_list known;   /* with their copies as weights */
    struct graph known_at;
    int32_t *copies;        /* by node: work space, otherwise zero */
    uint32_t *first, *next; /* the sketched nodes of each root, plus one */
    bool *finished;
    edge_list found;
    edge_list *forest;
    size_t forest_start;
};

static void recovery_free(struct recovery *r)
{
    mem_free(r->sets.link.at);
    mem_free(r->sketched.at);
    map_free(&r->by_key);
    map_free(&r->taken);
    mem_free(r->known.at);
    graph_free(&r->known_at);
    mem_free(r->copies);
    mem_free(r->first);
    mem_free(r->next);
    mem_free(r->finished);
    mem_free(r->found.at);
}

static bool is_sketched(const struct recovery *r, uint32_t x)
{
    return r->hash_lists || (r->sketched.count && r->bank->nodes.at[x].cells);
}

static weir_status overdrawn(const struct recovery *r, uint32_t x, uint32_t y)
{
    return fail_overdrawn(r->bank->owner, r->bank->nodes.at[x].vertex, r->bank->nodes.at[y].vertex);
}

static uint32_t copies_taken(const struct recovery *r, uint32_t x, uint32_t y)
{
    const uint32_t copies = map_get(&r->taken, pair_key(x, y));
    return copies == MAP_ABSENT ? 0 : copies;
}

static weir_status join(struct recovery *r, uint32_t x, uint32_t y)
{
    return !sets_are_siblings(&r->sets, x, y) && sets_unite(&r->sets, x, y)
               ? VEC_PUSH(r->env, r->forest, (struct edge){ x, y, 1 })
               : WEIR_OK;
}

/* A list is exact, so its edges need no sampling. */
static weir_status use_list(struct recovery *r, uint32_t x, bool first_forest)
{
    const struct node *node = &r->bank->nodes.at[x];
    for (uint32_t i = 0; i < node->count; i++)
        r->copies[node->list[i] / 2] += 1 - 2 * (int32_t)(node->list[i] % 2);
    for (uint32_t i = 0; i < node->count; i++) {
        const uint32_t y = node->list[i] / 2;
        const int32_t copies = r->copies[y];
        r->copies[y] = 0;
        if (copies < 0) return overdrawn(r, x, y);
        if (!copies || (y < x && !is_sketched(r, y))) continue;
        if (first_forest && is_sketched(r, y))
            TRY(VEC_PUSH(r->env, &r->known, (struct edge){ x, y, copies }));
        if ((uint32_t)copies > copies_taken(r, x, y)) TRY(join(r, x, y));
    }
    return check_interrupt(r->env);
}

static void add_node(const struct recovery *r, uint32_t x, uint32_t column, cell *sum)
{
    const struct bank *bank = r->bank;
    const struct node *node = &bank->nodes.at[x];
    const struct neighbours *known = &r->known_at.of.at[x];
    for (size_t level = 0; level < node->levels; level++)
        sum[level] += node->cells[level * bank->columns + column];
    for (uint32_t i = 0; i < node->count; i++) {
        const struct item item = bank_item(bank, x, node->list[i]);
        sum[bank_level(bank, item.hash, column)] += item_value(item);
    }
    for (uint32_t i = 0; i < known->count; i++) {
        const struct item item = bank_item(bank, x, 2 * known->to[i]);
        sum[bank_level(bank, item.hash, column)] -=
            item_value(item) * (uint64_t)arc_weight(known, i);
    }
}

PREFETCHER prefetch_column(const struct bank *bank, uint32_t x, uint32_t column)
{
    const struct node *node = &bank->nodes.at[x];
    for (size_t level = 0; level < node->levels; level++)
        __builtin_prefetch(&node->cells[level * bank->columns + column]);
    for (uint32_t i = 0; i < node->count; i += 16) __builtin_prefetch(node->list + i);
}

static uint64_t inverse_of_odd(uint64_t odd)
{
    uint64_t inverse = odd;
    for (int step = 0; step < 5; step++) inverse *= 2 - odd * inverse;
    return inverse;
}

/* Whether the cell holds copies of one edge. Dividing by an even count leaves the id's top bits
 * open, and the fingerprint picks among them. */
static bool decode(const struct recovery *r, cell sum, struct edge *edge)
{
    const int64_t count = (int64_t)(sum[1] << (64 - COUNT_BITS)) >> (64 - COUNT_BITS);
    const int twos = count ? __builtin_ctzll((uint64_t)count) : 0;
    if (!count || sum[0] >> twos << twos != sum[0]) return false;
    const uint64_t low =
        (sum[0] >> twos) * inverse_of_odd((uint64_t)(count >> twos)) & UINT64_MAX >> twos;
    for (uint64_t top = 0; top >> twos == 0; top++) {
        const uint64_t id = low | top << (63 - twos) << 1;
        if (bank_item_of_id(r->bank, id).print * (uint64_t)count != sum[1]) continue;
        *edge = (struct edge){ map_get(&r->by_key, 2 * (id >> 32)),
                               map_get(&r->by_key, 2 * (id & UINT32_MAX) + r->bank->cover),
                               (double)count };
        if (MAX(edge->u, edge->v) != MAP_ABSENT) return true;
    }
    return false;
}

static const char *node_name(const struct recovery *r, uint32_t x, char buffer[128])
{
    snprintf(buffer, 128, "%.100s%s", NAME(r->bank->owner, r->bank->nodes.at[x].vertex),
             r->bank->cover && x % 2 ? "'" : "");
    return buffer;
}

#define NODE_NAME(r, x) node_name(r, x, (char[128]){ 0 })

static void narrate(const struct recovery *r, uint32_t root, uint32_t round, size_t found_before,
                    bool zero)
{
    OWNED(text_free) struct text line = { .env = r->env };
    size_t size = 0;
    for (uint32_t x = r->first[root]; x; x = r->next[x - 1])
        if (size++ < 8) text_item(&line, ", ", NODE_NAME(r, x - 1));
    text_printf(&line, size > 8 ? " and %zu more}" : "}", size - 8);
    for (size_t i = r->forest_start; size > 1 && i < r->forest->count; i++) {
        const struct edge inner = r->forest->at[i];
        if (sets_peek(&r->sets, inner.u) != root) continue;
        text_printf(&line, ": inner edges such as %s-%s cancel, and the sum", NODE_NAME(r, inner.u),
                    NODE_NAME(r, inner.v));
        break;
    }
    if (zero) text_printf(&line, " is zero, so it is a whole component");
    if (!zero)
        text_printf(&line, r->found.count > found_before
                               ? " draws"
                               : " has no cell with a single edge this time");
    for (size_t i = found_before; i < r->found.count; i++)
        text_printf(&line, "%s %s-%s", i > found_before ? "," : "", NODE_NAME(r, r->found.at[i].u),
                    NODE_NAME(r, r->found.at[i].v));
    tell(r->observer, "round", "round %u: {%s", round + 1, text_string(&line));
}

static weir_status search_component(struct recovery *r, uint32_t root, uint32_t column,
                                    bool may_draw, bool *zero)
{
    cell sum[BANK_LEVELS] = { 0 };
    for (uint32_t x = r->first[root]; x; x = r->next[x - 1]) {
        TRY(check_interrupt(r->env));
        if (r->next[x - 1]) prefetch_column(r->bank, r->next[x - 1] - 1, column);
        add_node(r, x - 1, column, sum);
    }
    *zero = true;
    for (uint32_t level = 0; level < BANK_LEVELS; level++) {
        struct edge edge;
        if (!sum[level][0] && !sum[level][1]) continue;
        *zero = false;
        if (!may_draw || !decode(r, sum[level], &edge)) continue;
        const bool plus_inside = sets_find(&r->sets, edge.u) == root;
        if (plus_inside == (sets_find(&r->sets, edge.v) == root)) continue;
        if (plus_inside != (edge.weight > 0)) return overdrawn(r, edge.u, edge.v);
        TRY(VEC_PUSH(r->env, &r->found, edge));
    }
    return WEIR_OK;
}

/* After the last round a column can still show that a sum is zero, which needs no fresh randomness.
 */
static weir_status run_round(struct recovery *r, uint32_t forest, uint32_t round, size_t *open)
{
    const uint32_t rounds = r->bank->rounds;
    for (size_t i = r->sketched.count; i-- > 0;) {
        const uint32_t x = r->sketched.at[i], root = sets_find(&r->sets, x);
        if (r->finished[root]) continue;
        r->next[x] = r->first[root];
        r->first[root] = x + 1;
    }
    r->found.count = *open = 0;
    EACH (x, &r->sketched) {
        const uint32_t root = sets_find(&r->sets, *x);
        const size_t before = r->found.count;
        if (!r->first[root]) continue;
        TRY(search_component(r, root, forest * rounds + round % rounds, round < rounds,
                             &r->finished[root]));
        if (r->observer && !r->observer->sated) narrate(r, root, round, before, r->finished[root]);
        *open += !r->finished[root];
        r->first[root] = 0;
    }
    EACH (edge, &r->found) TRY(join(r, edge->u, edge->v));
    return WEIR_OK;
}

static weir_status recover_forest(struct recovery *r, uint32_t forest)
{
    const uint32_t nodes = (uint32_t)r->bank->nodes.count;
    enum { AHEAD = 4 };
    size_t open = r->sketched.count;
    r->forest_start = r->forest->count;
    TRY(sets_reset(r->env, &r->sets, nodes));
    memset(r->finished, 0, nodes);
    for (uint32_t x = 0; x < nodes; x++) {
        const struct node *soon = &r->bank->nodes.at[MIN(x + AHEAD, nodes - 1)];
        for (uint32_t i = 0; i < MIN(soon->count, 64); i += 16) __builtin_prefetch(soon->list + i);
        if (!is_sketched(r, x)) TRY(use_list(r, x, !forest));
    }
    graph_free(&r->known_at);
    if (open) TRY(graph_build(r->env, &r->known_at, nodes, &r->known));
    for (uint32_t round = 0; open && round <= r->bank->rounds; round++)
        TRY(run_round(r, forest, round, &open));
    if (!open) return WEIR_OK;
    return fail_as(
        r->env, WEIR_UNDECIDED,
        "the sketch could not certify an answer: edges still left %s component%s after %u round%s; "
        "run it again with rounds=%u, or in a session with another seed",
        COUNT(open), PLURAL(open), r->bank->rounds, PLURAL(r->bank->rounds),
        MIN(r->bank->rounds + 8, 256));
}

static weir_status subtract_forest(struct recovery *r)
{
    for (size_t i = r->forest_start; i < r->forest->count; i++) {
        const struct edge edge = r->forest->at[i];
        TRY(map_put(r->env, &r->taken, pair_key(edge.u, edge.v),
                    copies_taken(r, edge.u, edge.v) + 1));
        if (is_sketched(r, edge.u) && is_sketched(r, edge.v))
            TRY(VEC_PUSH(r->env, &r->known, edge));
    }
    return WEIR_OK;
}

weir_status bank_recover(const struct bank *bank, uint32_t forests, edge_list *edges)
{
    enum { CLASSROOM = 1000 };
    struct env *env = bank->owner->env;
    const size_t nodes = bank->nodes.count;
    OWNED(recovery_free)
    struct recovery r = {
        .bank = bank, .env = env, .observer = bank->owner->observer, .forest = edges
    };
    r.hash_lists = !bank->lists || (r.observer && nodes <= CLASSROOM);
    TRY(ALLOC(env, r.copies, nodes));
    TRY(ALLOC(env, r.first, nodes));
    TRY(ALLOC(env, r.next, nodes));
    TRY(ALLOC(env, r.finished, nodes));
    for (uint32_t x = 0; x < nodes; x++) {
        if (!r.hash_lists && !bank->nodes.at[x].cells) continue;
        TRY(VEC_PUSH(env, &r.sketched, x));
        TRY(map_put(env, &r.by_key, 2 * (uint64_t)bank->key.at[x] + (bank->cover && x % 2), x));
    }
    if (r.sketched.count < nodes)
        TELL(r.observer, "lists",
             "%s of %s vertices hold exact lists, whose edges join the forest without sampling",
             COUNT(nodes - r.sketched.count), COUNT(nodes));
    for (uint32_t forest = 0; forest < forests; forest++) {
        if (forest) TRY(subtract_forest(&r));
        if (forest)
            TELL(r.observer, "forest",
                 "forest %u: subtract the edges found so far, and start again on new columns",
                 forest + 1);
        TRY(recover_forest(&r, forest));
        if (edges->count == r.forest_start) break;
    }
    return WEIR_OK;
}
