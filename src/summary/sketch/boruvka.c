/* Recovering spanning forests from a bank.
 *
 *     each vertex starts as a component of its own
 *     in each round, with a column that no earlier round has used:
 *         for each component, add up its vertices' cells
 *         if the sum is zero, no edge leaves: the component is finished
 *         otherwise each cell that holds a single edge names a component to merge with
 *
 * A round needs a fresh column because the components depend on the earlier ones, and a sampler
 * promises nothing about a vector that was chosen with its own randomness in view.
 *
 * A forest is given only when every component is finished. So running out of rounds is a failure
 * that is declared, and never a wrong answer. That would take a fingerprint that agrees by chance.
 *
 * Edges that are known already are subtracted from the sums first: those in the lists of vertices
 * that have no cells, and those of earlier forests. */
#include "summary/sketch/bank_exhibit.h"
#include "summary/sketch/recovery.h"

static void recovery_free(struct recovery *r)
{
    sets_free(&r->sets);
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

static weir_status overdrawn(const struct recovery *r, uint32_t x, uint32_t y)
{
    const struct node *nodes = r->bank->nodes.at;
    return fail_overdrawn(r->bank->owner, nodes[x].vertex, nodes[y].vertex);
}

static uint32_t copies_taken(const struct recovery *r, uint32_t x, uint32_t y)
{
    const uint32_t copies = map_get(&r->taken, pair_key(x, y));
    return copies == MAP_ABSENT ? 0 : copies;
}

static weir_status join(struct recovery *r, uint32_t x, uint32_t y)
{
    if (!sets_unite(&r->sets, x, y)) return WEIR_OK;
    return VEC_PUSH(r->env, r->forest, (struct edge){ x, y, 1 });
}

/* A list is exact, so its edges need no sampling. */
static weir_status use_list(struct recovery *r, uint32_t x, bool first_forest)
{
    const struct node *node = &r->bank->nodes.at[x];

    for (uint32_t i = 0; i < node->count; i++)
        r->copies[entry_end(node->list[i])] += 1 - 2 * entry_deletes(node->list[i]);

    for (uint32_t i = 0; i < node->count; i++) {
        const uint32_t y = entry_end(node->list[i]);
        const int32_t copies = r->copies[y];
        r->copies[y] = 0;
        if (copies < 0) return overdrawn(r, x, y);

        /* An edge between two lists is taken from the earlier one. */
        if (!copies || (y < x && !is_sketched(r, y))) continue;

        if (first_forest && is_sketched(r, y))
            TRY(VEC_PUSH(r->env, &r->known, (struct edge){ x, y, copies }));
        if ((uint32_t)copies > copies_taken(r, x, y)) TRY(join(r, x, y));
    }
    return check_interrupt(r->env);
}

PREFETCHER prefetch_column(const struct bank *bank, uint32_t x, uint32_t column)
{
    const struct node *node = &bank->nodes.at[x];

    for (uint32_t level = 0; level < node->levels; level++)
        __builtin_prefetch(&node->cells[cells_in(bank, level) + column]);
    for (uint32_t i = 0; i < node->count; i += 16) __builtin_prefetch(node->list + i);
}

/* Adds up the component's column. Marks it finished, or else draws what edges it can. */
static weir_status search_component(struct recovery *r, uint32_t root, uint32_t column,
                                    bool may_draw)
{
    cell sum[BANK_LEVELS] = { 0 };
    for (uint32_t x = r->first[root]; x; x = r->next[x - 1]) {
        TRY(check_interrupt(r->env));
        if (r->next[x - 1]) prefetch_column(r->bank, r->next[x - 1] - 1, column);
        node_add_column(r->bank, x - 1, column, &r->known_at.of.at[x - 1], sum);
    }

    r->finished[root] = true;
    for (uint32_t level = 0; level < BANK_LEVELS; level++) {
        if (!sum[level][0] && !sum[level][1]) continue;
        r->finished[root] = false;

        struct edge edge;
        if (!may_draw || !cell_decode(r->bank, &r->by_key, sum[level], &edge)) continue;

        /* By the ±1 rule, an edge that leaves counts above zero just if its +1 end is inside. */
        const bool plus_inside = sets_find(&r->sets, edge.u) == root;
        const bool minus_inside = sets_find(&r->sets, edge.v) == root;
        if (plus_inside == minus_inside) continue;
        if (plus_inside != (edge.weight > 0)) return overdrawn(r, edge.u, edge.v);
        TRY(VEC_PUSH(r->env, &r->found, edge));
    }
    return WEIR_OK;
}

static void chain_open_components(struct recovery *r)
{
    for (size_t left = r->sketched.count; left; left--) {
        const uint32_t x = r->sketched.at[left - 1];
        const uint32_t root = sets_find(&r->sets, x);
        if (r->finished[root]) continue;

        r->next[x] = r->first[root];
        r->first[root] = x + 1;
    }
}

/* *open gets the number of components that were not finished. One round beyond the last draws
 * nothing, but can still show that a sum is zero, which needs no fresh column. */
static weir_status run_round(struct recovery *r, uint32_t forest, uint32_t round, size_t *open)
{
    const uint32_t rounds = r->bank->rounds;
    const uint32_t column = forest * rounds + round % rounds;

    chain_open_components(r);
    r->found.count = 0;
    *open = 0;

    EACH (x, &r->sketched) {
        const uint32_t root = sets_find(&r->sets, *x);
        const size_t found_before = r->found.count;
        if (!r->first[root]) continue;

        TRY(search_component(r, root, column, round < rounds));
        TRY(show_component(r, root, round, column, found_before));
        if (r->observer && !r->observer->sated) narrate_component(r, root, round, found_before);
        *open += !r->finished[root];
        r->first[root] = 0;
    }

    EACH (edge, &r->found) TRY(join(r, edge->u, edge->v));
    return WEIR_OK;
}

static weir_status use_lists(struct recovery *r, bool first_forest)
{
    enum { AHEAD = 4 };
    const uint32_t nodes = (uint32_t)r->bank->nodes.count;

    for (uint32_t x = 0; x < nodes; x++) {
        const struct node *soon = &r->bank->nodes.at[MIN(x + AHEAD, nodes - 1)];
        for (uint32_t i = 0; i < MIN(soon->count, 64); i += 16) __builtin_prefetch(soon->list + i);

        if (!is_sketched(r, x)) TRY(use_list(r, x, first_forest));
    }

    if (r->observer) narrate_lists(r);
    return WEIR_OK;
}

static weir_status recover_forest(struct recovery *r, uint32_t forest)
{
    const uint32_t nodes = (uint32_t)r->bank->nodes.count;
    const uint32_t rounds = r->bank->rounds;

    r->forest_start = r->forest->count;
    TRY(sets_reset(r->env, &r->sets, nodes));
    memset(r->finished, 0, nodes);
    TRY(use_lists(r, forest == 0));

    size_t open = r->sketched.count;
    graph_free(&r->known_at);
    if (open) TRY(graph_build(r->env, &r->known_at, nodes, &r->known));

    for (uint32_t round = 0; open && round <= rounds; round++)
        TRY(run_round(r, forest, round, &open));
    if (!open) return WEIR_OK;

    return fail_as(
        r->env, WEIR_UNDECIDED,
        "the sketch could not certify an answer: edges still left %s component%s after %u round%s; "
        "run it again with rounds=%u, or in a session with another seed",
        COUNT(open), PLURAL(open), rounds, PLURAL(rounds), MIN(rounds + 8, MOST_ROUNDS));
}

static weir_status subtract_forest(struct recovery *r)
{
    for (size_t i = r->forest_start; i < r->forest->count; i++) {
        const struct edge edge = r->forest->at[i];
        const uint32_t taken = copies_taken(r, edge.u, edge.v);

        TRY(map_put(r->env, &r->taken, pair_key(edge.u, edge.v), taken + 1));
        if (is_sketched(r, edge.u) && is_sketched(r, edge.v))
            TRY(VEC_PUSH(r->env, &r->known, edge));
    }
    return WEIR_OK;
}

static weir_status recovery_start(struct recovery *r)
{
    const struct bank *bank = r->bank;
    const size_t nodes = bank->nodes.count;

    TRY(ALLOC(r->env, r->copies, nodes));
    TRY(ALLOC(r->env, r->first, nodes));
    TRY(ALLOC(r->env, r->next, nodes));
    TRY(ALLOC(r->env, r->finished, nodes));

    for (uint32_t x = 0; x < nodes; x++) {
        if (bank->lists && !bank->nodes.at[x].cells) continue;

        TRY(VEC_PUSH(r->env, &r->sketched, x));
        TRY(map_put(r->env, &r->by_key, side_key(bank->key.at[x], bank->cover && x % 2), x));
    }

    if (r->sketched.count < nodes)
        TELL(r->observer, "lists",
             "%s of %s vertices hold exact lists, whose edges join the forest without sampling%s",
             COUNT(nodes - r->sketched.count), COUNT(nodes),
             r->sketched.count ? "" : "; to see the rounds, `run sketch lists=off`");
    return WEIR_OK;
}

weir_status bank_recover(const struct bank *bank, uint32_t forests, edge_list *edges)
{
    const struct summary *owner = bank->owner;
    OWNED(recovery_free)
    struct recovery r = { bank, owner->env, owner->observer, .forest = edges };
    assert(forests * bank->rounds <= bank->columns);
    TRY(recovery_start(&r));

    for (uint32_t forest = 0; forest < forests; forest++) {
        if (forest) {
            TRY(subtract_forest(&r));
            TELL(r.observer, "forest",
                 "forest %u: subtract the edges found so far, and start again%s", forest + 1,
                 r.sketched.count ? " on new columns" : "");
        }

        TRY(recover_forest(&r, forest));
        if (edges->count == r.forest_start) break;
    }
    return WEIR_OK;
}
