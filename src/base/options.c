#include "base/options.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

static bool in_range(const struct option *option, double number)
{
    if (!isfinite(number)) return false;
    if (option->type == OPTION_WHOLE && number != floor(number)) return false;

    return option->open ? number > option->low && number < option->high
                        : number >= option->low && number <= option->high;
}

static size_t longest_text(const struct option *option)
{
    return option->is_input || option->is_output ? PATH_MAX - 1 : OPTION_TEXT_SIZE - 1;
}

static bool parse_switch(const char *text, struct option_value *value)
{
    /* Each word for off is followed by one for on. */
    const int index = word_index("off on no yes false true", text, strlen(text));
    if (index < 0) return false;

    value->number = index % 2;
    snprintf(value->text, sizeof value->text, "%s", index % 2 ? "on" : "off");
    return true;
}

static void lower_case(char *text)
{
    for (; *text; text++)
        if (*text >= 'A' && *text <= 'Z') *text += 'a' - 'A';
}

static bool parse_value(const struct option *option, const char *text, struct option_value *value)
{
    const size_t length = strlen(text);
    *value = (struct option_value){ .choice = NO_CHOICE };

    if (!length || length > longest_text(option)) return false;
    if (option->type == OPTION_SWITCH) return parse_switch(text, value);
    if (length >= sizeof value->text) {
        value->long_path = text;
        return true;
    }

    memcpy(value->text, text, length);
    if (option->choices) value->choice = word_index(option->choices, text, length);
    if (value->choice != NO_CHOICE) {
        lower_case(value->text);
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

/* Adds "a, b or c"; or "a, b, c or " if something else is to follow. */
static void describe_choices(const char *words, bool more_follows, struct text *out)
{
    while (words) {
        const char *space = strchr(words, ' ');
        const char *next = space ? space + 1 : NULL;
        const bool next_is_last = !next || !(more_follows || strchr(next, ' '));

        text_add(out, words, strcspn(words, " "));
        if (next || more_follows) text_printf(out, "%s", next_is_last ? " or " : ", ");
        words = next;
    }
}

static void describe_numbers(const struct option *option, struct text *out)
{
    text_printf(out, "a %snumber", option->type == OPTION_WHOLE ? "whole " : "");
    if (isinf(option->low)) return;

    if (isinf(option->high))
        text_printf(out, option->open ? " above %s" : " of %s or more", COUNT(option->low));
    else
        text_printf(out, option->open ? " above %s and below %s" : " from %s to %s",
                    COUNT(option->low), COUNT(option->high));
}

void option_describe_range(const struct option *option, struct text *out)
{
    const bool is_numeric = option->type == OPTION_NUMBER || option->type == OPTION_WHOLE;
    const bool is_text = option->type == OPTION_TEXT;

    describe_choices(option->type == OPTION_SWITCH ? "on off" : option->choices,
                     is_numeric || is_text, out);
    if (is_text) text_printf(out, "text");
    if (is_numeric) describe_numbers(option, out);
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

static weir_status refuse_value(struct env *env, const struct option *option, const char *owner,
                                const char *value)
{
    OWNED(text_free) struct text range = { .env = env };

    option_describe_range(option, &range);
    if (option->type == OPTION_TEXT)
        text_printf(&range, " of 1 to %zu bytes", longest_text(option));
    return fail(env, "%s=%.60s will not do for %s: %s must be %s", option->name, value, owner,
                option->name, text_string(&range));
}

weir_status options_set(struct env *env, struct options *options, const char *owner,
                        const char *key, const char *value)
{
    const int index = options_find(options->known, key);
    if (index < 0) return unknown_option(env, options->known, owner, key);

    const struct option *option = &options->known[index];
    struct option_value parsed;
    if (!parse_value(option, value, &parsed)) return refuse_value(env, option, owner, value);

    parsed.given = true;
    options->value[index] = parsed;
    return WEIR_OK;
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? !strcmp(a, b) : a == b;
}

bool options_equal(const struct options *a, const struct options *b)
{
    for (int i = 0; a->known && a->known[i].name; i++)
        if (!same_text(option_text(a, i), option_text(b, i))) return false;
    return true;
}

void options_describe(const struct options *options, bool all, struct text *out)
{
    for (int i = 0; options->known && options->known[i].name; i++) {
        const struct option *option = &options->known[i];
        const char *value = option_text(options, i);

        if (!value || (!all && same_text(value, option->fallback))) continue;
        text_printf(out, "%s%s=%s", out->chars.count ? " " : "", option->name, value);
    }
}
