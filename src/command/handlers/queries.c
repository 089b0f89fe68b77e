/* Queries: from words to a question, and from its answer to result fields. */
#include "command/handlers/query_text.h"
#include "command/output.h"
#include "query/query.h"

enum { USING, EPS };

#define USING_OPTION                                                                             \
    {                                                                                            \
        "using", OPTION_TEXT, NULL, "the summary that answers, an algorithm to start, or `pass`" \
    }

static const struct option query_options[] = { [USING] = USING_OPTION, { 0 } };
static const struct option estimate_options[] = {
    [USING] = USING_OPTION,
    [EPS] = { "eps", OPTION_NUMBER, "0.1",
              "the error: eps × n components, or a factor 1 ± eps of the weight", NULL, 0, 1,
              true },
    { 0 }
};

static weir_status put_side(const struct call *call, const char *key, const char *size_key,
                            const id_list *vertices)
{
    PUT_NUMBER(call->result, size_key, vertices->count);
    return put_labels(call, key, vertices);
}

static weir_status put_fields(const struct call *call, const struct question *question,
                              const struct answer *answer)
{
    json_t *result = call->result;
    switch (question->query) {
    case QUERY_COMPONENTS:
        PUT_NUMBER(result, "count", answer->value);
        PUT_NUMBER(result, "largest", answer->detail);
        break;
    case QUERY_COMPONENT: return put_side(call, "members", "size", &answer->vertices);
    case QUERY_CONNECTED: PUT_FLAG(result, "connected", answer->value != 0); break;
    case QUERY_BIPARTITE:
        PUT_FLAG(result, "bipartite", answer->value != 0);
        return answer->value != 0 ? WEIR_OK
                                  : put_side(call, "odd_cycle", "cycle_size", &answer->vertices);
    case QUERY_KCONNECTED:
        PUT_NUMBER(result, "k", question->number);
        PUT_FLAG(result, "holds", answer->value != 0);
        if (answer->value != 0) break;
        PUT_NUMBER(result, "value", answer->detail);
        return put_side(call, "side", "side_size", &answer->vertices);
    case QUERY_DIST:
        PUT_FLAG(result, "reachable", isfinite(answer->value));
        if (!isfinite(answer->value)) break;
        PUT_NUMBER(result, "distance", answer->value);
        return put_side(call, "path", "path_size", &answer->vertices);
    case QUERY_CUT: PUT_NUMBER(result, "value", answer->value); break;
    case QUERY_MINCUT:
        PUT_NUMBER(result, "value", answer->value);
        return put_side(call, "side", "side_size", &answer->vertices);
    case QUERY_STRENGTH: PUT_NUMBER(result, "strength", answer->value); break;
    case QUERY_MST:
        PUT_NUMBER(result, "weight", answer->value);
        PUT_NUMBER(result, "trees", answer->detail);
        break;
    case QUERY_SAMPLE:
        PUT_FLAG(result, "empty", !answer->edges.count);
        PUT_NUMBER(result, "count", answer->edges.count);
        return put_edge_list(call, "edges", &answer->edges);
    default:
        PUT_TEXT(result, "of", call->argument[0]);
        PUT_NUMBER(result, "value", answer->value);
        PUT_NUMBER(result, "probes", answer->detail);
    }
    return WEIR_OK;
}

static void put_trust(const struct call *call, const struct answer *answer, bool numeric)
{
    PUT_TEXT(call->result, "using", answer_using(answer));
    PUT_TEXT(call->result, "guarantee", guarantee_name(answer->guarantee));
    if (numeric && answer->guarantee != WEIR_EXACT && isfinite(answer->value)) {
        PUT_NUMBER(call->result, "low", answer->low);
        PUT_NUMBER(call->result, "high", answer->high);
    }
    PUT_NUMBER(call->result, "passes", answer->passes);
    if (answer->terms[0]) PUT_TEXT(call->result, "terms", answer->terms);
    if (answer->note[0]) PUT_TEXT(call->result, "note", answer->note);
    if (answer->note[0]) output_note(call->bench, "%s", answer->note);
}

static void tell_of_start(const struct call *call, const struct answer *answer)
{
    OWNED(text_free) struct text chosen = { .env = call->env };
    const struct session *session = call->session;
    bool after_stale = false;
    EACH (live, &session->lives) after_stale |= is_stale(session, *live);
    text_printf(&chosen, "%s", answer->live->algorithm->name);
    options_describe(&answer->live->options, false, &chosen);
    PUT_TEXT(call->result, "started", answer->live->name);
    output_note(call->bench, "started `%s`%s%s", text_string(&chosen),
                answer->passes ? " in one pass" : "",
                after_stale && !call_option(call, USING)
                    ? ", as it can follow deletions and the stale summaries cannot"
                    : "");
}

