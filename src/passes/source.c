#include "passes/source.h"

#include <stdio.h>

#include "base/number.h"
#include "base/parallel.h"

enum { TASK_SIZE = 160, WORTH_A_THREAD = 1 << 14 };

/* Two for each vertex, but so many are cheap in any case. */
static uint64_t first_budget(uint32_t vertices)
{
    return MAX(2 * (uint64_t)vertices, 1 << 18);
}

weir_status source_of_stream(struct edge_source *source, const struct stream *stream)
{
    *source = (struct edge_source){ .env = stream->env,
                                    .vertices = stream->vertices,
                                    .weighted = stream->weighted,
                                    .bounds.high = INFINITY,
                                    .budget = first_budget(stream->vertices) };

    const weir_status status = netting_prepare(&source->netting, stream);
    source->edges = source->netting.edges;
    source->passes = source->netting.passes;
    return status;
}

void source_of_list(struct edge_source *source, struct env *env, uint32_t vertices,
                    const edge_list *edges)
{
    const enum weight_width width = narrowest_width(edges->at, edges->count);
    *source = (struct edge_source){ .env = env,
                                    .vertices = vertices,
                                    .edges = edges->count,
                                    .weighted = width != UNIT_WEIGHTS,
                                    .bounds.high = INFINITY,
                                    .budget = first_budget(vertices),
                                    .list = edges,
                                    .width = width,
                                    .seen_all = true };
}

void source_of_packed(struct edge_source *source, struct env *env, uint32_t vertices,
                      const struct packed_edges *packed, const edge_list *rest)
{
    source_of_list(source, env, vertices, rest);
    source->packed = packed;
    source->edges += packed->count;
    source->width = MAX(source->width, packed->width);
    source->weighted = source->width != UNIT_WEIGHTS;
}

void source_free(struct edge_source *source)
{
    netting_free(&source->netting);
    packed_free(&source->copy);
    VEC_FREE(&source->batch);
}

void source_count_hops(struct edge_source *source)
{
    source->hides_weights |= source->weighted;
    source->weighted = false;
}

struct reading {
    struct edge_source *source;
    edge_visitor visit;
    void *context;
    bool quiet;
    uint64_t shown;
    char task[TASK_SIZE];
};

/* Copies the edges that have a flag, or all of them, to `batch`. */
static weir_status gather(struct edge_source *source, const struct edge *edges, size_t count,
                          const bool *wanted)
{
    TRY(VEC_RESERVE(source->env, &source->batch, count));
    struct edge *batch = source->batch.at;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        batch[kept] = edges[i];
        kept += !wanted || wanted[i];
    }

    for (size_t i = 0; source->hides_weights && i < kept; i++) batch[i].weight = 1;
    source->batch.count = kept;
    return WEIR_OK;
}

static weir_status take_updates(void *context, const struct edge *updates, size_t count)
{
    const struct reading *reading = context;
    struct edge_source *source = reading->source;
    const bool *survives = NULL;
    if (source->edges != source->netting.stream.length)
        TRY(netting_sift(&source->netting, updates, count, &survives));

    if (survives || source->hides_weights) {
        TRY(gather(source, updates, count, survives));
        updates = source->batch.at;
        count = source->batch.count;
    }
    if (!count) return WEIR_OK;

    if (source->copying == COPY_WANTED) {
        TRY(packed_append(source->env, &source->copy, updates, count));
        source->width = MAX(source->width, source->copy.width);
    } else if (source->weighted && !source->seen_all && source->width < DOUBLE_WEIGHTS) {
        const enum weight_width width = narrowest_width(updates, count);
        source->width = MAX(source->width, width);
    }
    return reading->visit(reading->context, updates, count);
}

static double copy_bytes(const struct edge_source *source)
{
    return packed_bytes(source->vertices, source->edges, source->weighted);
}

static weir_status make_pass(struct reading *reading)
{
    struct edge_source *source = reading->source;
    const struct stream *stream = &source->netting.stream;
    source->passes += stream->length > 0;

    const bool copies = source->copying == COPY_WANTED;
    if (copies) TRY(packed_reserve(source->env, &source->copy, copy_bytes(source)));
    TRY(stream->read(stream->owner, 0, reading->task, take_updates, reading));
    if (copies) {
        packed_trim(source->env, &source->copy);
        source->copying = COPY_MADE;
    }
    source->seen_all = true;
    return netting_finish(&source->netting);
}

static weir_status take_stored(void *context, const struct edge *edges, size_t count)
{
    struct reading *reading = context;
    struct edge_source *source = reading->source;
    if (source->hides_weights && source->list) {
        TRY(gather(source, edges, count, NULL));
        edges = source->batch.at;
    }
    TRY(reading->visit(reading->context, edges, count));

    reading->shown += count;
    if (reading->quiet) return check_interrupt(source->env);
    const double fraction = (double)reading->shown / (double)source->edges;
    return report_progress(source->env,
                           (struct progress){ reading->task, "edges", reading->shown, fraction });
}

static weir_status read_stored(struct reading *reading)
{
    struct edge_source *source = reading->source;
    const edge_list *list = source->list;
    const struct packed_edges *packed = list ? source->packed : &source->copy;
    if (packed) TRY(packed_read(source->env, packed, take_stored, reading));

    const size_t most = MAX(MIN(1 << 16, source->env->max_memory / 512), 64);
    for (size_t done = 0; list && done < list->count; done += most)
        TRY(take_stored(reading, list->at + done, MIN(most, list->count - done)));
    return WEIR_OK;
}

