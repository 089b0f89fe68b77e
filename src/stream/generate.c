/* Every kind can compute its i-th edge alone, and a keyed permutation shuffles the indexes, so a
 * stream takes no memory unless it has to be sorted. */
#include "stream/generate.h"

#include <stdlib.h>

#include "base/random.h"
#include "stream/range.h"

enum { PATH, CYCLE, STAR, COMPLETE, GRID, PETERSEN, BARBELL, GNM, PLANTED, RMAT };
enum { NATURAL, RANDOM, SORTED, ARRIVAL };

const struct option generator_options[] = {
    [GEN_N] = { "n", OPTION_WHOLE, NULL,
                "vertices (12 for the regular kinds, 100 for the random ones)", NULL, 1,
                MAX_VERTICES },
    [GEN_M] = { "m", OPTION_WHOLE, NULL,
                "edges of gnm and rmat, or inside the blocks of planted (4n)", NULL, 0, 1e15 },
    [GEN_ORDER] = { "order", OPTION_CHOICE, "natural",
                    "`sorted` is by first end, and in `arrival` each new vertex brings all its "
                    "edges; "
                    "these two hold the edges in memory",
                    "natural random sorted arrival" },
    [GEN_WEIGHTS] = { "weights", OPTION_TEXT, NULL,
                      "LO..HI: uniform weights, whole if both ends are written so" },
    [GEN_CHURN] = { "churn", OPTION_NUMBER, "0",
                    "extra edges that are later deleted: a count, or below 1 a share of the edges",
                    NULL, 0, 1e15 },
    [GEN_BLOCKS] = { "blocks", OPTION_WHOLE, NULL, "blocks of planted (2)", NULL, 2, MAX_VERTICES },
    [GEN_BRIDGES] = { "bridges", OPTION_WHOLE, NULL,
                      "edges between the blocks of barbell (1) and planted (3)", NULL, 0, 1e15 },
    [GEN_REPEATS] = { "repeats", OPTION_SWITCH, NULL,
                      "let gnm and planted draw a pair again, for a multigraph" },
    [GEN_SEED] = { "seed", OPTION_WHOLE, NULL, "instead of the session's", NULL, 0, 0x1p53 },
    [GEN_TIMES] = { "times", OPTION_TEXT, NULL,
                    "FROM..TO: spreads the updates evenly over these times, which are whole if "
                    "both ends are" },
    [GEN_PAUSED] = { "paused", OPTION_SWITCH, "off", "leave the position where it is, for `step`" },
    { 0 }
};

struct plan {
    int kind, order;
    uint64_t seed, n, edges, churn;
    uint64_t columns; /* of a grid */
    uint64_t blocks, size,
        inner; /* `inner` edges lie in blocks of `size`; the last takes the rest */
    bool repeats, whole;
    double low, high;
    enum time_kind time_kind;
    struct range times;
};

static uint64_t pairs_of(uint64_t n)
{
    return n * (n - 1) / 2;
}

/* A Feistel network, walked until it lands below `size`. */
static uint64_t permute(uint64_t index, uint64_t size, uint64_t key)
{
    const unsigned half = (65 - (unsigned)__builtin_clzll(size | 8)) / 2;
    const uint64_t mask = (UINT64_C(1) << half) - 1;
    do {
        for (uint64_t round = 0; round < 4; round++)
            index = (index & mask) << half |
                    ((index >> half) ^ (mix(key + round * GOLDEN_GAMMA + (index & mask)) & mask));
    } while (index >= size);
    return index;
}

/* Pairs in the order 0-1, 0-2, 1-2, 0-3 ..., moved up by `offset`. */
static struct edge pair_at(uint64_t index, uint64_t offset)
{
    uint64_t v = (uint64_t)sqrt(2 * (double)index) + 2;
    while (pairs_of(v) > index) v--;
    return (struct edge){ (uint32_t)(index - pairs_of(v) + offset), (uint32_t)(v + offset), 1 };
}

static uint64_t inner_pairs(const struct plan *plan)
{
    return (plan->blocks - 1) * pairs_of(plan->size) +
           pairs_of(plan->n - (plan->blocks - 1) * plan->size);
}