static void remember_for_drawing(const struct call *call, struct question *question,
                                 struct answer *answer)
{
    const enum query query = question->query;
    if (query < QUERY_BIPARTITE || query > QUERY_MINCUT) return;
    SWAP(call->seat->mark.vertices,
         *(query == QUERY_CUT ? &question->vertices : &answer->vertices));
    call->seat->mark.kind = query == QUERY_DIST        ? MARK_PATH
                            : query == QUERY_BIPARTITE ? MARK_CYCLE
                                                       : MARK_CUT;
    call->seat->mark.position = call->session->cursor.position;
}

static weir_status ask(struct call *call, struct observer *observer)
{
    OWNED(question_free) struct question question = { 0 };
    OWNED(answer_free) struct answer answer = { 0 };
    TRY(question_parse(call->session, call->command->name, call->argument, call->count, &question));
    question.using = call_option(call, USING);
    question.extra_algorithms = call->bench->algorithms.at;
    question.observer = observer;
    if (call->command->options == estimate_options) question.eps = call->options.value[EPS].number;
    TRY(session_ask(call->session, &question, &answer));
    const weir_status status = put_fields(call, &question, &answer);
    if (status != WEIR_OK) call->session->passes -= answer.passes;
    if (status != WEIR_OK && answer.started) session_stop(call->session, answer.live);
    TRY(status);
    if (answer.started) tell_of_start(call, &answer);
    const enum query query = question.query;
    put_trust(call, &answer,
              query != QUERY_CONNECTED && query != QUERY_BIPARTITE && query != QUERY_KCONNECTED &&
                  query != QUERY_SAMPLE);
    remember_for_drawing(call, &question, &answer);
    return WEIR_OK;
}

static weir_status run_query(struct call *call)
{
    return ask(call, NULL);
}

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
    json_array_append_new(
        working->steps,
        json_pack("{ssso}", "action", observer->sated ? "more" : action, "reason",
                  text_value(observer->sated ? "... and so on; `set items` shows more" : reason)));
}

static weir_status run_explain(struct call *call)
{
    enum { STEPS_PER_ITEM = 4, MOST_STEPS = 100000 };
    OWNED(json_release) json_t *steps = json_array();
    struct working working = { { hear, false },
                               steps,
                               call->whole_lists ? MOST_STEPS
                                                 : STEPS_PER_ITEM * call->bench->settings.items };
    struct call inner = *call;
    inner.command = call->words->key ? NULL : command_named(call->bench, call->argument[0]);
    if (!inner.command || inner.command->run != run_query)
        return fail(call->env,
                    "`%.60s` is no query to explain; try `explain components`, or `step` to see "
                    "updates explained",
                    call->argument[0]);
    inner.words++;
    inner.word_count--;
    inner.count = 0;
    inner.argument = NULL;
    weir_status status = call_parse(&inner);
    if (status == WEIR_OK) status = ask(&inner, &working.observer);
    mem_free(inner.argument);
    PUT_TEXT(call->result, "query", inner.command->name);
    put(call->result, "working", json_incref(steps));
    return status;
}

static void show_explain(struct page *page, const json_t *result)
{
    size_t i;
    const json_t *step;
    json_array_foreach (json_object_get(result, "working"), i, step) {
        say(page, "  ");
        say_wrapped(page, 2, text_at(step, "reason"));
    }
    for (const struct command *command = query_commands; command->name; command++)
        if (!strcmp(command->name, text_at(result, "query"))) command->show(page, result);
}

static weir_status start_for_listing(const struct call *call, const char *name)
{
    OWNED(lives_free) live_list starting = { 0 };
    const struct algorithm *algorithm = algorithm_named(call->bench->algorithms.at, name);
    if (!algorithm) return WEIR_OK;
    TRY(VEC_PUSH(call->env, &starting, NULL));
    TRY(live_create(call->env, name, algorithm, NULL, starting.at));
    TRY(session_run(call->session, &starting));
    output_note(call->bench, "started `%s`", name);
    return WEIR_OK;
}

static weir_status run_edges(struct call *call)
{
    OWNED(live_free) struct live *own = NULL;
    struct session *session = call->session;
    struct live *live = NULL;
    const edge_list *edges;
    const char *name = call->count ? call->argument[0] : call_option(call, USING);
    if (!name && session->lives.count == 1 && !is_stale(session, session->lives.at[0]))
        name = session->lives.at[0]->name;
    if (name && !strcmp(name, "pass")) name = NULL;
    if (name && !call->count && !session_find(session, name)) TRY(start_for_listing(call, name));
    TRY(name ? session_require_fresh(session, name, &live) : session_graph(session, &own, &live));
    TRY(view_edges(live->summary, NEED_ALL, &edges));
    PUT_TEXT(call->result, "using", own ? "pass" : live->name);
    PUT_TEXT(call->result, "guarantee", guarantee_name(summary_promise(live->summary).trust));
    PUT_NUMBER(call->result, "count", edges->count);
    return put_edge_list(call, "edges", edges);
}

#define QUERY(fewest, ...)                                                    \
    .group = GROUP_QUERIES, .required = fewest, .arguments = { __VA_ARGS__ }, \
    .options = query_options, .run = run_query
#define TRUST "using guarantee passes"

