#include "stream/formats/documents/json_tokens.h"

#include <stdlib.h>

void json_cursor_free(struct json_cursor *cursor)
{
    text_free(&cursor->key);
    text_free(&cursor->text);
}

static weir_status expected(const struct reader *reader, const char *what, int next)
{
    if (next == END_OF_INPUT)
        return reader_fail(reader, "the JSON ends before it is complete; get the file again");
    return reader_fail(reader, "this is not JSON: %s should come here; correct it", what);
}

/* The value of `\uXXXX` at this place, or -1. */
static long code_unit(struct span rest, size_t place)
{
    char digits[5] = "";
    if (rest.length < place + 6 || rest.at[place] != '\\' || rest.at[place + 1] != 'u') return -1;

    memcpy(digits, rest.at + place + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

static weir_status read_escape(struct reader *reader, struct text *text)
{
    static const char LETTERS[] = "\"\\/bfnrt", MEANINGS[] = "\"\\/\b\f\n\r\t";
    struct input *in = reader->in;
    TRY(input_need(in, 12));
    const struct span rest = input_unread(in);

    const char *letter = rest.length > 1 && rest.at[1] ? strchr(LETTERS, rest.at[1]) : NULL;
    if (letter) {
        text_add(text, &MEANINGS[letter - LETTERS], 1);
        in->next += 2;
        return text->status;
    }

    /* A character beyond U+FFFF comes as two halves. A half alone, or a NUL, is in no label. */
    long code = code_unit(rest, 0);
    const long low = code_unit(rest, 6);
    const bool is_pair = code >= 0xd800 && code < 0xdc00 && low >= 0xdc00 && low < 0xe000;
    if (code < 0) return expected(reader, "an escape such as \\n or \\u00e9", 0);
    if (is_pair) code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);

    char bytes[4];
    const size_t size = code ? utf8_encode((unsigned long)code, bytes) : 0;
    text_add(text, size ? bytes : "\xef\xbf\xbd", size ? size : 3);
    in->next += is_pair ? 12 : 6;
    return text->status;
}

static weir_status read_string(struct reader *reader, struct text *text)
{
    text_clear(text);
    reader->in->next++;

    for (;;) {
        int next;
        TRY(scan_until(reader, "\"\\\r\n", text, &next));
        if (next == '"') break;
        if (next != '\\') return expected(reader, "a closing quote", next);
        TRY(read_escape(reader, text));
    }

    reader->in->next++;
    return scan_recode(reader, text);
}

weir_status json_value(struct json_cursor *cursor)
{
    struct reader *reader = cursor->reader;
    int next;
    TRY(scan_blanks(reader, &next));

    cursor->is_first = next == '{' || next == '[';
    if (cursor->is_first) {
        cursor->kind = next == '{' ? JSON_OBJECT : JSON_ARRAY;
        cursor->depth++;
        reader->in->next++;
        return cursor->depth > MAX_NESTING ? too_deep(reader) : WEIR_OK;
    }

    cursor->kind = JSON_STRING;
    if (next == '"') return read_string(reader, &cursor->text);

    double number;
    text_clear(&cursor->text);
    TRY(scan_until(reader, " \t\r\n,:]}[{\"", &cursor->text, &next));
    const struct span word = span_of_text(&cursor->text);

    if (span_is(word, "null")) {
        cursor->kind = JSON_NULL;
        text_clear(&cursor->text);
    } else if (span_is(word, "true false nan infinity -infinity")) {
        cursor->kind = JSON_WORD;
    } else if (parse_number(word.at, word.length, &number)) {
        cursor->kind = JSON_NUMBER;
    } else {
        return expected(reader, "a value", word.length ? 0 : next);
    }
    return WEIR_OK;
}

static weir_status take(struct reader *reader, char wanted, const char *what)
{
    int next;
    TRY(scan_blanks(reader, &next));
    if (next != wanted) return expected(reader, what, next);

    reader->in->next++;
    return WEIR_OK;
}

weir_status json_member(struct json_cursor *cursor, enum json_kind container, bool *found)
{
    struct reader *reader = cursor->reader;
    int next;
    TRY(scan_blanks(reader, &next));

    *found = next != (container == JSON_OBJECT ? '}' : ']');
    if (!*found) {
        reader->in->next++;
        cursor->depth--;
        cursor->is_first = false;
        return WEIR_OK;
    }

    if (!cursor->is_first) TRY(take(reader, ',', "a comma or a closing bracket"));
    if (container == JSON_OBJECT) {
        TRY(scan_blanks(reader, &next));
        if (next != '"') return expected(reader, "a name in quotes", next);
        TRY(read_string(reader, &cursor->key));
        TRY(take(reader, ':', "a colon"));
    }
    return json_value(cursor);
}

// NOLINTNEXTLINE(misc-no-recursion)
weir_status json_skip(struct json_cursor *cursor)
{
    const enum json_kind container = cursor->kind;
    if (!json_is_container(cursor)) return WEIR_OK;

    for (;;) {
        bool found;
        TRY(json_member(cursor, container, &found));
        if (!found) return WEIR_OK;
        TRY(json_skip(cursor));
    }
}
