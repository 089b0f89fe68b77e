/* Connectivity in a window of any length (Crouch, McGregor, Stubbs 2013).
 *
 *     for each edge:  add it, and if that closes a cycle, drop the cycle's oldest edge
 *     to ask about the edges after time t:  look at the kept edges after t
 *
 * An edge is dropped only when newer edges join its ends, and any window that holds it holds those
 * too. So for every t, the forest's edges after t have the components of all the edges after t, and
 * touch the same vertices.
 *
 * Dropping can wait. Edges gather, and Kruskal's method then runs from the newest back, which needs
 * no sort. It can stop anywhere, so a question about a short window costs only that window. Of
 * equal times the later update is the newer, so when this is done changes nothing. */
#include <stdio.h>
#include <stdlib.h>

#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"

struct recent {
    VEC(double) times; /* of the edges in `kept` */
    size_t due;        /* the number of edges at which to reduce them all */
    bool settled;      /* they are a forest */
    bool unsorted;     /* a time has gone back, so they are not oldest first */
    bool reordered;    /* that has happened at some point */

    /* What the last reduction left. */
    struct union_find sets;
    id_list touched;
    struct edge dropped; /* the oldest that it dropped */
};

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct recent *recent = self->state;

    inventory_add(inventory, recent->times.at);
    inventory_add(inventory, recent->sets.link.at);
    inventory_add(inventory, recent->touched.at);
}

static weir_status append(struct summary *self, const struct edge *edges, const double *times,
                          size_t count)
{
    struct recent *recent = self->state;
    const size_t before = recent->times.count;

    TRY(VEC_APPEND(self->env, &recent->times, times, count));
    TRY(VEC_APPEND(self->env, &self->kept, edges, count));
    recent->settled = false;

    bool goes_back = false;
    for (size_t i = MAX(before, 1); i < recent->times.count; i++)
        goes_back |= recent->times.at[i] < recent->times.at[i - 1];
    recent->unsorted |= goes_back;
    recent->reordered |= goes_back;
    return WEIR_OK;
}

struct timed_edge {
    struct edge edge;
    double time;
    size_t place;
};

static int older_first(const void *a, const void *b)
{
    const struct timed_edge *x = a;
    const struct timed_edge *y = b;

    if (x->time != y->time) return x->time < y->time ? -1 : 1;
    return (x->place > y->place) - (x->place < y->place);
}

/* Times go back only where streams of overlapping periods have been merged. */
static weir_status sort_by_time(struct summary *self)
{
    struct recent *recent = self->state;
    const size_t count = self->kept.count;
    SCOPED(struct timed_edge *, sorted);
    if (!recent->unsorted) return WEIR_OK;

    TRY(ALLOC(self->env, sorted, count));
    for (size_t i = 0; i < count; i++)
        sorted[i] = (struct timed_edge){ self->kept.at[i], recent->times.at[i], i };
    qsort(sorted, count, sizeof *sorted, older_first);

    for (size_t i = 0; i < count; i++) {
        self->kept.at[i] = sorted[i].edge;
        recent->times.at[i] = sorted[i].time;
    }
    recent->unsorted = false;
    return WEIR_OK;
}

/* Makes each vertex a set of one, at the cost of only those that were touched. */
static weir_status clear_sets(struct summary *self)
{
    struct recent *recent = self->state;
    struct union_find *sets = &recent->sets;

    EACH (x, &recent->touched) sets->link.at[*x] = -1;
    recent->touched.count = 0;
    sets->sets = (uint32_t)sets->link.count;
    sets->largest = 0;

    TRY(VEC_RESERVE(self->env, &recent->touched, (size_t)self->vertices + 1));
    return sets_grow(self->env, sets, self->vertices);
}

/* As sets_find. Most vertices are roots or next to one, in a mix that no processor could guess, so
 * the first step has no branch. */
static inline uint32_t root_of(struct union_find *sets, uint32_t x)
{
    const int32_t link = sets->link.at[x];
    const uint32_t is_root = (uint32_t)(link >> 31); /* all ones or none */
    const uint32_t above = (x & is_root) | ((uint32_t)link & ~is_root);

    return sets->link.at[above] < 0 ? above : sets_find(sets, x);
}

