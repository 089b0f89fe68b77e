#include "stream/vertices.h"

#include "base/checksum.h"
#include "base/random.h"

/* What a vertex costs here and in a small summary. */
enum { BYTES_PER_VERTEX = 40 };

struct key {
    uint64_t number; /* NAMED for a name */
    const char *name;
    size_t length;
};

static struct key key_of_text(const char *label, size_t length)
{
    uint64_t number;
    const bool plain = length <= 18 && parse_whole(label, length, &number) &&
                       (label[0] != '0' || length == 1);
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

static size_t home_of(const struct vertices *table, struct key key)
{
    return (key.number < NAMED ? mix(key.number) : XXH3_64bits(key.name, key.length)) & (table->slots.count - 1);
}

static uint32_t *slot_from(const struct vertices *table, struct key key, size_t i)
{
    while (table->slots.at[i] && !has_key(table, table->slots.at[i] - 1, key)) i = (i + 1) & (table->slots.count - 1);
    return &table->slots.at[i];
}

static uint32_t *slot_for(const struct vertices *table, struct key key)
{
    return slot_from(table, key, home_of(table, key));
}

static bool is_direct(const struct vertices *table, uint64_t number)
{
    return number < table->direct.count;
}

/* Numbers that were hashed while they were out of range move in, so that no lookup needs both. */
static weir_status widen_direct(struct vertices *table, uint64_t number)
{
    const size_t before = table->direct.count;
    TRY(VEC_EXTEND(table->env, &table->direct, MAX(number + 1, before + before / 4 + vertices_count(table) / 4)));
    for (uint32_t id = 0; table->hashed && id < vertices_count(table); id++)
        if (table->label.at[id] >= before && is_direct(table, table->label.at[id])) table->direct.at[table->label.at[id]] = id + 1;
    return WEIR_OK;
}

static uint32_t find(const struct vertices *table, struct key key)
{
    if (is_direct(table, key.number)) return table->direct.at[key.number] - 1;
    return table->hashed ? *slot_for(table, key) - 1 : NO_VERTEX;
}

static weir_status double_slots(struct vertices *table)
{
    SCOPED id_list slots = { 0 };
    TRY(VEC_EXTEND(table->env, &slots, MAX(2 * table->slots.count, 16)));
    SWAP(slots, table->slots);
    /* In order of id, so that removing the newest never breaks an older one's run of slots. */
    table->hashed = 0;
    for (uint32_t id = 0; id < vertices_count(table); id++) {
        if (is_direct(table, table->label.at[id])) continue;
        size_t i = home_of(table, key_of_id(table, id));
        while (table->slots.at[i]) i = (i + 1) & (table->slots.count - 1);
        table->slots.at[i] = id + 1;
        table->hashed++;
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
    if (!is_direct(table, key.number) && key.number < MAX(1 << 16, 16 * (uint64_t)count)) TRY(widen_direct(table, key.number));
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
        if (!small) *slot_for(table, key) = count + 1;
        table->hashed += !small;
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
    return add(table, (struct key){ .number = number }, id);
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

static const uint32_t *first_place(const struct vertices *table, struct key key)
{
    if (is_direct(table, key.number)) return &table->direct.at[key.number];
    return table->hashed ? &table->slots.at[home_of(table, key)] : NULL;
}

void vertices_prefetch(const struct vertices *table, const char *label, size_t length)
{
    __builtin_prefetch(first_place(table, key_of_text(label, length)));
}

/* A lookup reads a slot, then a label, then a name. Each is fetched for a whole group before the next. */
void vertices_find_all(const struct vertices *table, const struct span *labels, size_t count, uint32_t *ids)
{
    enum { GROUP = 64 };
    struct key keys[GROUP];
    const uint32_t *places[GROUP];
    for (size_t size; (size = MIN(count, GROUP)); count -= size, labels += size, ids += size) {
        for (size_t i = 0; i < size; i++) __builtin_prefetch(places[i] = first_place(table, keys[i] = key_of_text(labels[i].at, labels[i].length)));
        for (size_t i = 0; i < size; i++) {
            ids[i] = places[i] ? *places[i] - 1 : NO_VERTEX;
            if (ids[i] == NO_VERTEX || is_direct(table, keys[i].number)) places[i] = NULL;
            if (places[i]) __builtin_prefetch(&table->label.at[ids[i]]);
        }
        for (size_t i = 0; i < size; i++)
            if (places[i] && table->label.at[ids[i]] >= NAMED) __builtin_prefetch(table->names.at + (table->label.at[ids[i]] - NAMED));
        for (size_t i = 0; i < size; i++)
            if (places[i]) ids[i] = *slot_from(table, keys[i], (size_t)(places[i] - table->slots.at)) - 1;
    }
}

uint32_t vertices_find_number(const struct vertices *table, uint64_t number)
{
    return find(table, (struct key){ .number = number });
}

const char *vertices_label(const struct vertices *table, uint32_t id, char buffer[NUMBER_SIZE])
{
    const uint64_t label = table->label.at[id];
    return label >= NAMED ? table->names.at + (label - NAMED) : format_integer((int64_t)label, buffer);
}

bool vertices_before(const struct vertices *table, uint32_t a, uint32_t b)
{
    if (table->label.at[a] < NAMED || table->label.at[b] < NAMED)
        return table->label.at[a] < table->label.at[b];
    return strcmp(key_of_id(table, a).name, key_of_id(table, b).name) < 0;
}

void vertices_truncate(struct vertices *table, uint32_t count)
{
    for (; table->label.count > count; table->label.count--) {
        const uint64_t label = table->label.at[table->label.count - 1];
        if (label < table->direct.count) table->direct.at[label] = 0;
        if (table->hashed) {
            uint32_t *slot = slot_for(table, key_of_id(table, vertices_count(table) - 1));
            table->hashed -= *slot != 0;
            *slot = 0;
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
