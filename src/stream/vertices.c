/* Small numbers index `direct`. All other labels go through a hash table with linear probing.
 *
 * Looking up a name in a large table is a matter of waiting for memory, so it touches only two
 * places. A slot has some bits of the hash and the place of the name, and the id is stored just
 * before the name:
 *
 *     slot    | tag | place |          names    ... | id | n a m e NUL | id | ...
 *                      `---------------------------------^
 *
 * For a large number the slot holds the id plus one instead of a place. */
#include "stream/vertices.h"

#include "base/checksum.h"
#include "base/codec.h"
#include "base/random.h"

/* What a vertex costs here and in a small summary. */
enum { BYTES_PER_VERTEX = 40 };
enum { AHEAD = 16, ID_SIZE = sizeof(uint32_t), PLACE_BITS = 43 };

#define PLACE_MASK ((UINT64_C(1) << PLACE_BITS) - 1)

_Static_assert((uint64_t)MAX_VERTICES *(ID_SIZE + MAX_LABEL + 1) <= PLACE_MASK,
               "a slot can hold the place of any name");

struct key {
    uint64_t number; /* NAMED for a name */
    const char *name;
    size_t length;
    uint64_t hash; /* its top bit is NAMED for a name, so that tags tell the two kinds apart */
};

static inline struct key key_of_number(uint64_t number)
{
    return (struct key){ .number = number, .hash = mix(number) & ~NAMED };
}

static inline struct key key_of_name(const char *name, size_t length)
{
    return (struct key){ NAMED, name, length, XXH3_64bits(name, length) | NAMED };
}

static inline struct key key_of_text(const char *label, size_t length)
{
    enum { MOST_DIGITS = 18 };
    const bool may_be_plain =
        length && length <= MOST_DIGITS && label[0] <= '9' && (label[0] > '0' || length == 1);
    uint64_t number;

    if (may_be_plain && parse_whole(label, length, &number)) return key_of_number(number);
    return key_of_name(label, length);
}

static struct key key_of_id(const struct vertices *table, uint32_t id)
{
    const uint64_t label = table->label.at[id];
    if (label < NAMED) return key_of_number(label);

    const char *name = table->names.at + (label - NAMED);
    return key_of_name(name, strlen(name));
}

static inline bool is_direct(const struct vertices *table, uint64_t number)
{
    return number < table->direct.count;
}

/* ---- The hash table ---- */

static inline uint64_t *slot_at(const struct vertices *table, uint64_t index)
{
    return &table->slots.at[index & (table->slots.count - 1)];
}

/* From `index` on, the first slot that is empty or has the key's tag. */
static inline uint64_t next_candidate(const struct vertices *table, uint64_t hash, uint64_t index)
{
    while (*slot_at(table, index) && (*slot_at(table, index) ^ hash) > PLACE_MASK) index++;
    return index;
}

/* memcmp reads whole vectors, which may reach into a cache line that was not fetched. */
static inline bool is_same_text(const char *a, const char *b, size_t length)
{
    enum { WORD = sizeof(uint64_t) };
    uint64_t differences = 0;

    if (length < WORD) {
        for (size_t i = 0; i < length; i++) differences |= (unsigned char)(a[i] ^ b[i]);
        return !differences;
    }

    for (size_t i = 0; i + WORD < length; i += WORD)
        differences |= load_little(a + i, WORD) ^ load_little(b + i, WORD);
    return !differences && !memcmp(a + length - WORD, b + length - WORD, WORD);
}

/* The vertex in a full slot with the key's tag, if it is the key's; otherwise NO_VERTEX. */
static inline uint32_t vertex_in(const struct vertices *table, uint64_t slot, const struct key *key)
{
    const size_t place = slot & PLACE_MASK;
    if (key->number < NAMED)
        return table->label.at[place - 1] == key->number ? (uint32_t)place - 1 : NO_VERTEX;

    const char *name = table->names.at + place;
    if (place + key->length >= table->names.count || name[key->length] ||
        !is_same_text(name, key->name, key->length))
        return NO_VERTEX;

    uint32_t id;
    memcpy(&id, name - ID_SIZE, ID_SIZE);
    return id;
}

