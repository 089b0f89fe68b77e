/* A trial is an ordinary question to a session that has been lent another seed, and empty twins of
 * its summaries. So whoever would answer the query answers the trial, and no query needs to know.
 * The tape has its generators' seeds, so the stream stays the same.
 *
 * A stored graph does not depend on the seed. It is built once at most, and lent to each trial. */
#include "query/trials.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "query/table.h"

struct laboratory {
    struct session *session;
    live_list models;        /* borrowed: the session's summaries that might answer */
    struct live *stored;     /* the session's, or `own_stored`; NULL while there is none */
    struct live *own_stored; /* that a question started */
};

static void laboratory_free(struct laboratory *lab)
{
    VEC_FREE(&lab->models);
    live_free(&lab->own_stored);
}

/* The session, with a seed and summaries that are not its own, until the scope ends. */
struct loan {
    struct laboratory *lab;
    uint64_t seed;
    live_list lives;
};

static struct loan loan_begin(struct laboratory *lab, uint64_t seed)
{
    struct session *session = lab->session;
    const struct loan loan = { lab, session->settings.seed, session->lives };

    session->settings.seed = seed;
    session->lives = (live_list){ 0 };
    return loan;
}

static void loan_end(const struct loan *loan)
{
    struct laboratory *lab = loan->lab;
    struct session *session = lab->session;

    EACH (live, &session->lives) {
        if (*live && !lab->stored && (*live)->algorithm->stores_graph) {
            lab->stored = *live;
            lab->own_stored = *live;
        }
        if (*live == lab->stored) *live = NULL;
    }
    lives_free(&session->lives);

    session->settings.seed = loan->seed;
    session->lives = loan->lives;
}

static weir_status lend_stored(const struct laboratory *lab)
{
    return lab->stored ? VEC_PUSH(lab->session->env, &lab->session->lives, lab->stored) : WEIR_OK;
}

static weir_status start_twins(const struct laboratory *lab)
{
    struct session *session = lab->session;
    live_list *twins = &session->lives;

    EACH (model, &lab->models) {
        TRY(VEC_PUSH(session->env, twins, NULL));
        TRY(live_create(session->env, (*model)->name, (*model)->algorithm, &(*model)->options,
                        &twins->at[twins->count - 1]));
    }
    return session_catch_up(session, twins);
}

/* An algorithm in Lua need not give the field that the query calls its main number. Then its only
 * number will do. */
static weir_status read_value(const struct query *query, const struct reply *reply, double *value)
{
    const struct answer *answer = &reply->answer;
    const bool is_scripted = reply->live && reply->live->algorithm->scripted;
    size_t numbers = 0;

    *value = answer->value;
    if (!is_scripted || query->from_summary || answer_field(answer, query->value)) return WEIR_OK;

    EACH (field, &answer->fields) {
        if (field->kind != VALUE_NUMBER && field->kind != VALUE_FLAG) continue;
        *value = field->number;
        numbers++;
    }

    if (numbers == 1) return WEIR_OK;
    return fail(answer->env, "`%s` gives %zu numbers, and a trial needs one; call that one `%s`",
                query->name, numbers, query->value);
}

static weir_status try_seed(struct laboratory *lab, const struct request *request, uint64_t seed,
                            struct trials *trials)
{
    OWNED(loan_end) __attribute__((unused)) const struct loan loan = loan_begin(lab, seed);
    OWNED(reply_free) struct reply reply = { 0 };
    struct outcome outcome = { seed, NAN, NAN, NAN };

    /* Being exact, the stored graph would answer in the place of any twin. */
    TRY(lab->models.count ? start_twins(lab) : lend_stored(lab));
    const weir_status status = query_ask(lab->session, request, &reply);
    if (status != WEIR_UNDECIDED) TRY(status);

    const struct answer *answer = &reply.answer;
    if (status == WEIR_OK) {
        TRY(read_value(request->query, &reply, &outcome.value));
        trials->by_chance |= answer->guarantee > WEIR_BOUNDED;
        snprintf(trials->using, sizeof trials->using, "%s", reply_using(&reply));
    }

    const bool is_bounded = isfinite(answer->high) || isinf(answer->low);
    if (status == WEIR_OK && is_bounded && outcome.value == answer->value) {
        outcome.low = answer->low;
        outcome.high = answer->high;
    }
    return VEC_PUSH(lab->session->env, &trials->outcomes, outcome);
}

/* A query whose argument is the name of another, as in `estimate mst`, approximates that one.
 * Such a word may be typed in any case. */
static const struct query *query_meant(const struct request *request)
{
    if (!request->query->words || !request->count) return NULL;

    const struct query *const *query = queries;
    while (*query && strcasecmp((*query)->name, request->arguments[0]) != 0) query++;
    return *query;
}

