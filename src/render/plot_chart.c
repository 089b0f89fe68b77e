/* A plot in a terminal. */
#include <stdio.h>

#include "render/plot.h"

enum { BINS = 14, BAR_WIDTH = 36, SPARKS = 48, RANGE_SIZE = 2 * NUMBER_SIZE + 8 };

static const char *spell_range(const struct bins *bins, struct bin bin, char buffer[RANGE_SIZE])
{
    const double last = bins->whole ? bin.high - 1 : bin.high;
    const bool single = last <= bin.low || (bins->logarithmic && bin.low == 0) ||
                        !strcmp(COUNT(bin.low), COUNT(last));

    if (single)
        snprintf(buffer, RANGE_SIZE, "%s", COUNT(bin.low));
    else
        snprintf(buffer, RANGE_SIZE, "%s to %s", COUNT(bin.low), COUNT(last));
    return buffer;
}

/* Whether the band holds most of what the bin has, or the middle of an empty one. */
static bool is_in_band(const struct plot *plot, const struct bins *bins, struct bin bin)
{
    const struct plot_target *target = &plot->target;
    const double middle = (bin.low + bin.high - bins->whole) / 2;
    double inside = 0;

    EACH (tally, &plot->tallies) {
        const bool in_bin = tally->value >= bin.low && tally->value < bin.high;
        if (in_bin && tally->value >= target->low && tally->value <= target->high)
            inside += tally->count;
    }
    return bin.count > 0 ? 2 * inside > bin.count : middle >= target->low && middle <= target->high;
}

static bool holds_truth(const struct plot *plot, const struct bins *bins, size_t place)
{
    const double truth = plot->target.truth;
    const struct bin bin = bins->at[place];

    if (!plot->target.is_set || !isfinite(truth)) return false;
    return (!place || truth >= bin.low) && (place + 1 == bins->count || truth < bin.high);
}

static void chart_distribution(const struct plot *plot, struct text *out)
{
    const char *counted = plot->plan.counted;
    char range[RANGE_SIZE];
    struct bins bins;
    double tallest = 0;
    int range_width = (int)strlen(plot->plan.x), count_width = (int)strlen(counted);

    plot_bins(plot, BINS, &bins);
    for (size_t i = 0; i < bins.count; i++) {
        tallest = fmax(tallest, bins.at[i].count);
        range_width = MAX(range_width, (int)strlen(spell_range(&bins, bins.at[i], range)));
        count_width = MAX(count_width, (int)strlen(COUNT(bins.at[i].count)));
    }
    if (tallest == 0) return;

    text_printf(out, "  %*s  %*s\n", range_width, plot->plan.x, count_width, counted);
    for (size_t i = 0; i < bins.count; i++) {
        const struct bin bin = bins.at[i];
        if (bin.count == 0 && !plot->target.is_set) continue;

        const bool banded = plot->target.is_set && is_in_band(plot, &bins, bin);
        text_printf(out, "  %*s  %*s %s", range_width, spell_range(&bins, bin, range), count_width,
                    COUNT(bin.count), banded ? "|" : " ");
        for (int blocks = (int)ceil(bin.count / tallest * BAR_WIDTH); blocks > 0; blocks--)
            text_printf(out, "█");
        text_printf(out, "%s\n", holds_truth(plot, &bins, i) ? " <- the truth" : "");
    }
}

/* The mean of a line over the rows from..to; NAN if they are all empty. */
static double mean_of(const struct plot *plot, size_t line, size_t from, size_t to)
{
    double mean = 0, count = 0;

    for (size_t row = from; row < to; row++) {
        const double value = plot_row(plot, row)[line + 1];
        if (isnan(value)) continue;
        count++;
        mean += (value - mean) / count;
    }
    return count > 0 ? mean : NAN;
}

static void chart_line(const struct plot *plot, size_t line, int name_width, struct text *out)
{
    static const char *const LEVELS[] = { "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█" };
    const size_t rows = plot_rows(plot), sparks = MIN(rows, SPARKS);
    const size_t top = COUNT_OF(LEVELS) - 1;
    double least = NAN, greatest = NAN;

    for (size_t row = 0; row < rows; row++) {
        least = fmin(least, plot_row(plot, row)[line + 1]);
        greatest = fmax(greatest, plot_row(plot, row)[line + 1]);
    }
    if (isnan(least)) return;

    text_printf(out, "  %-*s  ", name_width, plot->columns->name[plot->lines[line].column]);
    for (size_t i = 0; i < sparks; i++) {
        const double mean = mean_of(plot, line, i * rows / sparks, (i + 1) * rows / sparks);
        const double height = greatest > least ? (mean - least) / (greatest - least) : 0;
        text_printf(out, "%s", isnan(mean) ? " " : LEVELS[lround(height * (double)top)]);
    }

    if (plot->lines[line].is_flag)
        text_printf(out, "  %s\n", least < greatest ? "no or yes" : least > 0 ? "yes" : "no");
    else if (least < greatest)
        text_printf(out, "  %s to %s\n", COUNT(least), COUNT(greatest));
    else
        text_printf(out, "  %s\n", COUNT(least));
}

void plot_chart(const struct plot *plot, struct text *out)
{
    int name_width = 0;

    if (plot->plan.kind != PLOT_SERIES) {
        chart_distribution(plot, out);
        return;
    }

    for (size_t line = 0; line < plot->line_count; line++)
        name_width = MAX(name_width, (int)strlen(plot->columns->name[plot->lines[line].column]));
    for (size_t line = 0; line < plot->line_count && plot_rows(plot) > 1; line++)
        chart_line(plot, line, name_width, out);
}
