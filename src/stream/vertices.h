/* The vertex table: labels to dense ids, in order of first appearance.
 *
 * A label that is a plain decimal number is stored as that number, and small numbers are looked up
 * directly. "007" is not plain, so it stays apart from "7". */
#pragma once

#include "base/number.h"
#include "graph/edges.h"

enum { MAX_LABEL = 4096, MAX_VERTICES = INT32_MAX / 2 };

#define NAMED (UINT64_C(1) << 63)

struct vertices {
    struct env *env;
    VEC(uint64_t) label; /* by id: the number, or NAMED and a place in `names` */
    VEC(char) names;
    id_list direct;      /* by small number: the id plus one */
    VEC(uint64_t) slots; /* a hash table of all others */
    size_t hashed;
};

static inline uint32_t vertices_count(const struct vertices *table)
{
    return (uint32_t)table->label.count;
}

/* These add the vertex if it is new. `label` need not end in a NUL. */
weir_status vertices_add(struct vertices *table, const char *label, size_t length, uint32_t *id);
/* As vertices_add for each, but with their cache misses overlapped. */
weir_status vertices_add_all(struct vertices *table, const struct span *labels, size_t count,
                             uint32_t *ids);
/* For vertices_add_number, when the number is not in `direct`. */
weir_status vertices_add_rare_number(struct vertices *table, uint64_t number, uint32_t *id);

static inline weir_status vertices_add_number(struct vertices *table, uint64_t number, uint32_t *id)
{
    if (__builtin_expect(number >= table->direct.count || !table->direct.at[number], 0))
        return vertices_add_rare_number(table, number, id);
    *id = table->direct.at[number] - 1;
    return WEIR_OK;
}

/* Refuses `count` declared vertices that could not fit, before anything is allocated. */
weir_status vertices_check_room(const struct vertices *table, uint64_t count);

/* NO_VERTEX if there is none. */
uint32_t vertices_find(const struct vertices *table, const char *label);
/* As vertices_find for each, but with their cache misses overlapped. */
void vertices_find_all(const struct vertices *table, const struct span *labels, size_t count,
                       uint32_t *ids);
uint32_t vertices_find_number(const struct vertices *table, uint64_t number);

/* These start to fetch the memory that finding or adding the label will need. */
void vertices_prefetch(const struct vertices *table, const char *label, size_t length);
void vertices_prefetch_number(const struct vertices *table, uint64_t number);

/* The text lasts until the table grows or the enclosing block ends. */
#define LABEL(table, id) vertices_label(table, id, NUMBER_BUFFER)
const char *vertices_label(const struct vertices *table, uint32_t id, char buffer[NUMBER_SIZE]);
/* The same with its length. It is not to be written to. */
struct span vertices_label_span(const struct vertices *table, uint32_t id,
                                char buffer[NUMBER_SIZE]);

/* An order on labels that every table agrees on: numbers by value, then names. */
bool vertices_before(const struct vertices *table, uint32_t a, uint32_t b);

/* Forgets the newest vertices. It cannot fail. */
void vertices_truncate(struct vertices *table, uint32_t count);
void vertices_free(struct vertices *table);
