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
    return session_check_time_kind(call->session, kind);
}

/* A date alone is its first second. At the end of a range, people tend to mean the whole day. */
static void warn_of_cut_day(const struct call *call, double end)
{
    enum { DAY = 86400 };
    struct session *session = call->session;
    const char *range = call->options.value[TIMES].text;
    const char *dots = strstr(range, "..");

    const bool names_hour = strchr(dots ? dots : range, ':');
    if (session_time_kind(session) != TIME_DATE || names_hour || fmod(end, DAY) != 0) return;

    uint64_t taken, by_midnight;
    if (tape_position_at(&session->tape, end, &taken) != WEIR_OK) return;
    if (tape_position_at(&session->tape, nextafter(end + DAY, 0), &by_midnight) != WEIR_OK) return;
    if (MIN(by_midnight, session->cursor.position) <= taken) return;

    const uint64_t rest = MIN(by_midnight, session->cursor.position) - taken;
    warn(call->env,
         "times= ends as %s begins, and so leaves out %s update%s of that day; for the whole day, "
         "end it at %sT23:59:59",
         TIME_BRIEF(end, TIME_DATE), COUNT(rest), PLURAL(rest), TIME_BRIEF(end, TIME_DATE));
}

static weir_status run_select(struct call *call)
{
    OWNED(session_free) struct session *part = NULL;
    struct selection selection;
    char name[NAME_SIZE];

    TRY(find_free_name(call, call->argument[0], IMPLICIT_YIELDS, name));
    TRY(read_selection(call, &selection));
    TRY(session_select(call->session, name, &selection, &part));
    if (isfinite(selection.times.high)) warn_of_cut_day(call, selection.times.high);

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