static struct edge block_edge(const struct plan *plan, uint64_t index)
{
    const uint64_t draw = mix_pair(plan->seed, index);
    if (index >= plan->inner) {
        const uint64_t bridge = index - plan->inner, block = bridge % (plan->blocks - 1);
        const uint64_t square = plan->size * plan->size,
                       turn = bridge / (plan->blocks - 1) % square;
        const uint64_t ends =
            plan->kind == BARBELL ? turn : permute(turn, square, mix(plan->seed + block));
        const uint64_t start = (block + 1) * plan->size;
        return (struct edge){ (uint32_t)(start - 1 - ends % plan->size),
                              (uint32_t)(start + (ends + ends / plan->size) % plan->size), 1 };
    }
    if (plan->kind == GNM || plan->kind == PLANTED)
        index = plan->repeats ? draw % inner_pairs(plan)
                              : permute(index, inner_pairs(plan), plan->seed);
    const uint64_t block =
        plan->size > 1 ? MIN(index / pairs_of(plan->size), plan->blocks - 1) : plan->blocks - 1;
    return pair_at(index - block * pairs_of(plan->size), block * plan->size);
}

/* Quadrants with the Graph 500 shares: 57%, 19%, 19% and 5%. */
static struct edge rmat_edge(const struct plan *plan, uint64_t index)
{
    struct random random = { mix_pair(plan->seed, index) };
    for (;;) {
        uint32_t u = 0, v = 0;
        for (uint64_t span = 1; span < plan->n; span *= 2) {
            const uint64_t quadrant = random_below(&random, 100);
            u = 2 * u + (quadrant >= 76);
            v = 2 * v + ((quadrant >= 57 && quadrant < 76) || quadrant >= 95);
        }
        if (u != v && MAX(u, v) < plan->n) return (struct edge){ MIN(u, v), MAX(u, v), 1 };
    }
}

static struct edge grid_edge(const struct plan *plan, uint64_t index)
{
    const uint64_t across = plan->n - (plan->n + plan->columns - 1) / plan->columns;
    const uint64_t u = index < across ? index + index / (plan->columns - 1) : index - across;
    return (struct edge){ (uint32_t)u, (uint32_t)(u + (index < across ? 1 : plan->columns)), 1 };
}

static struct edge edge_at(const struct plan *plan, uint64_t index)
{
    const uint32_t i = (uint32_t)index;
    switch (plan->kind) {
    case PATH:
    case CYCLE: return (struct edge){ i, (uint32_t)((i + 1) % plan->n), 1 };
    case STAR: return (struct edge){ 0, i + 1, 1 };
    case GRID: return grid_edge(plan, index);
    case PETERSEN:
        if (i < 5) return (struct edge){ i, (i + 1) % 5, 1 };
        return i < 10 ? (struct edge){ i - 5, i, 1 } : (struct edge){ i - 5, 5 + (i + 2) % 5, 1 };
    case RMAT: return rmat_edge(plan, index);
    default: return block_edge(plan, index);
    }
}

static double weight_at(const struct plan *plan, uint64_t index)
{
    if (plan->low == plan->high) return plan->low;
    const double share = unit_interval(mix_pair(~plan->seed, index));
    if (plan->whole)
        return fmin(plan->low + floor(share * (plan->high - plan->low + 1)), plan->high);
    return plan->low + share * (plan->high - plan->low);
}

static weir_status plan_weights(struct env *env, const char *range, struct plan *plan)
{
    const char *dots = strstr(range, "..");
    const char *high = dots ? dots + 2 : range;
    const size_t length = dots ? (size_t)(dots - range) : strlen(range);
    plan->low = plan->high = 1;
    plan->whole = !memchr(range, '.', length) && !strchr(high, '.');
    if (!*range) return WEIR_OK;
    if (!parse_number(range, length, &plan->low) ||
        !parse_number(high, strlen(high), &plan->high) || signbit(plan->low) ||
        !(plan->low <= plan->high) || !isfinite(plan->high))
        return fail(env, "weights=%s will not do: write LO..HI, with 0 <= LO <= HI", range);
    plan->whole &= plan->low == floor(plan->low) && plan->high == floor(plan->high);
    return WEIR_OK;
}

static uint64_t whole_or(const struct options *options, int option, uint64_t fallback)
{
    return options->value[option].text[0] ? (uint64_t)options->value[option].number : fallback;
}

static weir_status check_unused(struct env *env, const char *kind, const struct options *options)
{
    static const char *const users[] = { [GEN_M] = "gnm planted rmat",
                                         [GEN_BLOCKS] = "planted",
                                         [GEN_BRIDGES] = "barbell planted",
                                         [GEN_REPEATS] = "gnm planted" };
    for (size_t i = 0; i < COUNT_OF(users); i++)
        if (users[i] && options->value[i].text[0] && word_index(users[i], kind, strlen(kind)) < 0)
            return fail(env, "%s takes no %s=; the kinds that do are: %s", kind,
                        generator_options[i].name, users[i]);
    return WEIR_OK;
}

