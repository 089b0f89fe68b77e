/* `components`: how many there are, and which one each vertex is in. */
#include <stdlib.h>

#include "query/connectivity/partition.h"
#include "query/solving.h"

enum { SIZES_SHOWN = 10 };

struct component {
    uint32_t size;
    uint32_t first; /* its earliest vertex, which settles ties whatever summary answers */
};

typedef VEC(struct component) component_list;

static int largest_first(const void *left, const void *right)
{
    const struct component *a = left, *b = right;
    if (a->size != b->size) return a->size > b->size ? -1 : 1;
    return a->first < b->first ? -1 : 1;
}

static void give_largest_sizes(struct answer *answer, const struct partition *partition)
{
    double sizes[SIZES_SHOWN + 1] = { 0 };

    /* A connected graph is answered without a look at its vertices. */
    if (partition->count == 1) sizes[0] = partition->largest;

    for (uint32_t i = 0; partition->count > 1 && i < partition_vertices(partition); i++) {
        const uint32_t x = partition_vertex(partition, i);
        /* Only a root has a negative link, and few are large enough, so this is easy to predict. */
        if (-partition->sets->link.at[x] <= sizes[SIZES_SHOWN - 1]) continue;

        const double size = sets_size(partition->sets, x);
        size_t place = SIZES_SHOWN;
        for (; place && sizes[place - 1] < size; place--) sizes[place] = sizes[place - 1];
        sizes[place] = size;
    }

    answer_numbers(answer, "sizes", sizes, MIN(partition->count, SIZES_SHOWN));
}

/* Lists the components in order, and chains the vertices of each through `next`. */
static weir_status gather(struct env *env, const struct partition *partition, uint32_t *next,
                          component_list *components)
{
    const struct union_find *sets = partition->sets;
    SCOPED(uint32_t *, last); /* by root: its latest vertex so far, plus one */
    TRY(ALLOC(env, last, sets->link.count));

    for (uint32_t x = 0; x < sets->link.count; x++) {
        if (!partition_has(partition, x)) continue;

        const uint32_t root = sets_peek(sets, x);
        if (last[root])
            next[last[root] - 1] = x;
        else
            TRY(VEC_PUSH(env, components, (struct component){ sets_size(sets, root), x }));
        last[root] = x + 1;
    }

    if (components->count)
        qsort(components->at, components->count, sizeof *components->at, largest_first);
    return WEIR_OK;
}

static weir_status send_rows(const struct asking *asking, const struct partition *partition)
{
    SCOPED(uint32_t *, next);
    SCOPED_VEC(component_list, components);

    TRY(ALLOC(asking->env, next, partition->sets->link.count));
    TRY(gather(asking->env, partition, next, &components));

    for (size_t number = 1; number <= components.count; number++) {
        const struct component component = components.at[number - 1];
        uint32_t vertex = component.first;

        for (uint32_t sent = 0; sent < component.size; sent++) {
            TRY(ANSWER_ROW(asking->answer, VERTEX_CELL(vertex), NUMBER_CELL(number),
                           NUMBER_CELL(component.size)));
            vertex = next[vertex];
        }
    }
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    struct partition partition;
    TRY(partition_of(asking, &partition));

    answer_exactly(answer, partition.count);
    answer_number(answer, "count", partition.count);
    answer_number(answer, "largest", partition.largest);
    give_largest_sizes(answer, &partition);

    return answer->rows ? send_rows(asking, &partition) : WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    const double count = answer_number_at(answer, "count");
    const double largest = answer_number_at(answer, "largest");

    text_printf(out, "%s component%s", COUNT(count), PLURAL(count));
    if (largest > 0)
        text_printf(out, "%s of %s %s", count > 1 ? ", the largest" : "", COUNT(largest),
                    VERTEX_NOUN(largest));
}

const struct query components_query = {
    .name = "components",
    .usage = "",
    .help = "Count the connected components. `sizes` has the ten largest. The table numbers them "
            "from 1, largest first, and has a row for each vertex.",
    .example = "add a b; add c d; add d e; components rows=all",
    .fields = "count largest | sizes[]",
    .value = "count",
    .noun = "count",
    .columns = "vertex component size",
    .plot = { PLOT_TALLY, .x = "size", .counted = "components", .per_member = true },
    .slack = slack_of_components,
    .starts = &forest_algorithm,
    .starts_after_deletions = &sketch_algorithm,
    .exactly = &forest_algorithm,
    .takes_windows = true,
    .need = NEED_COMPONENTS,
    .from_summary = solve,
    .explain = tell_components,
    .say = say,
};
