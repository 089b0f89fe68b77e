/* The `explain` command: a query, and its working. */
#include "command/asking.h"

struct working {
    struct observer observer;
    json_t *steps;
    size_t most;
};

static void hear(struct observer *observer, const char *action, const char *reason)
{
    const struct working *working = (const struct working *)observer;
    if (observer->sated) return;

    observer->sated = json_array_size(working->steps) == working->most;
    if (observer->sated) {
        action = "more";
        reason = "... and so on; `set items` shows more";
    }
    json_array_append_new(working->steps,
                          json_pack("{ssso}", "action", action, "reason", text_value(reason)));
}

static weir_status run_explain(struct call *call)
{
    enum { STEPS_PER_ITEM = 4, MOST_STEPS = 100000 };
    const size_t most =
        call->whole_lists ? MOST_STEPS : STEPS_PER_ITEM * call->bench->settings.items;
    OWNED(json_release) json_t *steps = json_array();
    OWNED(inner_call_free) struct inner_call inner = { 0 };
    struct working working = { { hear, false }, steps, most };

    TRY(inner_call_parse(call, &inner));
    TRY(ask_query(&inner.call, &working.observer));

    PUT_TEXT(call->result, "query", inner.call.command->name);
    put(call->result, "working", json_incref(steps));
    return WEIR_OK;
}

static void show_explain(struct page *page, const json_t *result)
{
    size_t i;
    const json_t *step;

    json_array_foreach (json_object_get(result, "working"), i, step) {
        say(page, "  ");
        say_wrapped(page, 2, text_at(step, "reason"));
    }
    show_answer(page, result);
}

const struct command explain_commands[] = {
    { .name = "explain",
      .usage = "QUERY...",
      .group = GROUP_SHOWING,
      .flags = OWN_OPTIONS | REPEATS,
      .required = 1,
      .arguments = { ARG_QUERY },
      .help = "Answer a query, and show the working. The result has the query's own fields too.",
      .example = "run sketch; gen cycle n=6; del 1 2; del 4 5; explain components",
      .fields = "count connected distance value weight | query working",
      .run = run_explain,
      .show = show_explain },
    { 0 }
};
