/* The figure of a union-find's trees. */
#include "summary/exhibit/figures.h"

struct branch {
    uint32_t first_child, next_sibling; /* plus one */
    bool lit;                           /* it is on the way from a vertex in focus to its root */
};

struct planting {
    const struct summary *summary;
    const struct union_find *sets;
    struct exhibit *exhibit;
    struct branch *branches;
    size_t room; /* for vertices that are not lit */
    size_t shown;
};

static void light_way(const struct planting *planting, uint32_t vertex)
{
    if (vertex >= planting->sets->link.count) return;

    for (int32_t x = (int32_t)vertex; x >= 0; x = planting->sets->link.at[x])
        planting->branches[x].lit = true;
}

/* Union by size keeps the depth below 32. */
// NOLINTNEXTLINE(misc-no-recursion)
static void add_tree(struct planting *planting, uint32_t vertex, uint32_t depth)
{
    const struct branch *branch = &planting->branches[vertex];
    const struct piece row = { PIECE_ROW, .tone = branch->lit ? TONE_LIT : TONE_PLAIN,
                               .depth = depth };
    if (!branch->lit && !planting->room) return;

    planting->room -= !branch->lit;
    planting->shown++;
    exhibit_add(planting->exhibit, row, "%s", NAME(planting->summary, vertex));
    if (!depth && branch->first_child)
        FIGURE_CELL(planting->exhibit, TONE_FAINT, "size %s",
                    COUNT(sets_size(planting->sets, vertex)));

    for (uint32_t x = branch->first_child; x; x = planting->branches[x - 1].next_sibling)
        add_tree(planting, x - 1, depth + 1);
}

weir_status exhibit_trees(const struct summary *self, const struct union_find *sets,
                          const char *title, const struct focus *focus, struct exhibit *exhibit)
{
    const uint32_t vertices = (uint32_t)sets->link.count;
    SCOPED(struct branch *, branches);
    TRY(ALLOC(self->env, branches, vertices + 1));
    struct planting planting = { self, sets, exhibit, branches, .room = focus->most };

    for (uint32_t x = vertices; x-- > 0;) {
        const int32_t parent = sets->link.at[x];
        if (parent < 0) continue;

        branches[x].next_sibling = branches[parent].first_child;
        branches[parent].first_child = x + 1;
    }

    EACH (x, &focus->vertices) light_way(&planting, *x);
    if (focus->update) {
        light_way(&planting, focus->update->u);
        light_way(&planting, focus->update->v);
    }

    FIGURE(exhibit, FIGURE_TREES, "%s", title);
    for (uint32_t root = 0; root < vertices; root++) {
        const bool is_wanted = branches[root].lit || !focus->vertices.count;
        if (sets->link.at[root] < 0 && is_wanted) add_tree(&planting, root, 0);
    }

    if (planting.shown < vertices)
        FIGURE_NOTE(exhibit, "These are %s of its %s vertices.", COUNT(planting.shown),
                    COUNT(vertices));
    return WEIR_OK;
}
