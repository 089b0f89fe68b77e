/* Writing the tape. */
#include "stream/tape.h"

#include "base/random.h"
#include "stream/generate.h"

static void segment_free(struct segment *segment)
{
    mem_free(segment->source);
    mem_free(segment->options);
    mem_free(segment->found.at);
}

void tape_truncate(struct tape *tape, struct tape_end end)
{
    while (tape->segments.count > end.segments)
        segment_free(&tape->segments.at[--tape->segments.count]);
    if (tape->segments.count) tape_last(tape)->count = end.length - tape_last(tape)->start;
    tape->length = end.length;
    tape->declarations.count = end.declarations;
    fed_truncate(&tape->fed, end.fed);
    if (tape->window_start + tape->window.count > end.length) tape->window.count = 0;
    spool_truncate(&tape->spool, end.spooled);
}

void tape_free(struct tape *tape)
{
    EACH (segment, &tape->segments) segment_free(segment);
    VEC_FREE(&tape->segments);
    VEC_FREE(&tape->declarations);
    VEC_FREE(&tape->window);
    fed_free(&tape->fed);
    spool_free(&tape->spool);
}

weir_status tape_open_segment(struct tape *tape, enum segment_kind kind, const char *source,
                              const struct options *options)
{
    if (!source && tape->segments.count && tape_last(tape)->kind == kind) return WEIR_OK;
    TRY(VEC_PUSH(tape->env, &tape->segments,
                 (struct segment){
                     .kind = kind, .start = tape->length, .offset = spool_size(&tape->spool) }));
    struct segment *segment = tape_last(tape);
    if (!source) return WEIR_OK;
    TRY(allocated(segment->source = mem_copy_text(tape->env, source)));
    TRY(ALLOC(tape->env, segment->options, 1));
    *segment->options = *options;
    return WEIR_OK;
}

weir_status tape_append(struct tape *tape, const struct edge *updates, size_t count)
{
    if (tape_last(tape)->kind == SEGMENT_SPOOL)
        TRY(spool_append(&tape->spool, updates, count * sizeof *updates));
    tape_last(tape)->count += count;
    tape->length += count;
    return WEIR_OK;
}

weir_status tape_declare(struct tape *tape, uint64_t position, uint32_t vertices)
{
    if (vertices <= tape_declared_at(tape, position)) return WEIR_OK;
    return VEC_PUSH(tape->env, &tape->declarations, (struct declaration){ position, vertices });
}

