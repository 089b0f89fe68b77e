/* Commands on whole sessions. */
#include "command/command.h"
#include "session/select.h"
#include "session/snapshot.h"

#define UNIQUE_OPTION                                                               \
    {                                                                               \
        "unique", OPTION_SWITCH, "off", "if the name is in use, add a number to it" \
    }

enum { UNIQUE, SEED, TAPE, SHARD, AS = SEED };

static const struct option new_options[] = {
    [UNIQUE] = UNIQUE_OPTION,
    [SEED] = { "seed", OPTION_WHOLE, NULL,
               "for its random choices, instead of the one that `set` shows", NULL, 0, 0x1p53 },
    [TAPE] = { "tape", OPTION_SWITCH, "on",
               "`off` keeps no stream, for endless pipes; later passes are refused" },
    [SHARD] = { "shard", OPTION_SWITCH, "off",
                "allow deleting an edge that another shard inserts" },
    { 0 }
};
static const struct option fork_options[] = { [UNIQUE] = UNIQUE_OPTION, { 0 } };
static const struct option open_options[] = { [UNIQUE] = UNIQUE_OPTION,
                                              [AS] = { "as", OPTION_TEXT, NULL,
                                                       "its name, instead of the saved one" },
                                              { 0 } };

enum { WEIGHTS = UNIQUE + 1, TIMES, COMPONENT, GIANT, AROUND, HOPS, SIMPLE, LONE };

static const struct option select_options[] = {
    [UNIQUE] = UNIQUE_OPTION,
    [WEIGHTS] = { "weights", OPTION_TEXT, NULL,
                  "LO..HI: the edges that weigh so much; either end may be left out" },
    [TIMES] = { "times", OPTION_TEXT, NULL,
                "FROM..TO: the edges that came then, ends included; either may be left out" },
    [COMPONENT] = { "component", OPTION_TEXT, NULL, "the component of this vertex" },
    [GIANT] = { "giant", OPTION_SWITCH, "off", "the largest component" },
    [AROUND] = { "around", OPTION_TEXT, NULL,
                 "the vertices near this one, and the edges among them" },
    [HOPS] = { "hops", OPTION_WHOLE, "1", "how many edges is near", NULL, 0, MAX_VERTICES },
    [SIMPLE] = { "simple", OPTION_SWITCH, "off", "one edge for each pair: the first" },
    [LONE] = { "lone", OPTION_SWITCH, "on", "`off` leaves out the vertices that have no edge" },
    { 0 }
};

static void describe(json_t *object, const struct session *session)
{
    PUT_TEXT(object, "name", session->name);
    PUT_NUMBER(object, "seed", session->settings.seed);
    put_graph_size(object, session);
    PUT_NUMBER(object, "updates", session->tape.length);
    PUT_NUMBER(object, "position", session->cursor.position);
    json_t *names = json_array();
    EACH (live, &session->lives) json_array_append_new(names, text_value((*live)->name));
    put(object, "live", names);
}

static weir_status free_name(const struct call *call, const char *wanted, bool any_empty_yields,
                             char name[NAME_SIZE])
{
    TRY(check_name(call->env, wanted));
    snprintf(name, NAME_SIZE, "%s", wanted);
    for (unsigned n = 2;; n++) {
        const struct seat *seat = seat_named(call->bench, name);
        if (!seat || (!seat->busy && session_is_empty(seat->session) &&
                      (any_empty_yields || seat->implicit)))
            return WEIR_OK;
        if (!option_on(&call->options, UNIQUE))
            return fail(call->env,
                        "there is a session %s already; `drop %s` first, or choose another name%s",
                        name, name, any_empty_yields ? " with as=" : "");
        int length = (int)strnlen(wanted, NAME_SIZE - 12);
        while ((wanted[length] & 0xc0) == 0x80) length--;
        snprintf(name, NAME_SIZE, "%.*s_%u", length, wanted, n);
    }
}

