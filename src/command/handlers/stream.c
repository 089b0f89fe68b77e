/* Commands that append to the stream. */
#include "command/command.h"
#include "command/handlers/preview.h"
#include "command/handlers/wildcards.h"
#include "stream/generate.h"

enum { UPDATE_TIME };

static const struct option update_options[] = {
    [UPDATE_TIME] = { "time", OPTION_TEXT, NULL,
                      "a number or a date, not before the last; without it, that of the update "
                      "before" },
    { 0 }
};

static void put_waiting(const struct call *call)
{
    PUT_NUMBER(call->result, "position", call->session->cursor.position);
    PUT_NUMBER(call->result, "waiting",
               call->session->tape.length - call->session->cursor.position);
}

static weir_status run_update(struct call *call)
{
    const bool deletes = !strcmp(call->command->name, "del");
    const char *text = call->argument[2];

    double weight = 1;
    if (text && !parse_number(text, strlen(text), &weight))
        return fail(call->env,
                    "the weight `%.60s` is not a number; write it like 2.5, and put quotes around "
                    "a label that has spaces",
                    text);
    TRY(check_weight(call->env, &weight));
    if (deletes) weight = deletion_weight(weight, text != NULL);

    TRY(session_update_at(call->session, call->argument[0], call->argument[1], weight,
                          call_option(call, UPDATE_TIME)));
    if (is_paused(call->session)) put_waiting(call);
    return WEIR_OK;
}

static weir_status run_vertex(struct call *call)
{
    const uint32_t before = vertices_count(&call->session->vertices);
    TRY(session_declare(call->session, call->argument, call->count));

    PUT_NUMBER(call->result, "created", vertices_count(&call->session->vertices) - before);
    PUT_NUMBER(call->result, "named", call->count);
    PUT_NUMBER(call->result, "vertices", call->session->cursor.vertices);
    if (is_paused(call->session))
        warn(call->env, "the session is paused, so new vertices wait at the end of the stream; "
                        "`play` goes there");
    return WEIR_OK;
}

/* Positions and vertex numbers that were undone will be used again, for other things. */
static void forget_what_was_undone(struct seat *seat)
{
    const uint32_t vertices = vertices_count(&seat->session->vertices);
    struct recall *recall = &seat->recall;

    if (recall->mark_position > seat->session->tape.length || recall->mark_vertices > vertices)
        mark_free(&recall->mark);
    seat->layout.count = MIN(seat->layout.count, vertices);
}

static weir_status run_undo(struct call *call)
{
    struct undone undone;
    TRY(session_undo(call->session, &undone));
    forget_what_was_undone(call->seat);

    PUT_TEXT(call->result, "undone", undone.command);
    PUT_NUMBER(call->result, "removed", undone.updates);
    PUT_NUMBER(call->result, "removed_vertices", undone.vertices);
    put_graph_size(call->result, call->session);
    PUT_NUMBER(call->result, "updates", call->session->tape.length);
    PUT_NUMBER(call->result, "position", call->session->cursor.position);
    return WEIR_OK;
}

static void put_appended(const struct call *call, const struct appended *appended)
{
    PUT_TEXT(call->result, "format",
             appended->report.format ? appended->report.format : "edgelist");
    PUT_NUMBER(call->result, "updates", appended->updates);
    PUT_NUMBER(call->result, "loops", appended->loops);
    PUT_NUMBER(call->result, "deletions", appended->deletions);
    put_graph_size(call->result, call->session);
    put_waiting(call);

    const struct clock *clock = &call->session->tape.clock;
    if (!clock->kind) return;
    PUT_NUMBER(call->result, "first_time", clock->earliest);
    PUT_NUMBER(call->result, "last_time", clock->latest);
    PUT_FLAG(call->result, "dated", clock->kind == TIME_DATE);
}

