/* Columns of weights, each weight in as few bytes as hold the whole column unchanged. */
#pragma once

#include "graph/edges.h"

/* The bytes of one weight. Each width holds all that the narrower ones do. */
enum weight_width {
    UNIT_WEIGHTS = 0, /* all are 1 */
    BYTE_WEIGHTS = sizeof(uint8_t),
    SHORT_WEIGHTS = sizeof(uint16_t),
    FLOAT_WEIGHTS = sizeof(float),
    DOUBLE_WEIGHTS = sizeof(double),
};

/* The least width for these edges, none of which may be a deletion. */
enum weight_width narrowest_width(const struct edge *edges, size_t count);

/* `column` is aligned for its width. */
static inline double weight_in(const void *column, enum weight_width width, size_t index)
{
    if (width == UNIT_WEIGHTS) return 1;
    if (width == BYTE_WEIGHTS) return ((const uint8_t *)column)[index];
    if (width == SHORT_WEIGHTS) return ((const uint16_t *)column)[index];
    if (width == FLOAT_WEIGHTS) return ((const float *)column)[index];
    return ((const double *)column)[index];
}

/* The width must hold the weight. */
static inline void put_weight(void *column, enum weight_width width, size_t index, double weight)
{
    if (width == BYTE_WEIGHTS) ((uint8_t *)column)[index] = (uint8_t)weight;
    if (width == SHORT_WEIGHTS) ((uint16_t *)column)[index] = (uint16_t)weight;
    if (width == FLOAT_WEIGHTS) ((float *)column)[index] = (float)weight;
    if (width == DOUBLE_WEIGHTS) ((double *)column)[index] = weight;
}
