#include "summary/exhibit/sums.h"

#include <stdio.h>

static bool is_short(int64_t number)
{
    return number > -100000 && number < 100000;
}

/* The key of a name has ten digits. The last three are enough to see sums change and cancel. */
static const char *spell_sum(int64_t sum, char buffer[NUMBER_SIZE])
{
    if (is_short(sum)) return format_integer(sum, buffer);

    const int last_digits = (int)(sum % 1000);
    snprintf(buffer, NUMBER_SIZE, "%s…%03d", sum < 0 ? "-" : "",
             sum < 0 ? -last_digits : last_digits);
    return buffer;
}

#define SUM(sum) spell_sum(sum, NUMBER_BUFFER)

void add_cell_sums(const struct summary *owner, const struct cell_sums *sums, bool changed,
                   struct exhibit *exhibit)
{
    if (sums->is_zero) {
        FIGURE_CELL(exhibit, changed ? TONE_LIT : TONE_FAINT, "0");
        return;
    }

    const enum tone tone = sums->decoded ? TONE_FOUND : TONE_PLAIN;
    FIGURE_CELL(exhibit, changed ? TONE_LIT : tone, "%s | %s, %s", SUM(sums->count),
                SUM(sums->first), SUM(sums->second));
    if (sums->decoded)
        FIGURE_UNDER(exhibit, "edge %s-%s%s", NAME(owner, sums->edge.u), NAME(owner, sums->edge.v),
                     sums->primed ? "'" : "");
}

void note_cell_sums(struct exhibit *exhibit)
{
    static const char NOTE[] =
        "A cell is count | Σu, Σv over its edges u-v, and a sum of their random "
        "fingerprints. A vertex counts as its number, or the hash of its name.";

    EACH (piece, &exhibit->pieces)
        if (!strcmp(piece_text(exhibit, piece), NOTE)) return;
    FIGURE_NOTE(exhibit, "%s", NOTE);
}

void begin_decodings(const char *title, struct exhibit *exhibit)
{
    static const char *const HEADS[] = { "count", "Σu, Σv", "÷ count", "fingerprint", "so" };

    FIGURE(exhibit, FIGURE_TABLE, "%s", title);
    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", "");
    for (size_t i = 0; i < COUNT_OF(HEADS); i++) FIGURE_CELL(exhibit, TONE_PLAIN, "%s", HEADS[i]);
}

static void add_quotients(const struct cell_sums *sums, struct exhibit *exhibit)
{
    const double count = (double)sums->count;

    if (!sums->count)
        FIGURE_CELL(exhibit, TONE_FAINT, "none");
    else if (is_short(sums->first) && is_short(sums->second))
        FIGURE_CELL(exhibit, TONE_PLAIN, "%s, %s", ROUGH((double)sums->first / count + 0.0),
                    ROUGH((double)sums->second / count + 0.0));
    else
        FIGURE_CELL(exhibit, TONE_PLAIN, "%s, %s", SUM((int64_t)((double)sums->first / count)),
                    SUM((int64_t)((double)sums->second / count)));
}

void add_decoding(const struct summary *owner, const struct cell_sums *sums,
                  struct exhibit *exhibit)
{
    FIGURE_CELL(exhibit, TONE_PLAIN, "%s", SUM(sums->count));
    FIGURE_CELL(exhibit, TONE_PLAIN, "%s, %s", SUM(sums->first), SUM(sums->second));
    add_quotients(sums, exhibit);

    if (sums->decoded) {
        FIGURE_CELL(exhibit, TONE_PLAIN, "fits");
        FIGURE_CELL(exhibit, TONE_FOUND, "edge %s-%s%s", NAME(owner, sums->edge.u),
                    NAME(owner, sums->edge.v), sums->primed ? "'" : "");
    } else {
        FIGURE_CELL(exhibit, TONE_PLAIN, "does not fit");
        FIGURE_CELL(exhibit, TONE_FAINT, "several edges");
    }
}
