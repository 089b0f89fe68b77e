/* `describe`: what one pass can tell of a graph that is new to the user. */
#include "graph/ids.h"
#include "passes/census.h"
#include "query/solving.h"

enum { HUBS_SHOWN = 5 };

static void give_hubs(struct answer *answer, const id_list *order, const double *degree)
{
    double degrees[HUBS_SHOWN];
    id_list hubs = { order->at };
    for (; hubs.count < MIN(order->count, HUBS_SHOWN); hubs.count++) {
        degrees[hubs.count] = degree[order->at[hubs.count]];
        if (degrees[hubs.count] == 0) break;
    }

    answer_vertices(answer, "hubs", &hubs);
    answer_numbers(answer, "hub_degrees", degrees, hubs.count);
    answer_mark(answer, MARK_SUBGRAPH, "the hubs", &hubs, NULL);
}

/* `order` has the vertices by falling degree. */
static void give_degrees(struct answer *answer, const id_list *order, const double *degree)
{
    const size_t n = order->count;
    size_t lone = 0;
    while (lone < n && degree[order->at[n - 1 - lone]] == 0) lone++;
    answer_number(answer, "lone", (double)lone);

    const double middle = n ? degree[order->at[n / 2]] + degree[order->at[(n - 1) / 2]] : 0;
    answer_number(answer, "min_degree", n ? degree[order->at[n - 1]] : 0);
    answer_number(answer, "median_degree", middle / 2);
    answer_number(answer, "max_degree", n ? degree[order->at[0]] : 0);
    give_hubs(answer, order, degree);
}

static void give_times(struct answer *answer, const struct session *session)
{
    const enum time_kind kind = session_time_kind(session);
    if (kind == TIME_NONE || !session->cursor.position) return;

    const double last = is_paused(session) ? session->cursor.time : tape_latest(&session->tape);
    (kind == TIME_DATE ? answer_date : answer_number)(answer, "min_time",
                                                      tape_earliest(&session->tape));
    (kind == TIME_DATE ? answer_date : answer_number)(answer, "max_time", last);
}

static weir_status send_distribution(const struct answer *answer, const id_list *order,
                                     const double *degree)
{
    for (size_t end = order->count, start = end; end; end = start) {
        const double value = degree[order->at[end - 1]];
        while (start && degree[order->at[start - 1]] == value) start--;
        TRY(ANSWER_ROW(answer, NUMBER_CELL(value), NUMBER_CELL(end - start)));
    }
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(census_free) struct census census = { 0 };
    TRY(open_edges(asking, &source));
    TRY(census_take(&census, &source, COUNT_EDGES | COUNT_COMPONENTS, NULL, NULL));

    answer_exactly(answer, (double)source.edges);
    answer_number(answer, "vertices", source.vertices);
    answer_number(answer, "edges", (double)source.edges);
    answer_number(answer, "components", census.components.sets);
    answer_number(answer, "largest", census.components.largest);
    sets_free(&census.components);

    SCOPED_VEC(id_list, order);
    TRY(ids_count_up(asking->env, &order, source.vertices));
    TRY(ids_sort(asking->env, &order, census.degree, FALLING));
    give_degrees(answer, &order, census.degree);

    if (source.edges) {
        answer_number(answer, "min_weight", census.lightest);
        answer_number(answer, "max_weight", census.heaviest);
    }
    give_times(answer, asking->session);
    return send_distribution(answer, &order, census.degree);
}

static void say_components(const struct answer *answer, struct text *out)
{
    const double components = answer_number_at(answer, "components");
    const double largest = answer_number_at(answer, "largest");
    const double lone = answer_number_at(answer, "lone");

    if (components == 1)
        text_printf(out, "\nconnected");
    else
        text_printf(out, "\n%s components, the largest of %s %s", COUNT(components), COUNT(largest),
                    VERTEX_NOUN(largest));
    if (lone > 0) text_printf(out, "; %s %s with no edge", COUNT(lone), VERTEX_NOUN(lone));
}

static void say_degrees(const struct answer *answer, struct text *out)
{
    const double least = answer_number_at(answer, "min_degree");
    const double most = answer_number_at(answer, "max_degree");

    if (least == most) {
        text_printf(out, "\nevery degree is %s", COUNT(most));
        return;
    }
    text_printf(out, "\ndegrees from %s to %s, with median %s", COUNT(least), COUNT(most),
                COUNT(answer_number_at(answer, "median_degree")));

    const struct field *hubs = answer_field(answer, "hubs");
    const struct field *degrees = answer_field(answer, "hub_degrees");
    for (size_t i = 0; hubs && degrees && i < MIN(hubs->vertices.count, degrees->numbers.count);
         i++)
        text_printf(out, "%s %s (%s)",
                    i ? "," : "\nhubs:", LABEL(answer->names, hubs->vertices.at[i]),
                    COUNT(degrees->numbers.at[i]));
}

static void say_ranges(const struct answer *answer, struct text *out)
{
    const double lightest = answer_number_at(answer, "min_weight");
    const double heaviest = answer_number_at(answer, "max_weight");
    if (lightest < heaviest)
        text_printf(out, "\nweights from %s to %s", ROUNDED(lightest), ROUNDED(heaviest));
    else if (answer_field(answer, "min_weight") && lightest != 1)
        text_printf(out, "\nevery weight is %s", ROUNDED(lightest));

    const struct field *first = answer_field(answer, "min_time");
    if (!first) return;
    const enum time_kind kind = first->kind == VALUE_DATE ? TIME_DATE : TIME_NUMBER;
    text_printf(out, "\ntimes from %s to %s", TIME_BRIEF(first->number, kind),
                TIME_BRIEF(answer_number_at(answer, "max_time"), kind));
}

static void say(const struct answer *answer, struct text *out)
{
    const double vertices = answer_number_at(answer, "vertices");
    const double edges = answer_number_at(answer, "edges");

    text_printf(out, "%s %s and %s edge%s", COUNT(vertices), VERTEX_NOUN(vertices), COUNT(edges),
                PLURAL(edges));
    if (vertices == 0) return;

    say_components(answer, out);
    say_degrees(answer, out);
    say_ranges(answer, out);
}

const struct query describe_query = {
    .name = "describe",
    .usage = "",
    .help = "Give a first look at the graph. That is its size, components, degrees and hubs, the "
            "range of its weights, and the times of its first and last update. The table says how "
            "many vertices have each degree.",
    .example = "feed samples/karate.txt; describe",
    .fields = "vertices edges components largest lone min_degree median_degree max_degree | hubs[] "
              "hub_degrees[] min_weight max_weight min_time max_time",
    .value = "edges",
    .columns = "degree vertices",
    .rows_unasked = true,
    .plot = { PLOT_COUNTS, .x = "degree", .y = "vertices", .counted = "vertices" },
    .exact_only = true,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