static weir_status plan_blocks(struct env *env, const struct options *options, struct plan *plan)
{
    const bool drawn = plan->kind >= GNM;
    plan->blocks =
        plan->kind == COMPLETE || plan->kind == GNM ? 1 : whole_or(options, GEN_BLOCKS, 2);
    plan->size = plan->n / plan->blocks;
    if (!plan->size)
        return fail(env, "n=%s is too few for %s blocks; raise n", COUNT(plan->n),
                    COUNT(plan->blocks));
    const uint64_t most = inner_pairs(plan);
    plan->inner = drawn ? whole_or(options, GEN_M, MIN(4 * plan->n, most)) : most;
    if (plan->inner > most && !(plan->repeats && most))
        return fail(
            env, "m=%s is more than the %s pairs there are; lower m, raise n, or give repeats=on",
            COUNT(plan->inner), COUNT(most));
    plan->edges =
        plan->inner + (plan->blocks > 1 ? whole_or(options, GEN_BRIDGES, drawn ? 3 : 1) : 0);
    return WEIR_OK;
}

static weir_status make_plan(struct env *env, const char *kind, const struct options *options,
                             struct plan *plan)
{
    plan->kind = word_index(GENERATOR_KINDS, kind, strlen(kind));
    if (plan->kind < 0) {
        struct guess guess = { .typed = kind };
        guess_offer_words(&guess, GENERATOR_KINDS);
        return fail(env, "there is no kind of graph `%s` (there are: " GENERATOR_KINDS ")%s", kind,
                    guess.hint);
    }
    TRY(check_unused(env, kind, options));
    TRY(plan_weights(env, options->value[GEN_WEIGHTS].text, plan));
    const uint64_t n = plan->n = whole_or(options, GEN_N,
                                          plan->kind == PETERSEN ? 10
                                          : plan->kind >= GNM    ? 100
                                                                 : 12);
    const double churn = options->value[GEN_CHURN].number;
    const uint64_t least = plan->kind == CYCLE ? 3 : plan->kind == RMAT || churn > 0 ? 2 : 1;
    if (plan->kind == PETERSEN && n != 10)
        return fail(env, "the Petersen graph has 10 vertices; leave n= out");
    if (n < least)
        return fail(env, "n=%s is too few here; give %s or more", COUNT(n), COUNT(least));
    plan->order = options->value[GEN_ORDER].choice;
    plan->repeats = option_on(options, GEN_REPEATS);
    plan->columns = (uint64_t)ceil(sqrt((double)n));
    switch (plan->kind) {
    case PATH:
    case STAR: plan->edges = n - 1; break;
    case CYCLE: plan->edges = n; break;
    case GRID: plan->edges = 2 * n - (n + plan->columns - 1) / plan->columns - plan->columns; break;
    case PETERSEN: plan->edges = 15; break;
    case RMAT: plan->edges = whole_or(options, GEN_M, 4 * n); break;
    default: TRY(plan_blocks(env, options, plan));
    }
    plan->churn = (uint64_t)(churn < 1 ? ceil(churn * (double)plan->edges) : churn);
    return WEIR_OK;
}

/* Two stable counting sorts, by the minor end and then by the major one. */
static weir_status sort_edges(struct env *env, const struct plan *plan, edge_list *edges)
{
    SCOPED_VEC(edge_list, other);
    TRY(VEC_RESERVE(env, edges, plan->edges));
    TRY(VEC_RESERVE(env, &other, plan->edges));
    for (; edges->count < plan->edges; edges->count++) {
        const struct edge edge = edge_at(plan, edges->count);
        TRY(check_interrupt(env));
        edges->at[edges->count] = (struct edge){ MIN(edge.u, edge.v), MAX(edge.u, edge.v),
                                                 weight_at(plan, edges->count) };
    }
    other.count = edges->count;
    for (int pass = 0; pass < 2; pass++) {
        SCOPED(size_t *, start);
        const bool by_first = (plan->order == SORTED) == (pass == 1);
        TRY(ALLOC(env, start, plan->n + 1));
        EACH (edge, edges) start[(by_first ? edge->u : edge->v) + 1]++;
        for (uint64_t x = 0; x < plan->n; x++) start[x + 1] += start[x];
        EACH (edge, edges) {
            TRY(check_interrupt(env));
            other.at[start[by_first ? edge->u : edge->v]++] = *edge;
        }
        SWAP(*edges, other);
    }
    return WEIR_OK;
}

