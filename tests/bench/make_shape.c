/* make_shape SHAPE N M SEED: a stream with the shape of a real file, on standard output.
 *
 *     social   M pairs of numbers below N, between tabs. A few vertices are hubs.
 *     log      M rows of CSV on such a graph: two names, an amount, and a time in 2024.
 *     road     A grid of N by M vertices, with whole weights from 1 to 100.
 *
 * As in real files, a pair may come twice, and a vertex may be paired with itself. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/random.h"

/* With more, the product in draw_vertex would pass 128 bits. */
enum { MOST_VERTICES = 2000000000 };

struct maker {
    struct random random;
    uint64_t n, m;
};

/* Ranks are drawn as the cube of a fraction, so low ones come far more often and degrees follow a
 * power law. A multiplier then spreads those ranks over the numbers. The fraction has about two
 * million steps for each million vertices, so that a larger graph has the same shape. */
static uint64_t draw_vertex(struct maker *maker)
{
    const uint64_t spread = 2654435761;
    const uint64_t steps = (1 << 21) * ((maker->n + 999999) / 1000000);

    const uint64_t step = random_below(&maker->random, steps);
    const __uint128_t cube = (__uint128_t)step * step * step;
    const uint64_t rank = (uint64_t)(cube * maker->n / ((__uint128_t)steps * steps * steps));
    return rank * spread % maker->n;
}

static void write_social(struct maker *maker)
{
    for (uint64_t row = 0; row < maker->m; row++) {
        printf("%" PRIu64 "\t", draw_vertex(maker));
        printf("%" PRIu64 "\n", draw_vertex(maker));
    }
}

static void write_log(struct maker *maker)
{
    const uint64_t new_year = 1704067200, leap_year = UINT64_C(366) * 24 * 3600;
    puts("source,target,weight,time");

    for (uint64_t row = 0; row < maker->m; row++) {
        for (int end = 0; end < 2; end++)
            printf("acct-%016" PRIx64 ",", mix(draw_vertex(maker) + 1));

        const uint64_t cents = random_below(&maker->random, 99999) + 1;
        printf("%" PRIu64 ".%02" PRIu64 ",", cents / 100, cents % 100);

        char date[32];
        const time_t moment = (time_t)(new_year + row * leap_year / maker->m);
        strftime(date, sizeof date, "%FT%TZ", gmtime(&moment));
        puts(date);
    }
}

static void write_street(struct maker *maker, uint64_t from, uint64_t to)
{
    printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", from, to,
           random_below(&maker->random, 100) + 1);
}

static void write_road(struct maker *maker)
{
    for (uint64_t row = 0; row < maker->m; row++) {
        for (uint64_t column = 0; column < maker->n; column++) {
            const uint64_t here = row * maker->n + column;
            if (column + 1 < maker->n) write_street(maker, here, here + 1);
            if (row + 1 < maker->m) write_street(maker, here, here + maker->n);
        }
    }
}

int main(int count, char **argument)
{
    if (count != 5) return EXIT_FAILURE;
    const char *shape = argument[1];
    struct maker maker = { .n = strtoull(argument[2], NULL, 10),
                           .m = strtoull(argument[3], NULL, 10),
                           .random = { mix(strtoull(argument[4], NULL, 10)) } };
    if (!maker.n || maker.n > MOST_VERTICES) return EXIT_FAILURE;

    if (!strcmp(shape, "social"))
        write_social(&maker);
    else if (!strcmp(shape, "log"))
        write_log(&maker);
    else if (!strcmp(shape, "road"))
        write_road(&maker);
    else
        return EXIT_FAILURE;
    return fflush(stdout) != 0;
}
