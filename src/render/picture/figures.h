/* An exhibit as a value, and as text.
 *
 * A figure has `kind` (table, lists or trees), `title`, `note` and `rows`; a table also has
 * `heads`. A row has `head` and `cells`, and in trees `depth`. A head of a column and a cell have
 * `text`, and perhaps `under`. A row or cell that stands out has `tone`. */
#pragma once

#include "render/page.h"
#include "summary/exhibit/exhibit.h"

/* A new reference to the list of its figures, or NULL without memory. */
json_t *figures_value(const struct exhibit *exhibit);

void say_figures(struct page *page, const json_t *figures);
