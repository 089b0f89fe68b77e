/* JSON Lines: one edge a line, and nothing else. */
#include "stream/formats/documents/json_item.h"

static bool has_text(struct span text, const char *part)
{
    return memmem(text.at, text.length, part, strlen(part));
}

bool recognise_json_lines(const struct reader *reader, struct span head)
{
    const struct span line = first_line(&head, ""), next = first_line(&head, "");
    (void)reader;
    if (line.length < 3) return false;

    const char last = line.at[line.length - 1];
    if (line.at[0] == '[')
        return last == ']' && strchr("\"0123456789", line.at[1]) && span_has(line, ',') &&
               !memchr(line.at + 1, '[', line.length - 1) && (!next.length || next.at[0] == '[');
    return line.at[0] == '{' && last == '}' && span_trim(span_after(line, 1)).at[0] == '"' &&
           ((next.length && next.at[0] == '{') ||
            !(has_text(line, "\"nodes\"") || has_text(line, "\"links\"") ||
              has_text(line, "\"edges\"") || has_text(line, "\"elements\"")));
}

weir_status json_lines_open(struct reader *reader, struct json **json)
{
    TRY(ALLOC(reader->env, *json, 1));
    json_init(*json, reader);
    (*json)->is_lines = true;
    reader->labels_are_declared = false;
    return WEIR_OK;
}

void json_lines_close(struct json **json)
{
    if (*json) json_free(*json);
    mem_free(*json);
    *json = NULL;
}

static weir_status read_line(struct json *json)
{
    struct reader *reader = json->cursor.reader;
    int next;
    json->cursor.depth = 0;

    TRY(json_value(&json->cursor));
    TRY(json_read_item(json, EDGES, NULL));
    TRY(scan_blanks(reader, &next));
    return next == END_OF_INPUT
               ? WEIR_OK
               : reader_fail(reader, "more follows the edge; put each on a line of its own");
}

weir_status json_lines_read(struct json *json)
{
    struct reader *reader = json->cursor.reader;
    struct input *in = reader->in;

    for (;;) {
        struct span line;
        TRY(reader_line(reader, &line));
        if (!line.at) return WEIR_OK;
        if (!span_trim(line).length) continue;

        /* The line is read as an input of its own, so that a fault in it cannot reach the next. */
        text_clear(&json->line);
        text_add(&json->line, line.at, line.length);
        TRY(json->line.status);
        struct input alone = { .env = reader->env,
                               .buffer = { json->line.chars.at, line.length },
                               .finished = true };

        reader->in = &alone;
        const weir_status status = read_line(json);
        reader->in = in;
        TRY(status);
    }
}

weir_status read_json_lines(struct reader *reader)
{
    OWNED(json_lines_close) struct json *json = NULL;
    TRY(json_lines_open(reader, &json));
    TRY(json_lines_read(json));
    json_hint_at_weights(json);
    return attributes_finish(&json->document.attributes);
}
