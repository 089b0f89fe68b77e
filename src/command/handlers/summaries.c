/* Commands that start, stop and describe summaries. */
#include "command/command.h"

static weir_status start_entry(const struct call *call, const char *name, live_list *starting)
{
    const struct algorithm *algorithm;
    TRY(find_algorithm(call->env, call->bench->algorithms.at, name, &algorithm));
    TRY(VEC_PUSH(call->env, starting, NULL));
    return live_create(call->env, name, algorithm, NULL, &starting->at[starting->count - 1]);
}

static weir_status read_entries(const struct call *call, live_list *starting)
{
    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        struct live *last = starting->count ? starting->at[starting->count - 1] : NULL;
        if (!word->key)
            TRY(start_entry(call, word->text, starting));
        else if (!last)
            return fail(
                call->env,
                "%s= comes before any algorithm; put options after the algorithm that they are for",
                word->key);
        else if (!strcmp(word->key, "as"))
            TRY(live_rename(call->env, last, word->text));
        else
            TRY(options_set(call->env, &last->options, last->algorithm->name, word->key,
                            word->text));
    }
    return WEIR_OK;
}

static weir_status check_names_differ(const struct call *call, const live_list *starting)
{
    EACH (live, starting)
        for (struct live **other = starting->at; other < live; other++)
            if (!strcmp((*other)->name, (*live)->name))
                return fail(call->env,
                            "two summaries would be named %s; name one with as=", (*live)->name);
    return WEIR_OK;
}

static weir_status run_run(struct call *call)
{
    OWNED(lives_free) live_list starting = { 0 };
    const uint64_t passes = call->session->passes;

    TRY(read_entries(call, &starting));
    TRY(check_names_differ(call, &starting));

    /* The session takes them over and empties the list, but their places in it stay filled. */
    const size_t count = starting.count;
    TRY(session_run(call->session, &starting));

    PUT_NUMBER(call->result, "passes", call->session->passes - passes);
    put_graph_size(call->result, call->session);
    return put_summaries(call, starting.at, count);
}

static weir_status run_stop(struct call *call)
{
    struct live *live;
    TRY(session_require(call->session, call->argument[0], &live));
    session_stop(call->session, live);
    PUT_TEXT(call->result, "name", call->argument[0]);
    return WEIR_OK;
}

static void put_times(json_t *result, const struct session *session)
{
    const enum time_kind kind = session_time_kind(session);
    if (!kind) return;

    PUT_FLAG(result, "dated", kind == TIME_DATE);
    PUT_NUMBER(result, "first_time", session->tape.clock.earliest);
    PUT_NUMBER(result, "last_time", session->tape.clock.latest);
    if (session->cursor.position) PUT_NUMBER(result, "time", session_now(session));
}

static weir_status run_status(struct call *call)
{
    struct session *session = call->session;
    TRY(session_sync(session));

    PUT_TEXT(call->result, "name", session->name);
    PUT_NUMBER(call->result, "seed", session->settings.seed);
    PUT_FLAG(call->result, "tape", !session->settings.tapeless);
    PUT_FLAG(call->result, "shard", session->settings.shard);

    put_graph_size(call->result, session);
    PUT_NUMBER(call->result, "updates", session->tape.length);
    PUT_NUMBER(call->result, "position", session->cursor.position);
    PUT_NUMBER(call->result, "loops", session->cursor.loops);
    PUT_NUMBER(call->result, "deletions", session->cursor.deletions);
    PUT_NUMBER(call->result, "passes", session->passes);
    PUT_NUMBER(call->result, "unchecked", session_unchecked(session));

    PUT_NUMBER(call->result, "cache_bytes", tape_cached(&session->tape));
    PUT_NUMBER(call->result, "memory_bytes", atomic_load(&call->env->used));
    put_times(call->result, session);
    PUT_NUMBER(call->result, "graph_bytes",
               MAX(cursor_edges(&session->cursor), 0) * (int64_t)sizeof(struct edge));
    return put_summaries(call, session->lives.at, session->lives.count);
}

static void show_run(struct page *page, const json_t *result)
{
    size_t i;
    const json_t *row;

    say(page, "started ");
    json_array_foreach (json_object_get(result, "summaries"), i, row)
        say(page, "%s%s", i ? ", " : "", text_at(row, "name"));
    say(page, "%s\n", number_at(result, "passes") > 0 ? " in one pass" : "");
    if (number_at(result, "passes") > 0) say_summaries(page, result);
}

static void show_stop(struct page *page, const json_t *result)
{
    say(page, "stopped %s\n", text_at(result, "name"));
}

