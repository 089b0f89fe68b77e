/* Gathering the points of a plot, and binning a distribution. */
#include "render/plot.h"

#include <stdlib.h>

static void read_lines(struct plot *plot)
{
    unsigned panel = 0;

    for (const char *at = plot->plan.y; at && *at && plot->line_count < MAX_LINES;) {
        const size_t length = strcspn(at, " |");
        const int column = column_index(plot->columns, at, length);

        if (column >= 0) plot->lines[plot->line_count++] = (struct plot_line){ column, panel };
        at += length;
        if (*at == '|' && column >= 0) panel++;
        if (*at) at++;
    }
}

void plot_begin(struct env *env, struct plot *plot, struct plot_plan plan,
                const struct columns *columns)
{
    *plot = (struct plot){ env, plan, columns, .x_words = { .env = env } };
    plot->x_column = column_index(columns, plan.x, strlen(plan.x));
    assert(plot->x_column >= 0);

    read_lines(plot);
    assert(plan.kind != PLOT_COUNTS || plot->line_count == 1);
}

void plot_free(struct plot *plot)
{
    VEC_FREE(&plot->tallies);
    map_free(&plot->places);
    VEC_FREE(&plot->points);
    text_free(&plot->x_words);
}

static double number_of(struct table_cell cell)
{
    const bool numeric =
        cell.kind == VALUE_NUMBER || cell.kind == VALUE_DATE || cell.kind == VALUE_FLAG;
    return numeric && isfinite(cell.number) ? cell.number : NAN;
}

/* Past so many values, new ones keep only their first bits, so that memory stays small. */
static double coarsened(const struct plot *plot, double value)
{
    enum { DISTINCT_VALUES = 1 << 14, BITS_DROPPED = 42 };
    if (plot->tallies.count < DISTINCT_VALUES ||
        map_get(&plot->places, bits_of(value)) != MAP_ABSENT)
        return value;
    return double_of(bits_of(value) >> BITS_DROPPED << BITS_DROPPED);
}

static weir_status add_to_tally(struct plot *plot, const struct table_cell *cells)
{
    const double value = coarsened(plot, number_of(cells[plot->x_column]));
    if (isnan(value)) return WEIR_OK;

    uint32_t place = map_get(&plot->places, bits_of(value));
    if (place == MAP_ABSENT) {
        place = (uint32_t)plot->tallies.count;
        TRY(VEC_PUSH(plot->env, &plot->tallies, (struct value_count){ value, 0 }));
        TRY(map_put(plot->env, &plot->places, bits_of(value), place));
    }

    const bool counted = plot->plan.kind == PLOT_COUNTS;
    plot->tallies.at[place].count += counted ? cells[plot->lines[0].column].number : 1;
    return WEIR_OK;
}

static weir_status add_point(struct plot *plot, const struct table_cell *cells)
{
    const struct table_cell x = cells[plot->x_column];
    const bool worded = x.kind == VALUE_TEXT;

    plot->dated = x.kind == VALUE_DATE;
    if (worded) text_add(&plot->x_words, x.text, strlen(x.text) + 1);
    const double place = worded ? (double)plot_rows(plot) : number_of(x);
    TRY(VEC_PUSH(plot->env, &plot->points, place));

    for (size_t i = 0; i < plot->line_count; i++) {
        const struct table_cell y = cells[plot->lines[i].column];
        plot->lines[i].is_flag |= y.kind == VALUE_FLAG;
        TRY(VEC_PUSH(plot->env, &plot->points, number_of(y)));
    }
    return plot->x_words.status;
}

weir_status plot_add(struct plot *plot, const struct table_cell *cells)
{
    return plot->plan.kind == PLOT_SERIES ? add_point(plot, cells) : add_to_tally(plot, cells);
}

static int by_value(const void *left, const void *right)
{
    const struct value_count *a = left, *b = right;
    return (a->value > b->value) - (a->value < b->value);
}

void plot_end(struct plot *plot)
{
    if (plot->tallies.count)
        qsort(plot->tallies.at, plot->tallies.count, sizeof *plot->tallies.at, by_value);

    if (plot->plan.per_member)
        EACH (tally, &plot->tallies) tally->count = round(tally->count / tally->value);
}

/* The least of 1, 2 and 5 times a power of ten that is `least` or more. */
static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    if (least <= power) return power;
    if (least <= 2 * power) return 2 * power;
    return least <= 5 * power ? 5 * power : 10 * power;
}

static void lay_even_bins(double least, double greatest, size_t most, struct bins *bins)
{
    const double span = greatest - least;
    const double width = fmax(round_step(fmax(span / (double)(most - 1), 1e-300)), bins->whole);
    const double start = span > 0 ? floor(least / width) * width : least;

    for (double low = start; bins->count < most && (low <= greatest || !bins->count);) {
        const double high = start + (double)(bins->count + 1) * width;
        bins->at[bins->count++] = (struct bin){ low, high, 0 };
        if (high <= low) break;
        low = high;
    }
}

/* Zero, which no logarithm reaches, gets a bin of its own. */
static void lay_growing_bins(double least, double least_positive, double greatest, size_t most,
                             struct bins *bins)
{
    const double base = bins->whole && greatest < 1e6 ? 2 : 10;
    const double first = floor(log(least_positive) / log(base) + 1e-9);
    const double powers = floor(log(greatest) / log(base) + 1e-9) - first + 1;
    const double stride = ceil(powers / (double)(most - 1));

    if (least < least_positive) bins->at[bins->count++] = (struct bin){ 0, pow(base, first), 0 };
    for (int i = 0; i * stride < powers; i++) {
        const double power = first + i * stride;
        bins->at[bins->count++] = (struct bin){ pow(base, power), pow(base, power + stride), 0 };
    }
}

void plot_bins(const struct plot *plot, size_t most, struct bins *bins)
{
    enum { WIDE_SPAN = 200 };
    const value_counts *tallies = &plot->tallies;

    assert(most > 1 && most <= MAX_BINS);
    *bins = (struct bins){ .whole = true };
    if (!tallies->count) return;

    const bool aims = plot->target.is_set;
    const double truth = aims && isfinite(plot->target.truth) ? plot->target.truth : NAN;
    const double least = fmin(tallies->at[0].value, truth);
    const double greatest = fmax(tallies->at[tallies->count - 1].value, truth);
    const double least_positive = least == 0 && tallies->count > 1 ? tallies->at[1].value : least;
    double total = 0, in_first_tenth = 0;
    EACH (tally, tallies) {
        bins->whole &= is_whole(tally->value);
        total += tally->count;
        in_first_tenth += tally->value <= greatest / 10 ? tally->count : 0;
    }

    bins->whole &= isnan(truth) || is_whole(truth);

    /* Even bins would put nearly everything into the first. */
    bins->logarithmic = !aims && least >= 0 && least_positive > 0 && 2 * in_first_tenth >= total &&
                        greatest >= (bins->whole ? 2.0 * (double)most : WIDE_SPAN) * least_positive;
    if (bins->logarithmic)
        lay_growing_bins(least, least_positive, greatest, most, bins);
    else
        lay_even_bins(least, greatest, most, bins);

    size_t place = 0;
    EACH (tally, tallies) {
        while (place + 1 < bins->count && tally->value >= bins->at[place].high) place++;
        bins->at[place].count += tally->count;
    }
}
