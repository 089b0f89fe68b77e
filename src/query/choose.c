/* The order is:
 *
 *     using=NAME, if it is given
 *     the live summary with the strongest guarantee
 *     fallback summary:  start the query's default algorithm
 *     fallback exact:    start a small exact summary, or store a small graph, or else make passes
 */
#include "query/choose.h"

#include <stdio.h>

#include "query/question.h"
#include "query/solve.h"

/* Lower is better: the kind of guarantee, then its width, then the smaller kind of summary. */
struct rank {
    weir_guarantee guarantee;
    double slack;
    size_t order;
};

static bool is_better(struct rank a, struct rank b)
{
    if (a.guarantee != b.guarantee) return a.guarantee < b.guarantee;
    return a.slack != b.slack ? a.slack < b.slack : a.order < b.order;
}

/* The slack is 0 if the summary is no candidate. */
static weir_status rank_live(const struct asking *asking, const struct live *live,
                             struct rank *rank)
{
    *rank = (struct rank){ 0 };
    if (is_stale(asking->session, live) || summary_slack(asking, live->summary) == 0)
        return WEIR_OK;

    /* A sparsifier knows whether it is still exact only once it has settled. */
    const struct promise before = summary_promise(live->summary);
    if (before.cuts && !before.whole) TRY(summary_settle(live->summary));

    rank->guarantee = summary_promise(live->summary).trust;
    rank->slack = summary_slack(asking, live->summary);
    if (rank->slack > 1) rank->guarantee = MAX(rank->guarantee, WEIR_BOUNDED);
    while (algorithms[rank->order] && algorithms[rank->order] != live->algorithm) rank->order++;

    const bool is_its_job = algorithm_answer(live->summary->algorithm, asking->query->name);
    if (asking->query->exact_only && rank->guarantee != WEIR_EXACT && !is_its_job) rank->slack = 0;
    return WEIR_OK;
}

/* Tries the live summaries from the best down. CANNOT_TELL if none answers. */
static weir_status ask_any_live(struct asking *asking, struct reply *reply)
{
    const live_list *lives = &asking->session->lives;
    SCOPED(struct rank *, ranks);

    TRY(ALLOC(asking->env, ranks, lives->count));
    for (size_t i = 0; i < lives->count; i++) TRY(rank_live(asking, lives->at[i], &ranks[i]));

    for (;;) {
        struct rank *best = NULL;
        for (struct rank *rank = ranks; rank < ranks + lives->count; rank++)
            if (rank->slack > 0 && (!best || is_better(*rank, *best))) best = rank;
        if (!best) return CANNOT_TELL;

        struct live *live = lives->at[best - ranks];
        const weir_status status = solve_from(asking, live);
        if (status == WEIR_OK) reply->live = live;
        if (status != CANNOT_TELL) return status;
        best->slack = 0;
    }
}

/* No other summary is tried, so one that cannot tell is an error. */
static weir_status ask_this_live(struct asking *asking, struct live *live)
{
    const weir_status status = solve_from(asking, live);
    if (status != CANNOT_TELL) return status;

    if (asking->query->excuse) TRY(asking->query->excuse(asking));
    return fail(
        asking->env,
        "%s cannot answer this; `help %s` says what it can, and without using= weir chooses",
        live->name, live->algorithm->name);
}

static weir_status check_can_read_again(const struct asking *asking, const struct algorithm *remedy)
{
    const struct session *session = asking->session;
    if (!tape_has_gap(&session->tape, 0, session->cursor.position)) return WEIR_OK;

    return fail(asking->env,
                "no live summary can answer this%s, and with tape=off the stream was not kept for "
                "another pass; `run %s` before feeding",
                asking->query->exact_only ? " exactly" : "", remedy->name);
}

/* What nobody asked for by name must not take minutes. */
static weir_status check_affordable(const struct asking *asking, const struct live *live)
{
    const double MINUTE = 6e10;
    const uint64_t updates = asking->session->cursor.position;
    const double work = algorithm_work(live->algorithm, &live->options, (double)updates);

    if (work <= MINUTE || asking->question.number == 1) return WEIR_OK;
    return fail(asking->env,
                "starting `%s` for this on %s updates would take about %s minutes; using=exact "
                "stores the graph instead, and using=%s starts it anyway",
                live->algorithm->name, COUNT(updates), COUNT(ceil(work / MINUTE)),
                live->algorithm->name);
}

static weir_status start_and_ask(struct asking *asking, const struct algorithm *algorithm,
                                 struct reply *reply)
{
    struct session *session = asking->session;
    OWNED(live_free) struct live *live = NULL;
    char name[NAME_SIZE];

    if (session->cursor.deletions && !algorithm->follows_deletions)
        return fail(asking->env,
                    "%s cannot follow the deletion at update %s; leave using= out, `seek %s`, or "
                    "net the deletions out with `select NAME`",
                    algorithm->name, COUNT(session->cursor.first_deletion + 1),
                    EXACT((double)session->cursor.first_deletion));
    TRY(check_can_read_again(asking, algorithm));

    snprintf(name, sizeof name, "%s", algorithm->name);
    for (unsigned n = 2; session_find(session, name); n++)
        snprintf(name, sizeof name, "%.40s_%u", algorithm->name, n);

    TRY(live_for_question(asking, name, algorithm, &live));
    if (!question_option(&asking->question, "using")) TRY(check_affordable(asking, live));
    TRY(VEC_RESERVE(asking->env, &session->lives, session->lives.count + 1));
    TRY(session_catch_up(session, &(live_list){ &live, 1, 1 }));
    TRY(ask_this_live(asking, live));

