/* Checks of cuts. A random cut of a sparsifier is nearly always good, so this hunts for the worst:
 * every cut of a small graph; otherwise single vertices, both minimum cuts and neighbourhoods, and
 * from those a climb that moves one vertex at a time to where the error is larger. */
#include <stdio.h>

#include "graph/flow.h"
#include "verify/verify.h"

enum { G, H, ALL_CUTS_UP_TO = 20 };

/* A cut that vertices can be moved across, with its weight in both graphs. */
struct hunt {
    struct trial *trial;
    struct check *check;
    const struct graph *graph[2];
    double value[2];
    double *gain[2]; /* by vertex: what moving it would add */
    double *degree[2];
    double noise; /* a difference this small is rounding */
    bool *inside;
};

static void hunt_free(struct hunt *hunt)
{
    mem_free(hunt->gain[G]);
    mem_free(hunt->gain[H]);
    mem_free(hunt->inside);
    mem_free(hunt->degree[G]);
    mem_free(hunt->degree[H]);
}

static void move(struct hunt *hunt, uint32_t x)
{
    hunt->inside[x] = !hunt->inside[x];
    for (int which = G; which <= H; which++) {
        const struct neighbours *list = &hunt->graph[which]->of.at[x];
        double *gain = hunt->gain[which];

        hunt->value[which] += gain[x];
        gain[x] = -gain[x];
        for (uint32_t i = 0; i < list->count; i++) {
            const bool crosses = hunt->inside[list->to[i]] != hunt->inside[x];
            gain[list->to[i]] += (crosses ? -2 : 2) * arc_weight(list, i);
        }
    }
}

static double error_of(double truth, double claimed, double noise)
{
    return fabs(claimed - truth) <= noise ? 0 : fabs(claimed - truth) / fmax(truth, noise);
}

static double weigh_side(const struct hunt *hunt, const struct graph *graph, const id_list *side)
{
    double weight = 0;

    EACH (x, side) {
        const struct neighbours *list = &graph->of.at[*x];
        for (uint32_t i = 0; i < list->count; i++)
            if (!hunt->inside[list->to[i]]) weight += arc_weight(list, i);
    }
    return weight;
}

/* Running sums drift, so a new worst is measured afresh from the edges. */
static weir_status consider(struct hunt *hunt)
{
    const struct trial *trial = hunt->trial;
    struct check *check = hunt->check;

    check->tried++;
    if (error_of(hunt->value[G], hunt->value[H], hunt->noise) <= check->worst * (1 + 1e-9))
        return WEIR_OK;

    SCOPED_VEC(id_list, side);
    for (uint32_t x = 0; x < trial->vertices; x++)
        if (hunt->inside[x]) TRY(VEC_PUSH(trial->env, &side, x));

    const double truth = weigh_side(hunt, hunt->graph[G], &side);
    const double claimed = weigh_side(hunt, hunt->graph[H], &side);
    const double gap = fabs(claimed - truth);
    const double error = gap <= 1e-12 * truth ? 0 : gap / truth;
    if (error <= check->worst) return WEIR_OK;

    OWNED(text_free) struct text labels = { .env = trial->env };
    text_add_labels(&labels, trial->names, &side, ", ");
    check->worst = error;
    WITNESS(check, "the cut around {%.280s} weighs %s, and it says %s", text_string(&labels),
            ROUNDED(truth), ROUGH(claimed));
    return labels.status;
}

static void clear(struct hunt *hunt)
{
    memset(hunt->inside, 0, hunt->trial->vertices);
    for (int which = G; which <= H; which++) {
        hunt->value[which] = 0;
        memcpy(hunt->gain[which], hunt->degree[which], hunt->trial->vertices * sizeof(double));
    }
}

/* In Gray code order, each cut is one move from the last. */
static weir_status try_all(struct hunt *hunt)
{
    const uint32_t vertices = hunt->trial->vertices;
    assert(vertices > 1 && vertices <= ALL_CUTS_UP_TO);

    for (uint32_t code = 1; code < 1U << (vertices - 1); code++) {
        TRY(check_interrupt(hunt->trial->env));
        move(hunt, (uint32_t)__builtin_ctz(code));
        TRY(consider(hunt));
    }
    return WEIR_OK;
}

static weir_status climb(struct hunt *hunt)
{
    enum { MOST_MOVES = 64 };
    for (int moves = 0; moves < MOST_MOVES; moves++) {
        double best = error_of(hunt->value[G], hunt->value[H], hunt->noise) * (1 + 1e-9);
        uint32_t mover = NO_VERTEX;

        TRY(check_interrupt(hunt->trial->env));
        TRY(consider(hunt));

        for (uint32_t x = 0; x < hunt->trial->vertices; x++) {
            const double error = error_of(hunt->value[G] + hunt->gain[G][x],
                                          hunt->value[H] + hunt->gain[H][x], hunt->noise);
            if (error <= best) continue;
            best = error;
            mover = x;
        }

        if (mover == NO_VERTEX) break;
        move(hunt, mover);
    }
    return WEIR_OK;
}

