/* Putting a summary's work into words. */
#include <stdio.h>

#include "summary/summary.h"

void tell(struct observer *observer, const char *action, const char *format, ...)
{
    char reason[MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);

    observer->hear(observer, action, reason);
}

void text_add_labels(struct text *text, const struct vertices *names, const id_list *vertices,
                     const char *separator)
{
    enum { AT_EACH_END = 6 };
    const bool too_long = vertices->count > 2 * AT_EACH_END + 1;

    for (size_t i = 0; i < vertices->count; i++) {
        if (too_long && i == AT_EACH_END) {
            text_printf(text, "%s...", separator);
            i = vertices->count - AT_EACH_END;
        }
        text_printf(text, "%s%s", i ? separator : "", LABEL(names, vertices->at[i]));
    }
}

weir_status fail_overdrawn(const struct summary *self, uint32_t u, uint32_t v)
{
    return fail(self->env,
                "the stream deletes the edge %s-%s more often than it inserts it with that weight, "
                "so it is no graph; correct the stream, or `merge` the shard that inserts it",
                NAME(self, u), NAME(self, v));
}
