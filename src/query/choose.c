/* Choosing the summary that answers a question, and starting one if none can. */
#include <stdio.h>

#include "query/query.h"

static bool can_answer(const struct session *session, const struct promise *promise,
                       const struct question *question)
{
    switch (question->query) {
    case QUERY_COMPONENTS:
    case QUERY_COMPONENT:
    case QUERY_CONNECTED: return promise->components;
    case QUERY_BIPARTITE: return promise->parity;
    case QUERY_KCONNECTED: return MAX(promise->small_cuts, promise->components) >= question->number;
    case QUERY_DIST: return promise->stretch > 0;
    case QUERY_CUT: return promise->cuts;
    case QUERY_MINCUT: return promise->cuts || (promise->small_cuts && !session->cursor.weighted);
    case QUERY_MST: return promise->tree_factor > 0;
    case QUERY_SAMPLE: return promise->samples >= question->number;
    default: return promise->whole;
    }
}

/* Lower is better: the kind of guarantee, then its width, then the smaller kind of summary. */
struct rank {
    weir_guarantee guarantee;
    double factor;
    size_t order;
};

static struct rank rank_of(const struct live *live, const struct promise *promise, enum query query)
{
    struct rank rank = { promise->trust, 1, 0 };
    if (query == QUERY_DIST) rank.factor = promise->stretch;
    if (query == QUERY_MST) rank.factor = promise->tree_factor;
    if (query == QUERY_CUT || query == QUERY_MINCUT) rank.factor += promise->cut_error;
    if (rank.factor > 1) rank.guarantee = MAX(rank.guarantee, WEIR_BOUNDED);
    while (algorithms[rank.order] && algorithms[rank.order] != live->algorithm) rank.order++;
    return rank;
}

static bool is_better(struct rank a, struct rank b)
{
    if (a.guarantee != b.guarantee) return a.guarantee < b.guarantee;
    return a.factor != b.factor ? a.factor < b.factor : a.order < b.order;
}

static weir_status best_live(struct session *session, const struct question *question,
                             const bool *tried, size_t *best)
{
    struct rank best_rank = { 0 };
    *best = SIZE_MAX;
    for (size_t i = 0; i < session->lives.count; i++) {
        const struct live *live = session->lives.at[i];
        if (tried[i] || is_stale(session, live)) continue;
        struct promise promise = summary_promise(live->summary);
        if (!can_answer(session, &promise, question)) continue;
        if (promise.cuts && !promise.whole) TRY(summary_settle(live->summary));
        promise = summary_promise(live->summary);
        const struct rank rank = rank_of(live, &promise, question->query);
        if (*best != SIZE_MAX && !is_better(rank, best_rank)) continue;
        *best = i;
        best_rank = rank;
    }
    return WEIR_OK;
}

static weir_status ask_any_live(struct session *session, const struct question *question,
                                struct answer *answer)
{
    SCOPED(bool *, tried);
    weir_status status = CANNOT_TELL;
    TRY(ALLOC(session->env, tried, session->lives.count));
    for (size_t best; status == CANNOT_TELL; tried[best] = true) {
        TRY(best_live(session, question, tried, &best));
        if (best == SIZE_MAX) break;
        status = answer_from(session, session->lives.at[best], question, answer);
    }
    return status;
}

static const struct algorithm *default_algorithm(const struct session *session, enum query query)
{
    const bool deletions = session->cursor.deletions;
    switch (query) {
    case QUERY_COMPONENTS:
    case QUERY_COMPONENT:
    case QUERY_CONNECTED:
    case QUERY_BIPARTITE: return deletions ? &sketch_algorithm : &forest_algorithm;
    case QUERY_KCONNECTED: return deletions ? &sketch_algorithm : &kforest_algorithm;
    case QUERY_DIST: return deletions ? &exact_algorithm : &spanner_algorithm;
    case QUERY_MINCUT: return deletions ? &exact_algorithm : &sparsifier_algorithm;
    case QUERY_MST: return deletions ? &mstsketch_algorithm : &msf_algorithm;
    case QUERY_SAMPLE: return &l0_algorithm;
    default: return &exact_algorithm;
    }
}

static weir_status raise_option(struct env *env, struct live *live, const char *key, double least)
{
    const int index = options_find(live->options.known, key);
    if (index < 0 || live->options.value[index].number >= least) return WEIR_OK;
    const bool is_switch = live->options.known[index].type == OPTION_SWITCH;
    return options_set(env, &live->options, live->algorithm->name, key,
                       is_switch ? "on" : EXACT(least));
}