static weir_status feed_files(struct call *call, struct appended *appended)
{
    OWNED(words_free) word_list words = { 0 };
    SCOPED(const char **, paths);

    for (size_t i = 0; i < call->count; i++) {
        const bool standard = !strcmp(call->argument[i], "-");
        if (standard && call->bench->stdin_is_commands)
            return fail(call->env, "standard input holds the commands, so it cannot be fed too; "
                                   "give the commands with -e");
        call->bench->stdin_was_fed |= standard;
        TRY(add_matching_files(call->bench, call->argument[i], &words));
    }

    if (option_on(&call->options, FEED_PREVIEW)) {
        if (words.count > 1)
            warn(call->env, "only the first of the %s files is shown", COUNT(words.count));
        assert(words.at);
        return preview_file(call, words.at[0].text);
    }

    TRY(ALLOC(call->env, paths, words.count));
    for (size_t i = 0; i < words.count; i++) paths[i] = words.at[i].text;

    const char *source = strpbrk(call->argument[0], "*?") ? paths[0] : call->argument[0];
    if (!strcmp(source, "-")) source = "standard input";
    PUT_TEXT(call->result, "source", words.count > 1 ? "files" : source);
    PUT_NUMBER(call->result, "files", words.count);
    return session_feed(call->session, paths, words.count, &call->options, appended);
}

static weir_status run_feed(struct call *call)
{
    struct appended appended = { 0 };

    for (int i = 0; call->source && feed_options[i].name; i++)
        if (i != FEED_PAUSED && call->options.value[i].given)
            return fail(call->env,
                        "%s= is for files; a list takes only paused=", feed_options[i].name);

    TRY(call->source ? session_append(call->session, call->source, call->source_context,
                                      option_on(&call->options, FEED_PAUSED), &appended)
                     : feed_files(call, &appended));
    if (option_on(&call->options, FEED_PREVIEW)) return WEIR_OK;

    put_appended(call, &appended);
    PUT_TEXT(call->result, "layout", appended.report.layout);
    PUT_FLAG(call->result, "directed", appended.report.directed);
    PUT_NUMBER(call->result, "duplicates", appended.report.duplicates);
    PUT_NUMBER(call->result, "missing", appended.report.missing);
    return WEIR_OK;
}

static weir_status run_gen(struct call *call)
{
    struct appended appended;
    TRY(session_generate(call->session, call->argument[0], &call->options, &appended));
    put_appended(call, &appended);
    PUT_TEXT(call->result, "source", call->argument[0]);
    return WEIR_OK;
}

static void say_some(struct page *page, const json_t *result, const char *key, const char *noun,
                     const char *after)
{
    const double count = number_at(result, key);
    if (count > 0) say(page, ", %s %s%s%s", COUNT(count), noun, PLURAL(count), after);
}

static void show_waiting(struct page *page, const json_t *result)
{
    const double waiting = number_at(result, "waiting");
    if (waiting > 0)
        say(page, "paused at %s, with %s update%s waiting: `step` or `play`\n",
            COUNT(number_at(result, "position")), COUNT(waiting), PLURAL(waiting));
}

static void show_vertex(struct page *page, const json_t *result)
{
    const double created = number_at(result, "created");
    const double known = number_at(result, "named") - created;

    say(page, "created %s %s", created > 0 ? COUNT(created) : "no",
        created > 1 ? "vertices" : "vertex");
    if (known > 0) say(page, "; %s %s there already", COUNT(known), known > 1 ? "were" : "was");
    say_line(page);
}

static void show_undo(struct page *page, const json_t *result)
{
    const double removed = number_at(result, "removed");
    say(page, "undid `%s`", text_at(result, "undone"));
    if (removed > 1) say(page, " of %s updates", COUNT(removed));

    say(page, ": ");
    say_graph_size(page, result);
    say_line(page);
}

