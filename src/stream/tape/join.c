/* Putting one tape after another, for `merge`. Updates keep the times that they brought, and those
 * that brought none inherit theirs anew. */
#include "stream/tape/tape.h"

struct copying {
    struct tape *tape;
    const uint32_t *rename;
    enum time_kind kind;
};

static weir_status copy_renamed(void *context, const struct edge *updates, const double *times,
                                size_t count)
{
    enum { PIECE = 2048 };
    const struct copying *copying = context;
    struct edge renamed[PIECE];

    for (size_t done = 0; done < count; done += PIECE) {
        const size_t size = MIN(PIECE, count - done);
        for (size_t i = 0; i < size; i++) {
            const struct edge update = updates[done + i];
            renamed[i] = (struct edge){ copying->rename[update.u], copying->rename[update.v],
                                        update.weight };
        }
        TRY(tape_append(copying->tape, renamed, copying->kind ? times + done : NULL, copying->kind,
                        size));
    }
    return WEIR_OK;
}

static weir_status copy_reference(struct tape *tape, const struct segment *from)
{
    TRY(tape_open_segment(tape, from->kind, from->source, from->options));
    tape_extend(tape, from->count, from->clock);

    struct segment *to = tape_last(tape);
    to->seed = from->seed;
    to->print = from->print;
    to->unproven = from->unproven;
    if (from->reading) *to->reading = *from->reading;
    return VEC_APPEND(tape->env, &to->found, from->found.at, from->found.count);
}

/* With match=, which vertex a label means depends on those that the session had before. */
static bool reads_alike_anywhere(const struct segment *segment)
{
    if (segment->kind != SEGMENT_FILE) return true;
    const int match = segment->options->value[FEED_MATCH].choice;
    return match != MATCH_NUMBER && match != MATCH_TEXT;
}

static weir_status copy_segment(struct tape *tape, struct tape *other, const struct segment *from,
                                const uint32_t *rename, bool keeps)
{
    if (!keeps || from->kind == SEGMENT_GAP) return tape_add_gap(tape, from->count, from->clock);
    if (from->source && reads_alike_anywhere(from)) return copy_reference(tape, from);

    TRY(tape_open_segment(tape, SEGMENT_SPOOL, NULL, NULL));
    return tape_read_timed(other, from->start, from->start + from->count, copy_renamed,
                           &(struct copying){ tape, rename, from->clock.kind });
}

weir_status tape_append_tape(struct tape *tape, struct tape *other, const uint32_t *rename,
                             bool keeps)
{
    const uint64_t start = tape->length;
    EACH (segment, &other->segments) TRY(copy_segment(tape, other, segment, rename, keeps));

    EACH (each, &other->fed) {
        struct fed_file file = *each;
        file.referenced &= keeps;
        TRY(fed_add(tape->env, &tape->fed, file));
    }

    /* Ids are dense, so declaring a vertex declares all that have a smaller id here. */
    uint32_t seen = 0, reach = 0;
    EACH (declaration, &other->declarations) {
        for (; seen < declaration->vertices; seen++) reach = MAX(reach, rename[seen] + 1);
        TRY(tape_declare(tape, start + declaration->position, reach));
    }
    return WEIR_OK;
}
