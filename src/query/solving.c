#include "query/solving.h"

#include "query/question.h"
#include "session/edges.h"

double slack_of_components(const struct asking *asking, const struct promise *promise)
{
    (void)asking;
    return promise->components;
}

void widen_downwards(const struct asking *asking, double factor)
{
    struct answer *answer = asking->answer;
    if (factor == 1) return;

    answer->guarantee = MAX(answer->guarantee, WEIR_BOUNDED);
    answer->low = answer->value / factor;
    if (!asking->session->cursor.fractional) answer->low = ceil(answer->low * (1 - 1e-12));
}

void answer_is_exact(struct answer *answer)
{
    answer_exactly(answer, answer->value);
    if (answer->guarantee == WEIR_EXACT) return;

    answer->guarantee = WEIR_EXACT;
    answer->failure = 0;
    answer->terms[0] = '\0';
    answer->note[0] = '\0';
}

weir_status answer_cut(const struct asking *asking, double value)
{
    struct answer *answer = asking->answer;

    answer_number(answer, "value", value);
    answer->value = value;
    answer->low = value / (1 + asking->promise.cut_error);
    answer->high = value / (1 - asking->promise.cut_error);
    if (value == 0 && asking->promise.zero_cuts) answer_is_exact(answer);

    if (isfinite(answer->high)) return WEIR_OK;
    return fail(asking->env, "the cut is too large for a number; scale the weights down");
}

weir_status check_vertex_weight(const struct asking *asking, uint32_t vertex, double total)
{
    if (isfinite(total)) return WEIR_OK;
    return fail(asking->env, "the edges of %s weigh too much for a number; scale the weights down",
                LABEL_OF(asking, vertex));
}

weir_status check_times_in_order(const struct session *session)
{
    if (!session->tape.clock.unordered) return WEIR_OK;
    return fail(session->env, "a merge has put this stream's times out of order; `select NAME` "
                              "makes a session that has them in order");
}

void answer_list(const struct asking *asking, const id_list *vertices)
{
    answer_number(asking->answer, asking->query->list.size_field, (double)vertices->count);
    answer_vertices(asking->answer, asking->query->list.field, vertices);
}

const id_list *listed_vertices(const struct query *query, const struct answer *answer)
{
    static const id_list none = { 0 };
    const struct field *field = query->list.field ? answer_field(answer, query->list.field) : NULL;
    return field ? &field->vertices : &none;
}

weir_status list_set(struct env *env, const struct union_find *sets, uint32_t member,
                     id_list *members)
{
    const uint32_t root = sets_peek(sets, member);
    const size_t end = members->count + sets_size(sets, root);

    for (uint32_t x = 0; members->count < end; x++)
        if (sets_peek(sets, x) == root) TRY(VEC_PUSH(env, members, x));
    return WEIR_OK;
}

bool counts_hops(const struct question *question)
{
    const char *hops = question_option(question, "hops");
    return hops && !strcmp(hops, "on");
}

double slack_of_distances(const struct asking *asking, const struct promise *promise)
{
    if (counts_hops(&asking->question) && asking->session->cursor.weighted) return promise->whole;
    return promise->stretch;
}

weir_status open_edges(const struct asking *asking, struct edge_source *source)
{
    TRY(session_edges(asking->session, asking->summary, source));
    if (counts_hops(&asking->question)) source_count_hops(source);

    /* Whoever asks for passes wants to save memory. */
    source->frugal = asking->refinement || question_option(&asking->question, "using");
    return WEIR_OK;
}

static weir_status hear_of_pass(void *listener, const struct bounds *bounds)
{
    const struct asking *asking = listener;
    const double low = bounds->low, high = bounds->high;

    if (low == high)
        TELL(asking->observer, "pass", "pass %s settles it", COUNT(bounds->passes));
    else if (isfinite(high))
        TELL(asking->observer, "pass", "after pass %s the %s is between %s and %s",
             COUNT(bounds->passes), asking->query->noun, ROUNDED(low), ROUNDED(high));
    else
        TELL(asking->observer, "pass", "after pass %s the %s is at least %s", COUNT(bounds->passes),
             asking->query->noun, ROUNDED(low));

    struct refinement *refinement = asking->refinement;
    return refinement ? refinement->hear_bounds(refinement, low, high) : WEIR_OK;
}

void follow_bounds(struct asking *asking, struct edge_source *source)
{
    source->bounds.after_pass = hear_of_pass;
    source->bounds.listener = asking;
    if (asking->refinement) source->bounds.most_passes = asking->refinement->most_passes;
}

void answer_bounds(struct answer *answer, const struct bounds *bounds)
{
    if (bounds->low == bounds->high) return;

    answer->guarantee = MAX(answer->guarantee, WEIR_BOUNDED);
    answer->low = bounds->low;
    answer->high = bounds->high;
}

weir_status visit_graph(struct session *session, tape_visitor visit, void *context)
{
    const struct live *exact = session_exact(session);
    OWNED(source_free) struct edge_source source = { 0 };

    TRY(session_edges(session, exact ? exact->summary : NULL, &source));
    return source_read(&source, visit, context);
}

struct crossing_filter {
    const bool *inside;
    tape_visitor visit;
    void *context;
};

static weir_status pass_on_crossing(void *context, const struct edge *edges, size_t count)
{
    const struct crossing_filter *filter = context;

    for (const struct edge *edge = edges; edge < edges + count; edge++)
        if (filter->inside[edge->u] != filter->inside[edge->v])
            TRY(filter->visit(filter->context, edge, 1));
    return WEIR_OK;
}

weir_status visit_crossing(const struct asking *asking, const id_list *side, tape_visitor visit,
                           void *context)
{
    SCOPED(bool *, inside);
    TRY(flags_of(asking->env, side, asking->session->cursor.vertices, &inside));
    struct crossing_filter filter = { inside, visit, context };

    if (!asking->summary) return visit_graph(asking->session, pass_on_crossing, &filter);

    OWNED(source_free) struct edge_source source = { 0 };
    TRY(view_source(asking->summary, NEED_ALL, &source));
    return source_read(&source, pass_on_crossing, &filter);
}

weir_status send_edge_rows(void *answer, const struct edge *edges, size_t count)
{
    return answer_edge_rows(answer, edges, count);
}

weir_status send_crossing_rows(const struct asking *asking, const id_list *side)
{
    if (!asking->answer->rows) return WEIR_OK;

    if (asking->summary && asking->promise.cut_error > 0)
        warn(asking->env,
             "the rows are the edges that %s sampled, with their new weights; using=pass gives "
             "those of the graph",
             asking->summary_name);
    return visit_crossing(asking, side, send_edge_rows, asking->answer);
}

void say_value(const struct answer *answer, struct text *out)
{
    const bool rough = answer->low < answer->high && answer->guarantee != WEIR_BOUNDED;
    text_printf(out, "%s", rough ? ABOUT(answer->value) : ROUNDED(answer->value));
}