static weir_status admit(struct call *call, struct session **session, bool switches)
{
    struct seat *seat;
    TRY(seat_add(call->bench, session, &seat));
    if (switches) call->bench->current = seat;
    describe(call->result, seat->session);
    return WEIR_OK;
}

static weir_status run_new(struct call *call)
{
    OWNED(session_free) struct session *session = NULL;
    char name[NAME_SIZE];
    const struct session_settings settings = { call_option(call, SEED)
                                                   ? (uint64_t)call->options.value[SEED].number
                                                   : call->bench->settings.seed,
                                               !option_on(&call->options, TAPE),
                                               option_on(&call->options, SHARD) };
    TRY(free_name(call, call->argument[0], false, name));
    TRY(session_create(call->env, name, settings, &session));
    return admit(call, &session, true);
}

static weir_status run_use(struct call *call)
{
    struct seat *seat;
    TRY(seat_require(call->bench, call->argument[0], &seat));
    call->bench->current = seat;
    describe(call->result, seat->session);
    return WEIR_OK;
}

static weir_status run_drop(struct call *call)
{
    struct seat *seat;
    TRY(seat_require(call->bench, call->argument[0], &seat));
    TRY(seat_drop(call->bench, seat));
    PUT_TEXT(call->result, "name", call->argument[0]);
    PUT_TEXT(call->result, "current", call->bench->current->session->name);
    return WEIR_OK;
}

static weir_status run_sessions(struct call *call)
{
    json_t *list = json_array();
    EACH (seat, &call->bench->seats) {
        json_t *row = json_object();
        describe(row, (*seat)->session);
        json_array_append_new(list, row);
    }
    PUT_TEXT(call->result, "current", call->bench->current->session->name);
    put(call->result, "sessions", list);
    return WEIR_OK;
}

static weir_status run_fork(struct call *call)
{
    OWNED(session_free) struct session *copy = NULL;
    char name[NAME_SIZE];
    TRY(free_name(call, call->argument[0], false, name));
    TRY(session_fork(call->session, name, &copy));
    return admit(call, &copy, false);
}

static weir_status read_selection(const struct call *call, struct selection *selection)
{
    const struct options *options = &call->options;
    const char *component = call_option(call, COMPONENT), *around = call_option(call, AROUND);

    *selection = SELECT_ALL;
    selection->giant = option_on(options, GIANT);
    selection->hops = (uint32_t)options->value[HOPS].number;
    selection->simple = option_on(options, SIMPLE);
    selection->drops_lone = !option_on(options, LONE);

    if (component && selection->giant)
        return fail(call->env, "component= and giant=on each choose a component; give one of them");
    if (options->value[HOPS].given && !around)
        return fail(call->env, "hops= counts from a vertex; name it with around=");

    if (component) TRY(session_vertex(call->session, component, &selection->component));
    if (around) TRY(session_vertex(call->session, around, &selection->around));

    enum time_kind kind = session_time_kind(call->session);
    TRY(range_parse(call->env, "weights", options->value[WEIGHTS].text, NULL, &selection->weights));
    TRY(range_parse(call->env, "times", options->value[TIMES].text, &kind, &selection->times));
    if (kind == TIME_DATE && !session_time_kind(call->session))
        return fail(call->env, "this stream has no times, so times= takes positions; to give it "
                               "times, feed it with time=");
    return WEIR_OK;
}

static weir_status run_select(struct call *call)
{
    OWNED(session_free) struct session *part = NULL;
    struct selection selection;
    char name[NAME_SIZE];

    TRY(free_name(call, call->argument[0], false, name));
    TRY(read_selection(call, &selection));
    TRY(session_select(call->session, name, &selection, &part));

    PUT_TEXT(call->result, "from", call->session->name);
    return admit(call, &part, true);
}

