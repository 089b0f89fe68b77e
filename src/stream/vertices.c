#include "stream/vertices.h"

#include "base/checksum.h"
#include "base/random.h"

/* What a vertex costs here and in a small summary. */
enum { BYTES_PER_VERTEX = 40, AHEAD = 16 };

struct key {
    uint64_t number; /* NAMED for a name */
    const char *name;
    size_t length;
};

static struct key key_of_text(const char *label, size_t length)
{
    uint64_t number;
    const bool plain =
        length <= 18 && parse_whole(label, length, &number) && (label[0] != '0' || length == 1);
    return (struct key){ plain ? number : NAMED, label, length };
}

static struct key key_of_id(const struct vertices *table, uint32_t id)
{
    const uint64_t label = table->label.at[id];
    if (label < NAMED) return (struct key){ .number = label };
    const char *name = table->names.at + (label - NAMED);
    return (struct key){ NAMED, name, strlen(name) };
}

static bool has_key(const struct vertices *table, uint32_t id, struct key key)
{
    const uint64_t label = table->label.at[id];
    if (label < NAMED || key.number < NAMED) return label == key.number;
    const size_t start = label - NAMED;
    return start + key.length < table->names.count && !table->names.at[start + key.length] &&
           !memcmp(table->names.at + start, key.name, key.length);
}

static uint32_t hash_of(struct key key)
{
    return (uint32_t)(key.number < NAMED ? mix(key.number) : XXH3_64bits(key.name, key.length));
}

static struct vertex_slot *home_of(const struct vertices *table, uint32_t hash)
{
    return &table->slots.at[hash & (table->slots.count - 1)];
}

/* The key's slot, or the empty one where it would go. Without a key, the first with its hash. */
static struct vertex_slot *probe(const struct vertices *table, uint32_t hash, const struct key *key)
{
    for (uint32_t i = hash;; i++) {
        struct vertex_slot *slot = home_of(table, i);
        if (!slot->id_plus_one ||
            (slot->hash == hash && (!key || has_key(table, slot->id_plus_one - 1, *key))))
            return slot;
    }
}

static struct vertex_slot *slot_for(const struct vertices *table, struct key key)
{
    return probe(table, hash_of(key), &key);
}

static void enter(struct vertices *table, struct key key, uint32_t id)
{
    *slot_for(table, key) = (struct vertex_slot){ id + 1, hash_of(key) };
    table->hashed++;
}

static bool is_direct(const struct vertices *table, uint64_t number)
{
    return number < table->direct.count;
}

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

static uint32_t find(const struct vertices *table, struct key key)
{
    if (is_direct(table, key.number)) return table->direct.at[key.number] - 1;
    return table->hashed ? slot_for(table, key)->id_plus_one - 1 : NO_VERTEX;
}

static weir_status double_slots(struct vertices *table)
{
    SCOPED_VEC(__typeof__(table->slots), slots);
    TRY(VEC_EXTEND(table->env, &slots, MAX(2 * table->slots.count, 16)));
    SWAP(slots, table->slots);
    /* In order of id, so that removing the newest never breaks an older one's run of slots. */
    table->hashed = 0;
    for (uint32_t id = 0; id < vertices_count(table); id++) {
        __builtin_prefetch(
            home_of(table, hash_of(key_of_id(table, MIN(id + AHEAD, vertices_count(table) - 1)))));
        if (!is_direct(table, table->label.at[id])) enter(table, key_of_id(table, id), id);
    }
    return WEIR_OK;
}

static weir_status check_label(struct env *env, struct key key)
{
    if (!key.length) return fail(env, "a label is empty; give every vertex a name");
    if (key.length > MAX_LABEL)
        return fail(env, "a label has %s bytes, and the limit is %s; shorten it", COUNT(key.length),
                    COUNT(MAX_LABEL));
    if (memchr(key.name, 0, key.length) || !utf8_valid(key.name, key.length))
        return fail(env, "a label is not UTF-8 text; convert it");
    return WEIR_OK;
}

static weir_status add(struct vertices *table, struct key key, uint32_t *id)
{
    struct env *env = table->env;
    const uint32_t count = vertices_count(table);
    if (!is_direct(table, key.number) && key.number < MAX(1 << 16, 16 * (uint64_t)count))
        TRY(widen_direct(table, key.number));
    const bool small = is_direct(table, key.number);
    *id = find(table, key);
    if (*id == NO_VERTEX) {
        if (key.number == NAMED) TRY(check_label(env, key));
        if (count == MAX_VERTICES) return vertices_check_room(table, count + 1);
        if (!small && 2 * table->hashed >= table->slots.count) TRY(double_slots(table));
        if (key.number == NAMED)
            TRY(VEC_RESERVE(env, &table->names, table->names.count + key.length + 1));
        TRY(VEC_PUSH(env, &table->label, key.number + (key.number == NAMED) * table->names.count));
        *id = count;
        if (key.number == NAMED) {
            memcpy(table->names.at + table->names.count, key.name, key.length);
            table->names.count += key.length;
            table->names.at[table->names.count++] = '\0';
        }
        if (!small) enter(table, key, count);
    }
    if (small) table->direct.at[key.number] = *id + 1;
    return WEIR_OK;
}

