/* The `refine` command: the last query again, by passes, with its bounds closing.
 *
 * The summary that answered is asked once more first. That is cheap, and so the bounds that the
 * passes start from are true of the graph as it is now. */
#include <stdio.h>

#include "command/asking.h"
#include "query/solving.h"

enum { PASSES };

static const struct option refine_options[] = {
    [PASSES] = { "passes", OPTION_WHOLE, NULL, "stop after so many, with the bounds so far", NULL,
                 1, 1e9 },
    TABLE_OPTIONS,
    { 0 }
};

struct refining {
    struct refinement refinement;
    struct row_sink *rows;
    uint64_t pass;    /* of the last row */
    double low, high; /* of the last row */
    bool has_row;
};

static weir_status add_row(struct refining *refining, uint64_t pass, double low, double high)
{
    const struct table_cell cells[] = { NUMBER_CELL(pass), NUMBER_CELL(low), NUMBER_CELL(high) };

    refining->has_row = true;
    refining->pass = pass;
    refining->low = low;
    refining->high = high;
    return refining->rows->take(refining->rows, NULL, cells, COUNT_OF(cells));
}

/* What is certain stays so: no row is looser than the one before. */
static weir_status hear_bounds(struct refinement *refinement, double low, double high)
{
    struct refining *refining = (struct refining *)refinement;

    refinement->high = fmin(refinement->high, high);
    refinement->low = fmin(fmax(refinement->low, low), refinement->high);
    return add_row(refining, refining->pass + 1, refinement->low, refinement->high);
}

/* Bounds that are only likely are no start for certain ones, so they get no row. */
static weir_status start_from(struct refining *refining, const struct query *query,
                              const struct reply *first)
{
    const struct answer *answer = &first->answer;
    struct refinement *refinement = &refining->refinement;

    /* Each window numbers its vertices afresh. */
    if (!first->window) {
        refinement->start = first->live->summary;
        refinement->side = *listed_vertices(query, answer);
    }
    if (answer->guarantee > WEIR_BOUNDED || !query->noun) return WEIR_OK;

    refinement->low = answer->low;
    refinement->high = answer->high;
    return add_row(refining, 0, answer->low, answer->high);
}

static weir_status finish_rows(struct refining *refining, const struct reply *reply)
{
    const struct answer *answer = &reply->answer;

    if (refining->has_row && refining->low == answer->low && refining->high == answer->high)
        return WEIR_OK;
    return add_row(refining, MAX(reply->passes, refining->pass + refining->has_row), answer->low,
                   answer->high);
}

/* Bounds speak for the whole answer only where the query has one number to bound. */
static bool is_certain(const struct query *query, const struct answer *answer)
{
    if (answer->guarantee == WEIR_EXACT) return true;
    return answer->guarantee == WEIR_BOUNDED && query->noun && answer->low == answer->high;
}

static weir_status refine(struct call *query_call, struct refining *refining, struct reply *reply)
{
    struct session *session = query_call->session;
    const struct query *query = query_call->command->query;
    const struct live *live = session_find(session, query_call->seat->recall.using);
    struct request request = request_of(query_call);
    OWNED(reply_free) struct reply first = { 0 };

    if (live && !is_stale(session, live)) {
        request.using = live->name;
        const weir_status status = query_ask(session, &request, &first);
        if (status != WEIR_INVALID && status != WEIR_UNDECIDED) TRY(status);

        if (status == WEIR_OK && is_certain(query, &first.answer)) {
            first.answer.guarantee = WEIR_EXACT;
            SWAP(*reply, first);
            return finish_rows(refining, reply);
        }
        if (status == WEIR_OK) TRY(start_from(refining, query, &first));
    }

    if (!query->by_passes && !query->exactly)
        return fail(
            query_call->env,
            "no passes can make `%s` exact; `help %s` says what it needs, and a plain query "
            "such as `components` or `mst` is exact",
            query->name, query->name);

    request.using = "pass";
    request.refinement = &refining->refinement;
    TRY(query_ask(session, &request, reply));

    if (reply->answer.guarantee != WEIR_EXACT) {
        reply->answer.low = fmax(reply->answer.low, refining->refinement.low);
        reply->answer.high = fmin(reply->answer.high, refining->refinement.high);
    }
    return finish_rows(refining, reply);
}

static weir_status run_refine(struct call *call)
{
    static const struct table_plan PLAN = { "pass low high",
                                            true,
                                            { PLOT_SERIES, "pass", "low high" } };
    struct recall *recall = &call->seat->recall;
    OWNED(inner_call_free) struct inner_call inner = { 0 };
    OWNED(table_free) struct table table = { 0 };
    OWNED(reply_free) struct reply reply = { 0 };

    if (!recall->words.count)
        return fail(call->env, "%s has no answer to refine; ask a query such as `dist U V` first",
                    call->session->name);
    TRY(inner_call_recall(call, &inner));
    TRY(table_begin(&table, call, PLAN));

    struct refining refining = {
        .refinement = { .most_passes = (uint64_t)call->options.value[PASSES].number,
                        .high = INFINITY,
                        .hear_bounds = hear_bounds },
        .rows = &table.sink,
    };
    TRY(refine(&inner.call, &refining, &reply));
    TRY(put_reply(&inner.call, &reply));
    TRY(table_finish(&table));

    /* The rows are few, and say more than two sparklines on scales of their own. */
    json_object_del(call->result, "chart");
    PUT_TEXT(call->result, "query", inner.call.command->name);
    remember_mark(call, &reply.answer);
    return WEIR_OK;
}

const struct command refine_commands[] = {
    { .name = "refine",
      .usage = "",
      .group = GROUP_QUERIES,
      .options = refine_options,
      .help = "Make the last answer exact, by passes. The result has the query's own fields, and "
              "the table has the bounds after each pass. Pass 0 is what the summary knew for "
              "certain.",
      .example = "run spanner; feed samples/karate.txt; dist 17 30; refine",
      .fields = "count connected distance value weight | query " TABLE_FIELDS,
      .run = run_refine,
      .show = show_answer },
    { 0 }
};
