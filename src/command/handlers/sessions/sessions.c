/* Commands that make, choose, join and discard sessions. */
#include "command/handlers/sessions/admit.h"

enum { SEED = UNIQUE + 1, TAPE, SHARD };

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

static weir_status run_new(struct call *call)
{
    OWNED(session_free) struct session *session = NULL;
    const struct option_value *seed = &call->options.value[SEED];
    const struct session_settings settings = {
        .seed = seed->given ? (uint64_t)seed->number : call->bench->settings.seed,
        .tapeless = !option_on(&call->options, TAPE),
        .shard = option_on(&call->options, SHARD),
    };
    char name[NAME_SIZE];

    TRY(find_free_name(call, call->argument[0], IMPLICIT_YIELDS, name));
    TRY(session_create(call->env, name, settings, &session));
    return admit_session(call, &session, SWITCH);
}

static weir_status run_use(struct call *call)
{
    struct seat *seat;
    TRY(seat_require(call->bench, call->argument[0], &seat));

    call->bench->current = seat;
    describe_session(call->result, seat->session);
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
        describe_session(row, (*seat)->session);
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

    TRY(find_free_name(call, call->argument[0], IMPLICIT_YIELDS, name));
    TRY(session_fork(call->session, name, &copy));
    return admit_session(call, &copy, STAY);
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

    describe_session(call->result, call->session);
    PUT_TEXT(call->result, "merged", other->session->name);

    /* The merge stands, even if there is no time or memory to describe it. */
    (void)put_summaries(call, call->session->lives.at, call->session->lives.count);
    return WEIR_OK;
}

static void show_new(struct page *page, const json_t *result)
{
    say(page, "new session %s, seed %s\n", text_at(result, "name"),
        EXACT(number_at(result, "seed")));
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

static void add_session_row(struct grid *grid, const json_t *row, bool is_current, struct env *env)
{
    OWNED(text_free) struct text live = { .env = env };
    const json_t *name;
    size_t i;

    json_array_foreach (json_object_get(row, "live"), i, name)
        text_item(&live, ", ", text_of(name));

    grid_add(grid, STRONG, "%s", is_current ? "*" : "");
    grid_add(grid, is_current ? STRONG : PLAIN, "%s", text_at(row, "name"));
    grid_add(grid, PLAIN, "%s", COUNT(number_at(row, "vertices")));
    grid_add(grid, PLAIN, "%s", COUNT(number_at(row, "edges")));
    grid_add(grid, PLAIN, "%s/%s", COUNT(number_at(row, "position")),
             COUNT(number_at(row, "updates")));
    grid_add(grid, PLAIN, "%s", EXACT(number_at(row, "seed")));
    grid_add(grid, PLAIN, "%s", text_string(&live));
}

static void show_sessions(struct page *page, const json_t *result)
{
    struct grid grid = { { .env = page->text.env }, .alignment = "llrrrrl" };
    const char *current = text_at(result, "current");
    const json_t *row;
    size_t i;

    grid_titles(&grid, "|session|vertices|edges|position|seed|live");
    json_array_foreach (json_object_get(result, "sessions"), i, row)
        add_session_row(&grid, row, text_at_is(row, "name", current), page->text.env);
    say_grid(page, &grid);
}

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
      .fields = "| " SESSION_FIELDS,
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
      .fields = "| " SESSION_FIELDS,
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
      .fields = "| " SESSION_FIELDS,
      .run = run_fork,
      .show = show_session },
    { .name = "merge",
      .usage = "NAME",
      .group = GROUP_SESSIONS,
      .required = 1,
      .arguments = { ARG_SESSION },
      .help = "Add another session's stream and summaries to this one. Summaries of one name must "
              "have the same options, and sketches the same seed. One that only one session has "
              "reads the other's stream.",
      .example = "run sketch; add a b; add b c; new part shard=on; run sketch; del a b; use main; "
                 "merge part; components",
      .fields = "vertices edges | name seed updates position live merged summaries",
      .run = run_merge,
      .show = show_merge },
    { 0 }
};
