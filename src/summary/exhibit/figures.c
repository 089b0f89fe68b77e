/* Figures of a summary's edges. */
#include "summary/exhibit/figures.h"

#include "graph/strength.h"

weir_status summary_inspect(struct summary *self, const struct focus *focus,
                            struct exhibit *exhibit)
{
    TRY(summary_settle(self));

    if (self->algorithm->inspect)
        TRY(self->algorithm->inspect(self, focus, exhibit));
    else
        TRY(exhibit_edges(self, focus, exhibit));
    return exhibit->texts.status;
}

/* One row of edges, which is cut short if it grows too long. */
struct edge_row {
    const struct summary *summary;
    const struct focus *focus;
    struct exhibit *exhibit;
    bool with_weights;
    size_t count;
};

static void row_add(struct edge_row *row, struct edge edge)
{
    const struct focus *focus = row->focus;
    const struct edge *update = focus->update;
    const bool is_new = update && pair_key(update->u, update->v) == pair_key(edge.u, edge.v);

    if (focus->vertices.count && !is_in_focus(focus, edge.u) && !is_in_focus(focus, edge.v)) return;
    row->count++;
    if (row->count > focus->most) return;

    FIGURE_CELL(row->exhibit, is_new ? TONE_LIT : TONE_PLAIN, "%s-%s", NAME(row->summary, edge.u),
                NAME(row->summary, edge.v));
    if (row->with_weights && edge.weight != 1) FIGURE_UNDER(row->exhibit, "%s", ROUGH(edge.weight));
}

static void row_end(struct edge_row *row)
{
    if (!row->count) FIGURE_CELL(row->exhibit, TONE_FAINT, "none");
    if (row->count > row->focus->most)
        FIGURE_CELL(row->exhibit, TONE_FAINT, "and %s more", COUNT(row->count - row->focus->most));
    row->count = 0;
}

weir_status exhibit_edges(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    struct edge_row row = { self, focus, exhibit, .with_weights = true };
    const edge_list *edges;
    TRY(view_edges(self, NEED_ALL, &edges));

    FIGURE(exhibit, FIGURE_LISTS, "It holds %s edge%s", COUNT(edges->count), PLURAL(edges->count));
    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", "");
    EACH (edge, edges) row_add(&row, *edge);
    row_end(&row);
    return WEIR_OK;
}

weir_status forest_numbers(struct env *env, const edge_list *edges, uint32_t vertices,
                           id_list *numbers)
{
    OWNED(sets_free) struct union_find forest = { 0 };
    size_t placed = 0;

    numbers->count = 0;
    TRY(VEC_EXTEND(env, numbers, edges->count));

    for (uint32_t number = 0; placed < edges->count; number++) {
        TRY(check_interrupt(env));
        TRY(sets_reset(env, &forest, vertices));

        for (size_t i = 0; i < edges->count; i++) {
            if (numbers->at[i] < number) continue;

            const bool fits = sets_unite(&forest, edges->at[i].u, edges->at[i].v);
            numbers->at[i] += !fits;
            placed += fits;
        }
    }
    return WEIR_OK;
}

weir_status exhibit_forests(struct summary *self, const struct focus *focus,
                            struct exhibit *exhibit)
{
    const uint32_t forests = summary_promise(self).forests;
    struct edge_row row = { self, focus, exhibit };
    SCOPED_VEC(id_list, numbers);
    const edge_list *edges;

    TRY(view_edges(self, NEED_ALL, &edges));
    TRY(forest_numbers(self->env, edges, self->vertices, &numbers));

    FIGURE(exhibit, FIGURE_LISTS, "The edges of each forest");
    if (forests > focus->columns)
        FIGURE_NOTE(exhibit, "These are the first %s of %s.", COUNT(focus->columns),
                    COUNT(forests));

    for (uint32_t forest = 0; forest < MIN(forests, focus->columns); forest++) {
        FIGURE_ROW(exhibit, TONE_PLAIN, "forest %u", forest + 1);
        for (size_t i = 0; i < edges->count; i++)
            if (numbers.at[i] == forest) row_add(&row, edges->at[i]);
        row_end(&row);
    }
    return WEIR_OK;
}

/* A row for each weight of the sorted edges, as far as the focus allows. Weights that read the same
 * share one. With `components`, the head also counts those that a forest has left. */
