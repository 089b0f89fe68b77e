#include "render/value.h"

#include <stdlib.h>

json_t *number_value(double number)
{
    if (!isfinite(number)) return json_null();
    return is_whole(number) ? json_integer((json_int_t)number) : json_real(number);
}

json_t *text_value(const char *text)
{
    json_t *value = json_string(text);
    if (value) return value;

    struct env env = { .max_memory = SIZE_MAX };
    OWNED(text_free) struct text printable = { .env = &env };
    text_add_printable(&printable, text);
    return json_string(text_string(&printable));
}

void put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value);
}

json_t *edge_value(const struct vertices *names, struct edge edge)
{
    return json_pack("[sso]", LABEL(names, edge.u), LABEL(names, edge.v),
                     number_value(fabs(edge.weight)));
}

static json_t *option_value(const struct options *options, int index)
{
    const struct option_value *value = &options->value[index];
    const enum option_type type = options->known[index].type;

    if (type == OPTION_SWITCH) return json_boolean(value->number != 0);
    if (type == OPTION_TEXT || value->choice != NO_CHOICE)
        return text_value(option_text(options, index));
    return number_value(value->number);
}

json_t *options_value(const struct options *options)
{
    json_t *object = json_object();

    for (int i = 0; options->known && options->known[i].name; i++)
        if (option_text(options, i)) put(object, options->known[i].name, option_value(options, i));
    return object;
}

/* Whether 15 digits give every real number back. 17 always do, but turn 0.1 into
 * 0.10000000000000001. */
static bool has_short_reals(const json_t *value) // NOLINT(misc-no-recursion)
{
    const char *key;
    json_t *member;
    char digits[NUMBER_SIZE];
    double back;

    for (size_t i = 0; i < json_array_size(value); i++)
        if (!has_short_reals(json_array_get(value, i))) return false;
    json_object_foreach ((json_t *)value, key, member)
        if (!has_short_reals(member)) return false;
    if (!json_is_real(value)) return true;

    format_rounded(json_real_value(value), 15, digits);
    return parse_number(digits, strlen(digits), &back) && back == json_real_value(value);
}

/* Jansson has escaped the control characters below DEL. */
static bool needs_escape(const char *character, bool for_html)
{
    if ((unsigned char)*character >= 0x7f) return utf8_is_control(character);
    return for_html && strchr("<>&", *character);
}

/* Adds a character of up to three bytes as \uNNNN, and returns its length. */
static size_t add_escape(struct text *text, const char *character)
{
    const unsigned char *bytes = (const unsigned char *)character;
    const size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xe0 ? 2 : 3;

    unsigned code = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) code = code << 6 | (bytes[i] & 0x3fU);

    text_printf(text, "\\u%04x", code);
    return length;
}

void text_add_json(struct text *text, const json_t *value, bool for_html)
{
    const int digits = has_short_reals(value) ? 15 : 17;
    char *json =
        json_dumps(value, (size_t)(JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits)));
    if (!json) {
        text->status = WEIR_NO_MEMORY;
        return;
    }

    for (const char *at = json; *at;) {
        size_t plain = 0;
        while (at[plain] && !needs_escape(at + plain, for_html)) plain++;

        text_add(text, at, plain);
        at += plain;
        if (*at) at += add_escape(text, at);
    }
    free(json);
}
