#include "summary/reservoir/triangle_sums.h"

#include <math.h>

/* The bounds lie so many standard deviations from the estimate. */
static const double DEVIATIONS = 3;

struct estimate estimate_triangles(const struct triangle_sums *sums, double worth)
{
    const double net = sums->found[INSERTED] - sums->found[DELETED];
    const double gross = sums->found[INSERTED] + sums->found[DELETED];
    const double below = DEVIATIONS * sqrt(sums->variance);

    /* Finding few triangles also makes the variance look small. So the upper bound is the count
     * whose own variance would allow this estimate, if each triangle more adds `rate` to that. */
    const double rate = fmax(worth - 1, gross > 0 ? sums->variance / gross : 0);
    const double shift = DEVIATIONS * DEVIATIONS * rate / 2;
    const double above = shift + hypot(below, shift);

    return (struct estimate){
        .value = net > 0 ? round(net) : 0,
        .low = net > below ? floor(net - below) : 0,
        .high = ceil(fmax(net, 0) + above),
    };
}

void triangle_sums_save(const struct triangle_sums *sums, struct encoder *out)
{
    put_f64(out, sums->found[INSERTED]);
    put_f64(out, sums->found[DELETED]);
    put_f64(out, sums->variance);
}

static weir_status get_sum(struct decoder *in, double *sum)
{
    *sum = get_f64(in);
    return decoder_require(in, isfinite(*sum) && *sum >= 0);
}

weir_status triangle_sums_load(struct triangle_sums *sums, struct decoder *in)
{
    TRY(get_sum(in, &sums->found[INSERTED]));
    TRY(get_sum(in, &sums->found[DELETED]));
    return get_sum(in, &sums->variance);
}