const struct command query_commands[] = {
    { .name = "components",
      .usage = "",
      QUERY(0, ARG_NONE),
      .help = "Count the connected components.",
      .example = "add a b; add c d; components",
      .fields = "count largest | " TRUST,
      .show = show_components },
    { .name = "component",
      .usage = "V",
      QUERY(1, ARG_VERTEX),
      .help = "List the component of a vertex.",
      .example = "add a b; add c d; component a",
      .fields = "size | members " TRUST,
      .show = show_component },
    { .name = "connected",
      .usage = "U V",
      QUERY(2, ARG_VERTEX, ARG_VERTEX),
      .help = "Say whether a path joins two vertices.",
      .example = "add a b; add c d; connected a d",
      .fields = "connected | " TRUST,
      .show = show_connected },
    { .name = "bipartite",
      .usage = "",
      QUERY(0, ARG_NONE),
      .help = "Say whether two colours do, or show an odd cycle.",
      .example = "gen petersen; bipartite",
      .fields = "bipartite | odd_cycle cycle_size " TRUST,
      .show = show_bipartite },
    { .name = "kconnected",
      .usage = "K",
      QUERY(1, ARG_OTHER),
      .help = "Say whether every cut has K edges or more. If not, show one that has fewer. Weights "
              "do not count.",
      .example = "gen petersen; kconnected 3; kconnected 4",
      .fields = "holds value | k side side_size " TRUST,
      .show = show_kconnected },
    { .name = "dist",
      .usage = "U V",
      QUERY(2, ARG_VERTEX, ARG_VERTEX),
      .help = "Find the distance and a path, with weights as lengths.",
      .example = "feed samples/karate.txt; dist 1 34; dist 1 34 using=pass",
      .fields = "reachable distance | path path_size low high " TRUST,
      .show = show_dist },
    { .name = "cut",
      .usage = "V...",
      .group = GROUP_QUERIES,
      .flags = REPEATS,
      .required = 1,
      .arguments = { ARG_VERTEX },
      .options = query_options,
      .run = run_query,
      .help = "Weigh the edges that leave these vertices.",
      .example = "feed samples/karate.txt; cut 1 2 3",
      .fields = "value | low high " TRUST,
      .show = show_cut },
    { .name = "mincut",
      .usage = "[S T]",
      QUERY(0, ARG_VERTEX, ARG_VERTEX),
      .help = "Find the lightest cut, or the lightest between S and T. `side` is the smaller side, "
              "or that of S.",
      .example = "feed samples/karate.txt; mincut; mincut 1 34",
      .fields = "value | side side_size low high " TRUST,
      .show = show_mincut },
    { .name = "strength",
      .usage = "U V",
      QUERY(2, ARG_VERTEX, ARG_VERTEX),
      .help = "Find the exact strength of an edge. That is the largest k for which some vertex set "
              "holds the edge and has no cut below k.",
      .example = "gen barbell n=10; strength 1 2; strength 5 6",
      .fields = "strength | " TRUST,
      .show = show_strength },
    { .name = "mst",
      .usage = "",
      QUERY(0, ARG_NONE),
      .help = "Weigh the minimum spanning forest.",
      .example = "feed samples/rail.csv; mst",
      .fields = "weight trees | low high " TRUST,
      .show = show_mst },
    { .name = "sample",
      .usage = "[N]",
      QUERY(0, ARG_OTHER),
      .help = "Draw N edges at random. The draws are independent, and uniform over the distinct "
              "edges present. Asking again gives the same draws. An empty "
              "graph gives none, and a sampler that fails is an error.",
      .example = "gen gnm churn=100; sample 3",
      .fields = "empty count edges | " TRUST,
      .show = show_sample },
    { .name = "estimate",
      .usage = "components|mst",
      .group = GROUP_QUERIES,
      .required = 1,
      .arguments = { ARG_WORD },
      .words = "components mst",
      .options = estimate_options,
      .run = run_query,
      .help = "Estimate by probing a few adjacency lists of `exact`. For `mst` the graph must be "
              "connected, with whole weights from 1 up.",
      .example = "gen gnm n=100000 m=60000; estimate components eps=0.1",
      .fields = "value probes | of low high " TRUST,
      .show = show_estimate },
    { .name = "edges",
      .usage = "[NAME]",
      .group = GROUP_QUERIES,
      .arguments = { ARG_SUMMARY },
      .options = query_options,
      .run = run_edges,
      .help = "List the edges that a summary holds or recovers. Without a name it lists those of "
              "the only summary, or else those of the graph.",
      .example = "run forest; gen complete n=4; edges forest",
      .fields = "count | edges using guarantee",
      .show = show_edges },
    { .name = "explain",
      .usage = "QUERY...",
      .group = GROUP_SHOWING,
      .flags = OWN_OPTIONS | REPEATS,
      .required = 1,
      .arguments = { ARG_QUERY },
      .run = run_explain,
      .help = "Answer a query, and show the working. The result has the query's own fields too.",
      .example = "run sketch; gen cycle n=6; del 1 2; del 4 5; explain components",
      .fields = "count connected distance value weight | query working",
      .show = show_explain },
    { 0 }
};
