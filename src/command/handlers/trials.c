/* The `trials` command. */
#include "query/trials.h"

#include "command/asking.h"
#include "render/table_text.h"

enum { N, SEED, ERROR };

static const struct option trials_options[] = {
    [N] = { "n", OPTION_WHOLE, "200", "how many seeds to try", NULL, 1, 1e6 },
    [SEED] = { "seed", OPTION_WHOLE, NULL, "the first of them, instead of the session's", NULL, 0,
               1e15 },
    [ERROR] = { "error", OPTION_NUMBER, NULL,
                "hold the answers to within this share of the truth, instead of to their own "
                "bounds",
                NULL, 0, 1e9 },
    TABLE_OPTIONS,
    { 0 }
};

static const struct table_plan PLAN = { "seed value low high within",
                                        true,
                                        { PLOT_TALLY, "value", .counted = "trials" } };

struct verdicts {
    struct plot_target target;
    bool by_error; /* error= has set the band */
    uint64_t judged, within, failed;
};

static weir_status find_target(const struct call *call, const struct trials *trials,
                               struct verdicts *verdicts)
{
    const struct option_value *error = &call->options.value[ERROR];
    struct plot_target *target = &verdicts->target;

    *target = (struct plot_target){ true, trials->truth };
    verdicts->by_error = error->given;
    if (!error->given) return trials_band(call->env, trials, &target->low, &target->high);

    target->low = fmax(trials->truth * (1 - error->number), 0);
    target->high = trials->truth * (1 + error->number);
    return WEIR_OK;
}

static struct table_cell cell_of(double number)
{
    return isfinite(number) ? NUMBER_CELL(number) : EMPTY_CELL;
}

/* Empty if there is no truth, or nothing was promised. A declared failure is a miss. */
static struct table_cell judge(struct outcome outcome, struct verdicts *verdicts)
{
    const struct plot_target *target = &verdicts->target;
    const bool failed = isnan(outcome.value);

    verdicts->failed += failed;
    if (isnan(target->truth) || (isnan(outcome.low) && !verdicts->by_error && !failed))
        return EMPTY_CELL;

    const bool within = verdicts->by_error ? lies_within(outcome.value, target->low, target->high)
                                           : lies_within(target->truth, outcome.low, outcome.high);
    verdicts->judged++;
    verdicts->within += within;
    return FLAG_CELL(within);
}

/* The histogram is the point of the command, so it is drawn wherever the rows go. */
static weir_status put_table(const struct trials *trials, struct verdicts *verdicts,
                             struct table *table)
{
    const struct call *call = table->call;
    OWNED(plot_free) struct plot histogram = { 0 };
    OWNED(text_free) struct text chart = { .env = call->env };

    plot_begin(call->env, &histogram, PLAN.plot, &table->columns);
    histogram.target = verdicts->target;
    table->plot.target = verdicts->target;

    EACH (outcome, &trials->outcomes) {
        const struct table_cell cells[] = { NUMBER_CELL(outcome->seed), cell_of(outcome->value),
                                            cell_of(outcome->low), cell_of(outcome->high),
                                            judge(*outcome, verdicts) };
        TRY(plot_add(&histogram, cells));
        TRY(table->sink.take(&table->sink, NULL, cells, COUNT_OF(cells)));
    }
    TRY(table_finish(table));
    if (call->bench->settings.json) return WEIR_OK;

    plot_end(&histogram);
    plot_chart(&histogram, &chart);
    PUT_TEXT(call->result, "chart", text_string(&chart));
    if (table->cut_for_text) PUT_NUMBER(call->result, "rows_shown", 0);
    return chart.status;
}

static void put_moments(json_t *result, const struct trials *trials)
{
    double count = 0, mean = 0, squares = 0;

    EACH (outcome, &trials->outcomes) {
        if (!isfinite(outcome->value)) continue;

        const double step = outcome->value - mean;
        count++;
        mean += step / count;
        squares += step * (outcome->value - mean);
    }

    if (count > 0) PUT_NUMBER(result, "mean", mean);
    if (count > 1) PUT_NUMBER(result, "deviation", sqrt(squares / (count - 1)));
}

static void put_verdicts(const struct call *call, const struct verdicts *verdicts)
{
    const struct plot_target *target = &verdicts->target;
    json_t *result = call->result;

    if (!isnan(target->truth)) PUT_NUMBER(result, "truth", target->truth);
    if (verdicts->judged) PUT_NUMBER(result, "within", verdicts->within);
    PUT_NUMBER(result, "failed", verdicts->failed);
    if (verdicts->by_error) PUT_NUMBER(result, "tolerance", call->options.value[ERROR].number);

    if (!isfinite(target->low) || !isfinite(target->high)) return;
    PUT_NUMBER(result, "band_low", target->low);
    PUT_NUMBER(result, "band_high", target->high);
}

