/* Appending to the stream, and moving along it. */
#include <inttypes.h>
#include <stdio.h>

#include "library/handle.h"

/* A missing label is then refused as an empty one is. */
static const char *or_empty(const char *label)
{
    return label ? label : "";
}

static weir_status update(struct session *session, const char *u, const char *v, double weight,
                          double sign)
{
    TRY(check_weight(session->env, &weight));
    return session_update(session, or_empty(u), or_empty(v), sign * weight);
}

weir_status weir_add(weir *session, const char *u, const char *v, double weight)
{
    return call_end(session, update(call_begin(session), u, v, weight, 1));
}

weir_status weir_del(weir *session, const char *u, const char *v, double weight)
{
    return call_end(session, update(call_begin(session), u, v, weight, -1));
}

weir_status weir_vertex(weir *session, const char *label)
{
    label = or_empty(label);
    return call_end(session, session_declare(call_begin(session), &label, 1));
}

/* The caller's arrays. One of `named` and `numbered` is NULL. */
struct batch {
    struct session *session;
    const weir_update *named;
    const weir_numbered_update *numbered;
    const double *times;
    size_t count;
};

static weir_status add_named(struct vertices *vertices, const char *label, uint32_t *id)
{
    label = or_empty(label);
    return vertices_add(vertices, label, strlen(label), id);
}

/* The table takes a label of more than 18 digits for a name, and so must this. */
static weir_status add_numbered(struct vertices *vertices, uint64_t number, uint32_t *id)
{
    if (number < UINT64_C(1000000000000000000)) return vertices_add_number(vertices, number, id);

    char label[NUMBER_SIZE];
    snprintf(label, sizeof label, "%" PRIu64, number);
    return add_named(vertices, label, id);
}

static weir_status read_update(const struct batch *batch, size_t i, struct edge *edge)
{
    struct vertices *vertices = &batch->session->vertices;
    const bool deletes = batch->named ? batch->named[i].deletes : batch->numbered[i].deletes;

    edge->weight = batch->named ? batch->named[i].weight : batch->numbered[i].weight;
    TRY(check_weight(vertices->env, &edge->weight));
    if (deletes) *edge = opposite(*edge);

    if (batch->times && !isfinite(batch->times[i]))
        return fail(vertices->env, "the time %s will not do: it must be a finite number",
                    EXACT(batch->times[i]));

    if (batch->named) {
        TRY(add_named(vertices, batch->named[i].u, &edge->u));
        return add_named(vertices, batch->named[i].v, &edge->v);
    }
    TRY(add_numbered(vertices, batch->numbered[i].u, &edge->u));
    return add_numbered(vertices, batch->numbered[i].v, &edge->v);
}

static weir_status blame(struct env *env, weir_status status, size_t index)
{
    if (status != WEIR_INVALID || index == NO_CULPRIT) return status;
    return fail(env, "update %s: %s", COUNT(index + 1), env->error);
}

/* Work space for the part of a batch that goes to the sink at once. */
struct chunk {
    struct edge *edges;
    double *times;
};

static void chunk_free(struct chunk *chunk)
{
    mem_free(chunk->edges);
    mem_free(chunk->times);
}

static weir_status send_chunk(const struct batch *batch, size_t first, size_t count,
                              const struct chunk *chunk, struct sink *sink)
{
    struct env *env = batch->session->env;
    weir_status reading = WEIR_OK;
    size_t sound = 0;

    for (; sound < count; sound++) {
        reading = read_update(batch, first + sound, &chunk->edges[sound]);
        if (reading != WEIR_OK) break;
    }

    if (sound && (reading == WEIR_OK || sink->keeps_prefix)) {
        if (batch->times) memcpy(chunk->times, batch->times + first, sound * sizeof(double));
        sink->times = chunk->times;
        sink->culprit = NO_CULPRIT;

        const weir_status taking = sink->take(sink, chunk->edges, sound);
        sink->times = NULL;
        TRY(blame(env, taking, sink->culprit == NO_CULPRIT ? NO_CULPRIT : first + sink->culprit));
    }
    return blame(env, reading, first + sound);
}

/* A program's numbers are not rescaled as typed ones are, so a unit that would mislead is named. */
static enum time_kind kind_of_times(const struct batch *batch, enum time_kind so_far)
{
    const double per_second = unix_time_unit(batch->times[0]);

    if (per_second > 1 && so_far != TIME_NUMBER)
        warn(batch->session->env,
             "the time %s looks like a Unix time with %s units to the second, but lengths such as "
             "last=7d count seconds; divide the times by that",
             EXACT(batch->times[0]), COUNT(per_second));

    if (so_far != TIME_NONE) return so_far;
    return per_second == 1 ? TIME_DATE : TIME_NUMBER;
}

/* A feed copies each summary first, in case it fails. A program appends over and over, and the
 * copies would cost more than the updates, so after a fault a pass rebuilds the summary instead.
 *
 * A pass may not give back what was merged or opened. There a batch of one chunk is treated like a
 * single update: the ledger refuses it before any summary sees it, and it cannot be interrupted. */
static void spare_the_copies(struct session *session, bool is_one_chunk)
{
    session->unprotected |= is_one_chunk || !session->irreplaceable;
    session->env->uninterruptible = is_one_chunk && session->irreplaceable;
}

static weir_status send_batch(void *context, struct sink *sink)
{
    const struct batch *batch = context;
    struct env *env = batch->session->env;
    const size_t room = MIN(batch->count, batch_size(env));
    OWNED(chunk_free) struct chunk chunk = { 0 };

    TRY(ALLOC(env, chunk.edges, room));
    if (batch->times) TRY(ALLOC(env, chunk.times, room));
    if (batch->times) sink->time_kind = kind_of_times(batch, sink->stream_time_kind);
    spare_the_copies(batch->session, room == batch->count);

    for (size_t first = 0; first < batch->count; first += room) {
        TRY(check_interrupt(env));
        TRY(send_chunk(batch, first, MIN(room, batch->count - first), &chunk, sink));
    }
    return WEIR_OK;
}

static weir_status append(struct batch batch)
{
    struct appended appended;

    if (!batch.count) return WEIR_OK;
    return session_append(batch.session, send_batch, &batch, false, &appended);
}

weir_status weir_append(weir *session, const weir_update *updates, const double *times,
                        size_t count)
{
    const struct batch batch = { call_begin(session), updates, NULL, times, count };
    return call_end(session, append(batch));
}

weir_status weir_append_numbered(weir *session, const weir_numbered_update *updates,
                                 const double *times, size_t count)
{
    const struct batch batch = { call_begin(session), NULL, updates, times, count };
    return call_end(session, append(batch));
}

static weir_status feed(weir *self, const char *path, const char *line)
{
    struct session *session = call_begin(self);
    struct options options;
    struct appended appended;

    options_init(&options, feed_options);
    TRY(read_option_line(self, line, "feed", &options, NULL));
    return session_feed(session, &path, 1, &options, &appended);
}

weir_status weir_feed(weir *session, const char *path, const char *options)
{
    return call_end(session, feed(session, path, options));
}

static weir_status seek_time(struct session *session, double time)
{
    if (isfinite(time)) return session_seek_time(session, time);
    if (!(time > 0))
        return fail(session->env, "the time %s will not do: give a finite one, or INFINITY",
                    EXACT(time));

    TRY(session_seek(session, session->tape.length));
    session->cursor.now = session->cursor.time;
    return WEIR_OK;
}

weir_status weir_seek_time(weir *session, double time)
{
    return call_end(session, seek_time(call_begin(session), time));
}
