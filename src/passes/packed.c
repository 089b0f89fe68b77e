#include "passes/packed.h"

#include <endian.h>

/* The weights come first. Each pair of ends after them is written and read as 8 bytes, of which
 * the next pair overwrites those that it does not need. */
struct packed_block {
    size_t count;
    unsigned end_bits, weight_bytes;
    _Alignas(double) unsigned char data[];
};

static unsigned bits_for(uint32_t vertices)
{
    return 32 - (unsigned)__builtin_clz(vertices | 1);
}

static size_t pair_bytes(unsigned end_bits)
{
    return (2 * end_bits + 7) / 8;
}

static size_t words_of(const struct packed_block *block)
{
    const size_t bytes = block->count * (pair_bytes(block->end_bits) + block->weight_bytes);
    return (sizeof *block + bytes) / sizeof(uint64_t) + 2;
}

/* The margin is for the heads of the blocks. */
double packed_bytes(uint32_t vertices, uint64_t edges, bool weighted)
{
    const size_t each = pair_bytes(bits_for(vertices)) + (weighted ? sizeof(double) : 0);
    return 1.01 * (double)edges * (double)each + 64;
}

static unsigned narrowest_weights(const struct edge *edges, size_t count)
{
    size_t units = 0;
    while (units < count && edges[units].weight == 1) units++;
    if (units == count) return 0;
    return all_fit_floats(edges, count) ? sizeof(float) : sizeof(double);
}

weir_status packed_append(struct env *env, packed_edges *packed, uint32_t vertices,
                          const struct edge *edges, size_t count)
{
    const unsigned end_bits = bits_for(vertices);
    const unsigned weight_bytes = narrowest_weights(edges, count);
    const size_t stride = pair_bytes(end_bits);
    const struct packed_block head = { count, end_bits, weight_bytes };

    TRY(VEC_RESERVE(env, packed, packed->count + words_of(&head)));
    struct packed_block *block = (void *)(packed->at + packed->count);
    memcpy(block, &head, sizeof head);
    packed->count += words_of(&head);

    void *weights = block->data;
    for (size_t i = 0; weight_bytes == sizeof(float) && i < count; i++)
        ((float *)weights)[i] = (float)edges[i].weight;
    for (size_t i = 0; weight_bytes == sizeof(double) && i < count; i++)
        ((double *)weights)[i] = edges[i].weight;

    unsigned char *pairs = block->data + count * weight_bytes;
    for (size_t i = 0; i < count; i++) {
        const uint64_t pair = htole64((uint64_t)edges[i].v << end_bits | edges[i].u);
        memcpy(pairs + i * stride, &pair, sizeof pair);
    }
    return WEIR_OK;
}

static void unpack(const struct packed_block *block, struct edge *restrict edges)
{
    const size_t count = block->count;
    const size_t stride = pair_bytes(block->end_bits);
    const uint64_t mask = (UINT64_C(1) << block->end_bits) - 1;
    const unsigned char *pairs = block->data + count * block->weight_bytes;
    for (size_t i = 0; i < count; i++) {
        uint64_t pair;
        memcpy(&pair, pairs + i * stride, sizeof pair);
        pair = le64toh(pair);
        edges[i] =
            (struct edge){ (uint32_t)(pair & mask), (uint32_t)(pair >> block->end_bits & mask), 1 };
    }

    const void *weights = block->data;
    for (size_t i = 0; block->weight_bytes == sizeof(float) && i < count; i++)
        edges[i].weight = ((const float *)weights)[i];
    for (size_t i = 0; block->weight_bytes == sizeof(double) && i < count; i++)
        edges[i].weight = ((const double *)weights)[i];
}

weir_status packed_read(struct env *env, const packed_edges *packed, edge_list *batch,
                        edge_visitor visit, void *context)
{
    for (size_t word = 0; word < packed->count;) {
        const struct packed_block *block = (const void *)(packed->at + word);
        word += words_of(block);

        TRY(VEC_RESERVE(env, batch, block->count));
        unpack(block, batch->at);
        TRY(visit(context, batch->at, block->count));
    }
    return WEIR_OK;
}

weir_status packed_reserve(struct env *env, packed_edges *packed, double bytes)
{
    return VEC_RESERVE(env, packed, (size_t)bytes / sizeof *packed->at);
}

void packed_trim(struct env *env, packed_edges *packed)
{
    uint64_t *smaller = mem_resize(env, packed->at, packed->count, sizeof *smaller);
    if (!smaller) return;
    packed->at = smaller;
    packed->room = packed->count;
}
