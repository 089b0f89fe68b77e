#include "verify/whole.h"

enum { TRIALS, STRICT };

const struct option verify_options[] = {
    [TRIALS] = TRIALS_OPTION,
    [STRICT] = { "strict", OPTION_SWITCH, "on", "`off` reports a broken promise without failing" },
    { 0 }
};

static weir_status add_findings(struct env *env, const char *summary, const check_list *checks,
                                finding_list *findings)
{
    EACH (check, checks) TRY(VEC_PUSH(env, findings, (struct finding){ summary, *check }));
    return WEIR_OK;
}

static weir_status verify_live(struct session *session, struct live *graph, struct live *live,
                               uint64_t trials, finding_list *findings)
{
    SCOPED_VEC(check_list, checks);

    if (is_stale(session, live)) {
        warn(session->env, "%s is stale, and was not checked", live->name);
        return WEIR_OK;
    }

    TRY(verify_summary(session, graph, live, trials, &checks));
    return add_findings(session->env, live->name, &checks, findings);
}

weir_status verify_session(struct session *session, const char *only, const struct options *options,
                           finding_list *findings)
{
    const uint64_t trials = (uint64_t)options->value[TRIALS].number;
    OWNED(live_free) struct live *own = NULL;
    SCOPED_VEC(check_list, checks);
    struct live *graph, *named = NULL;

    if (only) TRY(session_require_fresh(session, only, &named));
    TRY(session_graph(session, &own, &graph));

    /* A stream that deletes what is not there has no graph to hold a summary against. */
    TRY(verify_stream(session, graph, &checks));
    if (session->cursor.deletions) TRY(add_findings(session->env, "stream", &checks, findings));
    if (!checks.at->holds) return WEIR_OK;

    if (named) return verify_live(session, graph, named, trials, findings);
    if (!session->lives.count)
        warn(session->env, "no summary is live, so there is no promise to check; `run` one");

    EACH (live, &session->lives) TRY(verify_live(session, graph, *live, trials, findings));
    return WEIR_OK;
}

const struct finding *first_broken(const finding_list *findings)
{
    EACH (finding, findings)
        if (!finding->check.holds) return finding;
    return NULL;
}

weir_status verify_verdict(struct env *env, const struct options *options,
                           const finding_list *findings)
{
    const struct finding *broken = first_broken(findings);
    if (!broken || !option_on(options, STRICT)) return WEIR_OK;

    return fail(env, "%s fails the check `%s`: %s", broken->summary, broken->check.name,
                broken->check.witness);
}