static weir_status ask_chosen(struct session *session, struct live *live,
                              const struct question *question, struct answer *answer)
{
    const struct promise promise = summary_promise(live->summary);
    const weir_status status = can_answer(session, &promise, question)
                                   ? answer_from(session, live, question, answer)
                                   : CANNOT_TELL;
    if (status != CANNOT_TELL) return status;
    if (question->query == QUERY_KCONNECTED && promise.small_cuts)
        return fail(session->env, "%s can tell only up to K=%u; `run %s k=%u`, or leave using= out",
                    live->name, promise.small_cuts, live->algorithm->name, question->number);
    if (question->query == QUERY_MINCUT && promise.small_cuts && session->cursor.weighted)
        return fail(
            session->env,
            "%s counts edges, and this graph has weights; ask `kconnected`, or leave using= out",
            live->name);
    if (question->query == QUERY_MINCUT && promise.small_cuts)
        return fail(session->env,
                    "%s can tell only that the cut has %u edge%s or more; raise its k=, or leave "
                    "using= out",
                    live->name, promise.small_cuts, PLURAL(promise.small_cuts));
    if (question->query == QUERY_BIPARTITE && live->algorithm == &sketch_algorithm)
        return fail(session->env,
                    "%s has no double cover; `run sketch bipartite=on`, or leave using= out",
                    live->name);
    if (question->query == QUERY_SAMPLE && promise.samples)
        return fail(session->env,
                    "%s has too few copies for %u independent draws; `run l0 copies=%u`, or leave "
                    "using= out",
                    live->name, question->number, question->number);
    return fail(
        session->env,
        "%s cannot answer this; `help %s` says what it can, and without using= weir chooses",
        live->name, live->algorithm->name);
}

static weir_status start_and_ask(struct session *session, const struct algorithm *algorithm,
                                 const struct question *question, struct answer *answer)
{
    OWNED(live_free) struct live *live = NULL;
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s", algorithm->name);
    for (unsigned n = 2; session_find(session, name); n++)
        snprintf(name, sizeof name, "%.40s_%u", algorithm->name, n);
    if (session->cursor.deletions && !algorithm->follows_deletions)
        return fail(session->env,
                    "%s cannot follow the deletion at update %s; leave using= out, or `seek %s`",
                    algorithm->name, COUNT(session->cursor.first_deletion + 1),
                    EXACT((double)session->cursor.first_deletion));
    if (tape_has_gap(&session->tape, 0, session->cursor.position))
        return fail(session->env,
                    "no live summary can answer this, and with tape=off the stream was not kept "
                    "for another pass; `run %s` before feeding",
                    algorithm->name);
    TRY(live_create(session->env, name, algorithm, NULL, &live));
    if (question->query == QUERY_KCONNECTED)
        TRY(raise_option(session->env, live, "k", question->number));
    if (question->query == QUERY_SAMPLE)
        TRY(raise_option(session->env, live, "copies", question->number));
    if (question->query == QUERY_BIPARTITE) TRY(raise_option(session->env, live, "bipartite", 1));
    TRY(VEC_RESERVE(session->env, &session->lives, session->lives.count + 1));
    TRY(session_catch_up(session, &(live_list){ &live, 1, 1 }));
    TRY(ask_chosen(session, live, question, answer));
    answer->started = true;
    session->lives.at[session->lives.count++] = live;
    live = NULL;
    return WEIR_OK;
}

static weir_status ask(struct session *session, const struct question *question,
                       struct answer *answer)
{
    const char *using = question->using;
    struct live *live;
    if (using && !strcmp(using, "pass")) return answer_by_pass(session, question, answer);
    if (using) {
        const struct algorithm *algorithm = algorithm_named(question->extra_algorithms, using);
        struct guess guess = { .typed = using };
        if (algorithm && !session_find(session, using))
            return start_and_ask(session, algorithm, question, answer);
        for (const struct algorithm *const *each = algorithms; *each; each++)
            guess_offer(&guess, (*each)->name);
        guess_offer(&guess, "pass");
        if (guess.hint[0] && !session_find(session, using))
            return fail(session->env, "there is no summary or algorithm `%s`%s", using, guess.hint);
        TRY(session_require_fresh(session, using, &live));
        return ask_chosen(session, live, question, answer);
    }
    const weir_status status = ask_any_live(session, question, answer);
    if (status != CANNOT_TELL) return status;
    if (question->query == QUERY_CUT) return answer_by_pass(session, question, answer);
    return start_and_ask(session, default_algorithm(session, question->query), question, answer);
}

weir_status session_ask(struct session *session, const struct question *question,
                        struct answer *answer)
{
    const uint64_t passes = session->passes;
    TRY(session_sync(session));
    weir_status status = ask(session, question, answer);
    if (status == WEIR_OK && question->observer) status = explain_answer(session, question, answer);
    if (status != WEIR_OK && answer->started) session_stop(session, answer->live);
    if (status != WEIR_OK) session->passes = passes;
    answer->passes = session->passes - passes;
    return status;
}
