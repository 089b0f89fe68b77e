/* Choosing what to show of a bank.
 *
 * A focus speaks of vertices, and a bank of nodes. In a plain sketch the two are the same. A double
 * cover has two nodes for each vertex, and a class of weights has nodes only for the vertices that
 * its edges touch. So the focus is first put into the bank's terms, as a cast. */
#include <stdio.h>
#include <stdlib.h>

#include "summary/sketch/bank_exhibit.h"
#include "summary/sketch/exhibit/party.h"

struct cast {
    const struct bank *bank;
    const struct focus *focus;
    double above, heaviest; /* the weights of the bank's edges lie between these */

    uint32_t *node_of; /* by vertex, plus one; in a cover, the side without a prime */
    struct map by_key;
    id_list members;
    edge_list graph, update;
};

static struct cast cast_of_all_weights(const struct bank *bank, const struct focus *focus)
{
    return (struct cast){ bank, focus, -1, INFINITY };
}

static void cast_free(struct cast *cast)
{
    mem_free(cast->node_of);
    map_free(&cast->by_key);
    VEC_FREE(&cast->members);
    VEC_FREE(&cast->graph);
    VEC_FREE(&cast->update);
}

/* Appends what the bank has made of the edge: nothing, one edge, or in a cover two. */
static weir_status cast_edge(const struct cast *cast, struct edge edge, edge_list *edges)
{
    struct env *env = cast->bank->owner->env;
    const double weight = fabs(edge.weight);
    if (edge.u == edge.v || weight <= cast->above || weight > cast->heaviest) return WEIR_OK;
    if (!cast->node_of[edge.u] || !cast->node_of[edge.v]) return WEIR_OK;

    const uint32_t u = cast->node_of[edge.u] - 1;
    const uint32_t v = cast->node_of[edge.v] - 1;
    if (!cast->bank->cover) return VEC_PUSH(env, edges, (struct edge){ u, v, edge.weight });

    TRY(VEC_PUSH(env, edges, (struct edge){ u, v + 1, edge.weight }));
    return VEC_PUSH(env, edges, (struct edge){ u + 1, v, edge.weight });
}

static weir_status cast_edges(struct cast *cast)
{
    const struct bank *bank = cast->bank;
    const struct focus *focus = cast->focus;

    TRY(ALLOC(bank->owner->env, cast->node_of, bank->owner->vertices + 1));
    for (size_t x = bank->nodes.count; x-- > 0;)
        cast->node_of[bank->nodes.at[x].vertex] = (uint32_t)x + 1;

    if (focus->update) TRY(cast_edge(cast, *focus->update, &cast->update));
    for (size_t i = 0; focus->graph && i < focus->graph->count; i++)
        TRY(cast_edge(cast, focus->graph->at[i], &cast->graph));
    return WEIR_OK;
}

static weir_status cast_vertex(struct cast *cast, uint32_t vertex)
{
    const uint32_t sides = cast->bank->cover ? 2 : 1;

    for (uint32_t side = 0; cast->node_of[vertex] && side < sides; side++)
        TRY(VEC_PUSH(cast->bank->owner->env, &cast->members, cast->node_of[vertex] - 1 + side));
    return WEIR_OK;
}

/* A small bank is shown whole, but for the ends of an update there is room only in a tiny one. */
static weir_status cast_members(struct cast *cast)
{
    enum { TINY = 6 };
    const struct bank *bank = cast->bank;
    const struct focus *focus = cast->focus;

    EACH (vertex, &focus->vertices) TRY(cast_vertex(cast, *vertex));
    if (focus->vertices.count) return WEIR_OK;

    if (focus->update && bank->nodes.count > TINY) {
        TRY(cast_vertex(cast, focus->update->u));
        return cast_vertex(cast, focus->update->v);
    }

    for (uint32_t x = 0; x < bank->owner->vertices && cast->members.count < FIRST_VERTICES; x++)
        TRY(cast_vertex(cast, x));
    return WEIR_OK;
}

/* The party borrows from the cast. */
static weir_status gather(struct cast *cast, const char *preface, struct exhibit *exhibit,
                          struct party *party)
{
    const struct bank *bank = cast->bank;

    TRY(cast_edges(cast));
    TRY(cast_members(cast));
    for (uint32_t x = 0; x < bank->nodes.count; x++)
        TRY(map_put(bank->owner->env, &cast->by_key,
                    side_key(bank->key.at[x], bank->cover && x % 2), x));

    *party = (struct party){ .bank = bank,
                             .by_key = &cast->by_key,
                             .preface = preface,
                             .members = &cast->members,
                             .summed = cast->focus->vertices.count > 1 && !bank->cover,
                             .graph = cast->focus->graph ? &cast->graph : NULL,
                             .update = cast->update.count ? cast->update.at : NULL,
                             .exhibit = exhibit };
    return WEIR_OK;
}

