#include "base/options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

static bool in_range(const struct option *option, double number)
{
    if (!isfinite(number) || (option->type == OPTION_WHOLE && number != floor(number)))
        return false;
    return option->open ? number > option->low && number < option->high
                        : number >= option->low && number <= option->high;
}

static bool parse_value(const struct option *option, const char *text, struct option_value *value)
{
    const size_t length = strlen(text);
    *value = (struct option_value){ .choice = NO_CHOICE };
    if (!length || length >= sizeof value->text) return false;
    if (option->type == OPTION_SWITCH) {
        const int index = word_index("off on no yes false true", text, length);
        value->number = index % 2;
        snprintf(value->text, sizeof value->text, "%s", index % 2 ? "on" : "off");
        return index >= 0;
    }
    memcpy(value->text, text, length);
    if (option->choices) value->choice = word_index(option->choices, text, length);
    if (value->choice != NO_CHOICE) {
        for (char *c = value->text; *c; c++) *c = (char)(*c >= 'A' && *c <= 'Z' ? *c | 0x20 : *c);
        return true;
    }
    if (option->type == OPTION_TEXT) return true;
    if (option->type == OPTION_CHOICE || !parse_number(text, length, &value->number)) return false;
    format_exact(value->number, value->text);
    return in_range(option, value->number);
}

void options_init(struct options *options, const struct option *known)
{
    options->known = known;
    for (size_t i = 0; known && known[i].name; i++)
        parse_value(&known[i], known[i].fallback ? known[i].fallback : "", &options->value[i]);
}

size_t options_copy(struct option to[MAX_OPTIONS + 1], size_t count, const struct option *from)
{
    for (; from && from->name; from++) {
        assert(count < MAX_OPTIONS);
        to[count++] = *from;
    }
    to[count] = (struct option){ 0 };
    return count;
}

int options_find(const struct option *known, const char *key)
{
    for (int i = 0; known && known[i].name; i++)
        if (!strcmp(known[i].name, key)) return i;
    return -1;
}

void option_describe_range(const struct option *option, struct text *out)
{
    const bool numeric = option->type == OPTION_NUMBER || option->type == OPTION_WHOLE;
    const bool more = numeric || option->type == OPTION_TEXT;
    for (const char *word = option->type == OPTION_SWITCH ? "on off" : option->choices; word;) {
        const char *space = strchr(word, ' ');
        const char *joint = space && (more || strchr(space + 1, ' ')) ? ", " : " or ";
        text_printf(out, "%.*s%s", (int)strcspn(word, " "), word, space || more ? joint : "");
        word = space ? space + 1 : NULL;
    }
    if (option->type == OPTION_TEXT) text_printf(out, "text");
    if (!numeric) return;
    text_printf(out, "a %snumber", option->type == OPTION_WHOLE ? "whole " : "");
    if (isinf(option->low)) return;
    if (isinf(option->high))
        text_printf(out, option->open ? " above %s" : " of %s or more", COUNT(option->low));
    else
        text_printf(out, option->open ? " above %s and below %s" : " from %s to %s",
                    COUNT(option->low), COUNT(option->high));
}

static weir_status unknown_option(struct env *env, const struct option *known, const char *owner,
                                  const char *key)
{
    OWNED(text_free) struct text names = { .env = env };
    struct guess guess = { .typed = key };
    for (; known && known->name; known++) {
        guess_offer(&guess, known->name);
        text_item(&names, ", ", known->name);
    }
    return fail(env, "%s has no option `%s` (it takes %s)%s", owner, key,
                names.chars.count ? text_string(&names) : "none", guess.hint);
}

weir_status options_set(struct env *env, struct options *options, const char *owner,
                        const char *key, const char *value)
{
    struct option_value parsed;
    const int index = options_find(options->known, key);
    if (index < 0) return unknown_option(env, options->known, owner, key);
    const struct option *option = &options->known[index];
    if (!parse_value(option, value, &parsed)) {
        OWNED(text_free) struct text range = { .env = env };
        option_describe_range(option, &range);
        return fail(env, "%s=%.60s will not do for %s: %s must be %s%s", key, value, owner, key,
                    text_string(&range), option->type == OPTION_TEXT ? " of 1 to 255 bytes" : "");
    }
    parsed.given = true;
    options->value[index] = parsed;
    return WEIR_OK;
}

bool options_equal(const struct options *a, const struct options *b)
{
    for (size_t i = 0; a->known && a->known[i].name; i++)
        if (strcmp(a->value[i].text, b->value[i].text) != 0) return false;
    return true;
}

void options_describe(const struct options *options, bool all, struct text *out)
{
    for (size_t i = 0; options->known && options->known[i].name; i++) {
        const struct option *option = &options->known[i];
        const char *value = options->value[i].text;
        if (!*value || (!all && option->fallback && !strcmp(value, option->fallback))) continue;
        text_printf(out, "%s%s=%s", out->chars.count ? " " : "", option->name, value);
    }
}
