#include "query/table.h"

#define QUERIES(ROW) \
    ROW(describe)    \
    ROW(degrees)     \
    ROW(neighbors)   \
    ROW(components)  \
    ROW(component)   \
    ROW(connected)   \
    ROW(bipartite)   \
    ROW(kconnected)  \
    ROW(bridges)     \
    ROW(when)        \
    ROW(dist)        \
    ROW(distances)   \
    ROW(diameter)    \
    ROW(cut)         \
    ROW(mincut)      \
    ROW(strength)    \
    ROW(mst)         \
    ROW(triangles)   \
    ROW(sample)      \
    ROW(estimate)

#define DECLARATION(name) extern const struct query name##_query;
#define ADDRESS(name) &name##_query,

QUERIES(DECLARATION)

const struct query *const queries[] = { QUERIES(ADDRESS) NULL };

const struct query *query_named(const char *name)
{
    for (const struct query *const *query = queries; *query; query++)
        if (!strcmp((*query)->name, name)) return *query;
    return NULL;
}
