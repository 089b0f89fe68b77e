/* A stored reading is words of the form ` key=value`. A space in a value is kept as a tab. */
#include <stdio.h>
#include <stdlib.h>

#include "stream/read/reader.h"

static void replace_all(char *text, char old, char new)
{
    for (; *text; text++)
        if (*text == old) *text = new;
}

void reader_settle(const struct reader *reader, const char *key, const char *value)
{
    char *text = reader->report->reading.text;
    const size_t used = strlen(text);
    assert(strlen(value) < SETTLED_SIZE && used + strlen(key) + strlen(value) + 2 < READING_SIZE);

    snprintf(text + used, READING_SIZE - used, " %s=%s", key, value);
    replace_all(text + used + 1, ' ', '\t');
}

void reader_settle_number(const struct reader *reader, const char *key, int64_t value)
{
    reader_settle(reader, key, format_integer(value, NUMBER_BUFFER));
}

const char *reader_recall(const struct reader *reader, const char *key, char value[SETTLED_SIZE])
{
    char start[SETTLED_SIZE];
    snprintf(start, sizeof start, " %s=", key);

    const char *word = reader->known ? strstr(reader->known->text, start) : NULL;
    const char *stored = word ? word + strlen(start) : "";
    snprintf(value, SETTLED_SIZE, "%.*s", (int)strcspn(stored, " "), stored);
    replace_all(value, '\t', ' ');
    return value;
}

int64_t reader_recall_number(const struct reader *reader, const char *key, int64_t otherwise)
{
    char value[SETTLED_SIZE];
    return *reader_recall(reader, key, value) ? strtoll(value, NULL, 10) : otherwise;
}

weir_status reader_corrected(const struct reader *reader, const char *how)
{
    if (!reader_is_released(reader)) return WEIR_OK;

    return fail_as(reader->env, WEIR_IO_ERROR,
                   "this needs to read %s again, but release 1 fed it, and misread it: it is now "
                   "read with %s; ask a summary that is live, or feed the file to a new session",
                   reader->name, how);
}
