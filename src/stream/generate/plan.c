#include "stream/generate/plan.h"

#include "base/random.h"

const struct option generator_options[] = {
    [GEN_N] = { "n", OPTION_WHOLE, NULL,
                "vertices (12 for the regular kinds, 100 for the random ones)", NULL, 1,
                MAX_VERTICES },
    [GEN_M] = { "m", OPTION_WHOLE, NULL,
                "edges of gnm and rmat, or inside the blocks of planted (4n)", NULL, 0, 1e15 },
    [GEN_ORDER] = { "order", OPTION_CHOICE, "natural",
                    "`sorted` is by first end, and in `arrival` each new vertex brings all its "
                    "edges; these two hold the edges in memory",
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

static uint64_t whole_or(const struct options *options, int option, uint64_t fallback)
{
    return options->value[option].text[0] ? (uint64_t)options->value[option].number : fallback;
}

static weir_status read_kind(struct env *env, const char *kind, struct plan *plan)
{
    const int index = word_index(GENERATOR_KINDS, kind, strlen(kind));
    if (index >= 0) {
        plan->kind = (enum graph_kind)index;
        return WEIR_OK;
    }

    struct guess guess = { .typed = kind };
    guess_offer_words(&guess, GENERATOR_KINDS);
    return fail(env, "there is no kind of graph `%s` (there are: " GENERATOR_KINDS ")%s", kind,
                guess.hint);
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

/* A single number stands for both ends. */
static weir_status plan_weights(struct env *env, const char *text, struct plan *plan)
{
    struct range *range = &plan->weights;
    *range = (struct range){ 1, 1 };
    if (!*text) return WEIR_OK;

    const char *dots = strstr(text, "..");
    const char *high = dots ? dots + 2 : text;
    const size_t low_length = dots ? (size_t)(dots - text) : strlen(text);

    const bool are_numbers = parse_number(text, low_length, &range->low) &&
                             parse_number(high, strlen(high), &range->high);
    if (!are_numbers || signbit(range->low) || !(range->low <= range->high) ||
        !isfinite(range->high))
        return fail(env, "weights=%s will not do: write LO..HI, with 0 <= LO <= HI", text);

    const bool has_point = memchr(text, '.', low_length) || strchr(high, '.');
    plan->whole_weights =
        !has_point && range->low == floor(range->low) && range->high == floor(range->high);
    return WEIR_OK;
}

static weir_status plan_vertices(struct env *env, const struct options *options, struct plan *plan)
{
    uint64_t usual = plan->kind >= GNM ? 100 : 12;
    if (plan->kind == PETERSEN) usual = 10;

    plan->n = whole_or(options, GEN_N, usual);
    if (plan->kind == PETERSEN && plan->n != usual)
        return fail(env, "the Petersen graph has 10 vertices; leave n= out");

    uint64_t least = plan->kind == RMAT || options->value[GEN_CHURN].number > 0 ? 2 : 1;
    if (plan->kind == CYCLE) least = 3;

    if (plan->n >= least) return WEIR_OK;
    return fail(env, "n=%s is too few here; give %s or more", COUNT(plan->n), COUNT(least));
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

static weir_status plan_edges(struct env *env, const struct options *options, struct plan *plan)
{
    const uint64_t n = plan->n;
    plan->columns = (uint64_t)ceil(sqrt((double)n));

    switch (plan->kind) {
    case PATH:
    case STAR: plan->edges = n - 1; break;
    case CYCLE: plan->edges = n; break;
    case GRID: plan->edges = (n - grid_rows(plan)) + (n - plan->columns); break;
    case PETERSEN: plan->edges = 15; break;
    case RMAT: plan->edges = whole_or(options, GEN_M, 4 * n); break;
    case COMPLETE:
    case BARBELL:
    case GNM:
    case PLANTED: TRY(plan_blocks(env, options, plan));
    }

    const double churn = options->value[GEN_CHURN].number;
    plan->churn = (uint64_t)(churn < 1 ? ceil(churn * (double)plan->edges) : churn);
    return WEIR_OK;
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

weir_status plan_make(struct env *env, const char *kind, const struct options *options,
                      uint64_t seed, enum time_kind stream_kind, struct plan *plan)
{
    *plan = (struct plan){ .order = (enum edge_order)options->value[GEN_ORDER].choice,
                           .seed = mix(whole_or(options, GEN_SEED, seed)),
                           .repeats = option_on(options, GEN_REPEATS) };

    TRY(read_kind(env, kind, plan));
    TRY(check_unused(env, kind, options));
    TRY(plan_weights(env, options->value[GEN_WEIGHTS].text, plan));
    TRY(plan_vertices(env, options, plan));
    TRY(plan_edges(env, options, plan));
    return plan_times(env, options->value[GEN_TIMES].text, stream_kind, plan);
}
