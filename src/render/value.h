/* Results are JSON values. These build and read them. */
#pragma once

#include <jansson.h>

#include "base/options.h"
#include "stream/vertices.h"

/* Building. Each gives a new reference, or NULL without memory. */

/* An integer if it is whole, and null if it is not finite. */
json_t *number_value(double number);
/* Bytes that are not UTF-8 are spelled out. */
json_t *text_value(const char *text);
json_t *edge_value(const struct vertices *names, struct edge edge);
json_t *options_value(const struct options *options);

/* Takes over `value`. Without memory the field is left out. */
void put(json_t *object, const char *key, json_t *value);

#define PUT_NUMBER(object, key, number) put(object, key, number_value((double)(number)))
#define PUT_TEXT(object, key, text) put(object, key, text_value(text))
#define PUT_FLAG(object, key, flag) put(object, key, json_boolean(flag))

/* Reading. What is missing reads as zero or empty. */

static inline double number_at(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static inline const char *text_of(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

static inline const char *text_at(const json_t *object, const char *key)
{
    return text_of(json_object_get(object, key));
}

static inline bool flag_at(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

static inline bool text_at_is(const json_t *object, const char *key, const char *text)
{
    return !strcmp(text_at(object, key), text);
}

static inline void json_release(json_t **value)
{
    json_decref(*value);
}

/* Adds JSON in which no character can steer a terminal or end a script element. */
void text_add_json(struct text *text, const json_t *value, bool for_html);
