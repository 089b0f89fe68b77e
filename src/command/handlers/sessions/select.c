/* The `select` command. */
#include "session/select.h"

#include "command/handlers/sessions/admit.h"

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

    TRY(find_free_name(call, call->argument[0], IMPLICIT_YIELDS, name));
    TRY(read_selection(call, &selection));
    TRY(session_select(call->session, name, &selection, &part));

    PUT_TEXT(call->result, "from", call->session->name);
    return admit_session(call, &part, SWITCH);
}

static void show_select(struct page *page, const json_t *result)
{
    say(page, "new session %s, from %s: ", text_at(result, "name"), text_at(result, "from"));
    say_graph_size(page, result);
    say_line(page);
}

const struct command select_commands[] = {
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
    { 0 }
};
