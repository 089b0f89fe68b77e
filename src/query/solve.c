#include "query/solve.h"

#include <stdio.h>

#include "query/solving.h"
#include "query/window.h"
#include "session/finish.h"

static const struct own_answer *own_answer_for(const struct asking *asking,
                                               const struct summary *summary)
{
    const struct query *query = asking->query;

    /* An algorithm knows nothing of options such as hops=, and would ignore them. */
    if (query->is_unusual && query->is_unusual(&asking->question)) return NULL;
    return algorithm_answer(summary->algorithm, query->name);
}

double summary_slack(const struct asking *asking, const struct summary *summary)
{
    const struct query *query = asking->query;
    const struct promise promise = summary_promise(summary);

    if (is_windowed(asking) && !promise.windows) return 0;
    if (own_answer_for(asking, summary)) return 1;
    if (!query->from_summary) return 0;
    return query->slack ? query->slack(asking, &promise) : promise.whole;
}

weir_status live_for_question(const struct asking *asking, const char *name,
                              const struct algorithm *algorithm, struct live **live)
{
    const char *key = asking->query->raises;
    const double least = asking->question.number;
    TRY(live_create(asking->env, name, algorithm, NULL, live));

    struct options *options = &(*live)->options;
    const int index = key ? options_find(options->known, key) : -1;
    if (index < 0 || options->value[index].number >= least) return WEIR_OK;

    const bool is_switch = options->known[index].type == OPTION_SWITCH;
    return options_set(asking->env, options, algorithm->name, key, is_switch ? "on" : EXACT(least));
}

/* An algorithm gives fields. The main number is the one that the descriptor names. */
static weir_status take_own_answer(struct asking *asking, const struct own_answer *own)
{
    struct answer *answer = asking->answer;

    answer_exactly(answer, NAN);
    asking->summary->observer = asking->observer;
    const weir_status status = own->solve(asking->summary, &asking->question, answer);
    asking->summary->observer = NULL;
    TRY(status);
    if (!isnan(answer->value)) return WEIR_OK;

    answer_exactly(answer,
                   asking->query->value ? answer_number_at(answer, asking->query->value) : 0);
    if (answer_field(answer, "low")) answer->low = answer_number_at(answer, "low");
    if (answer_field(answer, "high")) answer->high = answer_number_at(answer, "high");
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    if (!asking->observer || !asking->query->explain) return WEIR_OK;
    return asking->query->explain(asking);
}

weir_status solve_from(struct asking *asking, struct live *live)
{
    const struct query *query = asking->query;
    struct answer *answer = asking->answer;

    TRY(live_finish(asking->session, live));
    asking->summary = live->summary;
    asking->summary_name = live->name;
    asking->promise = summary_promise(live->summary);
    if (summary_slack(asking, live->summary) == 0) return CANNOT_TELL;

    /* A window costs only its own edges, and settling would go over all of them. */
    if (!is_windowed(asking)) TRY(summary_settle(live->summary));
    asking->promise = summary_promise(live->summary);

    answer_free(answer);
    answer->guarantee = asking->promise.trust;
    snprintf(answer->terms, sizeof answer->terms, "%s", asking->promise.terms);
    snprintf(answer->note, sizeof answer->note, "%s", asking->promise.note);
    answer->failure = asking->promise.failure;

    const struct own_answer *own = own_answer_for(asking, live->summary);
    if (own) return take_own_answer(asking, own);

    TRY(query->from_summary(asking));
    if (asking->observer && !query->lists_edges)
        TRY(summary_explain_recovery(live->summary, query->need, asking->observer));
    return explain(asking);
}

static weir_status show_edges(void *summary, const struct edge *edges, size_t count)
{
    return summary_update(summary, 0, edges, count);
}

/* With the deletions netted out, an insert-only summary can take any stream. */
static weir_status solve_by_passing_summary(struct asking *asking)
{
    struct session *session = asking->session;
    OWNED(live_free) struct live *live = NULL;

    TRY(live_for_question(asking, asking->query->exactly->name, asking->query->exactly, &live));
    TRY(live_start(session, live, NULL));
    TRY(summary_update(live->summary, session->cursor.vertices, NULL, 0));
    TRY(visit_graph(session, show_edges, live->summary));

    const weir_status status = solve_from(asking, live);
    asking->summary = NULL;
    asking->answer->terms[0] = '\0';
    assert(status != CANNOT_TELL);
    return status;
}

weir_status solve_by_passes(struct asking *asking)
{
    const struct query *query = asking->query;

    answer_free(asking->answer);
    asking->summary = NULL;
    asking->promise = (struct promise){ .trust = WEIR_EXACT };

    if (query->by_passes) {
        TRY(query->by_passes(asking));
        return explain(asking);
    }
    if (query->exactly) return solve_by_passing_summary(asking);
    return fail(asking->env, "%s cannot be answered by passes; leave using= out%s", query->name,
                query->from_summary ? ", or try using=exact" : "");
}
