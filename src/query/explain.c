/* The working behind an answer. */
#include "graph/strength.h"
#include "query/query.h"

struct explaining {
    struct session *session;
    struct observer *observer;
    struct live *live;
    const struct answer *answer;
};

#define LABEL_OF(e, vertex) LABEL(&(e)->session->vertices, vertex)

/* Runs the summary's own recovery again, aloud. The answer stands whatever comes of it. */
static weir_status recover_aloud(const struct explaining *e, const struct question *question)
{
    SCOPED_VEC(edge_list, edges);
    struct summary *summary = e->live->summary;
    const enum query query = question->query;
    const enum need need = query == QUERY_BIPARTITE  ? NEED_PARITY
                           : query < QUERY_BIPARTITE ? NEED_COMPONENTS
                                                     : NEED_ALL;
    if (!summary->algorithm->recover || !summary->algorithm->follows_deletions ||
        !summary->algorithm->load)
        return WEIR_OK;
    summary->observer = e->observer;
    const weir_status status = query == QUERY_SAMPLE
                                   ? summary->algorithm->sample(summary, question->number, &edges)
                                   : summary->algorithm->recover(summary, need, &edges);
    summary->observer = NULL;
    return status == WEIR_UNDECIDED ? WEIR_OK : status;
}

static weir_status tell_set(const struct explaining *e, const char *action, const id_list *members,
                            const char *separator, const char *after)
{
    OWNED(text_free) struct text labels = { .env = e->session->env };
    text_add_labels(&labels, &e->session->vertices, members, separator);
    tell(e->observer, action, *separator == ',' ? "{%s}%s" : "%s%s", text_string(&labels), after);
    return labels.status;
}

static weir_status tell_components(const struct explaining *e)
{
    enum { MOST = 20 };
    const struct union_find *sets;
    uint32_t roots[MOST];
    size_t count = 0;
    TRY(view_sets(e->live->summary, &sets));
    for (uint32_t first = 0; first < sets->link.count && count < MOST; first++) {
        SCOPED_VEC(id_list, members);
        size_t known = 0;
        roots[count] = sets_peek(sets, first);
        while (roots[known] != roots[count]) known++;
        if (known < count) continue;
        for (uint32_t x = first; members.count < sets_size(sets, roots[count]); x++)
            if (sets_peek(sets, x) == roots[count]) TRY(VEC_PUSH(e->session->env, &members, x));
        TRY(tell_set(e, "component", &members, ", ", ""));
        count++;
    }
    if (count < sets->sets)
        tell(e->observer, "component", "and %s more", COUNT(sets->sets - count));
    return WEIR_OK;
}

static weir_status tell_connection(const struct explaining *e, uint32_t u, uint32_t v)
{
    SCOPED_VEC(id_list, path);
    const struct graph *graph;
    double length;
    if (e->answer->value == 0) return tell_components(e);
    TRY(view_graph(e->live->summary, NEED_COMPONENTS, &graph));
    TRY(search_path(&e->session->search, graph, u, v, &length, &path));
    return tell_set(e, "path", &path, "-", " joins them");
}

static weir_status tell_path(const struct explaining *e)
{
    const id_list *path = &e->answer->vertices;
    const struct graph *graph;
    double total = 0;
    if (!path->count) tell(e->observer, "path", "no path joins them");
    if (!e->live)
        return path->count ? tell_set(e, "path", path, "-", ", found by reading the stream again")
                           : WEIR_OK;
    TRY(view_graph(e->live->summary, NEED_ALL, &graph));
    for (size_t hop = 1; hop < path->count && !e->observer->sated; hop++) {
        const struct neighbours *list = &graph->of.at[path->at[hop - 1]];
        double weight = INFINITY;
        for (uint32_t i = 0; i < list->count; i++)
            if (list->to[i] == path->at[hop]) weight = fmin(weight, arc_weight(list, i));
        total += weight;
        tell(e->observer, "path", "%s-%s has length %s, making %s", LABEL_OF(e, path->at[hop - 1]),
             LABEL_OF(e, path->at[hop]), ROUNDED(weight), ROUNDED(total));
    }
    if (e->answer->low < e->answer->value)
        tell(e->observer, "bound",
             "a dropped edge may be a shortcut, but with %s the truth is at least %s",
             e->answer->terms, ROUNDED(e->answer->low));
    return WEIR_OK;
}

struct cut_telling {
    const struct explaining *explaining;
    const bool *inside;
};