static void show_appended(struct page *page, const json_t *result)
{
    if (flag_at(result, "preview")) {
        show_preview(page, result);
        return;
    }

    const char *layout = text_at(result, "layout"), *source = text_at(result, "source");
    const double updates = number_at(result, "updates");

    if (number_at(result, "files") > 1) say(page, "%s ", COUNT(number_at(result, "files")));
    say(page, "%s%s%s", source, *source ? ": " : "", text_at(result, "format"));
    say(page, *layout ? " (%s)" : "%s", layout);
    say(page, ", %s update%s", COUNT(updates), PLURAL(updates));

    say_some(page, result, "deletions", "deletion", "");
    say_some(page, result, "loops", "loop", "");
    say_some(page, result, "duplicates", "duplicate", " dropped");
    say_some(page, result, "missing", "row", " with a missing end left out");
    say(page, "%s\n", flag_at(result, "directed") ? "; directions ignored" : "");

    show_waiting(page, result);
    if (number_at(result, "waiting") > 0) return;

    say_graph_size(page, result);
    const enum time_kind kind = flag_at(result, "dated") ? TIME_DATE : TIME_NUMBER;
    if (json_object_get(result, "last_time"))
        say(page, ", from %s%s to %s", kind == TIME_DATE ? "" : "time ",
            TIME_BRIEF(number_at(result, "first_time"), kind),
            TIME_BRIEF(number_at(result, "last_time"), kind));
    say_line(page);
}

const struct command stream_commands[] = {
    { .name = "add",
      .usage = "U V [W]",
      .group = GROUP_STREAM,
      .required = 2,
      .arguments = { ARG_VERTEX, ARG_VERTEX, ARG_OTHER },
      .options = update_options,
      .help = "Insert an edge, of weight 1 unless given. Inserting it again makes a parallel edge. "
              "While the session is paused the update waits at the end, and the result says where "
              "things stand.",
      .example = "add Oslo \"New York\" 5900; edges",
      .fields = "| position waiting",
      .run = run_update,
      .show = show_waiting },
    { .name = "del",
      .usage = "U V [W]",
      .group = GROUP_STREAM,
      .required = 2,
      .arguments = { ARG_VERTEX, ARG_VERTEX, ARG_OTHER },
      .options = update_options,
      .help =
          "Delete one copy of an edge. The weight may be left out, and an absent edge is refused, "
          "while the stream has at most 100,000 updates, `exact` is live, or a pass is cheap. "
          "Summaries that cannot follow "
          "deletions go stale.",
      .example = "gen cycle n=5; del 1 2; dist 1 2",
      .fields = "| position waiting",
      .run = run_update,
      .show = show_waiting },
    { .name = "vertex",
      .usage = "V...",
      .group = GROUP_STREAM,
      .flags = REPEATS,
      .required = 1,
      .arguments = { ARG_VERTEX },
      .help = "Declare vertices that may have no edges.",
      .example = "vertex a b c; components",
      .fields = "| vertices created named",
      .run = run_vertex,
      .show = show_vertex },
    { .name = "undo",
      .usage = "",
      .group = GROUP_STREAM,
      .help = "Take back the last `feed`, `follow`, `gen`, `add`, `del` or `vertex`. It can be "
              "repeated. Summaries that have seen those updates are rebuilt in a pass.",
      .example = "gen path n=5; add 1 5; undo; edges",
      .fields = "undone removed vertices edges | removed_vertices updates position",
      .run = run_undo,
      .show = show_undo },
    { .name = "feed",
      .usage = "FILE...",
      .group = GROUP_STREAM,
      .flags = REPEATS,
      .required = 1,
      .arguments = { ARG_INPUT },
      .options = feed_options,
      .help = "Append graph files to the stream. `-` is standard input, and `*` and `?` match "
              "files. The format is recognised by content, also inside gz, bz2, xz, zst, zip and "
              "tar. A bad line undoes the whole feed.",
      .example = "feed samples/karate.txt",
      .fields = "updates vertices edges | format loops deletions position waiting source layout "
                "directed duplicates missing files first_time last_time dated preview whole rows",
      .run = run_feed,
      .show = show_appended },
    { .name = "gen",
      .usage = "KIND",
      .group = GROUP_STREAM,
      .required = 1,
      .arguments = { ARG_WORD },
      .words = GENERATOR_KINDS,
      .options = generator_options,
      .help = "Append a seeded stream on the vertices 1 to n. The kinds are: " GENERATOR_KINDS ".",
      .example = "gen gnm n=1000 m=5000 weights=1..9 churn=200",
      .fields = "updates vertices edges | format loops deletions position waiting source "
                "first_time last_time dated",
      .run = run_gen,
      .show = show_appended },
    { 0 }
};
