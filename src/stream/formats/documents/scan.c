/* Reading text byte by byte. One line may be the whole file, so nothing here waits for its end. */
#include <stdlib.h>

#include "stream/formats/documents/document.h"

/* Counts the line ends among the next bytes, and passes them. */
static void pass(struct reader *reader, size_t count)
{
    struct input *in = reader->in;
    const char *at = input_unread(in).at;

    for (size_t i = 0; i < count; i++) {
        reader->line += at[i] == '\r' || (at[i] == '\n' && !reader->after_cr);
        reader->after_cr = at[i] == '\r';
    }
    in->next += count;
}

/* The zeroes after the input's last byte end every span. */
static weir_status peek(struct reader *reader, int *next)
{
    const struct span rest = input_unread(reader->in);
    *next = rest.length ? (unsigned char)rest.at[0] : END_OF_INPUT;
    if (*next) return WEIR_OK;

    return reader_fail(reader,
                       "the line has a NUL byte, so it is not text; check the file, or give "
                       "encoding=");
}

weir_status scan_blanks(struct reader *reader, int *next)
{
    struct input *in = reader->in;

    do {
        TRY(input_need(in, 1));
        pass(reader, strspn(input_unread(in).at, " \t\r\n\x1a"));
    } while (!input_unread(in).length && !in->finished);

    reader->after_cr = false;
    return peek(reader, next);
}

weir_status scan_until(struct reader *reader, const char *stops, struct text *token, int *next)
{
    struct input *in = reader->in;

    do {
        TRY(input_need(in, 1));
        const size_t length = strcspn(input_unread(in).at, stops);
        if (token->chars.count + length > MAX_LINE)
            return reader_fail(reader,
                               "a value is longer than the limit of %s; check that its "
                               "quotes are closed",
                               BYTES(MAX_LINE));

        text_add(token, input_unread(in).at, length);
        TRY(token->status);
        pass(reader, length);
    } while (!input_unread(in).length && !in->finished);

    return peek(reader, next);
}

weir_status scan_recode(struct reader *reader, struct text *token)
{
    struct span text = span_of_text(token);
    TRY(reader_recode(reader, &text));
    if (text.at == text_string(token)) return WEIR_OK;

    text_clear(token);
    text_add(token, text.at, text.length);
    return token->status;
}

/* The names of the characters from U+00A0 to U+00FF, which GML takes from HTML. */
static const char LATIN_NAMES[] =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute "
    "icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml "
    "yacute thorn yuml";

/* What `&name;` stands for, or 0. */
static unsigned long code_of(struct span name)
{
    if (name.length > 1 && name.at[0] == '#') {
        const bool hex = (name.at[1] | ' ') == 'x';
        const char *digits = name.at + 1 + hex;
        const size_t count = strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");
        return count && digits + count == name.at + name.length
                   ? strtoul(digits, NULL, hex ? 16 : 10)
                   : 0;
    }

    const int plain = word_index("amp lt gt quot apos", name.at, name.length);
    if (plain >= 0) return (unsigned char)"&<>\"'"[plain];

    struct span rest = span_of(LATIN_NAMES), word;
    for (unsigned long code = 0xa0; next_word(&rest, &word); code++)
        if (span_equal(word, name)) return code;
    return 0;
}

/* A character is never longer than its reference. */
struct span resolve_references(struct span text)
{
    enum { LONGEST_REFERENCE = 12 };
    size_t length = 0;

    for (size_t i = 0; i < text.length;) {
        char *at = text.at + i, bytes[4];
        const char *end =
            *at == '&' ? memchr(at, ';', MIN(text.length - i, LONGEST_REFERENCE)) : NULL;
        const unsigned long code =
            end ? code_of((struct span){ at + 1, (size_t)(end - at) - 1 }) : 0;
        const size_t size = code ? utf8_encode(code, bytes) : 0;

        memmove(text.at + length, size ? bytes : at, MAX(size, 1));
        length += MAX(size, 1);
        i += size ? (size_t)(end - at) + 1 : 1;
    }
    return (struct span){ text.at, length };
}