/* Moves *index on to the key's slot, or to the empty one where it would go. */
static inline uint32_t probe(const struct vertices *table, const struct key *key, uint64_t *index)
{
    for (;; ++*index) {
        *index = next_candidate(table, key->hash, *index);
        const uint64_t slot = *slot_at(table, *index);
        if (!slot) return NO_VERTEX;

        const uint32_t id = vertex_in(table, slot, key);
        if (id != NO_VERTEX) return id;
    }
}

/* The vertex must have its label, and no slot yet. */
static void enter(struct vertices *table, uint64_t hash, uint32_t id)
{
    const uint64_t label = table->label.at[id];
    uint64_t index = hash;
    while (*slot_at(table, index)) index++;

    *slot_at(table, index) = (hash & ~PLACE_MASK) | (label < NAMED ? id + 1 : label - NAMED);
    table->hashed++;
}

/* They are entered in order of id, so that removing the newest never breaks an older one's run of
 * slots. Each slot is fetched AHEAD vertices before it is filled. */
static weir_status double_slots(struct vertices *table)
{
    SCOPED_VEC(__typeof__(table->slots), slots);
    TRY(VEC_EXTEND(table->env, &slots, MAX(2 * table->slots.count, 16)));
    SWAP(slots, table->slots);
    table->hashed = 0;

    uint64_t hashes[AHEAD] = { 0 };
    for (uint32_t id = 0; id < vertices_count(table) + AHEAD; id++) {
        uint64_t *hash = &hashes[id % AHEAD];
        if (id >= AHEAD && !is_direct(table, table->label.at[id - AHEAD]))
            enter(table, *hash, id - AHEAD);

        if (id >= vertices_count(table)) continue;
        *hash = key_of_id(table, id).hash;
        __builtin_prefetch(slot_at(table, *hash), 1);
    }
    return WEIR_OK;
}

/* ---- Finding ---- */

static uint32_t find(const struct vertices *table, struct key key)
{
    uint64_t index = key.hash;
    if (is_direct(table, key.number)) return table->direct.at[key.number] - 1;
    return table->hashed ? probe(table, &key, &index) : NO_VERTEX;
}

uint32_t vertices_find(const struct vertices *table, const char *label)
{
    return find(table, key_of_text(label, strlen(label)));
}

uint32_t vertices_find_number(const struct vertices *table, uint64_t number)
{
    return find(table, key_of_number(number));
}

PREFETCHER prefetch_slot(const struct vertices *table, const struct key *key)
{
    if (is_direct(table, key->number))
        __builtin_prefetch(&table->direct.at[key->number]);
    else if (table->hashed)
        __builtin_prefetch(slot_at(table, key->hash));
}

/* A name may lie across two cache lines, so both of its ends are fetched. */
PREFETCHER prefetch_label(const struct vertices *table, uint64_t slot, const struct key *key)
{
    const size_t place = slot & PLACE_MASK;
    if (!slot) return;

    if (key->number < NAMED) {
        __builtin_prefetch(&table->label.at[place - 1]);
    } else {
        __builtin_prefetch(table->names.at + place - ID_SIZE);
        __builtin_prefetch(table->names.at + MIN(place + key->length, table->names.count));
    }
}

void vertices_prefetch(const struct vertices *table, const char *label, size_t length)
{
    const struct key key = key_of_text(label, length);
    prefetch_slot(table, &key);
}

void vertices_prefetch_number(const struct vertices *table, uint64_t number)
{
    const struct key key = key_of_number(number);
    prefetch_slot(table, &key);
}

/* Each label passes three stations, AHEAD labels apart: its slot is fetched, then what the slot
 * points to, and then it is compared. */