static weir_status climb_from(struct hunt *hunt, const uint32_t *side, size_t count)
{
    clear(hunt);
    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(hunt->trial->env));
        if (!hunt->inside[side[i]]) move(hunt, side[i]);
    }
    return climb(hunt);
}

static weir_status try_likely(struct hunt *hunt)
{
    struct trial *trial = hunt->trial;
    const struct cut *cut;

    /* The first move from the empty side weighs up every single vertex. */
    hunt->check->tried += trial->vertices;
    TRY(climb_from(hunt, NULL, 0));

    for (int which = G; which <= H; which++) {
        TRY(view_minimum_cut((which == G ? trial->graph : trial->live)->summary, false, &cut));
        TRY(climb_from(hunt, cut->side.at, cut->side.count));
    }

    const uint64_t starts =
        trial_count(trial, (double)hunt->graph[G]->arcs + 64.0 * trial->vertices,
                    trial->trials ? UINT64_MAX : 100);
    for (uint64_t start = 0; start < starts; start++) {
        const uint32_t x = (uint32_t)random_below(&trial->random, trial->vertices);
        const struct neighbours *around = &hunt->graph[start % 2]->of.at[x];
        TRY(climb_from(hunt, &x, 1));

        clear(hunt);
        move(hunt, x);
        for (uint32_t i = 0; i < around->count; i++)
            if (!hunt->inside[around->to[i]]) move(hunt, around->to[i]);
        TRY(climb(hunt));

        TRY(report_progress(trial->env,
                            (struct progress){ "checking cuts", "cuts", hunt->check->tried,
                                               (double)start / (double)starts }));
    }
    return WEIR_OK;
}

weir_status check_cuts(struct trial *trial, struct check *check)
{
    OWNED(hunt_free) struct hunt hunt = { .trial = trial, .check = check, .noise = INFINITY };
    *check = (struct check){ "cuts", .is_error = true, .promised = trial->promise.cut_error,
                             .unit = "cuts" };

    TRY(ALLOC(trial->env, hunt.inside, trial->vertices));
    for (int which = G; which <= H; which++) {
        TRY(view_graph((which == G ? trial->graph : trial->live)->summary, NEED_ALL,
                       &hunt.graph[which]));
        TRY(ALLOC(trial->env, hunt.gain[which], trial->vertices));
        TRY(ALLOC(trial->env, hunt.degree[which], trial->vertices));
        for (uint32_t x = 0; x < trial->vertices; x++)
            hunt.degree[which][x] = weighted_degree(&hunt.graph[which]->of.at[x]);
    }

    EACH (edge, trial->g)
        if (edge->weight > 0) hunt.noise = fmin(hunt.noise, edge->weight * 1e-4);

    clear(&hunt);
    if (trial->vertices > 1)
        TRY(trial->vertices <= ALL_CUTS_UP_TO ? try_all(&hunt) : try_likely(&hunt));
    check->holds = check->worst <= check->promised + 1e-9;
    return WEIR_OK;
}

static weir_status list_dropped(const struct trial *trial, edge_list *dropped)
{
    OWNED(bag_free) struct edge_bag held = { 0 };
    EACH (edge, trial->h) TRY(bag_update(trial->env, &held, (struct edge){ edge->u, edge->v, 1 }));

    EACH (edge, trial->g) {
        struct bag_entry *entry = bag_find(&held, (struct edge){ edge->u, edge->v, 1 });
        TRY(check_interrupt(trial->env));

        /* An entry's scratch counts the kept copies that have been matched. */
        if (entry && entry->scratch < (uint64_t)entry->copies)
            entry->scratch++;
        else
            TRY(VEC_PUSH(trial->env, dropped, *edge));
    }
    return WEIR_OK;
}

/* Small cuts are whole exactly when the ends of every dropped edge have k disjoint kept paths. */
weir_status check_small_cuts(struct trial *trial, struct check *check)
{
    OWNED(graph_free) struct graph h = { 0 };
    OWNED(network_free) struct network network = { 0 };
    SCOPED_VEC(edge_list, dropped);
    const double k = trial->promise.small_cuts;

    TRY(list_dropped(trial, &dropped));
    TRY(graph_build_unweighted(trial->env, &h, trial->vertices, trial->h));
    TRY(network_build(trial->env, &network, &h));

    const uint64_t tries =
        trial_count(trial, k * ((double)h.arcs + trial->vertices), dropped.count);
    *check = (struct check){ "paths", .promised = k, .worst = k, .tried = tries,
                             .unit = "dropped edges" };

    for (uint64_t i = 0; i < MIN(tries, dropped.count); i++) {
        const struct edge edge =
            dropped.at[tries >= dropped.count ? i : random_below(&trial->random, dropped.count)];
        double paths;

        network.is_sink[edge.v] = true;
        TRY(network_push(&network, edge.u, k, &paths));
        network.is_sink[edge.v] = false;
        network_drain(&network, trial->vertices);

        if (paths >= check->worst) continue;
        check->worst = paths;
        WITNESS(check, "it dropped %.100s-%.100s, whose ends have only %s disjoint kept path%s",
                TRIAL_ENDS(trial, edge), COUNT(paths), PLURAL(paths));
    }

    check->holds = check->worst >= k;
    return WEIR_OK;
}
