/* A bank's signed vectors and cells, and how their sum gives an edge that leaves. Both functions
 * are for a bank whose nodes are its owner's vertices. */
#pragma once

#include "summary/exhibit/exhibit.h"
#include "summary/sketch/recovery.h"

/* Adds up the vertices that are singled out. With none, it shows some vertices apart. */
weir_status bank_exhibit(const struct bank *bank, const struct focus *focus,
                         struct exhibit *exhibit);

/* Puts the sum that search_component has just read on the observer's screen, if it has one. The
 * draws are those from `found_before` on. In a double cover it shows nothing. */
weir_status show_component(const struct recovery *r, uint32_t root, uint32_t round, uint32_t column,
                           size_t found_before);
