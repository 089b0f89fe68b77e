/* A summary's life, from start to stop. Each function stands in for a hook that may be missing. */
#include "summary/summary.h"

#include "summary/exact.h"

static void inventory_add_views(struct inventory *inventory, const struct views *views)
{
    for (int need = 0; need < NEEDS; need++) {
        const struct view *view = &views->of[need];
        inventory_add(inventory, view->recovered.at);
        inventory_add_graph(inventory, &view->graph);
        inventory_add(inventory, view->sets.link.at);
    }

    inventory_add(inventory, views->lean.first);
    inventory_add(inventory, views->lean.to);
    inventory_add(inventory, views->lean.weights);
    inventory_add(inventory, views->lightest[0].side.at);
    inventory_add(inventory, views->lightest[1].side.at);
    inventory_add(inventory, views->odd_cycle.at);
    inventory_add(inventory, views->distinct.at);
    inventory_add(inventory, views->lightest_forest.at);
}

void views_clear(struct views *views)
{
    if (!views->used) return;

    inventory_add_views(&(struct inventory){ .frees = true }, views);
    *views = (struct views){ 0 };
}

static void inventory_add_summary(struct inventory *inventory, const struct summary *self)
{
    if (self->state && self->algorithm->blocks) self->algorithm->blocks(self, inventory);
    inventory_add(inventory, self->state);
    inventory_add(inventory, self->kept.at);
}

weir_status summary_start(struct summary *self)
{
    if (self->algorithm->variant) self->algorithm = self->algorithm->variant(&self->options);
    self->vertices = 0;

    self->state = mem_zeroed(self->env, 1, self->algorithm->state_size);
    TRY(allocated(self->state));
    return self->algorithm->start ? self->algorithm->start(self) : WEIR_OK;
}

void summary_stop(struct summary *self)
{
    views_clear(&self->views);
    if (self->state && self->algorithm->stop) self->algorithm->stop(self);

    inventory_add_summary(&(struct inventory){ .frees = true }, self);
    self->state = NULL;
    self->kept = (edge_list){ 0 };
}

weir_status summary_update_timed(struct summary *self, uint32_t vertices,
                                 const struct edge *updates, const double *times, size_t count)
{
    assert(times || !count || !self->algorithm->timed);

    views_clear(&self->views);
    self->vertices = MAX(self->vertices, vertices);
    self->unmeasured += count;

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
    if (self->algorithm->stores_graph) return exact_edge_count(self);
    return self->algorithm->graph ? self->algorithm->graph(self)->arcs / 2 : self->kept.count;
}

size_t summary_bytes(const struct summary *self)
{
    struct inventory inventory = { 0 };
    inventory_add_summary(&inventory, self);

    if (self->algorithm->bytes) inventory.bytes += self->algorithm->bytes(self);
    return inventory.bytes;
}

size_t summary_bytes_roughly(struct summary *self)
{
    enum { VERTICES_FOR_AN_UPDATE = 4 };

    if (!self->rough_bytes || self->unmeasured >= self->vertices / VERTICES_FOR_AN_UPDATE) {
        self->rough_bytes = summary_bytes(self);
        self->unmeasured = 0;
    }
    return self->rough_bytes;
}

size_t summary_view_bytes(const struct summary *self)
{
    struct inventory inventory = { 0 };
    inventory_add_views(&inventory, &self->views);
    return inventory.bytes;
}

double algorithm_work(const struct algorithm *algorithm, const struct options *options,
                      double updates)
{
    return algorithm->work ? algorithm->work(options, updates) : 0;
}

const struct own_answer *algorithm_answer(const struct algorithm *algorithm, const char *query)
{
    for (const struct own_answer *own = algorithm->answers; own && own->query; own++)
        if (!strcmp(own->query, query)) return own;
    return NULL;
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

weir_status summary_merge_stored(struct summary *self, const struct stored_summary *other)
{
    if (!self->algorithm->merge_stored) return MERGE_NEEDS_LOADING;

    views_clear(&self->views);
    return self->algorithm->merge_stored(self, other);
}

void summary_save(const struct summary *self, struct encoder *out)
{
    put_u32(out, self->vertices);
    if (self->algorithm->stores_graph)
        exact_put_edges(self, out);
    else
        put_edges(out, &self->kept);
    if (self->algorithm->save) self->algorithm->save(self, out);
}

weir_status summary_load(struct summary *self, struct decoder *in)
{
    assert(!self->kept.count && !self->algorithm->scripted);

    const uint32_t vertices = get_below(in, vertices_count(self->names) + 1);
    TRY(summary_update(self, vertices, NULL, 0));
    TRY(get_edges(in, vertices, &self->kept));

    TRY(self->algorithm->load(self, in));
    return in->status;
}

weir_status merge_by_feeding(struct summary *self, const struct summary *other,
                             const uint32_t *rename)
{
    enum { AT_A_TIME = 1 << 15 };
    SCOPED_VEC(edge_list, edges);
    size_t done = 0;

    /* Even with no edges, it must learn of the new vertices. */
    do {
        const edge_list part = { other->kept.at ? other->kept.at + done : NULL,
                                 MIN(other->kept.count - done, AT_A_TIME) };
        edges.count = 0;
        TRY(edges_append_renamed(self->env, &edges, &part, rename));
        TRY(self->algorithm->update(self, edges.at, edges.count));
        done += part.count;
    } while (done < other->kept.count);
    return WEIR_OK;
}

weir_status feed_stored_edges(struct summary *self, const struct stored_summary *other)
{
    enum { AT_A_TIME = 1024 };
    struct edge edges[AT_A_TIME];

    for (size_t left = get_count(other->in, sizeof *edges); left;) {
        const size_t count = MIN(left, AT_A_TIME);
        for (size_t i = 0; i < count; i++)
            edges[i] = get_edge(other->in, vertices_count(other->names));
        TRY(other->in->status);

        /* In a loop of their own, the cache misses overlap. */
        for (size_t i = 0; i < count; i++) {
            edges[i].u = other->rename[edges[i].u];
            edges[i].v = other->rename[edges[i].v];
        }

        TRY(self->algorithm->update(self, edges, count));
        left -= count;
    }
    return other->in->status;
}

weir_status merge_stored_by_feeding(struct summary *self, const struct stored_summary *other)
{
    (void)get_u32(other->in); /* its vertices, which this one has been shown */
    return feed_stored_edges(self, other);
}

weir_status load_by_feeding(struct summary *self, struct decoder *in)
{
    SCOPED_VEC(edge_list, edges);
    (void)in;

    SWAP(edges, self->kept);
    return self->algorithm->update(self, edges.at, edges.count);
}