void vertices_find_all(const struct vertices *table, const struct span *labels, size_t count,
                       uint32_t *ids)
{
    enum { UNDER_WAY = 2 * AHEAD };
    struct lookup {
        struct key key;
        uint64_t index;
    } ring[UNDER_WAY];

    for (size_t i = 0; i < count + UNDER_WAY; i++) {
        struct lookup *it = &ring[i % UNDER_WAY];
        if (i >= UNDER_WAY) {
            const bool hashed = table->hashed && !is_direct(table, it->key.number);
            ids[i - UNDER_WAY] = hashed ? probe(table, &it->key, &it->index) : find(table, it->key);
        }

        if (i < count) {
            it->key = key_of_text(labels[i].at, labels[i].length);
            prefetch_slot(table, &it->key);
        }

        if (i < AHEAD || i - AHEAD >= count) continue;
        it = &ring[(i - AHEAD) % UNDER_WAY];
        if (!table->hashed || is_direct(table, it->key.number)) continue;
        it->index = next_candidate(table, it->key.hash, it->key.hash);
        prefetch_label(table, *slot_at(table, it->index), &it->key);
    }
}

/* ---- Adding ---- */

/* Numbers that were hashed while they were out of range move in, so that no lookup needs both. */
static weir_status widen_direct(struct vertices *table, uint64_t number)
{
    const size_t before = table->direct.count;
    TRY(VEC_EXTEND(table->env, &table->direct,
                   MAX(number + 1, before + before / 4 + vertices_count(table) / 4)));

    for (uint32_t id = 0; table->hashed && id < vertices_count(table); id++)
        if (table->label.at[id] >= before && is_direct(table, table->label.at[id]))
            table->direct.at[table->label.at[id]] = id + 1;
    return WEIR_OK;
}

static weir_status check_name(struct env *env, const struct key *key)
{
    if (!key->length) return fail(env, "a label is empty; give every vertex a name");
    if (key->length > MAX_LABEL)
        return fail(env, "a label has %s bytes, and the limit is %s; shorten it",
                    COUNT(key->length), COUNT(MAX_LABEL));
    if (memchr(key->name, 0, key->length) || !utf8_valid(key->name, key->length))
        return fail(env, "a label is not UTF-8 text; convert it");
    return WEIR_OK;
}

static weir_status store_label(struct vertices *table, const struct key *key)
{
    const uint32_t id = vertices_count(table);
    if (!key->name) return VEC_PUSH(table->env, &table->label, key->number);

    const size_t place = table->names.count + ID_SIZE;
    TRY(VEC_RESERVE(table->env, &table->names, place + key->length + 1));
    TRY(VEC_PUSH(table->env, &table->label, NAMED + place));

    char *name = table->names.at + place;
    memcpy(name - ID_SIZE, &id, ID_SIZE);
    memcpy(name, key->name, key->length);
    name[key->length] = '\0';
    table->names.count = place + key->length + 1;
    return WEIR_OK;
}

static weir_status add(struct vertices *table, struct key key, uint32_t *id)
{
    const uint32_t count = vertices_count(table);
    if (!is_direct(table, key.number) && key.number < MAX(1 << 16, 16 * (uint64_t)count))
        TRY(widen_direct(table, key.number));

    *id = find(table, key);
    if (*id != NO_VERTEX) return WEIR_OK;

    const bool direct = is_direct(table, key.number);
    if (key.number == NAMED) TRY(check_name(table->env, &key));
    if (count == MAX_VERTICES) return vertices_check_room(table, count + 1);
    if (!direct && 2 * table->hashed >= table->slots.count) TRY(double_slots(table));
    TRY(store_label(table, &key));

    *id = count;
    if (direct)
        table->direct.at[key.number] = count + 1;
    else
        enter(table, key.hash, count);
    return WEIR_OK;
}

