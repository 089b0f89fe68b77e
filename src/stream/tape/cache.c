/* A block holds up to BLOCK updates as three columns: ends, weights and times.
 *
 * The two ends of an update share as few bytes as the block's largest id needs, so that one load
 * and a mask gives both. A column of numbers takes no room if all are equal, and four bytes each
 * if floats hold them exactly. An edge among a million vertices thus costs five bytes, and a pass
 * that wants no times does not read them. Nothing here outlives the process, so the layout is free
 * to change. */
#include "stream/tape/cache.h"

#include <float.h>

#include "base/random.h"
#include "stream/sink.h"

enum { BLOCK = 4096, WORD = sizeof(uint64_t), COLUMNS = 3 };

struct column {
    double base;  /* every value if `width` is 0, and what floats count from */
    size_t width; /* the bytes of a value: 0, or those of a float or of a double */
};

struct cache_block {
    uint64_t first, offset;
    uint32_t count, id_bits;
    struct column weights, times;
};

/* Doubles that lie `stride` bytes apart, as the weights do in an array of updates. */
struct values {
    char *at;
    size_t stride;
};

static inline double *value_at(struct values values, size_t index)
{
    return (double *)(void *)(values.at + index * values.stride);
}

static struct values weights_of(const struct edge *updates)
{
    return (struct values){ (char *)updates + offsetof(struct edge, weight), sizeof *updates };
}

static struct values times_of(const double *times)
{
    return (struct values){ (char *)times, sizeof *times };
}

static size_t pair_width(const struct cache_block *block)
{
    return (2 * block->id_bits + 7) / 8;
}

/* Each of these writes a column at `out`, and returns where it ends. */

static char *pack_ends(struct cache_block *block, const struct edge *updates, char *out)
{
    uint32_t all = 1;
    for (size_t i = 0; i < block->count; i++) all |= updates[i].u | updates[i].v;
    const unsigned bits = 32 - (unsigned)__builtin_clz(all);
    block->id_bits = bits;

    const size_t width = pair_width(block), count = block->count;
    for (size_t i = 0; i < count; i++) {
        const uint64_t pair = updates[i].u | (uint64_t)updates[i].v << bits;
        const uint64_t little = load_little(&pair, WORD);
        memcpy(out + i * width, &little, WORD);
    }
    return out + count * width;
}

static bool pack_floats(struct values values, size_t count, double base, char *out)
{
    for (size_t i = 0; i < count; i++) {
        const double value = *value_at(values, i);
        if (!(fabs(value - base) <= FLT_MAX)) return false;

        const float narrow = (float)(value - base);
        if (bits_of(base + narrow) != bits_of(value)) return false;
        memcpy(out + i * sizeof narrow, &narrow, sizeof narrow);
    }
    return true;
}

static char *pack_column(struct column *column, struct values values, size_t count, double base,
                         char *out)
{
    const double first = *value_at(values, 0);
    uint64_t differences = 0;
    for (size_t i = 0; i < count; i++)
        differences |= bits_of(*value_at(values, i)) ^ bits_of(first);

    if (!differences) {
        *column = (struct column){ first, 0 };
    } else if (pack_floats(values, count, base, out)) {
        *column = (struct column){ base, sizeof(float) };
    } else {
        *column = (struct column){ 0, sizeof(double) };
        for (size_t i = 0; i < count; i++) memcpy(out + i * WORD, value_at(values, i), WORD);
    }
    return out + count * column->width;
}

static bool has_room(const struct spool *file, size_t size)
{
    const uint64_t wanted = file->env->cached + size;
    return wanted <= file->env->max_cache && wanted <= spool_free_space(file);
}

static bool add_block(struct spool *file, struct cached *source, const struct edge *updates,
                      const double *times, size_t count)
{
    char bytes[COLUMNS * BLOCK * WORD + WORD];
    struct cache_block block = { source->count, spool_size(file), (uint32_t)count };

    char *end = pack_ends(&block, updates, bytes);
    end = pack_column(&block.weights, weights_of(updates), count, 0, end);
    if (times) end = pack_column(&block.times, times_of(times), count, times[0], end);

    const size_t size = (size_t)(end - bytes);
    if (spool_flush(file) != WEIR_OK || !has_room(file, size)) return false;
    if (spool_append_through(file, bytes, size) != WEIR_OK) return false;
    file->env->cached += size;
    source->end = spool_size(file);

    source->count += count;
    return VEC_PUSH(file->env, &source->blocks, block) == WEIR_OK;
}