/* Each extra edge comes in among the first half of the others, and goes among the second. */
static struct edge churn_at(const struct plan *plan, uint64_t index)
{
    assert(pairs_of(plan->n) > 0);
    const uint64_t extra =
        index < plan->churn ? index : permute(index - plan->churn, plan->churn, plan->seed + 2);
    struct edge edge = pair_at(mix_pair(plan->seed + 3, extra) % pairs_of(plan->n), 0);
    edge.weight = weight_at(plan, plan->edges + extra);
    return index < plan->churn ? edge : opposite(edge);
}

static struct edge ordered_edge(const struct plan *plan, const edge_list *sorted, uint64_t index)
{
    if (sorted->count) return sorted->at[index];
    if (plan->order == RANDOM) index = permute(index, plan->edges, mix(plan->seed + 1));
    struct edge edge = edge_at(plan, index);
    edge.weight = weight_at(plan, index);
    return edge;
}

static weir_status plan_times(struct env *env, const char *text, enum time_kind stream_kind,
                              struct plan *plan)
{
    if (!*text) return WEIR_OK;
    plan->time_kind = stream_kind;
    TRY(range_parse(env, "times", text, &plan->time_kind, &plan->times));

    if (isfinite(plan->times.high - plan->times.low)) return WEIR_OK;
    return fail(env, "times=%s will not do: write FROM..TO, with both ends", text);
}

static double time_at(const struct plan *plan, uint64_t index, uint64_t total)
{
    const struct range times = plan->times;
    if (!index) return times.low;

    const double length = times.high - times.low;
    if (is_whole(times.low) && is_whole(times.high))
        return fmin(times.low + floor(length * (double)index / (double)(total - 1)), times.high);
    return fmin(times.low + length * ((double)index / (double)(total - 1)), times.high);
}

/* The updates of a plan, one after another. */
struct walk {
    const struct plan *plan;
    const edge_list *sorted;
    uint64_t plain, extra;
};

static struct edge next_update(struct walk *walk)
{
    const struct plan *plan = walk->plan;
    const bool due =
        walk->plain == plan->edges || (double)(walk->extra + 1) * (double)plan->edges <=
                                          2 * (double)plan->churn * (double)walk->plain;

    if (walk->extra < 2 * plan->churn && due) return churn_at(plan, walk->extra++);
    return ordered_edge(plan, walk->sorted, walk->plain++);
}

static weir_status send_all(struct walk *walk, struct sink *sink)
{
    SCOPED(struct edge *, updates);
    SCOPED(double *, times);
    struct env *env = sink->vertices->env;
    const struct plan *plan = walk->plan;
    const uint64_t total = plan->edges + 2 * plan->churn;

    const size_t room = MIN(batch_size(env), total);
    TRY(ALLOC(env, updates, room));
    if (plan->time_kind) TRY(ALLOC(env, times, room));

    for (uint64_t done = 0; done < total;) {
        const size_t count = MIN(room, total - done);
        for (size_t i = 0; i < count; i++) {
            updates[i] = next_update(walk);
            TRY(vertices_add_number(sink->vertices, updates[i].u + 1, &updates[i].u));
            TRY(vertices_add_number(sink->vertices, updates[i].v + 1, &updates[i].v));
            if (times) times[i] = time_at(plan, done + i, total);
        }

        sink->times = times;
        sink->time_kind = plan->time_kind;
        TRY(sink->take(sink, updates, count));
        done += count;

        /* A later pass declares nothing, and reports its own progress. */
        const struct progress progress = { "generating", "updates", done,
                                           (double)done / (double)total };
        if (sink->declare) TRY(report_progress(env, progress));
    }
    return WEIR_OK;
}

weir_status generate(const char *kind, const struct options *options, uint64_t seed,
                     struct sink *sink)
{
    SCOPED_VEC(edge_list, sorted);
    struct env *env = sink->vertices->env;

    struct plan plan = { .seed = mix(whole_or(options, GEN_SEED, seed)) };
    TRY(make_plan(env, kind, options, &plan));
    TRY(plan_times(env, options->value[GEN_TIMES].text, sink->stream_time_kind, &plan));

    TRY(sink_declare_numbers(sink, 1, plan.n));
    if (plan.order >= SORTED) TRY(sort_edges(env, &plan, &sorted));
    return send_all(&(struct walk){ &plan, &sorted }, sink);
}