/* As sets_unite, and notes each end that had no edge yet. `touched` has a place to spare. */
static inline bool unite(struct union_find *sets, id_list *touched, struct edge edge)
{
    const uint32_t u = root_of(sets, edge.u);
    const uint32_t v = root_of(sets, edge.v);
    if (u == v) return false;

    const uint32_t u_size = sets_size(sets, u);
    const uint32_t v_size = sets_size(sets, v);
    touched->at[touched->count] = u;
    touched->count += u_size == 1;
    touched->at[touched->count] = v;
    touched->count += v_size == 1;

    /* The larger root goes first, again without a branch. */
    const uint32_t exchange = (u ^ v) & -(uint32_t)(u_size < v_size);
    sets_link(sets, u ^ exchange, v ^ exchange);
    return true;
}

/* Fetches the ends' links for one edge, and for a nearer one what those lead to. */
PREFETCHER prefetch_links(const struct union_find *sets, struct edge later, struct edge soon)
{
    sets_prefetch(sets, later.u, later.v);
    sets_prefetch(sets, (uint32_t)MAX(sets->link.at[soon.u], 0),
                  (uint32_t)MAX(sets->link.at[soon.v], 0));
}

/* Cuts the edges after that time back to a forest, which then starts at *first. Nothing is lost if
 * this fails. */
static weir_status reduce_after(struct summary *self, double after, size_t *first)
{
    enum { SOON = 12, LATER = 36 };
    struct recent *recent = self->state;
    TRY(sort_by_time(self));
    TRY(clear_sets(self));

    /* Copies, which can stay in registers. */
    struct union_find sets = recent->sets;
    id_list touched = recent->touched;

    struct edge *edges = self->kept.at;
    double *times = recent->times.at;
    size_t unread = self->kept.count;
    size_t forest = self->kept.count; /* the forest grows down from the end */

    while (unread && times[unread - 1] > after) {
        unread--;
        if (unread >= LATER) prefetch_links(&sets, edges[unread - LATER], edges[unread - SOON]);

        if (unite(&sets, &touched, edges[unread])) {
            forest--;
            edges[forest] = edges[unread];
            times[forest] = times[unread];
        } else {
            recent->dropped = edges[unread];
        }
    }
    recent->sets = sets;
    recent->touched = touched;

    const size_t forest_edges = self->kept.count - forest;
    if (forest > unread) {
        memmove(edges + unread, edges + forest, forest_edges * sizeof *edges);
        memmove(times + unread, times + forest, forest_edges * sizeof *times);
    }

    self->kept.count = unread + forest_edges;
    recent->times.count = self->kept.count;
    *first = unread;
    return WEIR_OK;
}

static weir_status settle(struct summary *self)
{
    enum { LEAST_WAIT = 4096 };
    struct recent *recent = self->state;
    if (recent->settled) return WEIR_OK;

    size_t first;
    TRY(reduce_after(self, -INFINITY, &first));
    assert(first == 0 && self->kept.count <= forest_edge_bound(self));

    recent->settled = true;
    recent->due = self->kept.count + self->kept.count / 2 + LEAST_WAIT;
    return WEIR_OK;
}

static weir_status window(struct summary *self, double after, struct window *window)
{
    const struct recent *recent = self->state;

    size_t first;
    TRY(reduce_after(self, after, &first));

    /* Each edge of a forest takes one from the number of components. */
    const size_t forest_edges = self->kept.count - first;
    *window = (struct window){
        .forest = forest_edges ? self->kept.at + first : NULL,
        .forest_edges = forest_edges,
        .touched = &recent->touched,
        .sets = &recent->sets,
        .components = (uint32_t)(recent->touched.count - forest_edges),
        .largest = forest_edges ? recent->sets.largest : 0,
    };
    return WEIR_OK;
}

