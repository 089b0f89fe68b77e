#include "stream/tape/store.h"

#include "stream/generate.h"
#include "stream/tape/whereabouts.h"

static void put_clock(struct encoder *out, const struct clock *clock)
{
    put_u32(out, clock->kind);
    if (!clock->kind) return;

    put_u32(out, clock->unordered);
    put_f64(out, clock->earliest);
    put_f64(out, clock->latest);
}

static void put_print(struct encoder *out, const struct file_print *print)
{
    put_u64(out, print->size);
    put_u64(out, print->from);
    put_u64(out, print->to);
    put_u64(out, print->hash);
}

static void put_relative_path(struct encoder *out, const char *path, const char *folder)
{
    char relative[PATH_MAX] = "";
    if (folder) path_from_folder(folder, path, relative);
    put_text(out, relative);
}

static void put_spooled(struct encoder *out, const struct tape *tape, const struct segment *segment)
{
    enum { PIECE = 1024 };
    char bytes[PIECE * sizeof(struct timed_edge)];
    const size_t size = segment->clock.kind ? sizeof(struct timed_edge) : sizeof(struct edge);

    for (uint64_t done = 0; done < segment->count && out->status == WEIR_OK; done += PIECE) {
        const size_t count = MIN(PIECE, segment->count - done);
        out->status = spool_read(&tape->spool, segment->offset + done * size, bytes, count * size);

        for (size_t i = 0; i < count && out->status == WEIR_OK; i++) {
            struct timed_edge record = { 0 };
            memcpy(&record, bytes + i * size, size);
            put_edge(out, record.edge);
            if (segment->clock.kind) put_f64(out, record.time);
        }
    }
}

static void put_reference(struct encoder *out, const struct segment *segment, const char *folder)
{
    put_text(out, segment->source);
    put_options(out, segment->options);
    put_u64(out, segment->seed);
    put_print(out, &segment->print);
    put_u64(out, segment->found.count);
    put_array(out, segment->found.at, segment->found.count * sizeof *segment->found.at, 8);
    if (segment->kind != SEGMENT_FILE) return;

    put_relative_path(out, segment->source, folder);
    put_text(out, segment->reading->text);
}

static void put_segment(struct encoder *out, const struct tape *tape, const struct segment *segment,
                        const char *folder)
{
    const uint64_t section = put_section(out, "SEGM");
    put_u32(out, segment->kind);
    put_u64(out, segment->count);
    put_clock(out, &segment->clock);

    if (segment->kind == SEGMENT_SPOOL) put_spooled(out, tape, segment);
    if (segment->source) put_reference(out, segment, folder);
    put_section_end(out, section);
}

/* The files that a segment refers to are stored with it. */
static void put_other_files(struct encoder *out, const struct tape *tape, const char *folder)
{
    uint64_t count = 0;
    EACH (file, &tape->fed) count += !file->referenced;
    put_u64(out, count);

    EACH (file, &tape->fed) {
        if (file->referenced) continue;
        put_text(out, file->path);
        put_relative_path(out, file->path, folder);
        put_u64(out, file->share);
        put_print(out, &file->print);
    }
}

void tape_save(struct encoder *out, const struct tape *tape, const char *folder)
{
    put_u64(out, tape->segments.count);
    EACH (segment, &tape->segments) put_segment(out, tape, segment, folder);

    put_u64(out, tape->declarations.count);
    EACH (declaration, &tape->declarations) {
        put_u64(out, declaration->position);
        put_u32(out, declaration->vertices);
    }

    put_other_files(out, tape, folder);
}

static struct clock get_clock(struct decoder *in)
{
    struct clock clock = { .kind = in->version >= 2 ? get_below(in, TIME_DATE + 1) : TIME_NONE };
    if (!clock.kind) return clock;

    clock.unordered = get_below(in, 2);
    clock.earliest = get_f64(in);
    clock.latest = get_f64(in);
    decoder_require(in, isfinite(clock.earliest) && isfinite(clock.latest) &&
                            clock.earliest <= clock.latest);
    return clock;
}

static struct file_print get_print(struct decoder *in)
{
    struct file_print print = { 0 };
    print.size = get_u64(in);
    print.from = get_u64(in);
    print.to = get_u64(in);
    print.hash = get_u64(in);

    decoder_require(in, print.from <= print.to && print.to <= print.size);
    return print;
}

static weir_status get_spooled(struct decoder *in, struct tape *tape, uint64_t count,
                               enum time_kind kind)
{
    TRY(tape_open_segment(tape, SEGMENT_SPOOL, NULL, NULL));

    for (uint64_t i = 0; i < count; i++) {
        const struct edge update = get_update(in, vertices_count(tape->vertices));
        const double time = kind ? get_f64(in) : 0;
        TRY(decoder_require(in, isfinite(time)));
        TRY(tape_append(tape, &update, kind ? &time : NULL, kind, 1));
    }
    return WEIR_OK;
}