static weir_status run_merge(struct call *call)
{
    struct seat *other = seat_named(call->bench, call->argument[0]);
    if (other != call->seat) TRY(seat_require(call->bench, call->argument[0], &other));
    const bool was_busy = other->busy;
    other->busy = true;
    const weir_status status = session_merge(call->session, other->session);
    other->busy = was_busy;
    TRY(status);
    describe(call->result, call->session);
    PUT_TEXT(call->result, "merged", other->session->name);
    /* The merge stands, even if there is no time or memory to describe it. */
    (void)put_summaries(call, call->session->lives.at, call->session->lives.count);
    return WEIR_OK;
}

static weir_status run_save(struct call *call)
{
    struct stat saved = { 0 };
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 });
    TRY(snapshot_save(call->session, path));
    (void)stat(path, &saved);
    PUT_TEXT(call->result, "name", call->session->name);
    PUT_TEXT(call->result, "file", path);
    PUT_NUMBER(call->result, "bytes", saved.st_size);
    return WEIR_OK;
}

static weir_status run_open(struct call *call)
{
    OWNED(session_free) struct session *session = NULL;
    char name[NAME_SIZE];
    TRY(snapshot_open(call->env,
                      resolve_path(call->bench, call->argument[0], true, (char[PATH_MAX]){ 0 }),
                      &session));
    TRY(free_name(call, call_option(call, AS) ? call_option(call, AS) : session->name, true, name));
    memcpy(session->name, name, strlen(name) + 1);
    return admit(call, &session, true);
}

static void show_session(struct page *page, const json_t *result)
{
    const json_t *live = json_object_get(result, "live");
    say_as(page, STRONG, "%s", text_at(result, "name"));
    say(page, ": ");
    say_graph_size(page, result);
    if (json_array_size(live)) say(page, "; live: ");
    say_labels(page, live, ", ", (double)json_array_size(live));
    say_line(page);
}

static void show_new(struct page *page, const json_t *result)
{
    say(page, "new session %s, seed %s\n", text_at(result, "name"),
        EXACT(number_at(result, "seed")));
}

static void show_select(struct page *page, const json_t *result)
{
    say(page, "new session %s, from %s: ", text_at(result, "name"), text_at(result, "from"));
    say_graph_size(page, result);
    say_line(page);
}

static void show_drop(struct page *page, const json_t *result)
{
    say(page, "dropped %s; now in %s\n", text_at(result, "name"), text_at(result, "current"));
}

static void show_merge(struct page *page, const json_t *result)
{
    say(page, "merged %s into %s: ", text_at(result, "merged"), text_at(result, "name"));
    say_graph_size(page, result);
    say_line(page);
    say_summaries(page, result);
}

static void show_sessions(struct page *page, const json_t *result)
{
    struct grid grid = { { .env = page->text.env }, .alignment = "llrrrrl" };
    size_t i, j;
    const json_t *row, *name;
    grid_titles(&grid, "|session|vertices|edges|position|seed|live");
    json_array_foreach (json_object_get(result, "sessions"), i, row) {
        OWNED(text_free) struct text live = { .env = page->text.env };
        const bool current = !strcmp(text_at(row, "name"), text_at(result, "current"));
        json_array_foreach (json_object_get(row, "live"), j, name)
            text_item(&live, ", ", text_of(name));
        grid_add(&grid, STRONG, "%s", current ? "*" : "");
        grid_add(&grid, current ? STRONG : PLAIN, "%s", text_at(row, "name"));
        grid_add(&grid, PLAIN, "%s", COUNT(number_at(row, "vertices")));
        grid_add(&grid, PLAIN, "%s", COUNT(number_at(row, "edges")));
        grid_add(&grid, PLAIN, "%s/%s", COUNT(number_at(row, "position")),
                 COUNT(number_at(row, "updates")));
        grid_add(&grid, PLAIN, "%s", EXACT(number_at(row, "seed")));
        grid_add(&grid, PLAIN, "%s", text_string(&live));
    }
    say_grid(page, &grid);
}

