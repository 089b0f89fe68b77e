/* A plot as a picture, drawn by gnuplot. */
#include <float.h>

#include "render/plot.h"
#include "render/program.h"

static const struct program GNUPLOT = {
    "gnuplot", "gnuplot", "plots",
    "install the package gnuplot-nox, or write the rows with to=FILE.csv"
};

/* Okabe and Ito's, which colour-blind readers can tell apart. */
static const char *const COLOURS[] = { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00" };

enum { SVG, PNG, PDF };

static int format_of(const char *path)
{
    const char *dot = strrchr(base_name(path), '.');
    return dot ? word_index("svg png pdf", dot + 1, strlen(dot + 1)) : -1;
}

weir_status plot_check_file(struct env *env, const char *path)
{
    if (format_of(path) < 0)
        return fail(env, "the extension of %s names no plot; use .svg, .png or .pdf", path);
    return program_require(env, &GNUPLOT);
}

/* Single quotes will not do, as gnuplot misreads a run of doubled ones. Within double quotes it
 * would run a `command` and expand a @macro, so those characters are written in octal. */
static void add_quoted(struct text *script, const char *words)
{
    OWNED(text_free) struct text printable = { .env = script->env };
    text_add_printable(&printable, words);

    text_printf(script, "\"");
    for (const char *c = text_string(&printable); *c; c++) {
        if (strchr("`@\\", *c))
            text_printf(script, "\\%o", (unsigned)*c);
        else if (*c == '"')
            text_printf(script, "\\\"");
        else
            text_add(script, c, 1);
    }
    text_printf(script, "\"");
}

/* gnuplot takes a tick's label for a format, as printf does. */
static void add_tick_label(struct text *script, const char *words)
{
    OWNED(text_free) struct text format = { .env = script->env };

    for (const char *c = words; *c; c++) text_add(&format, *c == '%' ? "%%" : c, *c == '%' ? 2 : 1);
    add_quoted(script, text_string(&format));
}

static void add_setting(struct text *script, const char *name, const char *words, const char *style)
{
    text_printf(script, "set %s ", name);
    add_quoted(script, words);
    text_printf(script, "%s\n", style);
}

/* In pixels. */
static unsigned height_for(unsigned panels)
{
    return panels > 1 ? 110 + 160 * panels : 500;
}

static void add_preamble(struct text *script, int format, unsigned panels)
{
    const unsigned width = 900, height = height_for(panels);

    text_printf(script, "set encoding utf8\nset terminal ");
    if (format == SVG)
        text_printf(script, "svg size %u,%u dynamic font 'Helvetica,13'", width, height);
    else if (format == PNG)
        text_printf(script, "pngcairo size %u,%u font 'Helvetica,10' fontscale 2 linewidth 2",
                    2 * width, 2 * height);
    else
        text_printf(script, "pdfcairo size %scm,%scm font 'Helvetica,10'", ROUGH(width / 50.0),
                    ROUGH(height / 50.0));

    text_printf(script, " noenhanced background '#ffffff'\n"
                        "set border 3 linecolor '#777777'\n"
                        "set tics nomirror out scale 0.6,0.3 textcolor '#333333'\n"
                        "set grid ytics linetype 1 linecolor '#e4e4e4'\n"
                        "set format y '%%.10g'\nset format x '%%.10g'\n"
                        "unset key\n");
}

/* Starts the axis at zero, and keeps a count's ticks whole. */
static void add_count_axis(struct text *script, double least, double greatest, bool whole)
{
    enum { FEW = 6 };
    const double top = greatest > 0 ? fmin(greatest * 1.05, 1.7e308) : 1;

    text_printf(script, "set yrange [%s:%s]\n", EXACT(fmin(least, 0)), EXACT(top));
    text_printf(script, "set ytics %s\n", whole && top - fmin(least, 0) <= FEW ? "1" : "autofreq");
}

/* The truth is a line, and the band lies behind the bars. The axis, which would run from `left` to
 * `right`, is widened to show them. */
static void draw_target(const struct plot_target *target, double left, double right,
                        struct text *script)
{
    const bool has_band = isfinite(target->high) && target->low < target->high;

    if (has_band) {
        const double margin = (target->high - target->low) / 20;
        left = fmin(left, target->low - margin);
        right = fmax(right, target->high + margin);
        text_printf(
            script,
            "set object rectangle from %s, graph 0 to %s, graph 1 behind fillcolor "
            "'#E3F3EC' fillstyle solid noborder\n"
            "set label 'the band' at %s, graph 0.96 right offset -0.6,0 textcolor '#00694D' "
            "front\n",
            EXACT(target->low), EXACT(target->high), EXACT(target->high));
    }
    text_printf(script, "set xrange [%s:%s]\n", EXACT(left), EXACT(right));

    if (!isfinite(target->truth)) return;
    text_printf(script,
                "set arrow from %s, graph 0 to %s, graph 1 nohead front linewidth 3 linecolor "
                "'%s'\nset label 'the truth' at %s, graph 1 center offset 0,0.6 textcolor '%s'\n",
                EXACT(target->truth), EXACT(target->truth), COLOURS[1], EXACT(target->truth),
                COLOURS[1]);
}

static void draw_bars(const struct plot *plot, const struct bins *bins, struct text *script)
{
    const struct bin first = bins->at[0], last = bins->at[bins->count - 1];
    const double width = first.high - first.low;
    const double shift = bins->whole ? 0.5 : 0; /* so that a whole value stands under its bar */
    double tallest = 0;

    text_printf(script, "$data << END\n");
    for (size_t i = 0; i < bins->count; i++) {
        tallest = fmax(tallest, bins->at[i].count);
        text_printf(script, "%s %s\n", EXACT(bins->at[i].low + width / 2 - shift),
                    EXACT(bins->at[i].count));
    }
    text_printf(script, "END\n");

    add_count_axis(script, 0, plot->target.is_set ? 1.06 * tallest : tallest, true);
    if (plot->target.is_set) {
        const double bar = bins->count > 1 || bins->whole ? width : fmax(first.low / 50, 1e-9);
        draw_target(&plot->target, first.low - shift - bar, last.high - shift + bar, script);
        text_printf(script, "set boxwidth %s\n", EXACT(0.85 * bar));
    } else if (bins->count > 1 || bins->whole) {
        text_printf(script, "set xrange [%s:%s]\n", EXACT(first.low - shift - width / 2),
                    EXACT(last.high - shift + width / 2));
        text_printf(script, "set boxwidth %s\n", EXACT(0.85 * width));
    } else {
        text_printf(script, "set xrange [0:%s]\nset boxwidth %s\n", EXACT(2 * first.low),
                    EXACT(first.low / 10));
    }

    const bool is_wide = plot->target.is_set && plot->target.high - plot->target.low > 20;
    if (bins->whole && width == 1 && bins->count <= 20 && !is_wide)
        text_printf(script, "set xtics 1\n");
    text_printf(script, "plot $data with boxes fillstyle solid noborder linecolor '%s'\n",
                COLOURS[0]);
}

/* The points of a long tail, in rising order, as far as they have been written. */
struct tail {
    size_t points;
    double least, greatest, tallest;
};

static void add_to_tail(struct tail *tail, double value, double count, struct text *script)
{
    if (value <= 0 || count <= 0) return;

    if (!tail->points) tail->least = value;
    tail->points++;
    tail->greatest = value;
    tail->tallest = fmax(tail->tallest, count);
    text_printf(script, "%s %s\n", EXACT(value), EXACT(count));
}

/* A long tail shows on logarithmic axes. They have no zero, so a remark counts those. Each axis
 * spans at least a power of ten, and so has a labelled tick. */
static void draw_tail(const struct plot *plot, const struct bins *bins, struct text *script)
{
    enum { FEW_POINTS = 30 };
    const double MARGIN = 1.4;
    struct tail tail = { .least = 1, .greatest = 1 };

    text_printf(script, "$data << END\n");
    if (bins->whole)
        EACH (tally, &plot->tallies) add_to_tail(&tail, tally->value, tally->count, script);
    for (size_t i = 0; !bins->whole && i < bins->count; i++)
        add_to_tail(&tail, bins->at[i].low, bins->at[i].count, script);
    text_printf(script, "END\n");

    if (plot->tallies.at[0].value == 0)
        text_printf(script, "set label 'and %s at 0' at graph 0.98,0.95 right\n",
                    COUNT(plot->tallies.at[0].count));

    text_printf(script,
                "set logscale xy\nset grid xtics\nset xrange [%s:%s]\nset yrange [%s:%s]\nplot ",
                EXACT(tail.least / MARGIN),
                EXACT(fmin(fmax(tail.greatest, 10 * tail.least) * MARGIN, DBL_MAX)),
                EXACT(1 / MARGIN), EXACT(fmax(tail.tallest, 10) * MARGIN));

    /* A few dots would be lost on the page, so they get stems. */
    const bool few = tail.points <= FEW_POINTS;
    if (few) text_printf(script, "$data with impulses linewidth 3 linecolor '%s', ", COLOURS[0]);
    text_printf(script, "$data with points pointtype 7 pointsize %s linecolor '%s'\n",
                few ? "1.8" : "0.9", COLOURS[0]);
}

static void draw_distribution(const struct plot *plot, const char *title, struct text *script)
{
    struct bins bins;
    plot_bins(plot, plot->target.is_set ? MAX_BINS / 2 : MAX_BINS, &bins);

    add_setting(script, "title", title, " font ',15'");
    add_setting(script, "xlabel", plot->plan.x, "");
    add_setting(script, "ylabel", plot->plan.counted, "");

    if (!bins.count)
        text_printf(script, "set label 'no rows' at graph 0.5,0.5 center\nplot [0:1] [0:1] 2\n");
    else if (bins.logarithmic)
        draw_tail(plot, &bins, script);
    else
        draw_bars(plot, &bins, script);
}

static void add_series_data(const struct plot *plot, struct text *script)
{
    text_printf(script, "$data << END\n");
    for (size_t row = 0; row < plot_rows(plot); row++)
        for (size_t i = 0; i <= plot->line_count; i++) {
            const double value = plot_row(plot, row)[i];
            text_printf(script, "%s%c", isnan(value) ? "NaN" : EXACT(value),
                        i < plot->line_count ? ' ' : '\n');
        }
    text_printf(script, "END\n");
}

static const char *date_ticks(double span)
{
    enum { MINUTE = 60, DAY = 86400 };
    if (span < 10 * MINUTE) return "%H:%M:%S";
    if (span < 7 * DAY) return "%H:%M\\n%Y-%m-%d";
    return span < 730 * DAY ? "%Y-%m-%d" : "%Y-%m";
}

/* Sets the range and ticks that all panels share, and gives the format of the ticks' labels. */
static const char *add_series_axis(const struct plot *plot, struct text *script)
{
    double least = NAN, greatest = NAN;
    bool whole = true;

    for (size_t row = 0; row < plot_rows(plot); row++) {
        least = fmin(least, *plot_row(plot, row));
        greatest = fmax(greatest, *plot_row(plot, row));
        whole &= is_whole(*plot_row(plot, row));
    }
    const double span = greatest - least, margin = span > 0 ? span / 50 : 1;
    text_printf(script, "set xrange [%s:%s]\n", EXACT(least - margin), EXACT(greatest + margin));

    if (plot->dated) {
        text_printf(script, "set xtics time\nunset mxtics\n");
        return date_ticks(span);
    }

    const char *word = text_string(&plot->x_words);
    for (size_t row = 0; plot->x_words.chars.count && row < plot_rows(plot); row++) {
        text_printf(script, "set xtics %s(", row ? "add " : "");
        add_tick_label(script, word);
        text_printf(script, " %zu)\n", row);
        word += strlen(word) + 1;
    }
    if (!plot->x_words.chars.count && whole && span <= 12) text_printf(script, "set xtics 1\n");
    return "%.10g";
}

/* Draws the lines from `first` on that share its panel, and gives the next. */
static size_t draw_panel(const struct plot *plot, size_t first, struct text *script)
{
    enum { FEW_POINTS = 60 };
    double least = 0, greatest = 0;
    bool whole = true;
    size_t end = first;

    for (; end < plot->line_count && plot->lines[end].panel == plot->lines[first].panel; end++)
        for (size_t row = 0; row < plot_rows(plot); row++) {
            const double value = plot_row(plot, row)[end + 1];
            least = fmin(least, value);
            greatest = fmax(greatest, value);
            whole &= isnan(value) || is_whole(value);
        }

    const bool shared = end - first > 1;
    add_count_axis(script, least, greatest, whole);
    if (plot->lines[first].is_flag)
        text_printf(script, "set yrange [-0.2:1.2]\nset ytics ('no' 0, 'yes' 1)\n");
    add_setting(script, "ylabel", shared ? "" : plot->columns->name[plot->lines[first].column], "");
    text_printf(script, "%s\nplot ",
                shared ? "set key at graph 1,1.02 bottom right horizontal samplen 2" : "unset key");

    for (size_t line = first; line < end; line++) {
        text_printf(script, "%s$data using 1:%zu with %s linewidth 2 linecolor '%s' title ",
                    line > first ? ", " : "", line + 2,
                    plot_rows(plot) <= FEW_POINTS ? "linespoints pointtype 7 pointsize 0.5"
                                                  : "lines",
                    COLOURS[line % COUNT_OF(COLOURS)]);
        add_quoted(script, plot->columns->name[plot->lines[line].column]);
    }
    text_printf(script, "\n");
    return end;
}

static unsigned panel_count(const struct plot *plot)
{
    const bool has_lines = plot->plan.kind == PLOT_SERIES && plot->line_count;
    return has_lines ? plot->lines[plot->line_count - 1].panel + 1 : 1;
}

/* Panels are stacked, and only the lowest labels the axis that they share. */
static void draw_series(const struct plot *plot, const char *title, struct text *script)
{
    const unsigned panels = panel_count(plot);
    const double height = height_for(panels);

    add_series_data(plot, script);
    const char *ticks = add_series_axis(plot, script);

    text_printf(script, "set multiplot layout %u,1 title ", panels);
    add_quoted(script, title);
    text_printf(script, " font ',15' margins 0.11,0.96,%s,%s spacing 0,%s\n", ROUGH(72 / height),
                ROUGH(1 - 56 / height), ROUGH(30 / height));

    for (size_t line = 0; line < plot->line_count;) {
        const bool lowest = plot->lines[line].panel + 1 == panels;
        text_printf(script, "set format x \"%s\"%s\n", lowest ? ticks : "",
                    plot->dated ? " timedate" : "");
        if (lowest) add_setting(script, "xlabel", plot->dated ? "time (UTC)" : plot->plan.x, "");
        line = draw_panel(plot, line, script);
    }
    text_printf(script, "unset multiplot\n");
}

weir_status plot_draw(const struct plot *plot, const char *path, const char *title,
                      struct text *picture)
{
    static const char *const WITHOUT_START_FILES[] = { "--default-settings", NULL };
    OWNED(text_free) struct text script = { .env = plot->env };
    const bool is_series = plot->plan.kind == PLOT_SERIES;

    if (is_series && (!plot_rows(plot) || !plot->line_count))
        return fail(plot->env, "there are no numbers to plot; leave plot= out");

    add_preamble(&script, format_of(path), panel_count(plot));
    if (is_series)
        draw_series(plot, title, &script);
    else
        draw_distribution(plot, title, &script);
    return program_run(plot->env, &GNUPLOT, WITHOUT_START_FILES, &script, picture);
}
