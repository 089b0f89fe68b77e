/* gzip, bzip2 and Zstandard go to their own libraries. Through libarchive, gzip's checksum would
 * not be compared, a bzip2 file cut in a later stream would pass for whole, and Zstandard could not
 * have a long window. Each file may be several streams, one after another. */
#include <bzlib.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>
#ifdef WEIR_HAVE_ISAL
#include <isa-l/igzip_lib.h>
#endif

#include "base/number.h"
#include "stream/read/unpack.h"

/* One call of a library: it moves both spans past what it has used and made. */
struct step {
    struct span packed, room;
    bool ends_stream;
};

struct decompressor {
    const struct method *method;
    bool between_streams;
    union {
        z_stream gzip;
        bz_stream bzip2;
        ZSTD_DStream *zstd;
        struct fast_gzip *fast_gzip;
    };
};

struct method {
    weir_status (*open)(struct input *layer, struct decompressor *it);
    weir_status (*step)(struct input *layer, struct decompressor *it, struct step *step);
    void (*close)(struct decompressor *it);
    /* Whether these bytes after a stream are only padding. */
    bool (*is_padding)(struct span rest);
};

weir_status cannot_unpack(const struct input *layer, const char *cause)
{
    if (cause && strstr(cause, "assphrase"))
        return fail(layer->env, "%s is encrypted; unpack it first", layer->name);
    return fail(layer->env,
                "%s cannot be unpacked (%s); it may be damaged or cut off, so get it again",
                layer->name, cause ? cause : "no cause given");
}

static void advance(struct step *step, size_t packed_left, size_t room_left)
{
    step->packed = span_after(step->packed, step->packed.length - packed_left);
    step->room = span_after(step->room, step->room.length - room_left);
}

static bool starts_with_zero(struct span rest)
{
    return !rest.at[0];
}

static weir_status open_gzip(struct input *layer, struct decompressor *it)
{
    (void)layer;
    return inflateInit2(&it->gzip, 16 + MAX_WBITS) == Z_OK ? WEIR_OK : WEIR_NO_MEMORY;
}

static weir_status step_gzip(struct input *layer, struct decompressor *it, struct step *step)
{
    z_stream *stream = &it->gzip;
    stream->next_in = (Bytef *)step->packed.at;
    stream->avail_in = (uInt)step->packed.length;
    stream->next_out = (Bytef *)step->room.at;
    stream->avail_out = (uInt)step->room.length;

    const int result = inflate(stream, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
        return cannot_unpack(layer, stream->msg);
    advance(step, stream->avail_in, stream->avail_out);

    step->ends_stream = result == Z_STREAM_END;
    if (step->ends_stream) inflateReset(stream);
    return WEIR_OK;
}

static void close_gzip(struct decompressor *it)
{
    inflateEnd(&it->gzip);
}

#ifdef WEIR_HAVE_ISAL
/* ISA-L unpacks gzip more than twice as fast as zlib. */
struct fast_gzip {
    struct inflate_state state;
    struct isal_gzip_header header;
    bool is_past_header;
};

static void begin_fast_gzip(struct fast_gzip *gzip)
{
    isal_inflate_init(&gzip->state);
    isal_gzip_header_init(&gzip->header);
    gzip->is_past_header = false;
}

static weir_status open_fast_gzip(struct input *layer, struct decompressor *it)
{
    TRY(ALLOC(layer->env, it->fast_gzip, 1));
    begin_fast_gzip(it->fast_gzip);
    return WEIR_OK;
}

static const char *fast_gzip_fault(int result)
{
    if (result == ISAL_INCORRECT_CHECKSUM) return "incorrect data check";
    if (result == ISAL_INVALID_WRAPPER || result == ISAL_UNSUPPORTED_METHOD)
        return "incorrect header check";
    return "bad gzip data";
}

/* The header is read apart, as isal_inflate forgets one that comes in two pieces. */
static weir_status step_fast_gzip(struct input *layer, struct decompressor *it, struct step *step)
{
    struct fast_gzip *gzip = it->fast_gzip;
    struct inflate_state *state = &gzip->state;
    state->next_in = (uint8_t *)step->packed.at;
    state->avail_in = (uint32_t)step->packed.length;
    state->next_out = (uint8_t *)step->room.at;
    state->avail_out = (uint32_t)step->room.length;

    int result = ISAL_DECOMP_OK;
    if (!gzip->is_past_header) result = isal_read_gzip_header(state, &gzip->header);
    gzip->is_past_header = result == ISAL_DECOMP_OK;

    state->crc_flag = ISAL_GZIP_NO_HDR_VER;
    if (gzip->is_past_header) result = isal_inflate(state);
    if (result < 0) return cannot_unpack(layer, fast_gzip_fault(result));
    advance(step, state->avail_in, state->avail_out);

    step->ends_stream = state->block_state == ISAL_BLOCK_FINISH;
    if (step->ends_stream) begin_fast_gzip(gzip);
    return WEIR_OK;
}

static void close_fast_gzip(struct decompressor *it)
{
    mem_free(it->fast_gzip);
}

static const struct method fast_gzip_method = { open_fast_gzip, step_fast_gzip, close_fast_gzip,
                                                starts_with_zero };
#endif

static weir_status open_bzip2(struct input *layer, struct decompressor *it)
{
    (void)layer;
    it->bzip2 = (bz_stream){ 0 };
    return BZ2_bzDecompressInit(&it->bzip2, 0, 0) == BZ_OK ? WEIR_OK : WEIR_NO_MEMORY;
}

static void close_bzip2(struct decompressor *it)
{
    BZ2_bzDecompressEnd(&it->bzip2);
}

static weir_status step_bzip2(struct input *layer, struct decompressor *it, struct step *step)
{
    bz_stream *stream = &it->bzip2;
    stream->next_in = step->packed.at;
    stream->avail_in = (unsigned)step->packed.length;
    stream->next_out = step->room.at;
    stream->avail_out = (unsigned)step->room.length;

    const int result = BZ2_bzDecompress(stream);
    if (result == BZ_MEM_ERROR) return WEIR_NO_MEMORY;
    if (result != BZ_OK && result != BZ_STREAM_END) return cannot_unpack(layer, "bad bzip2 data");
    advance(step, stream->avail_in, stream->avail_out);

    step->ends_stream = result == BZ_STREAM_END;
    if (!step->ends_stream) return WEIR_OK;
    close_bzip2(it);
    return open_bzip2(layer, it);
}

/* bzip2 itself ignores whatever is not the start of another stream. */
static bool is_not_bzip2(struct span rest)
{
    return rest.at[0] != 'B';
}

/* The library's default allows 128 MiB. More is allowed as far as the memory cap goes. */
static weir_status open_zstd(struct input *layer, struct decompressor *it)
{
    const int largest = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
    int window_log = 27;
    while (window_log < largest && layer->env->max_memory >> (window_log + 1)) window_log++;

    it->zstd = ZSTD_createDStream();
    TRY(allocated(it->zstd));
    ZSTD_DCtx_setParameter(it->zstd, ZSTD_d_windowLogMax, window_log);
    return WEIR_OK;
}

static weir_status step_zstd(struct input *layer, struct decompressor *it, struct step *step)
{
    ZSTD_inBuffer in = { step->packed.at, step->packed.length, 0 };
    ZSTD_outBuffer out = { step->room.at, step->room.length, 0 };

    const size_t result = ZSTD_decompressStream(it->zstd, &out, &in);
    if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge)
        return fail(layer->env,
                    "%s was packed with a window larger than the memory cap of %s; raise "
                    "--max-memory, or pipe it through zstd -dc --long=31",
                    layer->name, BYTES(layer->env->max_memory));
    if (ZSTD_isError(result)) return cannot_unpack(layer, ZSTD_getErrorName(result));

    advance(step, in.size - in.pos, out.size - out.pos);
    step->ends_stream = !result;
    return WEIR_OK;
}

