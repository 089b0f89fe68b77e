/* A bank's signed vectors and cells, and how their sum gives an edge that leaves. */
#pragma once

#include "summary/exhibit/exhibit.h"
#include "summary/sketch/recovery.h"

/* Adds up the vertices that are singled out. With none, it shows some vertices apart. */
weir_status bank_exhibit(const struct bank *bank, const struct focus *focus,
                         struct exhibit *exhibit);

/* The same for both sides of those vertices in a double cover, but with no sum. There is no room
 * for it beside an update, so then it shows nothing. */
weir_status cover_exhibit(const struct bank *cover, const struct focus *focus,
                          struct exhibit *exhibit);

/* A bank for the weights above those of the next lighter class, up to `heaviest`. */
struct bank_class {
    const struct bank *bank;
    double heaviest;
};

typedef VEC(struct bank_class) bank_classes;

/* Shows the update's class, or else the lightest few that have the vertices. It sorts the list. */
weir_status classes_exhibit(bank_classes *classes, const struct focus *focus,
                            struct exhibit *exhibit);

/* Puts the sum that search_component has just read on the observer's screen, if it has one. The
 * draws are those from `found_before` on. */
weir_status show_component(const struct recovery *r, uint32_t root, uint32_t round, uint32_t column,
                           size_t found_before);
