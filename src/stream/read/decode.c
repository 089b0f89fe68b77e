/* Text encodings, through iconv. */
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "stream/read/unpack.h"

static bool opened(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

const char *wide_encoding_of(struct span head)
{
    size_t zeroes[2] = { 0, 0 };
    if (head.length < 2) return NULL;
    if (head.length >= 4 && !memcmp(head.at, "\xff\xfe\0\0", 4)) return "UTF-32LE";
    if (head.length >= 4 && !memcmp(head.at, "\0\0\xfe\xff", 4)) return "UTF-32BE";
    if (!memcmp(head.at, "\xff\xfe", 2)) return "UTF-16LE";
    if (!memcmp(head.at, "\xfe\xff", 2)) return "UTF-16BE";
    for (size_t i = 0; i < head.length; i++) zeroes[i % 2] += !head.at[i];
    if (3 * zeroes[1] > head.length && !zeroes[0]) return "UTF-16LE";
    if (3 * zeroes[0] > head.length && !zeroes[1]) return "UTF-16BE";
    return NULL;
}

/* An editor may have saved the file as UTF-8 and left the declaration as it was. */
static bool shows_utf8(struct span head)
{
    bool beyond_ascii = false;

    for (size_t i = 0, size; i + 4 <= head.length; i += size) {
        size = utf8_character(head.at + i, head.length - i);
        if (!size) return false;
        beyond_ascii |= size > 1;
    }
    return beyond_ascii;
}

const char *declared_encoding_of(struct span head, char buffer[ENCODING_SIZE])
{
    if (!head.length || !starts_with(head.at, "<?xml") || shows_utf8(head)) return NULL;
    const char *name = memmem(head.at, strcspn(head.at, ">"), "encoding", strlen("encoding"));
    if (!name) return NULL;

    name += strlen("encoding");
    name += strspn(name, " =\"'");
    const size_t length = strcspn(name, "\"' \t\r\n?>/");

    if (length >= ENCODING_SIZE || !strncasecmp(name, "utf", 3) ||
        word_index("us-ascii ascii", name, length) >= 0)
        return NULL;
    snprintf(buffer, ENCODING_SIZE, "%.*s", (int)length, name);

    /* What is called Latin-1 is nearly always this wider set. */
    return word_index("iso-8859-1 latin1", name, length) >= 0 ? "WINDOWS-1252" : buffer;
}

static weir_status read_decoded(struct input *self, char *bytes, size_t room, size_t *got)
{
    enum { LONGEST_CHARACTER = 8 };
    while (!*got) {
        TRY(input_need(self->below, LONGEST_CHARACTER));
        struct span rest = input_unread(self->below);
        const size_t before = rest.length;
        size_t spare = room;

        /* Some converters hold back a letter, in case an accent follows. */
        if (!before) {
            iconv(self->state, NULL, NULL, &bytes, &spare);
            *got = room - spare;
            return WEIR_OK;
        }

        iconv(self->state, &rest.at, &rest.length, &bytes, &spare);
        self->below->next += before - rest.length;
        *got = room - spare;
        if (rest.length == before)
            return fail(self->env,
                        "%s has bytes that its encoding does not allow, or is cut off; "
                        "name the right one with encoding=",
                        self->name);
    }
    return WEIR_OK;
}

static void close_decoded(struct input *self)
{
    iconv_close(self->state);
}

weir_status decode_open(struct input *layer, struct input *below, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (!opened(converter))
        return fail(below->env,
                    "encoding=%s is not known; try utf-8, utf-16, windows-1252 or "
                    "another name from `iconv -l`",
                    encoding);
    *layer = (struct input){ .env = below->env,
                             .name = below->name,
                             .read = read_decoded,
                             .close = close_decoded,
                             .below = below,
                             .state = converter };
    return WEIR_OK;
}

weir_status decode_windows(struct span line, struct text *out)
{
    size_t spare = 3 * line.length;
    TRY(VEC_RESERVE(out->env, &out->chars, spare + INPUT_PADDING));
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    if (!opened(converter)) return WEIR_NO_MEMORY;
    char *end = out->chars.at;
    iconv(converter, &line.at, &line.length, &end, &spare);
    iconv_close(converter);
    *end = '\0';
    out->chars.count = (size_t)(end - out->chars.at);
    return line.length ? WEIR_INVALID : WEIR_OK;
}
