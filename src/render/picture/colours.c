#include "render/picture/colours.h"

#include <stdlib.h>

#include "base/map.h"

/* So many vertices of a set had this colour. */
struct claim {
    uint32_t root, colour, vertices;
};

typedef VEC(struct claim) claim_list;

static int strongest_first(const void *a, const void *b)
{
    const struct claim *x = a;
    const struct claim *y = b;

    if (x->vertices != y->vertices) return x->vertices > y->vertices ? -1 : 1;
    if (x->colour != y->colour) return x->colour < y->colour ? -1 : 1;
    return (x->root > y->root) - (x->root < y->root);
}

static weir_status gather_claims(struct env *env, const struct union_find *sets,
                                 const id_list *colours, claim_list *claims)
{
    OWNED(map_free) struct map places = { 0 };

    for (uint32_t x = 0; x < MIN(colours->count, sets->link.count); x++) {
        const struct claim claim = { sets_peek(sets, x), colours->at[x] };
        const uint64_t key = (uint64_t)claim.root << 32 | claim.colour;
        if (!claim.colour || sets_size(sets, claim.root) == 1) continue;

        if (map_get(&places, key) == MAP_ABSENT) {
            TRY(map_put(env, &places, key, (uint32_t)claims->count));
            TRY(VEC_PUSH(env, claims, claim));
        }
        claims->at[map_get(&places, key)].vertices++;
    }

    if (claims->count) qsort(claims->at, claims->count, sizeof *claims->at, strongest_first);
    return WEIR_OK;
}

weir_status colours_follow(struct env *env, const struct union_find *sets, id_list *colours)
{
    const uint32_t vertices = (uint32_t)sets->link.count;
    SCOPED_VEC(claim_list, claims);
    SCOPED(uint32_t *, of_root);
    OWNED(map_free) struct map taken = { 0 };

    TRY(gather_claims(env, sets, colours, &claims));
    TRY(ALLOC(env, of_root, vertices + 1));

    EACH (claim, &claims) {
        if (of_root[claim->root] || map_get(&taken, claim->colour) != MAP_ABSENT) continue;
        of_root[claim->root] = claim->colour;
        TRY(map_put(env, &taken, claim->colour, 0));
    }

    colours->count = 0;
    for (uint32_t x = 0, last_new = 0; x < vertices; x++) {
        const uint32_t root = sets_peek(sets, x);

        if (!of_root[root] && sets_size(sets, root) > 1) {
            do last_new++;
            while (map_get(&taken, last_new) != MAP_ABSENT);
            of_root[root] = last_new;
        }
        TRY(VEC_PUSH(env, colours, of_root[root]));
    }
    return WEIR_OK;
}