static weir_status tell_crossing(void *context, const struct edge *updates, size_t count)
{
    const struct cut_telling *telling = context;
    const struct explaining *e = telling->explaining;
    for (const struct edge *edge = updates; edge < updates + count && !e->observer->sated; edge++)
        if (telling->inside[edge->u] != telling->inside[edge->v])
            tell(e->observer, "cut", "%s-%s %s %s", LABEL_OF(e, edge->u), LABEL_OF(e, edge->v),
                 is_deletion(*edge) ? "is deleted, which takes off" : "crosses with weight",
                 ROUNDED(fabs(edge->weight)));
    return WEIR_OK;
}

static weir_status tell_cut(const struct explaining *e, const id_list *side)
{
    SCOPED(bool *, inside);
    const edge_list *edges;
    if (!side->count) {
        tell(e->observer, "cut",
             "no cut of the edges that %s holds is that small, and it keeps every small cut whole",
             e->live->name);
        return WEIR_OK;
    }
    TRY(flags_of(e->session->env, side, e->session->cursor.vertices, &inside));
    TRY(tell_set(e, "side", side, ", ", " is one side"));
    struct cut_telling telling = { e, inside };
    if (!e->live)
        return tape_read(&e->session->tape, 0, e->session->cursor.position, tell_crossing,
                         &telling);
    TRY(view_edges(e->live->summary, NEED_ALL, &edges));
    return tell_crossing(&telling, edges->at, edges->count);
}

static weir_status tell_strong_set(const struct explaining *e, uint32_t member)
{
    OWNED(sets_free) struct union_find strong = { 0 };
    SCOPED_VEC(id_list, members);
    const struct graph *graph;
    if (e->answer->value == 0) return WEIR_OK;
    TRY(view_graph(e->live->summary, NEED_ALL, &graph));
    TRY(strong_components(e->session->env, graph, e->answer->value * (1 - 1e-12), &strong));
    for (uint32_t x = 0; x < graph_order(graph); x++)
        if (sets_find(&strong, x) == sets_find(&strong, member))
            TRY(VEC_PUSH(e->session->env, &members, x));
    return tell_set(e, "set", &members, ", ",
                    " holds the edge and has no lighter cut inside; every set that holds it has a "
                    "cut this light");
}

/* Each drop in the count of components is a tree edge of that weight. */
static weir_status tell_tree(const struct explaining *e)
{
    const uint32_t n = e->session->cursor.vertices;
    const edge_list *forest;
    TRY(view_lightest_forest(e->live->summary, &forest));
    tell(e->observer, "table", "with no edges, K = %s components", COUNT(n));
    for (size_t from = 0, to = 0; from < forest->count && !e->observer->sated; from = to) {
        const double weight = forest->at[from].weight;
        while (to < forest->count && forest->at[to].weight == weight) to++;
        tell(e->observer, "table",
             "up to weight %s, K = %s: the forest has %s edge%s of this weight, adding %s",
             ROUNDED(weight), COUNT(n - to), COUNT(to - from), PLURAL(to - from),
             ROUNDED((double)(to - from) * weight));
    }
    return WEIR_OK;
}

weir_status explain_answer(struct session *session, const struct question *question,
                           const struct answer *answer)
{
    const struct explaining e = { session, question->observer, answer->live, answer };
    const uint32_t *vertex = question->vertices.at;
    if (e.live) TRY(recover_aloud(&e, question));
    switch (question->query) {
    case QUERY_COMPONENTS: return tell_components(&e);
    case QUERY_COMPONENT: return tell_set(&e, "component", &answer->vertices, ", ", "");
    case QUERY_CONNECTED: return tell_connection(&e, vertex[0], vertex[1]);
    case QUERY_BIPARTITE:
        if (answer->vertices.count)
            return tell_set(&e, "cycle", &answer->vertices, "-",
                            " closes a cycle of odd length, so two colours cannot do");
        tell(e.observer, "colours",
             "colouring each tree by depth leaves no edge between equal colours");
        return WEIR_OK;
    case QUERY_DIST: return tell_path(&e);
    case QUERY_CUT: return tell_cut(&e, &question->vertices);
    case QUERY_KCONNECTED:
    case QUERY_MINCUT: return tell_cut(&e, &answer->vertices);
    case QUERY_STRENGTH: return tell_strong_set(&e, vertex[0]);
    case QUERY_MST: return tell_tree(&e);
    case QUERY_SAMPLE:
        if (e.live && e.live->algorithm == &exact_algorithm)
            tell(e.observer, "drawn", "exact draws from its list of the distinct edges");
        return WEIR_OK;
    default: return WEIR_OK;
    }
}