weir_status bank_exhibit(const struct bank *bank, const struct focus *focus,
                         struct exhibit *exhibit)
{
    OWNED(cast_free) struct cast cast = cast_of_all_weights(bank, focus);
    struct party party;

    TRY(gather(&cast, "", exhibit, &party));
    TRY(add_vectors(&party));
    add_members_cells(&party);

    if (focus->vertices.count) {
        add_decodings(&party);
        add_later_columns(&party, MIN(focus->columns, bank->columns));
    }

    if (bank_sources(bank) & IN_LISTS && bank->lists)
        FIGURE_NOTE(exhibit,
                    "With lists=on, a vertex keeps a list until its cells would be smaller.");
    return WEIR_OK;
}

weir_status cover_exhibit(const struct bank *cover, const struct focus *focus,
                          struct exhibit *exhibit)
{
    OWNED(cast_free) struct cast cast = cast_of_all_weights(cover, focus);
    struct party party;
    if (focus->update || !cover->nodes.count) return WEIR_OK;

    TRY(gather(&cast, "The double cover. ", exhibit, &party));
    TRY(add_vectors(&party));
    add_members_cells(&party);
    FIGURE_NOTE(exhibit, "In the cover each edge u-v becomes u-v' and v-u'.");
    return WEIR_OK;
}

static int lighter_first(const void *a, const void *b)
{
    const struct bank_class *x = a;
    const struct bank_class *y = b;
    return (x->heaviest > y->heaviest) - (x->heaviest < y->heaviest);
}

/* Counts the class in *shown, unless it has nothing of what is in focus. */
static weir_status add_class(struct cast *cast, uint32_t *shown, struct exhibit *exhibit)
{
    const struct focus *focus = cast->focus;
    char preface[NUMBER_SIZE + 32];
    struct party party;

    snprintf(preface, sizeof preface, "Weights near %s. ", ROUGH(cast->heaviest));
    TRY(check_interrupt(cast->bank->owner->env));
    TRY(gather(cast, preface, exhibit, &party));
    if (!cast->members.count || (focus->update && !party.update)) return WEIR_OK;

    /* Otherwise the focus's graph need not reach all the members. */
    if (focus->update || focus->vertices.count) TRY(add_vectors(&party));
    add_members_cells(&party);
    if (focus->vertices.count) add_decodings(&party);

    ++*shown;
    return WEIR_OK;
}

weir_status classes_exhibit(bank_classes *classes, const struct focus *focus,
                            struct exhibit *exhibit)
{
    uint32_t shown = 0;
    size_t i = 0;
    if (classes->count) qsort(classes->at, classes->count, sizeof *classes->at, lighter_first);

    for (; i < classes->count && shown < focus->columns; i++) {
        const struct bank_class *class = &classes->at[i];
        OWNED(cast_free)
        struct cast cast = { class->bank, focus, i ? class[-1].heaviest : -1, class->heaviest };

        if (focus->update && fabs(focus->update->weight) > class->heaviest) continue;
        TRY(add_class(&cast, &shown, exhibit));
        if (focus->update) return WEIR_OK;
    }

    if (i < classes->count)
        FIGURE_NOTE(exhibit, "Heavier classes that are not shown: %s.", COUNT(classes->count - i));
    return WEIR_OK;
}

weir_status show_component(const struct recovery *r, uint32_t root, uint32_t round, uint32_t column,
                           size_t found_before)
{
    const struct screen *screen = screen_of(r->observer);
    if (!screen) return WEIR_OK;

    OWNED(exhibit_free) struct exhibit exhibit = { .texts.env = r->env };
    OWNED(cast_free) struct cast cast = cast_of_all_weights(r->bank, &screen->focus);
    TRY(cast_edges(&cast));
    for (uint32_t x = r->first[root]; x; x = r->next[x - 1])
        TRY(VEC_PUSH(r->env, &cast.members, x - 1));

    const struct party party = { .bank = r->bank,
                                 .by_key = &r->by_key,
                                 .preface = "",
                                 .members = &cast.members,
                                 .summed = cast.members.count > 1,
                                 .column = column,
                                 .graph = screen->focus.graph ? &cast.graph : NULL,
                                 .recovery = r,
                                 .exhibit = &exhibit };
    TRY(add_vectors(&party));
    add_members_cells(&party);
    add_decodings(&party);
    TRY(exhibit.texts.status);

    const size_t drawn = r->found.count - found_before;
    SHOW(r->observer, .vertices = &cast.members, .vertices_are = "the component that is added up",
         .edges = drawn ? r->found.at + found_before : NULL, .edge_count = drawn,
         .edges_are = "found to leave it", .sets = &r->sets, .round = round + 1,
         .in_cover = r->bank->cover, .exhibit = &exhibit);
    return WEIR_OK;
}