bool cache_accepts(const struct env *env, const struct cached *source)
{
    return env->max_cache && env->max_cache != source->refused_under;
}

void cache_add(struct spool *file, struct cached *source, const struct edge *updates,
               const double *times, size_t count)
{
    for (size_t done = 0; done < count && cache_accepts(file->env, source); done += BLOCK) {
        const double *block_times = times ? times + done : NULL;
        if (add_block(file, source, updates + done, block_times, MIN(BLOCK, count - done)))
            continue;

        /* A part is of little use, as a source can only be parsed from its start. */
        cache_forget(source);
        source->refused_under = file->env->max_cache;
    }
}

static void unpack_ends(const struct cache_block *block, const char *bytes, struct edge *updates)
{
    const unsigned bits = block->id_bits;
    const uint64_t mask = (UINT64_C(1) << bits) - 1;
    const size_t width = pair_width(block), count = block->count;
    const double weight = block->weights.base;

    for (size_t i = 0; i < count; i++) {
        const uint64_t pair = load_little(bytes + i * width, WORD);
        updates[i] =
            (struct edge){ (uint32_t)(pair & mask), (uint32_t)(pair >> bits & mask), weight };
    }
}

static void unpack_column(struct column column, const char *bytes, size_t count,
                          struct values values)
{
    if (column.width == sizeof(double)) {
        for (size_t i = 0; i < count; i++) memcpy(value_at(values, i), bytes + i * WORD, WORD);
    } else if (column.width == sizeof(float)) {
        for (size_t i = 0; i < count; i++) {
            float narrow;
            memcpy(&narrow, bytes + i * sizeof narrow, sizeof narrow);
            *value_at(values, i) = column.base + narrow;
        }
    } else {
        for (size_t i = 0; i < count; i++) *value_at(values, i) = column.base;
    }
}

static weir_status read_block(const struct spool *file, const struct cache_block *block,
                              struct edge *updates, double *times)
{
    char bytes[COLUMNS * BLOCK * WORD + WORD];
    const size_t weights_at = block->count * pair_width(block);
    const size_t times_at = weights_at + block->count * block->weights.width;
    const size_t size = times_at + (times ? block->count * block->times.width : 0);

    TRY(spool_read(file, block->offset, bytes, size));
    memset(bytes + size, 0, WORD);

    unpack_ends(block, bytes, updates);
    if (block->weights.width)
        unpack_column(block->weights, bytes + weights_at, block->count, weights_of(updates));
    if (times) unpack_column(block->times, bytes + times_at, block->count, times_of(times));
    return WEIR_OK;
}

static size_t block_holding(const struct cached *source, uint64_t index)
{
    size_t low = 0, high = source->blocks.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (source->blocks.at[middle].first <= index)
            low = middle;
        else
            high = middle;
    }
    return low;
}

weir_status cache_read(const struct spool *file, const struct cached *source, uint64_t from,
                       uint64_t to, bool timed, timed_visitor visit, void *context)
{
    SCOPED(struct edge *, updates);
    SCOPED(double *, times);
    assert(from < to && to <= source->count);

    const size_t room = MAX(MIN(batch_size(file->env), to - from), BLOCK);
    TRY(ALLOC(file->env, updates, room));
    if (timed) TRY(ALLOC(file->env, times, room));

    for (size_t next = block_holding(source, from); from < to;) {
        const uint64_t first = source->blocks.at[next].first;
        size_t count = 0;
        while (first + count < to && count + source->blocks.at[next].count <= room) {
            const struct cache_block *block = &source->blocks.at[next++];
            TRY(read_block(file, block, updates + count, timed ? times + count : NULL));
            count += block->count;
        }

        const size_t skipped = from - first;
        const uint64_t end = MIN(first + count, to);
        TRY(visit(context, updates + skipped, timed ? times + skipped : NULL, end - from));
        from = end;
    }
    return WEIR_OK;
}

void cache_forget(struct cached *source)
{
    VEC_FREE(&source->blocks);
    *source = (struct cached){ 0 };
}

void cache_shrink(struct spool *file, uint64_t size)
{
    if (size >= spool_size(file)) return;
    file->env->cached -= spool_size(file) - size;
    spool_truncate(file, size);
}
