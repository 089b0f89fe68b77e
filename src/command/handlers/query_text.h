/* Answers in plain words. */
#pragma once

#include "render/page.h"

void show_components(struct page *page, const json_t *result);
void show_component(struct page *page, const json_t *result);
void show_connected(struct page *page, const json_t *result);
void show_bipartite(struct page *page, const json_t *result);
void show_kconnected(struct page *page, const json_t *result);
void show_dist(struct page *page, const json_t *result);
void show_cut(struct page *page, const json_t *result);
void show_mincut(struct page *page, const json_t *result);
void show_strength(struct page *page, const json_t *result);
void show_mst(struct page *page, const json_t *result);
void show_sample(struct page *page, const json_t *result);
void show_estimate(struct page *page, const json_t *result);
void show_edges(struct page *page, const json_t *result);
