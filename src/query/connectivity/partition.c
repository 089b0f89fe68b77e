#include "query/connectivity/partition.h"

#include "query/solving.h"
#include "query/window.h"
#include "query/working.h"

weir_status partition_of(const struct asking *asking, struct partition *partition)
{
    const struct union_find *sets;
    struct window window;

    if (!is_windowed(asking)) {
        TRY(view_sets(asking->summary, &sets));
        *partition = (struct partition){ sets, sets->sets, sets->largest };
        return WEIR_OK;
    }

    TRY(summary_window(asking->summary, asking->after, &window));
    *partition = (struct partition){ window.sets,
                                     window.components,
                                     window.largest,
                                     window.touched,
                                     { (struct edge *)window.forest, window.forest_edges } };
    asking->answer->vertices = partition_vertices(partition);
    return WEIR_OK;
}

weir_status tell_components(const struct asking *asking)
{
    enum { MOST = 20 };
    SCOPED(bool *, told); /* by root */
    struct partition partition;
    size_t count = 0;

    TRY(partition_of(asking, &partition));
    const struct union_find *sets = partition.sets;
    TRY(ALLOC(asking->env, told, sets->link.count));

    for (uint32_t x = 0; x < sets->link.count && count < MOST; x++) {
        SCOPED_VEC(id_list, members);
        const uint32_t root = sets_peek(sets, x);
        if (told[root] || !partition_has(&partition, x)) continue;

        told[root] = true;
        count++;
        TRY(list_set(asking->env, sets, x, &members));
        TRY(tell_set(asking, "component", &members, ""));
    }

    if (count < partition.count)
        tell(asking->observer, "component", "and %s more", COUNT(partition.count - count));
    return WEIR_OK;
}
