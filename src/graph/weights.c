#include "graph/weights.h"

#include <float.h>

static bool fits_short(double weight)
{
    return weight <= UINT16_MAX && weight == (uint16_t)weight;
}

static bool fits_float(double weight)
{
    return weight <= (double)FLT_MAX && weight == (double)(float)weight;
}

/* Each loop takes over where the narrower width failed. */
enum weight_width narrowest_width(const struct edge *edges, size_t count)
{
    size_t i = 0;
    while (i < count && edges[i].weight == 1) i++;
    if (i == count) return UNIT_WEIGHTS;

    unsigned bits = 0;
    for (; i < count && fits_short(edges[i].weight); i++) bits |= (uint16_t)edges[i].weight;
    if (i == count) return bits <= UINT8_MAX ? BYTE_WEIGHTS : SHORT_WEIGHTS;

    while (i < count && fits_float(edges[i].weight)) i++;
    return i == count ? FLOAT_WEIGHTS : DOUBLE_WEIGHTS;
}
