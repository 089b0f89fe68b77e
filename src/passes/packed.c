#include "passes/packed.h"

#include <endian.h>

enum { BLOCK = 4096 }; /* the most edges in one, which is few enough to stay in the cache */

/* The weights come first. Each pair of ends after them is written and read as 8 bytes, of which
 * the next pair overwrites those that it does not need. */
struct packed_block {
    uint32_t count;
    uint8_t end_bits, width;
    _Alignas(double) unsigned char data[];
};

static unsigned bits_for(uint32_t largest)
{
    return 32 - (unsigned)__builtin_clz(largest | 1);
}

static size_t pair_bytes(unsigned end_bits)
{
    return (2 * end_bits + 7) / 8;
}

static size_t words_of(const struct packed_block *block)
{
    const size_t bytes = block->count * (pair_bytes(block->end_bits) + block->width);
    return (sizeof *block + bytes) / sizeof(uint64_t) + 2;
}

/* The margin is for the heads of the blocks. */
double packed_bytes(uint32_t vertices, uint64_t edges, bool weighted)
{
    const size_t each = pair_bytes(bits_for(vertices)) + (weighted ? sizeof(double) : 0);
    return 1.01 * (double)edges * (double)each + 64;
}

static struct packed_block head_for(const struct edge *edges, size_t count)
{
    uint32_t ends = 0;
    for (size_t i = 0; i < count; i++) ends |= edges[i].u | edges[i].v;
    return (struct packed_block){ (uint32_t)count, (uint8_t)bits_for(ends),
                                  (uint8_t)narrowest_width(edges, count) };
}

/* There must be room for it. */
static void add_block(struct packed_edges *packed, const struct packed_block *head,
                      const struct edge *edges)
{
    const size_t count = head->count;
    const enum weight_width width = head->width;
    struct packed_block *block = (void *)(packed->words.at + packed->words.count);

    memcpy(block, head, sizeof *head);
    packed->words.count += words_of(head);
    packed->count += count;
    packed->width = MAX(packed->width, width);
    assert(packed->words.count <= packed->words.room);

    for (size_t i = 0; width && i < count; i++) put_weight(block->data, width, i, edges[i].weight);

    const unsigned end_bits = head->end_bits;
    const size_t stride = pair_bytes(end_bits);
    unsigned char *pairs = block->data + count * width;
    for (size_t i = 0; i < count; i++) {
        const uint64_t pair = htole64((uint64_t)edges[i].v << end_bits | edges[i].u);
        memcpy(pairs + i * stride, &pair, sizeof pair);
    }
}

weir_status packed_append(struct env *env, struct packed_edges *packed, const struct edge *edges,
                          size_t count)
{
    for (size_t done = 0; done < count; done += BLOCK) {
        const struct packed_block head = head_for(edges + done, MIN(BLOCK, count - done));
        TRY(VEC_RESERVE(env, &packed->words, packed->words.count + words_of(&head)));
        add_block(packed, &head, edges + done);
    }
    return WEIR_OK;
}

/* Fills `batch`, which has room, from the block at `word`. Returns where the next one starts. */
static size_t unpack(const struct packed_edges *packed, size_t word, edge_list *batch)
{
    const struct packed_block *block = (const void *)(packed->words.at + word);
    const size_t count = block->count;
    const enum weight_width width = block->width;
    struct edge *restrict edges = batch->at;

    const unsigned end_bits = block->end_bits;
    const size_t stride = pair_bytes(end_bits);
    const uint64_t mask = (UINT64_C(1) << end_bits) - 1;
    const unsigned char *pairs = block->data + count * width;
    for (size_t i = 0; i < count; i++) {
        uint64_t pair;
        memcpy(&pair, pairs + i * stride, sizeof pair);
        pair = le64toh(pair);
        edges[i] = (struct edge){ (uint32_t)(pair & mask), (uint32_t)(pair >> end_bits & mask), 1 };
    }

    for (size_t i = 0; width && i < count; i++) edges[i].weight = weight_in(block->data, width, i);
    batch->count = count;
    return word + words_of(block);
}

weir_status packed_read(struct env *env, const struct packed_edges *packed, edge_visitor visit,
                        void *context)
{
    SCOPED_VEC(edge_list, batch);
    TRY(VEC_RESERVE(env, &batch, MIN(BLOCK, packed->count)));

    for (size_t word = 0; word < packed->words.count;) {
        word = unpack(packed, word, &batch);
        TRY(visit(context, batch.at, batch.count));
    }
    return WEIR_OK;
}

/* What is left of a block takes no more room than the block did, so it overwrites nothing that is
 * still to be read. */
weir_status packed_sift(struct env *env, struct packed_edges *packed, edge_sieve sift,
                        void *context)
{
    SCOPED_VEC(edge_list, batch);
    const struct packed_edges before = *packed;
    TRY(VEC_RESERVE(env, &batch, MIN(BLOCK, packed->count)));

    packed->words.count = 0;
    packed->count = 0;
    packed->width = UNIT_WEIGHTS;
    for (size_t word = 0; word < before.words.count;) {
        word = unpack(&before, word, &batch);
        sift(context, &batch);

        const struct packed_block head = head_for(batch.at, batch.count);
        if (batch.count) add_block(packed, &head, batch.at);
    }
    return WEIR_OK;
}

weir_status packed_reserve(struct env *env, struct packed_edges *packed, double bytes)
{
    return VEC_RESERVE(env, &packed->words, (size_t)bytes / sizeof *packed->words.at);
}

void packed_trim(struct env *env, struct packed_edges *packed)
{
    uint64_t *smaller = mem_resize(env, packed->words.at, packed->words.count, sizeof *smaller);
    if (!smaller) return;
    packed->words.at = smaller;
    packed->words.room = packed->words.count;
}