static void show_save(struct page *page, const json_t *result)
{
    say(page, "saved %s to %s (%s)\n", text_at(result, "name"), text_at(result, "file"),
        BYTES(number_at(result, "bytes")));
}

#define DESCRIBED "name seed vertices edges updates position live"

const struct command session_commands[] = {
    { .name = "new",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .flags = GLOBAL | GIVES_SESSION,
      .required = 1,
      .arguments = { ARG_OTHER },
      .options = new_options,
      .help = "Make a session and switch to it.",
      .example = "new club seed=7",
      .fields = "| " DESCRIBED,
      .run = run_new,
      .show = show_new },
    { .name = "use",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .flags = GLOBAL | GIVES_SESSION,
      .required = 1,
      .arguments = { ARG_SESSION },
      .help = "Switch to a session.",
      .example = "new club; use main",
      .fields = "| " DESCRIBED,
      .run = run_use,
      .show = show_session },
    { .name = "drop",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .flags = GLOBAL,
      .required = 1,
      .arguments = { ARG_SESSION },
      .help = "Discard a session. If it was the only one, an empty `main` takes its place.",
      .example = "new scratch; drop scratch",
      .fields = "| name current",
      .run = run_drop,
      .show = show_drop },
    { .name = "sessions",
      .usage = "",
      .group = GROUP_SESSIONS,
      .flags = GLOBAL | UNRECORDED,
      .help = "List the sessions.",
      .example = "new club; sessions",
      .fields = "| current sessions",
      .run = run_sessions,
      .show = show_sessions },
    { .name = "fork",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .flags = GIVES_SESSION,
      .required = 1,
      .arguments = { ARG_OTHER },
      .options = fork_options,
      .help = "Copy this session. You stay in the original.",
      .example = "gen cycle n=6; fork whatif; use whatif; del 1 2; dist 1 2",
      .fields = "| " DESCRIBED,
      .run = run_fork,
      .show = show_session },
    { .name = "select",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .flags = GIVES_SESSION,
      .required = 1,
      .arguments = { ARG_OTHER },
      .options = select_options,
      .help = "Make a session from a part of this graph, and switch to it. Deletions are netted "
              "out, so every insert-only algorithm runs there. The ranges apply first.",
      .example =
          "gen gnm n=50 m=80 weights=1..9 churn=20; select core weights=3.. giant=on; components",
      .fields = "vertices edges | name seed updates position live from",
      .run = run_select,
      .show = show_select },
    { .name = "merge",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .required = 1,
      .arguments = { ARG_SESSION },
      .help = "Add another session's stream and summaries to this one. Summaries of one name must "
              "have the same options, and "
              "sketches the same seed. One that only one session has reads the other's stream.",
      .example = "run sketch; add a b; add b c; new part shard=on; run sketch; del a b; use main; "
                 "merge part; components",
      .fields = "vertices edges | name seed updates position live merged summaries",
      .run = run_merge,
      .show = show_merge },
    { .name = "save",
      .usage = "FILE",
      .group = GROUP_SESSIONS,
      .required = 1,
      .arguments = { ARG_OUTPUT },
      .help = "Write the session to a snapshot. By convention its name ends in .wsnap. Files that "
              "were fed are kept by reference.",
      .example = "run forest; gen grid; save grid.wsnap",
      .fields = "| name file bytes",
      .run = run_save,
      .show = show_save },
    { .name = "open",
      .usage = "FILE",
      .group = GROUP_SESSIONS,
      .flags = GLOBAL | GIVES_SESSION,
      .required = 1,
      .arguments = { ARG_INPUT },
      .options = open_options,
      .help = "Open a snapshot and switch to it. A name in use is refused, unless that session is "
              "empty.",
      .example = "gen grid; save grid.wsnap; open grid.wsnap as=again",
      .fields = "| " DESCRIBED,
      .run = run_open,
      .show = show_session },
    { 0 }
};
