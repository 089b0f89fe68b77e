/* Cutting a list of neighbours into its entries, whatever marks stand between them.
 *
 * Tabs, semicolons, bars, brackets and arrows always part entries, and so does a colon before a
 * blank. Blanks, commas and other colons may be part of a label, so the layout's style says. */
#include "stream/formats/table/table.h"

size_t arrow_length(struct span text)
{
    static const char *const arrows[] = { "<->", "-->", "->", "=>", "--", "→" };

    for (size_t i = 0; text.length > 1 && i < COUNT_OF(arrows); i++) {
        const size_t length = strlen(arrows[i]);
        if (text.at[0] == arrows[i][0] && text.length >= length &&
            !memcmp(text.at, arrows[i], length))
            return length;
    }
    return 0;
}

struct entries entries_of(struct span line, const struct layout *layout)
{
    struct entries entries = {
        .rest = line, .style = layout->style, .quotes = layout->quotes, .comments = layout->comments
    };
    if (layout->separator == ' ' || !span_has(line, '"')) return entries;

    /* In a CSV file the whole list is one quoted cell. */
    struct row row;
    split_row(line, layout, &row);
    entries.in_cell = row.count == 2 && row.quoted[1] && row.field[0].length &&
                      (row.quoted[0] || !span_has(row.field[0], '"'));
    if (entries.in_cell) {
        entries.head = row.field[0];
        entries.rest = row.field[1];
    }
    return entries;
}

/* The length of the mark that starts the text, or 0. */
static size_t mark_length(struct span text, int style)
{
    const bool ends_word = text.length == 1 || is_blank(text.at[1]) || text.at[1] == '[';

    switch (text.at[0]) {
    case '\t':
    case ';':
    case '|':
    case '(':
    case ')':
    case '[':
    case ']':
    case '{':
    case '}': return 1;
    case ' ': return (style & AT_BLANKS) != 0;
    case ',': return (style & AT_COMMAS) != 0;
    case ':': return ends_word || ((style & AT_COLONS) && text.at[1] != '/');
    default: return arrow_length(text);
    }
}

static void pass_marks(struct entries *entries)
{
    struct span *rest = &entries->rest;

    while (rest->length) {
        const size_t length = rest->at[0] == ' ' ? 1 : mark_length(*rest, entries->style);
        if (!length) break;
        *rest = span_after(*rest, length);
    }

    const bool is_remark = entries->comments && rest->length && strchr("#%", rest->at[0]) &&
                           (rest->length == 1 || is_blank(rest->at[1]));
    if (is_remark) *rest = span_after(*rest, rest->length);
}

/* Takes an entry in single or double quotes. Within a quoted cell, the double ones come twice. */
static bool take_quoted(struct entries *entries, struct span *entry)
{
    const struct span rest = entries->rest;
    const size_t width = entries->in_cell && rest.at[0] == '"' ? 2 : 1;
    if (!entries->quotes || (rest.at[0] != '"' && rest.at[0] != '\'')) return false;

    for (size_t end = width + 1; end + width <= rest.length; end++) {
        const struct span after = span_after(rest, end + width);
        if (memcmp(rest.at + end, rest.at, width) != 0) continue;
        if (after.length && !mark_length(after, AT_BLANKS | AT_COMMAS | AT_COLONS)) return false;

        *entry = (struct span){ rest.at + width, end - width };
        entries->rest = after;
        return true;
    }
    return false;
}

/* Round brackets within a label are part of it, as in `Paris (Texas)`, unless they hold weights. */
static void take_bare(struct entries *entries, struct span *entry)
{
    const struct span rest = entries->rest;
    size_t length = 0;

    for (bool inside = false; length < rest.length; length++) {
        const char c = rest.at[length];
        inside |= c == '(' && !(entries->style & WITH_WEIGHTS);
        if (!inside && mark_length(span_after(rest, length), entries->style)) break;
        inside &= c != ')';
    }

    *entry = span_trim((struct span){ rest.at, length });
    entries->rest = span_after(rest, entry->length);
}

bool next_entry(struct entries *entries, struct span *entry)
{
    if (entries->head.length) {
        *entry = entries->head;
        entries->head.length = 0;
        return true;
    }

    pass_marks(entries);
    if (!entries->rest.length) return false;
    if (!take_quoted(entries, entry)) take_bare(entries, entry);
    return true;
}
