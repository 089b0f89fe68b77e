/* Handing updates to the sink in batches, after dedupe= and part=, and judging them as a whole. */
#include "stream/read/reader.h"

static uint64_t line_of(const struct reader *reader, size_t index)
{
    return index < reader->consecutive ? reader->first_line + index : reader->lines[index];
}

void reader_note_lines(struct reader *reader, size_t count)
{
    if (!reader->count) reader->first_line = reader->line + 1;

    if (reader->consecutive == reader->count &&
        reader->first_line + reader->count == reader->line + 1)
        reader->consecutive += count;
    else
        for (size_t i = 0; i < count; i++) reader->lines[reader->count + i] = reader->line + 1 + i;

    reader->count += count;
    reader->line += count;
}

static weir_status resize(struct env *env, void *pointer, size_t count, size_t size)
{
    void *block;
    memcpy(&block, pointer, sizeof block);
    block = mem_resize(env, block, count, size);
    TRY(allocated(block));

    memcpy(pointer, &block, sizeof block);
    return WEIR_OK;
}

/* Large summaries miss the cache less in large batches, and beside them the room is no matter. */
weir_status reader_make_room(struct reader *reader)
{
    enum { LARGEST = 1 << 17, SUMMARY_BYTES_PER_UPDATE = 512 };
    struct env *env = reader->env;
    const size_t earned = 2 * reader->room * SUMMARY_BYTES_PER_UPDATE;
    const bool grows = reader->room < LARGEST && atomic_load(&env->used) > earned &&
                       mem_would_fit(env, 2 * (double)earned);
    const size_t room = MAX(reader->room << grows, batch_size(env));
    const bool has_next =
        reader->next_batch.updates && (reader->next_batch.times || !reader->clock.running);
    if (room == reader->room && has_next) return WEIR_OK;

    struct batch *const batches[] = { &reader->next_batch, &reader->batch };
    for (size_t i = 0; i < COUNT_OF(batches); i++) {
        TRY(resize(env, &batches[i]->updates, room, sizeof(struct edge)));
        if (reader->clock.running) TRY(resize(env, &batches[i]->times, room, sizeof(double)));
    }

    TRY(resize(env, &reader->lines, room, sizeof *reader->lines));
    TRY(resize(env, &reader->unknown, 2 * room, sizeof *reader->unknown));
    reader->room = room;
    return WEIR_OK;
}

static weir_status examine(struct reader *reader, size_t count)
{
    struct mirrors *mirrors = &reader->report->mirrors;
    const struct edge *updates = reader->batch.updates;

    /* After a deletion nothing is left to warn of, but dedupe=mirror is always checked. */
    if (mirrors->has_deletions && reader_choice(reader, FEED_DEDUPE) != DEDUPE_MIRROR)
        return WEIR_OK;
    if (reader->part_by_bytes) TRY(hash_new_labels(reader->sink->vertices, &reader->label_hashes));
    mirrors_add(mirrors, updates, count, reader->label_hashes.at);

    /* One weight that is no Unix time settles that they are not times. */
    for (size_t i = 0; i < count; i++) {
        if (reader->lightest < INFINITY && unix_time_unit(reader->lightest) == 0) break;
        reader->lightest = MIN(reader->lightest, updates[i].weight);
        reader->heaviest = MAX(reader->heaviest, updates[i].weight);
    }
    return WEIR_OK;
}

static weir_status is_duplicate(struct reader *reader, struct edge edge, bool *duplicate)
{
    const int dedupe = reader_choice(reader, FEED_DEDUPE);
    *duplicate = dedupe == DEDUPE_MIRROR && vertices_before(reader->sink->vertices, edge.v, edge.u);
    if (dedupe != DEDUPE_ALL) return WEIR_OK;

    const uint64_t pair = pair_key(edge.u, edge.v);
    const uint32_t present = map_get(&reader->seen, pair);
    *duplicate = present == !is_deletion(edge);
    return map_put(reader->env, &reader->seen, pair, !is_deletion(edge));
}

/* A file that cannot be split by bytes is shared out by the labels of each edge. */
static bool in_part(const struct reader *reader, struct edge edge)
{
    const struct vertices *table = reader->sink->vertices;
    if (reader->parts <= 1 || reader->part_by_bytes) return true;

    const char *u = LABEL(table, edge.u), *v = LABEL(table, edge.v);
    const uint64_t hash = XXH3_64bits(u, strlen(u)) + XXH3_64bits(v, strlen(v));
    return mix(hash) % reader->parts == reader->part;
}

static weir_status filter(struct reader *reader, size_t *count)
{
    const struct batch batch = reader->batch;
    size_t kept = 0;

    for (size_t i = 0; i < *count; i++) {
        bool duplicate;
        if (!in_part(reader, batch.updates[i])) continue;
        TRY(is_duplicate(reader, batch.updates[i], &duplicate));
        reader->report->duplicates += duplicate;
        if (duplicate) continue;

        batch.updates[kept] = batch.updates[i];
        reader->lines[kept] = line_of(reader, i);
        if (reader->clock.running) batch.times[kept] = batch.times[i];
        kept++;
    }

    *count = kept;
    reader->consecutive = 0;
    return WEIR_OK;
}