static void add_rows_by_weight(struct edge_row *row, const edge_list *sorted, bool components)
{
    const size_t most_rows = MAX(row->focus->most / 4, 1);
    size_t first = 0;

    for (size_t rows = 0; first < sorted->count && rows < most_rows; rows++) {
        const char *weight = ROUGH(sorted->at[first].weight);
        size_t end = first + 1;
        while (end < sorted->count && (sorted->at[end].weight == sorted->at[end - 1].weight ||
                                       !strcmp(ROUGH(sorted->at[end].weight), weight)))
            end++;

        if (components)
            FIGURE_ROW(row->exhibit, TONE_PLAIN, "weight %s, leaving %s", weight,
                       COUNT(row->summary->vertices - end));
        else
            FIGURE_ROW(row->exhibit, TONE_PLAIN, "weight %s", weight);

        for (; first < end; first++) row_add(row, sorted->at[first]);
        row_end(row);
    }

    if (first == sorted->count) return;
    FIGURE_ROW(row->exhibit, TONE_PLAIN, "heavier");
    for (; first < sorted->count; first++) row_add(row, sorted->at[first]);
    row_end(row);
}

weir_status exhibit_kruskal(struct summary *self, const struct focus *focus,
                            struct exhibit *exhibit)
{
    struct edge_row row = { self, focus, exhibit };
    const edge_list *forest;
    TRY(view_lightest_forest(self, &forest));

    FIGURE(exhibit, FIGURE_LISTS, "The forest weighs %s", ROUNDED(edges_weight(forest)));
    FIGURE_NOTE(exhibit, "Each edge leaves one component fewer, from %s.", COUNT(self->vertices));
    add_rows_by_weight(&row, forest, true);
    return WEIR_OK;
}

/* A cell for each set of two vertices or more. */
static weir_status add_sets(const struct summary *self, const struct union_find *sets,
                            const struct focus *focus, struct exhibit *exhibit)
{
    SCOPED_VEC(id_list, members);
    OWNED(text_free) struct text labels = { .env = self->env };
    size_t count = 0;

    for (uint32_t root = 0; root < self->vertices; root++) {
        if (sets_peek(sets, root) != root || sets_size(sets, root) == 1) continue;
        count++;
        if (count > focus->most) continue;

        members.count = 0;
        for (uint32_t x = 0; x < self->vertices; x++)
            if (sets_peek(sets, x) == root) TRY(VEC_PUSH(self->env, &members, x));

        text_clear(&labels);
        text_add_labels(&labels, self->names, &members, ", ");
        FIGURE_CELL(exhibit, TONE_PLAIN, "{%s}", text_string(&labels));
    }

    if (!count) FIGURE_CELL(exhibit, TONE_FAINT, "none");
    if (count > focus->most)
        FIGURE_CELL(exhibit, TONE_FAINT, "and %s more", COUNT(count - focus->most));
    return labels.status;
}

static weir_status add_strong_sets(struct summary *self, double rho, const struct focus *focus,
                                   struct exhibit *exhibit)
{
    const double JUST_ABOVE = 1 + 1e-9;
    OWNED(sets_free) struct union_find stronger = { 0 };
    const struct graph *graph;
    TRY(view_graph(self, NEED_ALL, &graph));

    FIGURE(exhibit, FIGURE_LISTS, "Strong components of the kept edges");
    FIGURE_NOTE(exhibit,
                "Every cut inside such a set is that heavy, so its edges can stand in for one "
                "another. An edge of weight 1 is sampled once its strength is above ρ = %s.",
                ROUGH(rho));

    for (uint32_t doublings = 0; doublings < focus->columns; doublings++) {
        const double strength = ldexp(rho, (int)doublings);
        struct union_find *sets = doublings ? &stronger : &exhibit->groups;
        if (!isfinite(strength * JUST_ABOVE)) break;

        TRY(strong_components(self->env, graph, strength * JUST_ABOVE, sets));
        exhibit->groups_are = "strong component";
        if (doublings && sets->largest <= 1) break;

        FIGURE_ROW(exhibit, TONE_PLAIN, "above %s", ROUGH(strength));
        TRY(add_sets(self, sets, focus, exhibit));
    }
    return WEIR_OK;
}

weir_status exhibit_strengths(struct summary *self, double rho, const struct focus *focus,
                              struct exhibit *exhibit)
{
    struct focus fewer = *focus;
    struct edge_row row = { self, &fewer, exhibit };
    SCOPED_VEC(edge_list, sorted);
    const edge_list *edges;

    TRY(add_strong_sets(self, rho, focus, exhibit));
    TRY(view_edges(self, NEED_ALL, &edges));
    TRY(VEC_APPEND(self->env, &sorted, edges->at, edges->count));
    TRY(edges_sort_by_weight(self->env, &sorted));

    fewer.most = MAX(focus->most / 2, 1);
    FIGURE(exhibit, FIGURE_LISTS, "The %s kept edge%s, by new weight", COUNT(sorted.count),
           PLURAL(sorted.count));
    add_rows_by_weight(&row, &sorted, false);
    return WEIR_OK;
}