/* Settles before and after the edge, to see what it alone does. */
static weir_status take_aloud(struct summary *self, struct edge edge, double time)
{
    const struct recent *recent = self->state;

    TRY(settle(self));
    const size_t before = self->kept.count;
    TRY(append(self, &edge, &time, 1));
    const bool is_newest = !recent->unsorted;
    TRY(settle(self));

    const struct edge dropped = recent->dropped;
    const bool same_ends = pair_key(dropped.u, dropped.v) == pair_key(edge.u, edge.v);
    if (self->kept.count > before)
        tell(self->observer, "kept", "%s and %s were not connected", NAME(self, edge.u),
             NAME(self, edge.v));
    else if (same_ends && !is_newest)
        tell(self->observer, "dropped",
             "it closes a cycle, on which no other pair met so long ago");
    else
        tell(self->observer, "swapped", "it closes a cycle, whose oldest edge %s-%s makes way",
             NAME(self, dropped.u), NAME(self, dropped.v));
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    const struct recent *recent = self->state;

    for (size_t i = 0; self->observer && i < count; i++)
        TRY(take_aloud(self, updates[i], self->times[i]));

    for (size_t done = 0; !self->observer && done < count;) {
        const size_t room = recent->due - MIN(self->kept.count, recent->due);
        const size_t part = MIN(count - done, MAX(room, 1));

        TRY(append(self, updates + done, self->times + done, part));
        if (self->kept.count >= recent->due) TRY(settle(self));
        done += part;
    }
    return check_interrupt(self->env);
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->components = true;
    promise->windows = true;
    promise->edge_bound = forest_edge_bound(self);
    snprintf(promise->bound, sizeof promise->bound, "n-1");
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    TRY(exhibit_edges(self, focus, exhibit));
    FIGURE_NOTE(exhibit, "The oldest come first. Those that lie in a window span its components.");
    return WEIR_OK;
}

/* Opens the window one edge at a time, on the graph and on the forest alike. The graph's edges come
 * in the stream's order, so this can tell nothing once times have gone back. */
static weir_status check(struct summary *self, const edge_list *truth, struct text *fault)
{
    const struct recent *recent = self->state;
    OWNED(sets_free) struct union_find sets = { 0 };
    TRY(settle(self));
    if (recent->reordered) return WEIR_OK;

    TRY(sets_grow(self->env, &sets, self->vertices));
    size_t unmatched = self->kept.count;

    for (size_t length = 1; length <= truth->count; length++) {
        const struct edge edge = truth->at[truth->count - length];
        TRY(check_interrupt(self->env));
        if (!sets_unite(&sets, edge.u, edge.v)) continue;

        const struct edge *held = unmatched ? &self->kept.at[unmatched - 1] : NULL;
        if (!held || pair_key(held->u, held->v) != pair_key(edge.u, edge.v)) {
            text_printf(fault, "the last %s edges need %.100s-%.100s, which it has not kept there",
                        COUNT(length), NAME(self, edge.u), NAME(self, edge.v));
            break;
        }
        unmatched--;
    }
    return WEIR_OK;
}

/* An edge that either has dropped is no more use in the union. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct recent *recent = self->state;
    const struct recent *theirs = other->state;

    for (size_t i = 0; i < other->kept.count; i++) {
        const struct edge edge = other->kept.at[i];
        const struct edge renamed = { rename[edge.u], rename[edge.v], edge.weight };
        const double time = theirs->times.at[i] + self->delay;
        TRY(append(self, &renamed, &time, 1));
    }

    recent->reordered |= theirs->reordered;
    return settle(self);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct recent *recent = self->state;

    put_array(out, recent->times.at, recent->times.count * sizeof(double), sizeof(double));
    put_u32(out, recent->reordered);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct recent *recent = self->state;
    SCOPED_VEC(edge_list, edges);
    SWAP(edges, self->kept);

    EACH (edge, &edges) {
        const double time = get_f64(in);
        TRY(decoder_require(in, isfinite(time)));
        TRY(append(self, edge, &time, 1));
    }

    recent->reordered |= get_below(in, 2);
    return WEIR_OK;
}

const struct algorithm recent_algorithm = {
    .name = "recent",
    .help = "Drops the oldest edge of every cycle. Answers components, component and connected "
            "exactly, with any last=, from at most n-1 edges and with no pass.",
    .timed = true,
    .state_size = sizeof(struct recent),
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = recent_code,
    .inspect = inspect,
    .settle = settle,
    .window = window,
    .check = check,
    .merge = merge,
    .save = save,
    .load = load,
};