    live->started_by_query = true;
    reply->started = true;
    reply->live = live;
    session->lives.at[session->lives.count++] = live;
    live = NULL;
    return WEIR_OK;
}

static weir_status ask_named(struct asking *asking, const struct request *request, const char *name,
                             struct reply *reply)
{
    struct session *session = asking->session;

    if (!session_find(session, name)) {
        const struct algorithm *algorithm = algorithm_named(request->extra_algorithms, name);
        if (algorithm) return start_and_ask(asking, algorithm, reply);

        struct guess guess = { .typed = name };
        for (const struct algorithm *const *each = algorithms; *each; each++)
            guess_offer(&guess, (*each)->name);
        guess_offer(&guess, "pass");
        if (guess.hint[0])
            return fail(asking->env, "there is no summary or algorithm `%s`%s", name, guess.hint);
    }

    TRY(session_require_fresh(session, name, &reply->live));
    return ask_this_live(asking, reply->live);
}

/* Stored, a graph answers later questions with no pass. That is worth memory while it is small:
 * a large one is searched faster by passes than it can be stored. */
static bool graph_fits_well(const struct session *session, bool repeats)
{
    const double BYTES_PER_EDGE = 48, BYTES_PER_VERTEX = 96, SMALL = 128 << 20;
    const uint64_t updates = repeats ? session->tape.length : session->cursor.position;
    const double bytes =
        (double)updates * BYTES_PER_EDGE + vertices_count(&session->vertices) * BYTES_PER_VERTEX;

    return (repeats || bytes <= SMALL) && mem_would_fit(session->env, 4 * bytes);
}

static bool is_unusual(const struct asking *asking)
{
    return asking->query->is_unusual && asking->query->is_unusual(&asking->question);
}

/* What `fallback summary` starts; NULL for passes. */
static const struct algorithm *usual_algorithm(const struct asking *asking)
{
    const struct query *query = asking->query;

    if (is_unusual(asking)) return NULL;
    return asking->session->cursor.deletions ? query->starts_after_deletions : query->starts;
}

/* The algorithm to start when no live summary can answer; NULL for passes. */
static const struct algorithm *fallback_algorithm(const struct asking *asking,
                                                  const struct request *request)
{
    const struct query *query = asking->query;
    const struct algorithm *usual = usual_algorithm(asking);

    if (!request->exact_fallback && (usual || !request->repeats)) return usual;
    if (query->exactly && !asking->session->cursor.deletions && !is_unusual(asking))
        return query->exactly;
    if (query->from_summary && graph_fits_well(asking->session, request->repeats))
        return &exact_algorithm;
    return query->by_passes || query->exactly ? NULL : usual;
}

/* Said before the work begins, while Ctrl-C is still worth it. */
static void warn_of_slow_start(const struct asking *asking, const struct algorithm *algorithm)
{
    enum { MANY_UPDATES = 1000000 };
    const struct query *query = asking->query;
    const uint64_t updates = asking->session->cursor.position;

    if (algorithm == query->exactly || algorithm->stores_graph || updates < MANY_UPDATES) return;
    if (!query->by_passes && !query->exactly) return;

    warn(asking->env,
         "starting `%s` on %s updates may take long; with --exact or using=pass a few passes give "
         "the exact answer, often sooner",
         algorithm->name, COUNT(updates));
}

const char *chosen_by_name(const struct asking *asking, const struct request *request)
{
    return request->using ? request->using : question_option(&asking->question, "using");
}

weir_status choose_and_answer(struct asking *asking, const struct request *request,
                              struct reply *reply)
{
    const char *using = chosen_by_name(asking, request);

    if (using && !strcmp(using, "pass")) return solve_by_passes(asking);
    if (using) return ask_named(asking, request, using, reply);

    const weir_status status = ask_any_live(asking, reply);
    if (status != CANNOT_TELL) return status;

    /* Without a tape nothing can be done now, and the remedy to name is the small summary. */
    const struct algorithm *remedy = usual_algorithm(asking);
    if (asking->query->from_summary || remedy)
        TRY(check_can_read_again(asking, remedy ? remedy : &exact_algorithm));

    const struct algorithm *algorithm = fallback_algorithm(asking, request);
    if (!algorithm) return solve_by_passes(asking);

    warn_of_slow_start(asking, algorithm);
    return start_and_ask(asking, algorithm, reply);
}

weir_status choose_for_window(struct asking *asking, const struct request *request,
                              struct reply *reply)
{
    const struct session *session = asking->session;
    const char *using = chosen_by_name(asking, request);

    if (asking->query->keeps_time) return choose_and_answer(asking, request, reply);
    if (!asking->query->takes_windows) return CANNOT_TELL;

    if (using) {
        const struct live *live = session_find(session, using);
        const struct algorithm *algorithm =
            live ? live->algorithm : algorithm_named(request->extra_algorithms, using);
        return algorithm && algorithm->timed ? ask_named(asking, request, using, reply)
                                             : CANNOT_TELL;
    }

    const weir_status status = ask_any_live(asking, reply);
    if (status != CANNOT_TELL) return status;

    const bool can_start = !session->cursor.deletions && !session->tape.clock.unordered &&
                           !tape_has_gap(&session->tape, 0, session->cursor.position);
    return can_start ? start_and_ask(asking, &recent_algorithm, reply) : CANNOT_TELL;
}
