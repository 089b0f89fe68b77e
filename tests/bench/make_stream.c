/* make_stream N M BLOCKS CHURN SEED text|binary: a benchmark stream, on standard output.
 *
 * A vertex's block is its remainder by BLOCKS. M distinct edges lie inside the blocks. CHURN others
 * join two blocks; they come during the first half of the stream, and go during the second. */
#include <stdio.h>
#include <stdlib.h>

#include "base/map.h"
#include "graph/edges.h"

struct maker {
    struct env env;
    struct random random;
    struct map drawn;
    uint32_t n, blocks;
    bool binary;
};

static struct edge new_pair(struct maker *maker, bool within_block)
{
    for (;;) {
        const uint32_t u = (uint32_t)random_below(&maker->random, maker->n),
                       any = (uint32_t)random_below(&maker->random, maker->n);
        const uint32_t v = within_block ? any - any % maker->blocks + u % maker->blocks : any;
        if (u == v || (!within_block && u % maker->blocks == v % maker->blocks) ||
            map_get(&maker->drawn, pair_key(u, v)) != MAP_ABSENT)
            continue;
        if (map_put(&maker->env, &maker->drawn, pair_key(u, v), 0) != WEIR_OK) exit(EXIT_FAILURE);
        return (struct edge){ u, v, 1 };
    }
}

static void put_little(uint64_t value, int bytes)
{
    for (; bytes; bytes--, value >>= 8) putchar_unlocked((int)(value & 0xff));
}

static void put_update(const struct maker *maker, struct edge update)
{
    if (maker->binary) {
        put_little(is_deletion(update), 1);
        put_little((uint64_t)update.v << 32 | update.u, 8);
    } else {
        printf(is_deletion(update) ? "- %u %u\n" : "%u %u\n", update.u, update.v);
    }
}

int main(int count, char **argument)
{
    uint64_t number[6] = { 0 };
    if (count != 7) return EXIT_FAILURE;
    for (int i = 1; i < 6; i++) number[i] = strtoull(argument[i], NULL, 10);
    const uint64_t edges = number[2], churn = number[4];
    struct maker maker = { .random = { mix(number[5]) },
                           .n = (uint32_t)number[1],
                           .blocks = (uint32_t)number[3],
                           .binary = *argument[6] == 'b' };
    SCOPED_VEC(edge_list, passing);
    env_init(&maker.env);
    if (!maker.n || !maker.blocks || VEC_EXTEND(&maker.env, &passing, churn + 1) != WEIR_OK)
        return EXIT_FAILURE;
    put_little(maker.n, maker.binary ? 4 : 0);
    put_little(edges + 2 * churn, maker.binary ? 8 : 0);
    for (uint64_t lasting = 0, extra = 0; lasting < edges || extra < 2 * churn;) {
        if (edges && extra >= 2 * churn * lasting / edges) {
            put_update(&maker, new_pair(&maker, true));
            lasting++;
        } else {
            if (extra < churn) passing.at[extra] = new_pair(&maker, false);
            put_update(&maker,
                       extra < churn ? passing.at[extra] : opposite(passing.at[extra - churn]));
            extra++;
        }
    }
    map_free(&maker.drawn);
    return fflush(stdout) != 0;
}
