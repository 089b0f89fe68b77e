#include "stream/range.h"

#include <stdio.h>

#include "base/options.h"

static weir_status parse_end(struct env *env, const char *text, enum time_kind *kind, double *end)
{
    if (!*text) return WEIR_OK;
    if (kind) return time_parse(env, text, kind, end);
    if (parse_number(text, strlen(text), end) && !isnan(*end)) return WEIR_OK;
    return fail(env, "`%.60s` is not a number; write LO..HI, of which either may be left out",
                text);
}

weir_status range_parse(struct env *env, const char *key, const char *text, enum time_kind *kind,
                        struct range *range)
{
    char low[OPTION_TEXT_SIZE];
    const char *dots = strstr(text, "..");
    const char *high = dots ? dots + strlen("..") : text;
    snprintf(low, sizeof low, "%.*s", (int)(dots ? (size_t)(dots - text) : strlen(text)), text);

    *range = WHOLE_RANGE;
    if (parse_end(env, low, kind, &range->low) != WEIR_OK ||
        parse_end(env, high, kind, &range->high) != WEIR_OK)
        return fail(env, "%s=%s will not do: %s", key, text, env->error);

    if (range->low <= range->high) return WEIR_OK;
    return fail(env, "%s=%s will not do: it ends before it starts; write %s..%s", key, text, high,
                low);
}
