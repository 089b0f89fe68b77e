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

json_t *options_value(const struct options *options)
{
    json_t *object = json_object();
    for (size_t i = 0; options->known && options->known[i].name; i++) {
        const struct option_value *value = &options->value[i];
        const enum option_type type = options->known[i].type;
        if (!value->text[0]) continue;
        put(object, options->known[i].name,
            type == OPTION_SWITCH                               ? json_boolean(value->number != 0)
            : type == OPTION_TEXT || value->choice != NO_CHOICE ? text_value(value->text)
                                                                : number_value(value->number));
    }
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

void text_add_json(struct text *text, const json_t *value, bool for_html)
{
    char *json = json_dumps(value, (size_t)(JSON_COMPACT | JSON_ENCODE_ANY |
                                            JSON_REAL_PRECISION(has_short_reals(value) ? 15 : 17)));
    if (!json) text->status = WEIR_NO_MEMORY;
    for (const char *at = json, *run = json; json; at++) {
        const unsigned char *c = (const unsigned char *)at;
        if (*c && !(*c >= 0x7f && utf8_is_control(at)) && !(for_html && strchr("<>&", *c)))
            continue;
        text_add(text, run, (size_t)(at - run));
        if (!*c) break;
        text_printf(text, "\\u%04x",
                    *c < 0x80    ? *c
                    : *c == 0xc2 ? c[1]
                                 : 0x2000U | (c[1] & 0x3fU) << 6 | (c[2] & 0x3fU));
        at += *c < 0x80 ? 0 : *c == 0xc2 ? 1 : 2;
        run = at + 1;
    }
    free(json);
}
