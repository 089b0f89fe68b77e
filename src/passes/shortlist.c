#include "passes/shortlist.h"

enum { BYTE_VALUES = 256 };

weir_status shortlist_begin(struct env *env, struct shortlist *list, size_t budget)
{
    list->budget = budget;
    list->cutoff = budget ? UINT16_MAX + 1 : 0;
    TRY(VEC_RESERVE(env, &list->edges, budget));
    return ALLOC(env, list->rank, budget);
}

/* The byte value of item number *place, counting from 0 in rising order. *place becomes its number
 * among the items of that value. */
static unsigned byte_at(const size_t count[BYTE_VALUES], size_t *place)
{
    unsigned value = 0;
    for (; *place >= count[value]; value++) *place -= count[value];
    return value;
}

void shortlist_thin(struct shortlist *list)
{
    const size_t count = list->edges.count;
    uint16_t *rank = list->rank;

    /* Find the rank of the first edge to go, a byte at a time, and how many of that rank stay. */
    size_t staying = count * 3 / 4;
    size_t by_upper[BYTE_VALUES] = { 0 };
    size_t by_lower[BYTE_VALUES] = { 0 };
    for (size_t i = 0; i < count; i++) by_upper[rank[i] / BYTE_VALUES]++;
    const unsigned upper = byte_at(by_upper, &staying);
    for (size_t i = 0; i < count; i++)
        by_lower[rank[i] % BYTE_VALUES] += rank[i] / BYTE_VALUES == upper;
    list->cutoff = upper * BYTE_VALUES + byte_at(by_lower, &staying);

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const bool ties = rank[i] == list->cutoff && staying;
        staying -= ties;
        if (rank[i] >= list->cutoff && !ties) {
            shortlist_lose(list, list->edges.at[i]);
            continue;
        }
        rank[kept] = rank[i];
        list->edges.at[kept++] = list->edges.at[i];
    }
    list->edges.count = kept;
}

void shortlist_free(struct shortlist *list)
{
    VEC_FREE(&list->edges);
    mem_free(list->rank);
    list->rank = NULL;
}
