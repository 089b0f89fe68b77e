/* For `record`: spelling values, names and paths in Lua. */
#include <ctype.h>
#include <stdlib.h>

#include "record/record.h"

#define RESERVED                                                                                 \
    "and break do else elseif end false for function goto if in local nil not or repeat return " \
    "then true until while weir answer print pcall _G"

void write_string(struct text *text, const char *string)
{
    const char *end = string + strlen(string);
    text_add(text, "\"", 1);

    while (string < end) {
        const size_t size = utf8_character(string, (size_t)(end - string));

        if (!size || utf8_is_control(string)) {
            text_printf(text, "\\x%02x", (unsigned char)*string);
            string++;
        } else {
            if (*string == '"' || *string == '\\') text_add(text, "\\", 1);
            text_add(text, string, size);
            string += size;
        }
    }
    text_add(text, "\"", 1);
}

void write_word(struct text *text, const char *word)
{
    double number;
    const bool numeric = parse_number(word, strlen(word), &number) && number >= 0 &&
                         number < 1e15 && isdigit((unsigned char)*word);
    if (numeric && !strcmp(word, EXACT(number)))
        text_printf(text, "%s", word);
    else
        write_string(text, word);
}

bool is_identifier(const char *name)
{
    static const char LEGAL[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    const size_t length = strlen(name);

    if (isdigit((unsigned char)*name) || strspn(name, LEGAL) < length) return false;
    return word_index(RESERVED, name, length) < 0;
}

void write_variable(struct text *text, const char *session)
{
    text_printf(text, is_identifier(session) ? "%s" : "_G[\"session %s\"]", session);
}

void write_declaration(struct recorder *recorder, const char *session)
{
    enum { MOST_LOCALS = 150 }; /* Lua allows 200 */

    if (is_identifier(session) && recorder->locals < MOST_LOCALS) {
        text_printf(&recorder->text, "local ");
        recorder->locals++;
    }
    write_variable(&recorder->text, session);
    text_printf(&recorder->text, " = ");
}

static bool holds_samples(const char *real_folder)
{
    char samples[PATH_MAX], real_samples[PATH_MAX];
    return find_samples(samples) && realpath(samples, real_samples) &&
           !strcmp(real_folder, real_samples);
}

/* Adds the path as it reads from any working folder, or as it is if its folder is missing. */
static void add_lasting_path(struct text *out, const char *path)
{
    const char *name = base_name(path);
    char folder[PATH_MAX], real_folder[PATH_MAX];

    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (!realpath(folder, real_folder))
        text_printf(out, "%s", path);
    else if (holds_samples(real_folder))
        text_printf(out, "samples/%s", name);
    else
        text_printf(out, "%s/%s", strcmp(real_folder, "/") != 0 ? real_folder : "", name);
}

/* A file beside the scenario is named from there, so that the two can move together. */
void write_path(struct recorder *recorder, const char *path)
{
    struct text *text = &recorder->text;
    OWNED(text_free) struct text whole = { .env = text->env };
    const size_t own_folder = (size_t)(base_name(recorder->path) - recorder->path);

    add_lasting_path(&whole, path);
    if (whole.status != WEIR_OK) text->status = whole.status;
    if (strncmp(text_string(&whole), recorder->path, own_folder) != 0) {
        write_string(text, text_string(&whole));
        return;
    }

    text_printf(text, "weir.path(");
    write_string(text, text_string(&whole) + own_folder);
    text_printf(text, ")");
}

void write_value(struct text *text, const json_t *value) // NOLINT(misc-no-recursion)
{
    if (json_is_string(value)) write_string(text, text_of(value));
    if (json_is_number(value)) text_printf(text, "%s", EXACT(json_number_value(value)));
    if (json_is_boolean(value)) text_printf(text, json_is_true(value) ? "true" : "false");
    if (!json_is_array(value)) return;

    text_printf(text, "{");
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_printf(text, i ? ", " : " ");
        write_value(text, json_array_get(value, i));
    }
    text_printf(text, " }");
}