static weir_status run_trials(struct call *call)
{
    const struct option_value *seed = &call->options.value[SEED];
    OWNED(inner_call_free) struct inner_call inner = { 0 };
    OWNED(table_free) struct table table = { 0 };
    OWNED(trials_free) struct trials trials = { 0 };
    struct verdicts verdicts = { 0 };

    TRY(inner_call_parse(call, &inner));
    const struct request request = request_of(&inner.call);
    if (!request.query->value || request.query->lists_edges)
        return fail(call->env, "`%s` has no one number to try; `help trials` has an example",
                    request.query->name);
    TRY(table_begin(&table, call, PLAN));

    trials.count = (uint64_t)call->options.value[N].number;
    trials.first_seed = seed->given ? (uint64_t)seed->number : call->session->settings.seed;
    TRY(trials_make(call->session, &request, &trials));
    TRY(find_target(call, &trials, &verdicts));
    TRY(put_table(&trials, &verdicts, &table));

    PUT_TEXT(call->result, "query", request.query->name);
    PUT_NUMBER(call->result, "count", trials.count);
    if (trials.using[0]) PUT_TEXT(call->result, "using", trials.using);
    PUT_FLAG(call->result, "certain", !trials.by_chance && !verdicts.failed);
    put_verdicts(call, &verdicts);
    put_moments(call->result, &trials);
    return WEIR_OK;
}

/* Whole from 100 up, and three digits below that. */
#define PRECISE(value) (fabs(value) >= 100 ? COUNT(round(value)) : ROUGH(value))

static void say_verdict(struct page *page, const json_t *result)
{
    const double count = number_at(result, "count"), within = number_at(result, "within");
    const double low = number_at(result, "band_low"), high = number_at(result, "band_high");

    if (!json_object_get(result, "within")) {
        say_as(page, STRONG, "%s trial%s", COUNT(count), PLURAL(count));
        say(page, json_object_get(result, "truth")
                      ? "; the answers claim no bounds, and error= sets some\n"
                      : "; there is no exact way to the truth\n");
        return;
    }

    say_as(page, STRONG, "%s of %s trial%s", COUNT(within), COUNT(count), PLURAL(count));
    if (json_object_get(result, "tolerance"))
        say_as(page, STRONG, " came within %s%%", ROUGH(100 * number_at(result, "tolerance")));
    else
        say_as(page, STRONG, " kept the promise");

    if (low < high) say(page, " (the band | is %s to %s)", PRECISE(low), PRECISE(high));
    say_line(page);
}

static void show_trials(struct page *page, const json_t *result)
{
    const json_t *truth = json_object_get(result, "truth");
    const double failed = number_at(result, "failed");
    const bool has_deviation = json_object_get(result, "deviation");

    say_verdict(page, result);
    if (truth)
        say(page, "truth %s, ", json_is_null(truth) ? "infinite" : COUNT(json_number_value(truth)));
    if (json_object_get(result, "mean")) say(page, "mean %s, ", PRECISE(number_at(result, "mean")));
    if (has_deviation) say(page, "deviation %s, ", PRECISE(number_at(result, "deviation")));
    if (json_object_get(result, "using")) say(page, "by %s, ", text_at(result, "using"));
    say(page, "%s declared failure%s\n", failed > 0 ? COUNT(failed) : "no", PLURAL(failed));

    say_table(page, result);
    if (has_deviation && number_at(result, "deviation") == 0 && flag_at(result, "certain"))
        say_as(page, FAINT, "nothing here depends on the seed; using= names another summary\n");
}

const struct command trials_commands[] = {
    { .name = "trials",
      .usage = "QUERY...",
      .group = GROUP_SHOWING,
      .flags = OWN_OPTIONS | REPEATS,
      .required = 1,
      .arguments = { ARG_QUERY },
      .options = trials_options,
      .help = "Ask a query under many seeds, and hold the answers against the truth. Each trial "
              "builds the summary anew from the same stream. `within` counts those whose bounds "
              "held the truth, and `failed` those that declared a failure. An answer from "
              "`band_low` to `band_high` keeps a typical trial's promise.",
      .example = "gen gnm n=20000 m=10000; trials estimate components eps=0.2 n=50",
      .fields = "truth within | query count using certain failed mean deviation band_low band_high "
                "tolerance " TABLE_FIELDS,
      .run = run_trials,
      .show = show_trials },
    { 0 }
};