static inline weir_status add_key(struct vertices *table, struct key key, uint32_t *id)
{
    return key.number < NAMED ? vertices_add_number(table, key.number, id) : add(table, key, id);
}

weir_status vertices_add(struct vertices *table, const char *label, size_t length, uint32_t *id)
{
    return add_key(table, key_of_text(label, length), id);
}

weir_status vertices_add_all(struct vertices *table, const struct span *labels, size_t count,
                             uint32_t *ids)
{
    struct key ring[AHEAD];

    for (size_t i = 0; i < count + AHEAD; i++) {
        struct key *key = &ring[i % AHEAD];
        if (i >= AHEAD) TRY(add_key(table, *key, &ids[i - AHEAD]));
        if (i >= count) continue;

        *key = key_of_text(labels[i].at, labels[i].length);
        prefetch_slot(table, key);
    }
    return WEIR_OK;
}

weir_status vertices_add_rare_number(struct vertices *table, uint64_t number, uint32_t *id)
{
    if (!is_direct(table, number) || vertices_count(table) == MAX_VERTICES)
        return add(table, key_of_number(number), id);

    *id = vertices_count(table);
    TRY(VEC_PUSH(table->env, &table->label, number));
    table->direct.at[number] = *id + 1;
    return WEIR_OK;
}

weir_status vertices_check_room(const struct vertices *table, uint64_t count)
{
    const double bytes = (double)(count - MIN(count, table->label.count)) * BYTES_PER_VERTEX;
    if (count > MAX_VERTICES)
        return fail(table->env, "%s vertices are more than the limit of %s; check the number",
                    COUNT(count), COUNT(MAX_VERTICES));
    if (mem_would_fit(table->env, bytes)) return WEIR_OK;

    return fail(table->env,
                "%s vertices need about %s of memory, and the cap is %s; check the number, or "
                "raise --max-memory",
                COUNT(count), BYTES(bytes), BYTES(table->env->max_memory));
}

/* ---- Labels, and forgetting ---- */

const char *vertices_label(const struct vertices *table, uint32_t id, char buffer[NUMBER_SIZE])
{
    const uint64_t label = table->label.at[id];
    return label >= NAMED ? table->names.at + (label - NAMED)
                          : format_integer((int64_t)label, buffer);
}

struct span vertices_label_span(const struct vertices *table, uint32_t id, char buffer[NUMBER_SIZE])
{
    char *text = (char *)vertices_label(table, id, buffer);
    if (table->label.at[id] >= NAMED) return (struct span){ text, strlen(text) };
    return (struct span){ text, (size_t)(buffer + NUMBER_SIZE - 1 - text) };
}

bool vertices_before(const struct vertices *table, uint32_t a, uint32_t b)
{
    if (table->label.at[a] < NAMED || table->label.at[b] < NAMED)
        return table->label.at[a] < table->label.at[b];
    return strcmp(LABEL(table, a), LABEL(table, b)) < 0;
}

static void forget_newest(struct vertices *table)
{
    const uint32_t id = vertices_count(table) - 1;
    const uint64_t label = table->label.at[id];
    const struct key key = key_of_id(table, id);
    uint64_t index = key.hash;

    /* A number that moved into `direct` may still have its slot too. */
    if (table->hashed && probe(table, &key, &index) != NO_VERTEX) {
        *slot_at(table, index) = 0;
        table->hashed--;
    }

    if (is_direct(table, label)) table->direct.at[label] = 0;
    if (label >= NAMED) table->names.count = label - NAMED - ID_SIZE;
    table->label.count--;
}

void vertices_truncate(struct vertices *table, uint32_t count)
{
    while (vertices_count(table) > count) forget_newest(table);
}

void vertices_free(struct vertices *table)
{
    VEC_FREE(&table->label);
    VEC_FREE(&table->names);
    VEC_FREE(&table->direct);
    VEC_FREE(&table->slots);
    table->hashed = 0;
}
