#include "stream/write/cells.h"

#include <math.h>

#include "base/number.h"

static bool is_plain(const char *label)
{
    /* Without branches, as a label's mix of letters and digits cannot be foreseen. */
    for (const unsigned char *c = (const unsigned char *)label; *c; c++) {
        const unsigned letter = (unsigned)(*c | ' ') - 'a' < 26;
        const unsigned digit_or_mark = (unsigned)*c - '-' <= ':' - '-'; /* -./0123456789: */
        if (!(letter | digit_or_mark | *c >> 7 | (*c == '_') | (*c == '@'))) return false;
    }

    /* Unquoted, these would be read as a deletion and as a byte-order mark. */
    return strcmp(label, "-") != 0 && !starts_with(label, "\xef\xbb\xbf");
}

static void add_quoted(struct text *text, const char *prefix, const char *label)
{
    text_add(text, "\"", 1);
    text_add(text, prefix, strlen(prefix));

    for (const char *quote; (quote = strchr(label, '"')); label = quote + 1) {
        text_add(text, label, (size_t)(quote - label));
        text_add(text, "\"\"", 2);
    }
    text_add(text, label, strlen(label));
    text_add(text, "\"", 1);
}

void text_add_field(struct text *text, const char *label)
{
    if (is_plain(label))
        text_add(text, label, strlen(label));
    else
        add_quoted(text, "", label);
}

static bool is_formula(const char *label)
{
    const char *start = label + strspn(label, " \n");
    if (!*start || !strchr("=+-@\t\r", *start)) return false;

    double number;
    return !parse_number(label, strlen(label), &number) || !isfinite(number);
}

bool text_add_cell(struct text *text, const char *label)
{
    const bool guarded = is_formula(label);
    if (guarded)
        add_quoted(text, "'", label);
    else
        text_add_field(text, label);
    return guarded;
}

static bool xml_can_hold(const char *label)
{
    for (const char *c = label; *c; c++) {
        if ((unsigned char)*c < ' ' && !strchr("\t\n\r", *c)) return false;
        if (starts_with(c, "\xef\xbf\xbe") || starts_with(c, "\xef\xbf\xbf")) return false;
    }
    return true;
}

bool text_add_xml_string(struct text *text, const char *label)
{
    if (!xml_can_hold(label)) return false;

    text_add(text, "\"", 1);
    for (const char *c = label; *c; c++) {
        if (strchr("<>&\"'\t\n\r", *c))
            text_printf(text, "&#%d;", *c);
        else
            text_add(text, c, 1);
    }
    text_add(text, "\"", 1);
    return true;
}

void text_add_json_string(struct text *text, const char *label)
{
    text_add(text, "\"", 1);
    for (const char *c = label; *c; c++) {
        if (*c == '"' || *c == '\\') text_add(text, "\\", 1);
        if ((unsigned char)*c < ' ')
            text_printf(text, "\\u%04x", (unsigned)*c);
        else
            text_add(text, c, 1);
    }
    text_add(text, "\"", 1);
}

void text_add_dot_string(struct text *text, const char *string)
{
    OWNED(text_free) struct text printable = { .env = text->env };
    text_add_printable(&printable, string);
    if (printable.status != WEIR_OK) text->status = printable.status;

    text_add(text, "\"", 1);
    for (const char *c = text_string(&printable); *c; c++) {
        if (*c == '"' || *c == '\\') text_add(text, "\\", 1);
        if (*c == '&')
            text_add(text, "&amp;", 5);
        else
            text_add(text, c, 1);
    }
    text_add(text, "\"", 1);
}
