/* The `watch` command. */
#include "follow/watch.h"

static const struct option watch_options[] = {
    [WATCH_EVERY] = { "every", OPTION_TEXT, NULL,
                      "how often, in the stream's time: such as 1m, or a count of updates if it "
                      "has "
                      "no times" },
    { 0 }
};

static weir_status run_watch(struct call *call)
{
    const struct session *session = call->session;

    if (call->word_count == 1 && call->count && !strcmp(call->argument[0], "off")) {
        size_t ended;
        TRY(watches_remove(call->bench, call->seat, &ended));
        PUT_NUMBER(call->result, "ended", ended);
    } else if (call->word_count) {
        TRY(watch_add(call));
        if (session->settings.tapeless && !session->lives.count)
            warn(call->env,
                 "with tape=off only a live summary can answer, and there is none; `run` "
                 "one before the updates come, such as `recent` or `exact`");
    }

    put(call->result, "watching", watches_value(call->bench, call->seat));
    return WEIR_OK;
}

static void show_watch(struct page *page, const json_t *result)
{
    const json_t *watches = json_object_get(result, "watching");
    const double ended = number_at(result, "ended");

    for (size_t i = 0; i < json_array_size(watches); i++)
        say(page, "watching %s\n", text_of(json_array_get(watches, i)));

    if (ended > 0)
        say(page, "ended %s watch%s\n", COUNT(ended), ended == 1 ? "" : "es");
    else if (!json_array_size(watches))
        say(page, "this session has no watches; start one with `watch QUERY... every=D`\n");
}

const struct command watch_commands[] = {
    { .name = "watch",
      .usage = "[QUERY...|off]",
      .group = GROUP_QUERIES,
      .flags = OWN_OPTIONS | REPEATS,
      .arguments = { ARG_QUERY, ARG_OTHER },
      .words = "off",
      .options = watch_options,
      .help =
          "Report each change of an answer as updates arrive. The query is asked at each "
          "multiple of every= in the stream's time, once a later update has come. A report is a "
          "line with the query's fields, and `session`, `watch`, `query`, `time` and `position`. "
          "`off` ends this session's watches, and with no words they are listed.",
      .example = "watch components every=4; gen gnm n=12 m=20",
      .fields = "| watching ended",
      .run = run_watch,
      .show = show_watch },
    { 0 }
};
