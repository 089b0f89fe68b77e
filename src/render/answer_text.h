/* A query's result in plain words. */
#pragma once

#include "query/query.h"
#include "render/page.h"

/* The sentence, how far it can be trusted and who gave it; then the vertices, edges and table. */
void say_answer(struct page *page, const struct query *query, const json_t *result);
/* Ends a line with how far the result can be trusted. `noun` names its number, or is NULL. */
void say_trust(struct page *page, const json_t *result, const char *noun);
/* The first of the result's `edges`, of which there are `count`. */
void say_edges(struct page *page, const json_t *result);