static void name_task(const struct edge_source *source, bool in_memory, char task[TASK_SIZE])
{
    const struct bounds *bounds = &source->bounds;
    const int length = in_memory ? snprintf(task, TASK_SIZE, "working")
                                 : snprintf(task, TASK_SIZE, "pass %s", COUNT(source->passes + 1));

    char *rest = task + length;
    const size_t room = TASK_SIZE - (size_t)length;
    if (isfinite(bounds->high))
        snprintf(rest, room, ", between %s and %s", ROUNDED(bounds->low), ROUNDED(bounds->high));
    else if (bounds->low > 0)
        snprintf(rest, room, ", at least %s", ROUNDED(bounds->low));
}

static bool is_in_memory(const struct edge_source *source)
{
    return source->list || source->copying == COPY_MADE;
}

static weir_status read_as(struct edge_source *source, bool quiet, edge_visitor visit,
                           void *context)
{
    struct reading reading = { source, visit, context, quiet, 0, "" };
    const bool in_memory = is_in_memory(source);
    if (!quiet || !in_memory) name_task(source, in_memory, reading.task);

    return in_memory ? read_stored(&reading) : make_pass(&reading);
}

weir_status source_read(struct edge_source *source, edge_visitor visit, void *context)
{
    return read_as(source, source->quiet, visit, context);
}

struct sharing {
    struct edge_source *source;
    shared_visitor visit;
    void *context;
    struct worker worker;
    const struct edge *edges; /* the batch of a pass */
    size_t count;
};

static weir_status show_share(void *context, const struct edge *edges, size_t count)
{
    const struct sharing *sharing = context;
    return sharing->visit(sharing->context, sharing->worker, edges, count);
}

static weir_status read_alone(void *work, unsigned worker, unsigned workers)
{
    struct sharing own = *(const struct sharing *)work;
    own.worker = (struct worker){ worker, workers };
    return read_as(own.source, own.source->quiet || worker > 0, show_share, &own);
}

static weir_status take_batch(void *work, unsigned worker, unsigned workers)
{
    const struct sharing *sharing = work;
    return sharing->visit(sharing->context, (struct worker){ worker, workers }, sharing->edges,
                          sharing->count);
}

static weir_status hand_out_batch(void *context, const struct edge *edges, size_t count)
{
    struct sharing *sharing = context;
    sharing->edges = edges;
    sharing->count = count;
    return run_parallel(sharing->source->env, count < WORTH_A_THREAD ? 1 : 2, take_batch, sharing);
}

/* From memory each thread reads for itself, so that neither waits for the other. */
weir_status source_read_shared(struct edge_source *source, shared_visitor visit, void *context)
{
    struct sharing sharing = { source, visit, context };
    const bool needs_batch = source->hides_weights && source->list;
    if (!is_in_memory(source) || needs_batch) return source_read(source, hand_out_batch, &sharing);

    return run_parallel(source->env, source->edges < WORTH_A_THREAD ? 1 : 2, read_alone, &sharing);
}

void source_expect_rereading(struct edge_source *source, double spare)
{
    if (source_is_stored(source)) return;
    if (source->frugal && source->edges > 2 * source->budget) return;

    const double room = (double)source_room(source);
    if (copy_bytes(source) <= room / 2 && copy_bytes(source) + spare <= room)
        source->copying = COPY_WANTED;
}

void source_drop_copy(struct edge_source *source)
{
    packed_free(&source->copy);
    source->copying = NO_COPY;
}

bool source_is_stored(const struct edge_source *source)
{
    return source->list || source->copying != NO_COPY || source->taken;
}

size_t source_room(const struct edge_source *source)
{
    const double room = (double)room_beside_reading(source->env);
    const double promised =
        source->copying == COPY_WANTED && !source->copy.words.at ? copy_bytes(source) : 0;
    return (size_t)fmax(room - promised, 0);
}

static weir_status tell_of_passes(struct bounds *bounds, uint64_t passes)
{
    while (bounds->passes < passes) {
        bounds->passes++;
        if (bounds->after_pass) TRY(bounds->after_pass(bounds->listener, bounds));
    }
    return WEIR_OK;
}

weir_status source_narrow(struct edge_source *source, double low, double high)
{
    struct bounds *bounds = &source->bounds;
    if (source->passes) TRY(tell_of_passes(bounds, source->passes - 1));

    bounds->high = low == high ? high : fmin(bounds->high, high);
    bounds->low = fmin(fmax(bounds->low, low), bounds->high);

    /* A pass that stored the graph gets the credit for all that is found in it. */
    const bool more_to_come = source_is_stored(source) && bounds->low < bounds->high;
    return more_to_come ? WEIR_OK : tell_of_passes(bounds, source->passes);
}

weir_status source_report(const struct edge_source *source, const char *unit, uint64_t done)
{
    char task[TASK_SIZE];
    name_task(source, true, task);
    return report_progress(source->env, (struct progress){ task, unit, done, -1 });
}

bool source_allows(const struct edge_source *source, uint64_t readings)
{
    const uint64_t most = source->bounds.most_passes;
    return !most || source_is_stored(source) || source->passes + readings <= most;
}

bool source_is_done(const struct edge_source *source)
{
    return source->bounds.low == source->bounds.high || !source_allows(source, 1);
}