static weir_status get_found_weights(struct decoder *in, struct segment *segment)
{
    const size_t count = get_count(in, sizeof *segment->found.at);
    TRY(VEC_EXTEND(in->env, &segment->found, count));
    get_array(in, segment->found.at, count * sizeof *segment->found.at, 8);

    EACH (entry, &segment->found)
        decoder_require(in, isfinite(entry->weight) && signbit(entry->weight));
    return in->status;
}

/* Adds the file to those that were fed, under the path at which it is now. */
static weir_status add_found_file(struct decoder *in, struct tape *tape, struct fed_file file,
                                  const char *relative, const char *folder)
{
    char found[PATH_MAX];
    TRY(decoder_require(in, file.path[0] == '/'));

    if (folder) {
        TRY(find_moved_file(in->env, &file, in->version >= 2 ? relative : NULL, folder, found));
        if (*found) file.path = found;
    }

    file.identity = identity_at(file.path);
    return fed_add(in->env, &tape->fed, file);
}

static weir_status get_file(struct decoder *in, struct tape *tape, const char *folder)
{
    OWNED(text_free) struct text relative = { .env = in->env };
    OWNED(text_free) struct text reading = { .env = in->env };
    struct segment *segment = tape_last(tape);

    if (in->version >= 2) {
        TRY(get_text(in, &relative));
        TRY(get_text(in, &reading));
        TRY(decoder_require(in, reading.chars.count < READING_SIZE));
        memcpy(segment->reading->text, reading.chars.at, reading.chars.count);
    }
    segment->unproven = !reading.chars.count;

    const struct fed_file file = { segment->source, fed_share(segment->options), segment->print,
                                   true };
    TRY(add_found_file(in, tape, file, text_string(&relative), folder));

    char *path = mem_copy_text(in->env, tape->fed.at[tape->fed.count - 1].path);
    TRY(allocated(path));
    mem_free(segment->source);
    segment->source = path;
    return WEIR_OK;
}

static weir_status get_reference(struct decoder *in, struct tape *tape, enum segment_kind kind,
                                 const char *folder)
{
    OWNED(text_free) struct text source = { .env = in->env };
    struct options options;
    options_init(&options, kind == SEGMENT_FILE ? feed_options : generator_options);

    TRY(get_text(in, &source));
    TRY(get_options(in, &options, "the stream"));
    TRY(tape_open_segment(tape, kind, text_string(&source), &options));

    struct segment *segment = tape_last(tape);
    segment->seed = get_u64(in);
    segment->print = get_print(in);
    TRY(get_found_weights(in, segment));
    return kind == SEGMENT_FILE ? get_file(in, tape, folder) : WEIR_OK;
}

static weir_status get_segment(struct decoder *in, struct tape *tape, const char *folder)
{
    const uint64_t section = get_section(in, "SEGM");
    const enum segment_kind kind = get_below(in, SEGMENT_GAP + 1);
    const uint64_t count = kind == SEGMENT_SPOOL ? get_count(in, sizeof(struct edge)) : get_u64(in);
    const struct clock clock = get_clock(in);
    TRY(decoder_require(in, count < INT64_MAX / 2 - tape->length));

    if (kind == SEGMENT_SPOOL) {
        TRY(get_spooled(in, tape, count, clock.kind));
    } else if (kind == SEGMENT_GAP) {
        TRY(tape_add_gap(tape, count, clock));
    } else {
        TRY(get_reference(in, tape, kind, folder));
        tape_extend(tape, count, clock);
    }
    return get_section_end(in, section);
}

static weir_status get_declarations(struct decoder *in, struct tape *tape)
{
    enum { LEAST_BYTES = 12 };
    uint64_t before = 0;

    for (size_t left = get_count(in, LEAST_BYTES); left; left--) {
        const uint64_t position = get_u64(in);
        const uint32_t vertices = get_below(in, vertices_count(tape->vertices) + 1);
        TRY(decoder_require(in, position >= before && position <= tape->length));
        TRY(tape_declare(tape, position, vertices));
        before = position;
    }
    return in->status;
}

static weir_status get_other_files(struct decoder *in, struct tape *tape, const char *folder)
{
    enum { LEAST_BYTES = 48 };
    OWNED(text_free) struct text path = { .env = in->env };
    OWNED(text_free) struct text relative = { .env = in->env };

    for (size_t left = get_count(in, LEAST_BYTES); left; left--) {
        TRY(get_text(in, &path));
        TRY(get_text(in, &relative));

        struct fed_file file = { .path = path.chars.at };
        file.share = get_u64(in);
        file.print = get_print(in);
        TRY(add_found_file(in, tape, file, text_string(&relative), folder));
    }
    return in->status;
}

weir_status tape_load(struct decoder *in, struct tape *tape, const char *folder)
{
    enum { LEAST_BYTES = 12 };
    for (size_t left = get_count(in, LEAST_BYTES); left; left--) TRY(get_segment(in, tape, folder));

    TRY(get_declarations(in, tape));
    return in->version >= 2 ? get_other_files(in, tape, folder) : WEIR_OK;
}