uint32_t tape_declared_at(const struct tape *tape, uint64_t position)
{
    size_t low = 0, high = tape->declarations.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (tape->declarations.at[middle].position <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? tape->declarations.at[low - 1].vertices : 0;
}

bool tape_refers_to(const struct tape *tape, const char *path)
{
    struct stat file;
    return !stat(path, &file) && fed_includes(&tape->fed, &file);
}

bool tape_has_gap(const struct tape *tape, uint64_t from, uint64_t to)
{
    EACH (segment, &tape->segments)
        if (segment->kind == SEGMENT_GAP &&
            MAX(from, segment->start) < MIN(to, segment->start + segment->count))
            return true;
    return false;
}

struct copying {
    struct tape *tape;
    const uint32_t *rename;
};

static weir_status copy_renamed(void *context, const struct edge *updates, size_t count)
{
    const struct copying *copying = context;
    for (const struct edge *update = updates; update < updates + count; update++)
        TRY(tape_append(copying->tape,
                        &(struct edge){ copying->rename[update->u], copying->rename[update->v],
                                        update->weight },
                        1));
    return WEIR_OK;
}

static weir_status copy_segment(struct tape *tape, struct tape *other, const struct segment *from,
                                const uint32_t *rename)
{
    TRY(tape_open_segment(tape, from->kind, from->source, from->options));
    if (from->kind == SEGMENT_SPOOL)
        return tape_read(other, from->start, from->start + from->count, copy_renamed,
                         &(struct copying){ tape, rename });
    struct segment *to = tape_last(tape);
    to->count += from->count;
    tape->length += from->count;
    to->seed = from->seed;
    to->print = from->print;
    return VEC_APPEND(tape->env, &to->found, from->found.at, from->found.count);
}

weir_status tape_append_tape(struct tape *tape, struct tape *other, const uint32_t *rename)
{
    const uint64_t start = tape->length;
    uint32_t seen = 0, reach = 0;
    EACH (segment, &other->segments) TRY(copy_segment(tape, other, segment, rename));
    EACH (declaration, &other->declarations) {
        for (; seen < declaration->vertices; seen++) reach = MAX(reach, rename[seen] + 1);
        TRY(tape_declare(tape, start + declaration->position, reach));
    }
    return WEIR_OK;
}

static void save_spooled(struct encoder *out, const struct tape *tape,
                         const struct segment *segment)
{
    struct edge block[1024];
    for (uint64_t done = 0; done < segment->count && out->status == WEIR_OK;
         done += COUNT_OF(block)) {
        const size_t count = MIN(COUNT_OF(block), segment->count - done);
        out->status = spool_read(&tape->spool, segment->offset + done * sizeof *block, block,
                                 count * sizeof *block);
        for (size_t i = 0; i < count && out->status == WEIR_OK; i++) put_edge(out, block[i]);
    }
}

void tape_save(struct encoder *out, const struct tape *tape)
{
    put_u64(out, tape->segments.count);
    EACH (segment, &tape->segments) {
        const struct file_print *print = &segment->print;
        put_u32(out, segment->kind);
        put_u64(out, segment->count);
        if (segment->kind == SEGMENT_SPOOL) save_spooled(out, tape, segment);
        if (!segment->source) continue;
        put_text(out, segment->source);
        put_options(out, segment->options);
        const uint64_t facts[] = { segment->seed, print->size, print->from, print->to,
                                   print->hash };
        put_array(out, facts, sizeof facts, sizeof *facts);
        put_u64(out, segment->found.count);
        put_array(out, segment->found.at, segment->found.count * sizeof *segment->found.at, 8);
    }
    put_u64(out, tape->declarations.count);
    EACH (declaration, &tape->declarations) {
        put_u64(out, declaration->position);
        put_u32(out, declaration->vertices);
    }
}

static weir_status load_reference(struct decoder *in, struct tape *tape, enum segment_kind kind)
{
    OWNED(text_free) struct text source = { .env = tape->env };
    struct options options;
    uint64_t facts[5];
    options_init(&options, kind == SEGMENT_FILE ? feed_options : generator_options);
    TRY(get_text(in, &source));
    TRY(get_options(in, &options, "the stream"));
    TRY(decoder_require(in, kind != SEGMENT_FILE || source.chars.at[0] == '/'));
    TRY(tape_open_segment(tape, kind, text_string(&source), &options));
    struct segment *segment = tape_last(tape);
    get_array(in, facts, sizeof facts, sizeof *facts);
    segment->seed = facts[0];
    segment->print = (struct file_print){ facts[1], facts[2], facts[3], facts[4], 0 };
    if (kind == SEGMENT_FILE)
        TRY(fed_add(
            tape->env, &tape->fed,
            (struct fed_file){ segment->source, fed_share(&options), segment->print, true }));
    const size_t found = get_count(in, sizeof *segment->found.at);
    TRY(VEC_EXTEND(tape->env, &segment->found, found));
    get_array(in, segment->found.at, found * sizeof *segment->found.at, 8);
    EACH (entry, &segment->found)
        decoder_require(in, isfinite(entry->weight) && signbit(entry->weight));
    return decoder_require(in, facts[2] <= facts[3] && facts[3] <= facts[1]);
}

static weir_status load_segment(struct decoder *in, struct tape *tape)
{
    const enum segment_kind kind = get_below(in, SEGMENT_GAP + 1);
    const uint64_t count = kind == SEGMENT_SPOOL ? get_count(in, sizeof(struct edge)) : get_u64(in);
    TRY(decoder_require(in, count < INT64_MAX / 2 - tape->length));
    if (kind == SEGMENT_FILE || kind == SEGMENT_GENERATOR)
        TRY(load_reference(in, tape, kind));
    else
        TRY(tape_open_segment(tape, kind, NULL, NULL));
    if (kind != SEGMENT_SPOOL) return tape_append(tape, NULL, count);
    for (uint64_t i = 0; i < count; i++) {
        const struct edge update = get_update(in, vertices_count(tape->vertices));
        TRY(in->status);
        TRY(tape_append(tape, &update, 1));
    }
    return WEIR_OK;
}

weir_status tape_load(struct decoder *in, struct tape *tape)
{
    uint64_t before = 0;
    for (size_t left = get_count(in, 12); left; left--) TRY(load_segment(in, tape));
    for (size_t left = get_count(in, 12); left; left--) {
        const uint64_t position = get_u64(in);
        const uint32_t vertices = get_below(in, vertices_count(tape->vertices) + 1);
        TRY(decoder_require(in, position >= before && position <= tape->length));
        TRY(tape_declare(tape, before = position, vertices));
    }
    return in->status;
}
