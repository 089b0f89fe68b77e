/* What the rivals use to fill in a proposal. */
#include <stdio.h>

#include "stream/formats/table/weighing/rivals/rivals.h"

void advise(struct proposal *proposal, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(proposal->advice, sizeof proposal->advice, format, arguments);
    va_end(arguments);
}

void advise_ends(const struct survey *survey, struct proposal *proposal, const char *before,
                 int source, int target)
{
    char weight[NUMBER_SIZE] = "";
    const bool wants_weight = !survey->layout.width && reader_wants_weights(survey->reader);

    /* One column of words may come between, such as a name or an equals sign. */
    int place = target + 1;
    struct column next;
    survey_column(survey, place, &next);
    if (next.words && survey->widest == (size_t)place + 2) survey_column(survey, ++place, &next);
    if (next.numbers && wants_weight && !strstr(before, "weight="))
        snprintf(weight, sizeof weight, " weight=%d", place + 1);

    advise(proposal, "give %ssource=%d target=%d%s", before, source + 1, target + 1, weight);
}

void propose(const struct survey *survey, struct proposal *proposal, enum shape shape, size_t first)
{
    proposal->layout.shape = (int)shape;
    proposal->layout.width = 0;
    proposal->layout.preamble = first < survey->sample.count ? survey->sample.number[first] - 1 : 0;
    proposal->first = MIN(first, survey->sample.count);
}