weir_status vertices_add(struct vertices *table, const char *label, size_t length, uint32_t *id)
{
    const struct key key = key_of_text(label, length);
    return key.number < NAMED ? vertices_add_number(table, key.number, id) : add(table, key, id);
}

weir_status vertices_add_rare_number(struct vertices *table, uint64_t number, uint32_t *id)
{
    if (!is_direct(table, number) || vertices_count(table) == MAX_VERTICES)
        return add(table, (struct key){ .number = number }, id);
    TRY(VEC_PUSH(table->env, &table->label, number));
    *id = (table->direct.at[number] = vertices_count(table)) - 1;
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

uint32_t vertices_find(const struct vertices *table, const char *label)
{
    return find(table, key_of_text(label, strlen(label)));
}

/* Returns the hash, if the key needs one. */
static inline uint32_t prefetch_key(const struct vertices *table, struct key key)
{
    const uint32_t hash = is_direct(table, key.number) ? 0 : hash_of(key);
    if (is_direct(table, key.number))
        __builtin_prefetch(&table->direct.at[key.number]);
    else if (table->hashed)
        __builtin_prefetch(home_of(table, hash));
    return hash;
}

void vertices_prefetch(const struct vertices *table, const char *label, size_t length)
{
    (void)prefetch_key(table, key_of_text(label, length));
}

/* A lookup reads a slot, then a label, then a name. Each is fetched for a whole group before the
 * next. */
void vertices_find_all(const struct vertices *table, const struct span *labels, size_t count,
                       uint32_t *ids)
{
    enum { GROUP = 64 };
    struct key keys[GROUP];
    uint32_t hashes[GROUP];
    bool unsure[GROUP];
    for (size_t size; (size = MIN(count, GROUP)); count -= size, labels += size, ids += size) {
        for (size_t i = 0; i < size; i++)
            hashes[i] = prefetch_key(table, keys[i] = key_of_text(labels[i].at, labels[i].length));
        for (size_t i = 0; i < size; i++) {
            const bool hashed = table->hashed && !is_direct(table, keys[i].number);
            ids[i] = hashed ? probe(table, hashes[i], NULL)->id_plus_one - 1 : find(table, keys[i]);
            if ((unsure[i] = hashed && ids[i] != NO_VERTEX))
                __builtin_prefetch(&table->label.at[ids[i]]);
        }
        for (size_t i = 0; i < size; i++)
            if (unsure[i] && table->label.at[ids[i]] >= NAMED)
                __builtin_prefetch(table->names.at + (table->label.at[ids[i]] - NAMED));
        for (size_t i = 0; i < size; i++)
            if (unsure[i] && !has_key(table, ids[i], keys[i])) ids[i] = find(table, keys[i]);
    }
}

uint32_t vertices_find_number(const struct vertices *table, uint64_t number)
{
    return find(table, (struct key){ .number = number });
}

const char *vertices_label(const struct vertices *table, uint32_t id, char buffer[NUMBER_SIZE])
{
    const uint64_t label = table->label.at[id];
    return label >= NAMED ? table->names.at + (label - NAMED)
                          : format_integer((int64_t)label, buffer);
}

bool vertices_before(const struct vertices *table, uint32_t a, uint32_t b)
{
    if (table->label.at[a] < NAMED || table->label.at[b] < NAMED)
        return table->label.at[a] < table->label.at[b];
    return strcmp(LABEL(table, a), LABEL(table, b)) < 0;
}

void vertices_truncate(struct vertices *table, uint32_t count)
{
    for (; table->label.count > count; table->label.count--) {
        const uint64_t label = table->label.at[table->label.count - 1];
        if (label < table->direct.count) table->direct.at[label] = 0;
        if (table->hashed) {
            struct vertex_slot *slot = slot_for(table, key_of_id(table, vertices_count(table) - 1));
            table->hashed -= slot->id_plus_one != 0;
            slot->id_plus_one = 0;
        }
        if (label >= NAMED) table->names.count = label - NAMED;
    }
}

void vertices_free(struct vertices *table)
{
    VEC_FREE(&table->label);
    VEC_FREE(&table->names);
    VEC_FREE(&table->direct);
    VEC_FREE(&table->slots);
    table->hashed = 0;
}
