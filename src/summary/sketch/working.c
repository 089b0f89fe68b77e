/* A recovery in words, for `explain`. */
#include "summary/sketch/recovery.h"

enum { MOST_NAMED = 8, MOST_LISTED = 24 }; /* vertices and edges in one line */

static void text_add_node(struct text *text, const struct recovery *r, uint32_t x)
{
    const bool primed = r->bank->cover && x % 2;
    text_printf(text, "%.100s%s", NAME(r->bank->owner, r->bank->nodes.at[x].vertex),
                primed ? "'" : "");
}

static void text_add_edges(struct text *text, const struct recovery *r, const struct edge *edges,
                           size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text_printf(text, i ? ", " : " ");
        text_add_node(text, r, edges[i].u);
        text_printf(text, "-");
        text_add_node(text, r, edges[i].v);
    }
}

void narrate_lists(const struct recovery *r)
{
    OWNED(text_free) struct text edges = { .env = r->env };
    const size_t count = r->forest->count - r->forest_start;
    if (!count) return;

    text_add_edges(&edges, r, r->forest->at + r->forest_start, MIN(count, MOST_LISTED));
    if (count > MOST_LISTED) text_printf(&edges, " and %s more", COUNT(count - MOST_LISTED));
    tell(r->observer, "lists", "the lists give the forest%s", text_string(&edges));
}

void narrate_component(const struct recovery *r, uint32_t root, uint32_t round, size_t found_before)
{
    OWNED(text_free) struct text line = { .env = r->env };

    size_t size = 0;
    for (uint32_t x = r->first[root]; x; x = r->next[x - 1]) {
        size++;
        if (size > MOST_NAMED) continue;
        if (size > 1) text_printf(&line, ", ");
        text_add_node(&line, r, x - 1);
    }
    if (size > MOST_NAMED) text_printf(&line, " and %zu more", size - MOST_NAMED);
    text_printf(&line, "}");

    /* Only an edge between two sketches cancels in their sum. */
    for (size_t i = r->forest_start; size > 1 && i < r->forest->count; i++) {
        const struct edge *inner = &r->forest->at[i];
        if (sets_peek(&r->sets, inner->u) != root) continue;
        if (!is_sketched(r, inner->u) || !is_sketched(r, inner->v)) continue;

        text_printf(&line, ": inner edges such as");
        text_add_edges(&line, r, inner, 1);
        text_printf(&line, " cancel, and the sum");
        break;
    }

    const size_t drawn = r->found.count - found_before;
    if (r->finished[root]) {
        text_printf(&line, " is zero, so it is a whole component");
    } else if (drawn) {
        text_printf(&line, " draws");
        text_add_edges(&line, r, r->found.at + found_before, drawn);
    } else {
        text_printf(&line, " has no cell with a single edge this time");
    }
    tell(r->observer, "round", "round %u: {%s", round + 1, text_string(&line));
}
