/* For `record`: spelling values, names and paths in Lua. */
#include <ctype.h>
#include <stdlib.h>

#include "record/record.h"

#define RESERVED                                                                                 \
    "and break do else elseif end false for function goto if in local nil not or repeat return " \
    "then true until while weir answer print pcall _G"

void write_string(struct text *text, const char *string)
{
    text_add(text, "\"", 1);
    for (size_t left = strlen(string), size; left; left -= size, string += size) {
        size = utf8_character(string, left);
        if (!size || utf8_is_control(string)) {
            text_printf(text, "\\x%02x", (unsigned char)*string);
            size = 1;
            continue;
        }
        text_add(text, "\\", *string == '"' || *string == '\\');
        text_add(text, string, size);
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
    for (const char *c = name; *c; c++)
        if (*c & 0x80 ||
            !(isalpha((unsigned char)*c) || *c == '_' || (c > name && isdigit((unsigned char)*c))))
            return false;
    return word_index(RESERVED, name, strlen(name)) < 0;
}

void write_variable(struct text *text, const char *session)
{
    text_printf(text, is_identifier(session) ? "%s" : "_G[\"session %s\"]", session);
}

void write_declaration(struct recorder *recorder, const char *session)
{
    enum { MOST_LOCALS = 150 }; /* Lua allows 200 */
    if (is_identifier(session) && recorder->locals++ < MOST_LOCALS)
        text_printf(&recorder->text, "local ");
    write_variable(&recorder->text, session);
    text_printf(&recorder->text, " = ");
}

/* A file beside the scenario is named from there, and a sample by its own name, so that both can
 * move. */
void write_path(struct recorder *recorder, const char *path)
{
    char folder[PATH_MAX], samples[PATH_MAX], real_samples[PATH_MAX];
    OWNED(text_free) struct text whole = { .env = recorder->text.env };
    const size_t own = (size_t)(base_name(recorder->path) - recorder->path);
    text_printf(&whole, "%.*s.", (int)(base_name(path) - path), path);
    const bool found = realpath(text_string(&whole), folder);
    const bool is_sample = found && find_samples(samples) && realpath(samples, real_samples) &&
                           !strcmp(folder, real_samples);
    text_clear(&whole);
    text_printf(&whole, "%s%s%s",
                is_sample ? "samples"
                : found   ? folder
                          : "",
                found && folder[1] ? "/" : "", found ? base_name(path) : path);
    const bool beside = !strncmp(text_string(&whole), recorder->path, own);
    if (beside) text_printf(&recorder->text, "weir.path(");
    write_string(&recorder->text, text_string(&whole) + (beside ? own : 0));
    if (beside) text_printf(&recorder->text, ")");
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