static weir_status deliver(struct reader *reader, size_t first, size_t count)
{
    struct sink *sink = reader->sink;
    struct row_clock *clock = &reader->clock;
    if (!count) return WEIR_OK;

    sink->culprit = NO_CULPRIT;
    sink->times = clock->running ? reader->batch.times + first : NULL;
    sink->time_kind = clock->running ? clock->kind : TIME_NONE;
    clock->given |= clock->running;
    const weir_status status = sink->take(sink, reader->batch.updates + first, count);
    reader->sink_refused = status != WEIR_OK;
    sink->times = NULL;
    sink->time_kind = TIME_NONE;

    if (status == WEIR_INVALID && sink->culprit != NO_CULPRIT) {
        uint64_t line = line_of(reader, first + sink->culprit);
        SWAP(reader->line, line);
        reader_place_error(reader);
        SWAP(reader->line, line);
    }
    return status;
}

/* A sink may refuse a deletion. Sent alone, that takes nothing else with it. */
static weir_status deliver_leniently(struct reader *reader, size_t count)
{
    size_t first = 0;

    for (size_t i = 0; i < count; i++) {
        if (!is_deletion(reader->batch.updates[i])) continue;
        TRY(deliver(reader, first, i - first));
        first = i + 1;

        const weir_status status = deliver(reader, i, 1);
        if (status != WEIR_INVALID) TRY(status);
        if (status == WEIR_INVALID)
            warn(reader->env, "%s; the line was skipped", reader->env->error);
        reader->sink_refused = false;
    }
    return deliver(reader, first, count - first);
}

static weir_status hand_over(struct reader *reader, size_t count)
{
    if (!reader->known) TRY(examine(reader, count));
    if (reader->parts > 1 || reader_choice(reader, FEED_DEDUPE) != DEDUPE_OFF)
        TRY(filter(reader, &count));
    return reader->follows ? deliver_leniently(reader, count) : deliver(reader, 0, count);
}

weir_status reader_flush(struct reader *reader)
{
    const struct file_input *file = reader->file;
    const size_t count = reader->count;
    reader->count = 0;
    reader->updates += count;

    const weir_status status = hand_over(reader, count);
    reader->consecutive = 0;
    if (status != WEIR_OK || reader->follows || reader->known) return status;

    const double fraction = file->size ? (double)file->offset / (double)file->size : -1;
    const struct progress progress = { "reading", "updates", reader->updates, fraction };
    const weir_status interruption = report_progress(reader->env, progress);

    /* Such a pipe ends at its next read, so that the rows before that are kept. */
    return file->finish_on_interrupt ? WEIR_OK : interruption;
}

weir_status reader_emit_numbers(struct reader *reader, uint64_t u, uint64_t v, double weight)
{
    struct edge edge = { .weight = weight };
    TRY(vertices_add_number(reader->sink->vertices, u, &edge.u));
    TRY(vertices_add_number(reader->sink->vertices, v, &edge.v));
    return reader_emit(reader, edge);
}

/* A count of the copies that were listed at one end, and not yet at the other, is kept for each
 * pair and weight. Its lowest bit says which end that was. */
weir_status reader_emit_listed(struct reader *reader, struct edge edge)
{
    if (edge.u == edge.v || reader_choice(reader, FEED_DEDUPE) != DEDUPE_OFF)
        return reader_emit(reader, edge);

    const uint64_t key = mix_pair(bits_of(edge.weight), pair_key(edge.u, edge.v));
    const uint32_t stored = map_get(&reader->unmatched, key);
    const uint32_t waiting = stored == MAP_ABSENT ? 0 : stored / 2;
    const uint32_t end = edge.u < edge.v;

    if (waiting && stored % 2 != end)
        return map_put(reader->env, &reader->unmatched, key, stored - 2);
    TRY(map_put(reader->env, &reader->unmatched, key, 2 * (waiting + 1) + end));
    return reader_emit(reader, edge);
}

weir_status reader_check_mirrors(const struct reader *reader)
{
    const struct mirrors *mirrors = &reader->report->mirrors;
    const int dedupe = reader_choice(reader, FEED_DEDUPE);
    if (dedupe == DEDUPE_MIRROR && mirrors->balance && !reader->file->cut_short)
        return fail(reader->env,
                    "%s does not list every edge both ways with equal weights, so "
                    "dedupe=mirror %s edges; use dedupe=all, or no dedupe",
                    reader->name, reader->follows ? "has lost" : "would lose");

    char message[MESSAGE_SIZE];
    if (dedupe == DEDUPE_OFF && !reader->part_by_bytes &&
        mirrors_warning(mirrors, reader->clock.running, message))
        reader_warn(reader, "%s", message);
    return WEIR_OK;
}

static bool check_weights(const struct reader *reader)
{
    const double unit = unix_time_unit(reader->lightest);
    if (unit == 0 || unit != unix_time_unit(reader->heaviest) || reader_has(reader, FEED_WEIGHT))
        return false;

    const bool may_be_timed = reader->weight_name[0] && !reader->clock.running;
    reader_warn(reader,
                "the weights look like Unix times (%s to %s); give %s%s%sweight=off to "
                "ignore them",
                TIME_BRIEF(reader->lightest / unit, TIME_DATE),
                TIME_BRIEF(reader->heaviest / unit, TIME_DATE), may_be_timed ? "time=" : "",
                may_be_timed ? reader->weight_name : "",
                may_be_timed ? " to use them so, or " : "");
    return true;
}

bool reader_judge(struct reader *reader)
{
    const bool of_weights = check_weights(reader);
    const bool of_labels = reader_check_labels(reader);
    return of_weights || of_labels;
}

weir_status reader_finish(struct reader *reader)
{
    TRY(reader_flush(reader));
    if (reader->known) return WEIR_OK;
    TRY(reader_finish_clock(reader));
    TRY(reader_check_mirrors(reader));

    if (!reader->updates && reader->parts == 1) reader_warn(reader, "it has no edges");
    reader_judge(reader);
    return WEIR_OK;
}
