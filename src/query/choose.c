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
static bool graph_fits_well(const struct session *session)
{
    const double BYTES_PER_EDGE = 48, BYTES_PER_VERTEX = 96, SMALL = 128 << 20;
    const struct cursor *cursor = &session->cursor;
    const double insertions = (double)(cursor->position - cursor->deletions);
    const double bytes = insertions * BYTES_PER_EDGE + cursor->vertices * BYTES_PER_VERTEX;

    return bytes <= SMALL && mem_would_fit(session->env, 4 * bytes);
}

/* The algorithm to start when no live summary can answer; NULL for passes. */
static const struct algorithm *fallback_algorithm(const struct asking *asking, bool exact)
{
    const struct query *query = asking->query;
    const bool deletions = asking->session->cursor.deletions;
    const bool unusual = query->is_unusual && query->is_unusual(&asking->question);
    const struct algorithm *usual = deletions ? query->starts_after_deletions : query->starts;

    if (!exact) return unusual ? NULL : usual;
    if (query->exactly && !deletions && !unusual) return query->exactly;
    if (query->from_summary && graph_fits_well(asking->session)) return &exact_algorithm;
    return query->by_passes || query->exactly ? NULL : usual;
}

weir_status choose_and_answer(struct asking *asking, const struct request *request,
                              struct reply *reply)
{
    const char *using =
        request->using ? request->using : question_option(&asking->question, "using");

    if (using && !strcmp(using, "pass")) return solve_by_passes(asking);
    if (using) return ask_named(asking, request, using, reply);

    const weir_status status = ask_any_live(asking, reply);
    if (status != CANNOT_TELL) return status;

    /* Without a tape nothing can be done now, and the remedy to name is the small summary. */
    const struct algorithm *remedy = fallback_algorithm(asking, false);
    TRY(check_can_read_again(asking, remedy ? remedy : &exact_algorithm));

    const struct algorithm *algorithm = fallback_algorithm(asking, request->exact_fallback);
    return algorithm ? start_and_ask(asking, algorithm, reply) : solve_by_passes(asking);
}
