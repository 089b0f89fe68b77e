#include "summary/exhibit/pseudocode.h"

const struct code_line forest_code[] = {
    { "for each edge u-v:" },
    { "  follow the parents of u and of v up to their roots" },
    { "  roots differ: keep it, hang the smaller tree on the other", "kept" },
    { "  same root: drop it, as it would close a cycle", "dropped" },
    { 0 },
};

const struct code_line kforest_code[] = {
    { "for each edge u-v:" },
    { "  for i = 1 to k:" },
    { "    if u and v are apart in forest i: keep it there; stop", "kept" },
    { "  no forest took it: drop it", "dropped" },
    { 0 },
};

const struct code_line greedy_spanner_code[] = {
    { "for each edge u-v of weight w:" },
    { "  d = the distance from u to v by kept edges" },
    { "  if d > stretch × w: keep it", "kept" },
    { "  otherwise: drop it, as the detour will do", "dropped" },
    { 0 },
};

const struct code_line cluster_spanner_code[] = {
    { "each vertex is a cluster's centre, with a random radius" },
    { "for each edge u-v, with u the deeper in its cluster:" },
    { "  if depth(u) < its radius: v moves into u's cluster" },
    { "  if v moved, or neither end has a kept edge" },
    { "      into the other's cluster: keep it", "kept" },
    { "  otherwise: drop it", "dropped" },
    { 0 },
};

const struct code_line sparsifier_code[] = {
    { "for each edge u-v of weight w:" },
    { "  c = its strength among the kept edges" },
    { "  p = min(1, ρ w / c)" },
    { "  with probability p: keep it, at weight w / p", "kept" },
    { "  otherwise: drop it", "dropped" },
    { 0 },
};

const struct code_line offline_sparsifier_code[] = {
    { "for each edge: store it", "stored" },
    { "when asked, for each edge of weight w:" },
    { "  c = its strength in the whole graph" },
    { "  p = min(1, ρ w / c)" },
    { "  with probability p: keep it, at weight w / p" },
    { 0 },
};

const struct code_line resampling_sparsifier_code[] = {
    { "for each edge u-v of weight w:" },
    { "  p = min(1, ρ w / its strength as last estimated)" },
    { "  with probability p: keep it, at weight w / p", "kept" },
    { "  otherwise: drop it", "dropped" },
    { "  if the kept edges have grown by a quarter:" },
    { "    estimate the strengths, and sample them all again" },
    { 0 },
};

const struct code_line msf_code[] = {
    { "for each edge u-v:" },
    { "  if it closes no cycle of kept edges: keep it", "kept" },
    { "  if no edge of that cycle is heavier: drop it", "dropped" },
    { "  otherwise: keep it, and drop the cycle's heaviest", "swapped" },
    { 0 },
};

const struct code_line l0_code[] = {
    { "for each update of u-v, in each column:" },
    { "  hash u-v to level 0, 1, 2 ... with chance ½, ¼, ⅛ ..." },
    { "  insertion: add (1 | u, v) and its fingerprint there", "added" },
    { "  deletion: subtract them there", "subtracted" },
    { "to draw, divide a column's deepest cell by its count:", "levels empty" },
    { "  the fingerprint fits that edge: it is the draw", "decoded" },
    { "  it does not: try the next column", "collision" },
    { 0 },
};

const struct code_line sketch_code[] = {
    { "for each update of u-v, in a hashed cell of each column:" },
    { "  insertion: add (1 | u, v) at u, and its negative at v", "added" },
    { "  deletion: subtract them", "subtracted" },
    { "when asked, in each round, with a fresh column:" },
    { "  add up each component's cells: inner edges cancel", "round" },
    { "  a cell with one edge gives an edge that leaves", "round" },
    { "  merge the components along those edges", "merged" },
    { 0 },
};

const struct code_line mstsketch_code[] = {
    { "for each update, round its weight up to a power of 1+eps:" },
    { "  insertion: add it to the sketch of that class", "added" },
    { "  deletion: subtract it there", "subtracted" },
    { "when asked, for each class, lightest first:" },
    { "  recover its forest; keep the edges that join components", "table" },
    { 0 },
};

const struct code_line recent_code[] = {
    { "for each edge u-v:" },
    { "  if it closes no cycle of kept edges: keep it", "kept" },
    { "  otherwise: keep it, and drop the cycle's oldest", "swapped dropped" },
    { "for a window: use just the kept edges that lie in it" },
    { 0 },
};

const struct code_line reservoir_code[] = {
    { "for each update, with p = the chance of holding two edges:" },
    { "  count ±1/p for each triangle with two held edges" },
    { "  if there is room, or a gap to fill: keep it", "kept" },
    { "  else with chance size/t: it replaces a random edge", "swapped" },
    { "  otherwise: drop it", "dropped" },
    { "  a deletion leaves a gap, inside or outside", "removed ignored" },
    { 0 },
};

const struct code_line exact_code[] = {
    { "for each insertion: keep the edge", "kept" },
    { "for each deletion: take one copy away", "removed" },
    { 0 },
};
