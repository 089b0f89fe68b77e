#include "stream/renaming.h"

weir_status renaming_begin(struct renaming *renaming, struct other_names names, struct sink *sink,
                           enum time_kind kind)
{
    struct env *env = sink->vertices->env;
    *renaming = (struct renaming){ .names = names, .sink = sink, .kind = kind };

    TRY(ALLOC(env, renaming->id_plus_one, names.count));
    TRY(VEC_RESERVE(env, &renaming->batch, batch_size(env)));
    return kind ? ALLOC(env, renaming->times, renaming->batch.room) : WEIR_OK;
}

static inline weir_status rename_end(struct renaming *renaming, uint32_t *end)
{
    if (*end < renaming->names.shared) return WEIR_OK;
    const uint32_t there = *end - renaming->names.shared;

    if (!renaming->id_plus_one[there]) {
        TRY(renaming->names.add(renaming->names.owner, there, renaming->sink->vertices, end));
        renaming->id_plus_one[there] = *end + 1;
    }
    *end = renaming->id_plus_one[there] - 1;
    return WEIR_OK;
}

weir_status renaming_add(struct renaming *renaming, uint32_t end)
{
    return rename_end(renaming, &end);
}

weir_status renaming_flush(struct renaming *renaming)
{
    struct sink *sink = renaming->sink;
    struct env *env = sink->vertices->env;
    const size_t count = renaming->batch.count;
    if (!count) return WEIR_OK;

    renaming->batch.count = 0;
    sink->times = renaming->times;
    sink->time_kind = renaming->kind;
    sink->culprit = NO_CULPRIT;
    const weir_status status = sink->take(sink, renaming->batch.at, count);

    /* The update has no line any more, so its time must do. */
    if (status == WEIR_INVALID && sink->culprit != NO_CULPRIT && renaming->times)
        return fail(env, "the update at %s: %s",
                    TIME_BRIEF(renaming->times[sink->culprit], renaming->kind), env->error);
    return status != WEIR_OK ? status : check_interrupt(env);
}

weir_status renaming_send(void *context, const struct edge *updates, const double *times,
                          size_t count)
{
    struct renaming *renaming = context;
    edge_list *batch = &renaming->batch;

    for (size_t i = 0; i < count; i++) {
        struct edge update = updates[i];
        TRY(rename_end(renaming, &update.u));
        TRY(rename_end(renaming, &update.v));

        if (renaming->times) renaming->times[batch->count] = times[i];
        batch->at[batch->count++] = update;
        if (batch->count == batch->room) TRY(renaming_flush(renaming));
    }
    return WEIR_OK;
}

void renaming_free(struct renaming *renaming)
{
    mem_free(renaming->id_plus_one);
    mem_free(renaming->batch.at);
    mem_free(renaming->times);
}
