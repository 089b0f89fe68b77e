/* JSON, one value at a time, so that a file of any size can be walked in little memory. */
#pragma once

#include "stream/formats/documents/document.h"

/* A WORD is true or false, or the NaN and Infinity that Python writes. */
enum json_kind { JSON_STRING, JSON_NUMBER, JSON_WORD, JSON_NULL, JSON_OBJECT, JSON_ARRAY };

struct json_cursor {
    struct reader *reader;
    struct text key, text; /* the last member's name, and the last value that is no container */
    enum json_kind kind;   /* of the last value; of a container only the bracket has been read */
    int depth;
    bool is_first; /* nothing has been read since the last opening bracket */
};

void json_cursor_free(struct json_cursor *cursor);

static inline bool json_is_container(const struct json_cursor *cursor)
{
    return cursor->kind == JSON_OBJECT || cursor->kind == JSON_ARRAY;
}

/* Reads a value, or the bracket that opens one. */
weir_status json_value(struct json_cursor *cursor);
/* Reads the next member of the open object or array, as json_value does. After the last, it reads
 * the closing bracket, and *found is false. */
weir_status json_member(struct json_cursor *cursor, enum json_kind container, bool *found);
/* Passes what is left of the last value. */
weir_status json_skip(struct json_cursor *cursor);
