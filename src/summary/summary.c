#include "summary/summary.h"

#include <stdio.h>

#include "base/random.h"

const struct algorithm *const algorithms[] = {
    &forest_algorithm,  &kforest_algorithm,
    &spanner_algorithm, &sparsifier_algorithm,
    &msf_algorithm,     &l0_algorithm,
    &sketch_algorithm,  &mstsketch_algorithm,
    &exact_algorithm,   NULL,
};

weir_status summary_start(struct summary *self)
{
    if (self->algorithm->variant) self->algorithm = self->algorithm->variant(&self->options);
    self->vertices = 0;
    TRY(allocated(self->state = mem_zeroed(self->env, 1, self->algorithm->state_size)));
    return self->algorithm->start ? self->algorithm->start(self) : WEIR_OK;
}

void summary_stop(struct summary *self)
{
    views_clear(&self->views);
    if (self->state && self->algorithm->stop) self->algorithm->stop(self);
    mem_free(self->state);
    self->state = NULL;
    VEC_FREE(&self->kept);
}

weir_status summary_update_timed(struct summary *self, uint32_t vertices,
                                 const struct edge *updates, const double *times, size_t count)
{
    assert(times || !count || !self->algorithm->timed);

    views_clear(&self->views);
    self->vertices = MAX(self->vertices, vertices);

    self->times = times;
    const weir_status status = self->algorithm->update(self, updates, count);
    self->times = NULL;
    return status;
}

weir_status summary_update(struct summary *self, uint32_t vertices, const struct edge *updates,
                           size_t count)
{
    return summary_update_timed(self, vertices, updates, NULL, count);
}

weir_status summary_settle(struct summary *self)
{
    return self->algorithm->settle ? self->algorithm->settle(self) : WEIR_OK;
}

bool summary_may_repeat(const struct summary *self)
{
    return self->algorithm->finish != NULL;
}

weir_status summary_finish(struct summary *self, uint32_t pass, bool *again)
{
    *again = false;
    if (!summary_may_repeat(self)) return WEIR_OK;

    views_clear(&self->views);
    return self->algorithm->finish(self, pass, again);
}

struct promise summary_promise(const struct summary *self)
{
    struct promise promise = { .trust = WEIR_EXACT, .origin = "recovered from the sums" };
    self->algorithm->promise(self, &promise);
    return promise;
}

size_t summary_edges(const struct summary *self)
{
    return self->algorithm->graph ? self->algorithm->graph(self)->arcs / 2 : self->kept.count;
}

size_t summary_bytes(const struct summary *self)
{
    return self->kept.count * sizeof *self->kept.at +
           (self->algorithm->bytes ? self->algorithm->bytes(self) : 0);
}

const struct own_answer *algorithm_answer(const struct algorithm *algorithm, const char *query)
{
    for (const struct own_answer *own = algorithm->answers; own && own->query; own++)
        if (!strcmp(own->query, query)) return own;
    return NULL;
}

weir_status summary_sample(struct summary *self, uint32_t count, uint64_t position,
                           edge_list *edges)
{
    if (self->algorithm->sample) return self->algorithm->sample(self, count, edges);

    const edge_list *distinct;
    TRY(view_distinct(self, &distinct));

    struct random random = { mix_pair(self->seed, position) };
    for (uint32_t i = 0; distinct->count && i < count; i++) {
        const uint64_t drawn = random_below(&random, distinct->count);
        TRY(VEC_PUSH(self->env, edges, distinct->at[drawn]));
    }
    return WEIR_OK;
}

double summary_degree(const struct summary *self, uint32_t vertex)
{
    assert(self->algorithm->degree && vertex < self->vertices);
    return self->algorithm->degree(self, vertex);
}

weir_status summary_window(struct summary *self, double after, struct window *window)
{
    assert(self->algorithm->window);
    views_clear(&self->views);
    return self->algorithm->window(self, after, window);
}

weir_status summary_explain_recovery(struct summary *self, enum need need,
                                     struct observer *observer)
{
    SCOPED_VEC(edge_list, edges);
    if (!self->algorithm->linear) return WEIR_OK;

    self->observer = observer;
    const weir_status status = self->algorithm->recover(self, need, &edges);
    self->observer = NULL;
    return status;
}

weir_status summary_explain_sample(struct summary *self, uint32_t count, struct observer *observer)
{
    SCOPED_VEC(edge_list, edges);
    if (!self->algorithm->sample) {
        tell(observer, "drawn", "%s draws from its list of the distinct edges",
             self->algorithm->name);
        return WEIR_OK;
    }

    self->observer = observer;
    const weir_status status = self->algorithm->sample(self, count, &edges);
    self->observer = NULL;
    return status;
}

bool summary_checks_itself(const struct summary *self)
{
    return self->algorithm->check != NULL;
}

weir_status summary_check(struct summary *self, const edge_list *truth, struct text *fault)
{
    return summary_checks_itself(self) ? self->algorithm->check(self, truth, fault) : WEIR_OK;
}

weir_status summary_merge_delayed(struct summary *self, const struct summary *other,
                                  const uint32_t *rename, double delay)
{
    if (!self->algorithm->merge) return MERGE_NEEDS_REPLAY;

    views_clear(&self->views);
    self->delay = delay;
    return self->algorithm->merge(self, other, rename);
}

weir_status summary_merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    return summary_merge_delayed(self, other, rename, 0);
}

void summary_save(const struct summary *self, struct encoder *out)
{
    put_u32(out, self->vertices);
    put_edges(out, &self->kept);
    if (self->algorithm->save) self->algorithm->save(self, out);
}

weir_status summary_load(struct summary *self, struct decoder *in)
{
    TRY(summary_update(self, get_below(in, vertices_count(self->names) + 1), NULL, 0));
    TRY(get_edges(in, self->vertices, &self->kept));
    TRY(self->algorithm->load(self, in));
    return in->status;
}

weir_status merge_by_feeding(struct summary *self, const struct summary *other,
                             const uint32_t *rename)
{
    SCOPED_VEC(edge_list, edges);
    TRY(edges_append_renamed(self->env, &edges, &other->kept, rename));
    return self->algorithm->update(self, edges.at, edges.count);
}

weir_status load_by_feeding(struct summary *self, struct decoder *in)
{
    SCOPED_VEC(edge_list, edges);
    (void)in;
    SWAP(edges, self->kept);
    return self->algorithm->update(self, edges.at, edges.count);
}

void tell(struct observer *observer, const char *action, const char *format, ...)
{
    char reason[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    observer->hear(observer, action, reason);
}

void text_add_labels(struct text *text, const struct vertices *names, const id_list *vertices,
                     const char *separator)
{
    enum { AT_EACH_END = 6 };
    for (size_t i = 0; i < vertices->count; i++) {
        const bool skips = i == AT_EACH_END && vertices->count > 2 * AT_EACH_END + 1;
        text_printf(text, "%s%s", i ? separator : "",
                    skips ? "..." : LABEL(names, vertices->at[i]));
        if (skips) i = vertices->count - AT_EACH_END - 1;
    }
}
