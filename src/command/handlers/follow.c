/* The commands `follow` and `watch`. */
#include "follow/follow.h"

#include <unistd.h>

#include "follow/watch.h"

static weir_status claim_standard_input(struct workbench *bench)
{
    if (bench->stdin_is_commands || (bench->read_line && isatty(STDIN_FILENO)))
        return fail(&bench->env, "standard input holds the commands, so it cannot be followed too; "
                                 "write `... | weir -e 'follow -' -i`, or follow a named pipe");

    bench->stdin_was_fed = true;
    return WEIR_OK;
}

static weir_status check_follow_options(const struct call *call)
{
    static const char UNFIT[] = "paused preview part member";

    for (const struct word *word = call->words; word < call->words + call->word_count; word++)
        if (word->key && is_one_of(UNFIT, word->key))
            return fail(call->env, "%s= is for a file that is complete; use `feed`", word->key);
    return WEIR_OK;
}

static weir_status run_follow(struct call *call)
{
    char buffer[PATH_MAX];

    if (!call->count || !strcmp(call->argument[0], "off")) {
        put(call->result, "follows", follows_list(call->bench, call->seat, call->count));
        put_graph_size(call->result, call->session);
        return WEIR_OK;
    }

    const char *path = resolve_path(call->bench, call->argument[0], true, buffer);
    TRY(check_follow_options(call));
    if (!strcmp(path, "-")) TRY(claim_standard_input(call->bench));

    const weir_status status =
        follow_start(call->bench, call->seat, path, &call->options, call->result);
    put_graph_size(call->result, call->session);
    call->shows_failure = number_at(call->result, "updates") > 0;
    return status;
}

static void say_follow(struct page *page, const json_t *follow)
{
    const bool following = flag_at(follow, "following");
    const double updates = number_at(follow, "updates");

    say(page, "%s %s: ", following ? "following" : "followed", text_at(follow, "source"));
    if (*text_at(follow, "format"))
        say(page, *text_at(follow, "layout") ? "%s (%s), " : "%s%s, ", text_at(follow, "format"),
            text_at(follow, "layout"));
    say(page, "%s update%s%s\n", COUNT(updates), PLURAL(updates),
        following ? " so far; `follow off` stops" : "");
}

static void show_follow(struct page *page, const json_t *result)
{
    const json_t *follows = json_object_get(result, "follows");

    if (follows && !json_array_size(follows)) {
        say(page, "this session follows nothing; start with `follow FILE`\n");
        return;
    }

    if (!follows) say_follow(page, result);
    for (size_t i = 0; i < json_array_size(follows); i++)
        say_follow(page, json_array_get(follows, i));
    say_graph_size(page, result);
    say_line(page);
}

static const struct option watch_options[] = {
    [WATCH_EVERY] = { "every", OPTION_TEXT, NULL,
                      "how often, in the stream's time: such as 1m, or a count of updates if it "
                      "has no times" },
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
    { .name = "follow",
      .usage = "[FILE|off]",
      .group = GROUP_STREAM,
      .arguments = { ARG_INPUT },
      .words = "off",
      .options = feed_options,
      .help =
          "Feed a table of edges, and go on taking rows as they are written. FILE may be a named "
          "pipe, or `-` for standard input. At the prompt they arrive while you type, until "
          "`follow off`. Elsewhere it runs until the input ends or is interrupted. A bad line "
          "is skipped with a warning. With no words it lists what this session follows.",
      .example = "follow off",
      .fields = "| source following updates format layout vertices edges follows",
      .run = run_follow,
      .show = show_follow },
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