static void say_stream(struct page *page, const json_t *result)
{
    const double updates = number_at(result, "updates"), position = number_at(result, "position");
    const double loops = number_at(result, "loops"), deletions = number_at(result, "deletions");
    const double unchecked = number_at(result, "unchecked");

    if (position < updates)
        say(page, "paused after update %s of %s", COUNT(position), COUNT(updates));
    else
        say(page, "%s update%s", COUNT(updates), PLURAL(updates));

    if (deletions > 0) say(page, ", with %s deletion%s", COUNT(deletions), PLURAL(deletions));
    if (unchecked > 0) say(page, " (%s unchecked)", COUNT(unchecked));
    if (loops > 0)
        say(page, "%s %s loop%s", deletions > 0 ? " and" : ", with", COUNT(loops), PLURAL(loops));
    say(page, "%s\n", flag_at(result, "shard") ? "; it may delete other shards' edges" : "");
}

static void say_times(struct page *page, const json_t *result)
{
    const enum time_kind kind = flag_at(result, "dated") ? TIME_DATE : TIME_NUMBER;
    const double last = number_at(result, "last_time"), now = number_at(result, "time");

    say(page, "%s to %s", TIME_BRIEF(number_at(result, "first_time"), kind),
        TIME_BRIEF(last, kind));
    if (json_object_get(result, "time") && now != last)
        say(page, "; it is now %s", TIME_BRIEF(now, kind));
    say_line(page);
}

static void say_passes(struct page *page, const json_t *result)
{
    const double passes = number_at(result, "passes"), cached = number_at(result, "cache_bytes");

    if (!flag_at(result, "tape"))
        say(page, "none can be made, as the stream is not kept (tape=off)");
    else if (passes > 0)
        say(page, "the stream has been read %s more time%s", COUNT(passes), PLURAL(passes));
    else
        say(page, "the stream has not had to be read again");

    if (cached > 0) say(page, "; a temporary file of %s speeds that up", BYTES(cached));
    say_line(page);
}

static void show_status(struct page *page, const json_t *result)
{
    say_as(page, STRONG, "%s", text_at(result, "name"));
    say(page, ": ");
    say_graph_size(page, result);
    say(page, "; a plain list of them would take %s\n", BYTES(number_at(result, "graph_bytes")));

    say_as(page, FAINT, "stream: ");
    say_stream(page, result);
    if (json_object_get(result, "last_time")) {
        say_as(page, FAINT, "times:  ");
        say_times(page, result);
    }
    say_as(page, FAINT, "passes: ");
    say_passes(page, result);
    say_as(page, FAINT, "memory: ");
    say(page, "weir holds %s in all, with labels and what queries have worked out\n",
        BYTES(number_at(result, "memory_bytes")));
    say_as(page, FAINT, "seed:   ");
    say(page, "%s\n", EXACT(number_at(result, "seed")));

    say_summaries(page, result);
    if (!json_array_size(json_object_get(result, "summaries")))
        say_as(page, FAINT, "no summaries yet: `run` one, or just ask a query\n");
}

const struct command summary_commands[] = {
    { .name = "run",
      .usage = "ALGO [options] [as=NAME] [ALGO ...]",
      .group = GROUP_SUMMARIES,
      .flags = OWN_OPTIONS | REPEATS,
      .required = 1,
      .arguments = { ARG_ALGORITHM },
      .help = "Start algorithms, all in one pass. Before `feed` that costs no extra read. Options "
              "bind to the algorithm before them. A "
              "summary is named after its algorithm unless as= is given, and replaces one of that "
              "name. `help algorithms` lists them.",
      .example = "run forest spanner stretch=5 as=far; feed samples/karate.txt; status",
      .fields = "| passes vertices edges summaries",
      .run = run_run,
      .show = show_run },
    { .name = "stop",
      .usage = "NAME",
      .group = GROUP_SUMMARIES,
      .required = 1,
      .arguments = { ARG_SUMMARY },
      .help = "Discard a summary.",
      .example = "run forest; stop forest",
      .fields = "| name",
      .run = run_stop,
      .show = show_stop },
    { .name = "status",
      .usage = "",
      .group = GROUP_SUMMARIES,
      .help = "Show the session, and each summary's size and bound. `passes` counts the extra "
              "reads of the stream, and `unchecked` the deletions that were taken on trust.",
      .example = "run forest spanner sketch; gen gnm n=300 m=20000; status",
      .fields = "vertices edges updates position | name seed tape shard loops deletions passes "
                "unchecked graph_bytes cache_bytes memory_bytes first_time last_time time dated "
                "summaries",
      .run = run_status,
      .show = show_status },
    { 0 }
};