static struct request exact_request(const struct request *request, struct options *options,
                                    struct option known[MAX_OPTIONS + 1])
{
    const struct query *meant = query_meant(request);
    struct request exact = *request;

    if (meant) {
        exact.query = meant;
        exact.count = 0;
    }
    exact.options = options;
    exact.exact_fallback = true;

    query_options(exact.query, known);
    options_init(options, known);
    for (size_t i = 0; known[i].name; i++) {
        const int given = options_find(request->options->known, known[i].name);
        if (given >= 0 && strcmp(known[i].name, "using") != 0)
            options->value[i] = request->options->value[given];
    }
    return exact;
}

static weir_status find_truth(struct laboratory *lab, const struct request *request, double *truth)
{
    OWNED(loan_end)
    __attribute__((unused)) const struct loan loan = loan_begin(lab, lab->session->settings.seed);
    OWNED(reply_free) struct reply reply = { 0 };
    struct option known[MAX_OPTIONS + 1];
    struct options options;
    const struct request exact = exact_request(request, &options, known);

    TRY(lend_stored(lab));
    TRY(query_ask(lab->session, &exact, &reply));
    *truth = reply.answer.guarantee == WEIR_EXACT ? reply.answer.value : NAN;
    return WEIR_OK;
}

static weir_status find_models(struct laboratory *lab, const struct request *request)
{
    struct session *session = lab->session;

    TRY(session_sync(session));
    lab->stored = session_exact(session);

    EACH (live, &session->lives) {
        if (is_stale(session, *live) || (*live)->algorithm->stores_graph) continue;
        if (may_answer(session, request, *live)) TRY(VEC_PUSH(session->env, &lab->models, *live));
    }
    return WEIR_OK;
}

/* What the first trial warns of, the others would only repeat. */
static weir_status try_quietly(struct laboratory *lab, const struct request *request, uint64_t seed,
                               struct trials *trials)
{
    MUTED(lab->session->env, trials->outcomes.count ? MUTE_WARNINGS_AND_PROGRESS : MUTE_NOTHING);
    return try_seed(lab, request, seed, trials);
}

weir_status trials_make(struct session *session, const struct request *request,
                        struct trials *trials)
{
    OWNED(laboratory_free) struct laboratory lab = { session };
    struct request trial = *request;
    trial.exact_fallback = false;

    if (tape_has_gap(&session->tape, 0, session->cursor.position))
        return fail(session->env, "each trial reads the stream again, and with tape=off it was not "
                                  "kept; use a session with a tape");
    TRY(find_models(&lab, &trial));

    for (uint64_t done = 0; done < trials->count; done++) {
        const double share = (double)done / (double)trials->count;
        TRY(report_progress(session->env, (struct progress){ "trying", "seeds", done, share }));
        TRY(try_quietly(&lab, &trial, trials->first_seed + done, trials));
    }
    return find_truth(&lab, request, &trials->truth);
}

void trials_free(struct trials *trials)
{
    VEC_FREE(&trials->outcomes);
}

bool lies_within(double value, double low, double high)
{
    const double rounding = isfinite(value) ? 1e-9 * fabs(value) : 0;
    return value >= low - rounding && value <= high + rounding;
}

static int by_value(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The middle of some numbers, and the range of their middle half. */
struct centre {
    double median, spread;
};

/* One end of the band. A bound either lies at a distance from its answer, or is a multiple of it.
 */
static weir_status band_end(struct env *env, const struct trials *trials, bool upper,
                            bool by_factor, struct centre *end)
{
    SCOPED_VEC(number_list, ends);

    EACH (outcome, &trials->outcomes) {
        const double bound = upper ? outcome->low : outcome->high;
        const double place = by_factor ? trials->truth * outcome->value / bound
                                       : trials->truth + outcome->value - bound;
        if (isfinite(place)) TRY(VEC_PUSH(env, &ends, place));
    }

    *end = (struct centre){ NAN, INFINITY };
    if (!ends.count) return WEIR_OK;

    qsort(ends.at, ends.count, sizeof *ends.at, by_value);
    end->median = ends.at[ends.count / 2];
    end->spread = ends.at[3 * ends.count / 4] - ends.at[ends.count / 4];
    return WEIR_OK;
}

/* An answer does not say which kind its bounds are, so take the kind on which the trials agree. */
static weir_status steadier_end(struct env *env, const struct trials *trials, bool upper,
                                double *end)
{
    struct centre by_distance, by_factor;

    TRY(band_end(env, trials, upper, false, &by_distance));
    TRY(band_end(env, trials, upper, true, &by_factor));
    *end = by_factor.spread <= by_distance.spread ? by_factor.median : by_distance.median;
    return WEIR_OK;
}

weir_status trials_band(struct env *env, const struct trials *trials, double *low, double *high)
{
    TRY(steadier_end(env, trials, false, low));
    return steadier_end(env, trials, true, high);
}