static void close_zstd(struct decompressor *it)
{
    ZSTD_freeDStream(it->zstd);
}

static const struct method methods[] = {
    [GZIP] = { open_gzip, step_gzip, close_gzip, starts_with_zero },
    [BZIP2] = { open_bzip2, step_bzip2, close_bzip2, is_not_bzip2 },
    [ZSTD] = { open_zstd, step_zstd, close_zstd, starts_with_zero },
};

static weir_status read_decompressed(struct input *self, char *bytes, size_t room, size_t *got)
{
    enum { MOST_AT_ONCE = 1 << 30, WHOLE_HEADER = 4096 };
    struct decompressor *it = self->state;

    while (!*got) {
        TRY(check_interrupt(self->env));
        TRY(input_need(self->below, it->between_streams ? WHOLE_HEADER : 1));
        struct span packed = input_unread(self->below);
        packed.length = MIN(packed.length, MOST_AT_ONCE);
        if (it->between_streams && (!packed.length || it->method->is_padding(packed)))
            return WEIR_OK;

        /* The library may still have something to give when it has had all there is. */
        struct step step = { packed, { bytes, room } };
        TRY(it->method->step(self, it, &step));
        self->below->next += packed.length - step.packed.length;
        *got = room - step.room.length;
        it->between_streams = step.ends_stream;
        if (!packed.length && !*got && !step.ends_stream)
            return cannot_unpack(self, "it ends too soon");
    }
    return WEIR_OK;
}

static void close_decompressed(struct input *self)
{
    struct decompressor *it = self->state;
    it->method->close(it);
    mem_free(it);
}

weir_status decompress_open(struct input *layer, enum packing packing)
{
    struct decompressor *it;
    assert(packing == GZIP || packing == BZIP2 || packing == ZSTD);
    TRY(ALLOC(layer->env, it, 1));

    it->method = &methods[packing];
#ifdef WEIR_HAVE_ISAL
    if (packing == GZIP && !layer->env->portable) it->method = &fast_gzip_method;
#endif
    layer->state = it;
    layer->read = read_decompressed;
    layer->close = close_decompressed;
    return it->method->open(layer, it);
}
