#include "stream/read/reader.h"

#include <stdio.h>

#include "stream/read/unpack.h"

void reader_place_error(const struct reader *reader)
{
    const uint64_t line = reader->line + file_lines_before(reader->file, reader->selected_from);
    if (!line)
        env_set_error(reader->env, "%s: %s", reader->name, reader->env->error);
    else
        env_set_error(reader->env, "%s, %s %llu: %s", reader->name, reader->line_word,
                      (unsigned long long)line, reader->env->error);
}

void reader_warn(const struct reader *reader, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!reader->quiet) warn(reader->env, "%s: %s", reader->name, message);
}

void reader_note(const struct reader *reader, const char *format, ...)
{
    char note[256];
    char *layout = reader->report->layout;
    const size_t used = strlen(layout);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    snprintf(layout + used, sizeof reader->report->layout - used, "%s%s", used ? ", " : "", note);
}

static weir_status recode(struct reader *reader, struct span *line)
{
    const weir_status status = *reader_option(reader, FEED_ENCODING)
                                   ? WEIR_INVALID
                                   : decode_windows(*line, &reader->recoded);
    if (status == WEIR_INVALID)
        return reader_fail(reader, "this is not UTF-8 text; name its encoding with encoding=");
    TRY(status);
    if (!reader->warned_of_encoding)
        reader_warn(reader,
                    "line %s is not UTF-8 and was read as Windows-1252; if names look "
                    "wrong, give encoding=",
                    COUNT(reader->line));
    reader->warned_of_encoding = true;
    *line = (struct span){ reader->recoded.chars.at, reader->recoded.chars.count };
    return WEIR_OK;
}

weir_status reader_line(struct reader *reader, struct span *line)
{
    unsigned odd = 0;
    TRY(input_line(reader->in, line));
    if (!line->at) return WEIR_OK;
    reader->line++;
    if (line->length > MAX_LINE)
        return reader_fail(reader,
                           "the line is longer than the limit of %s; check that this is a "
                           "graph file",
                           BYTES(MAX_LINE));
    for (size_t i = 0; i < line->length; i++)
        odd |= (signed char)line->at[i] < ' ' && line->at[i] != '\t';
    if (!odd) return WEIR_OK;
    if (memchr(line->at, 0, line->length))
        return reader_fail(reader, "the line has a NUL byte, so it is not text; check the file, or "
                                   "give encoding=");
    /* Files that were joined have a byte-order mark in the middle, and DOS ends one with Ctrl-Z. */
    if (line->length >= 3 && !memcmp(line->at, "\xef\xbb\xbf", 3))
        *line = (struct span){ line->at + 3, line->length - 3 };
    if (line->length == 1 && line->at[0] == 0x1a) line->length = 0;
    return utf8_valid(line->at, line->length) ? WEIR_OK : recode(reader, line);
}

static weir_status placed(const struct reader *reader, weir_status status)
{
    if (status == WEIR_INVALID) reader_place_error(reader);
    return status;
}

weir_status reader_vertex(struct reader *reader, struct span label, uint32_t *id)
{
    return placed(reader, vertices_add(reader->sink->vertices, label.at, label.length, id));
}

weir_status reader_index(struct reader *reader, struct span field, uint64_t count, uint64_t *index)
{
    if (span_whole(field, index) && *index >= 1 && *index <= count) return WEIR_OK;
    return reader_fail(reader,
                       "vertex `%.*s` is outside the range 1..%llu that the header "
                       "declares; correct the line or the header",
                       SHOWN(field), (unsigned long long)count);
}

weir_status reader_declare(struct reader *reader, uint64_t first, uint64_t count)
{
    return placed(reader, sink_declare_numbers(reader->sink, first, count));
}

weir_status reader_accept_weight(struct reader *reader, double *weight)
{
    if (!isfinite(*weight))
        return reader_fail(reader, "the weight is not a finite number; correct it, or ignore "
                                   "weights with weight=off");
    if (*weight < 0 && !option_on(reader->options, FEED_ABS))
        return reader_fail(reader,
                           "the weight %s is negative; ignore weights with weight=off, or "
                           "drop the signs with abs=on%s",
                           EXACT(*weight),
                           *weight == -1 ? " (if -1 marks a deletion, name its column with op=)"
                                         : "");
    *weight = fabs(*weight);
    return WEIR_OK;
}

weir_status reader_weight(struct reader *reader, struct span field, double *weight)
{
    *weight = 1;
    if (!reader_wants_weights(reader)) return WEIR_OK;
    if (!parse_number(field.at, field.length, weight))
        return reader_fail(reader,
                           "the weight `%.*s` is not a number; correct it, or ignore "
                           "weights with weight=off",
                           SHOWN(field));
    return reader_accept_weight(reader, weight);
}

weir_status reader_check_count(struct reader *reader, const char *what, uint64_t declared,
                               uint64_t found)
{
    if (declared == found) return WEIR_OK;
    if (option_on(reader->options, FEED_STRICT))
        return reader_fail(reader,
                           "the header declares %s %s, but the file has %s%s; correct it, "
                           "or accept it with strict=off",
                           COUNT(declared), what, COUNT(found),
                           found < declared ? " and may be cut off" : "");
    reader_warn(reader, "the header declares %s %s, but the file has %s", COUNT(declared), what,
                COUNT(found));
    return WEIR_OK;
}

weir_status reader_select_part(struct reader *reader, size_t record_size)
{
    struct file_input *file = reader->file;
    if (reader->parts == 1 || reader->in != &file->input || !S_ISREG(file->status.st_mode) ||
        reader->options->value[FEED_DEDUPE].choice != DEDUPE_OFF)
        return WEIR_OK;
    const uint64_t start = file->offset - input_unread(reader->in).length;
    const uint64_t size = file->size;
    const uint64_t unit = MAX(record_size, 1);
    const uint64_t share = ((size - start) / unit / reader->parts + 1) * unit;
    uint64_t ends[2];
    for (uint64_t i = 0; i < 2; i++) {
        ends[i] = MIN(start + (reader->part + i) * share, size);
        if (!record_size && ends[i] > start) ends[i] = file_line_start(file, ends[i]);
    }
    reader->part_by_bytes = true;
    reader->report->print.from = reader->part ? ends[0] : 0;
    reader->report->print.to = ends[1];
    if (record_size) {
        reader->line = (ends[0] - start) / record_size;
    } else if (reader->part) {
        reader->line = 0;
        reader->selected_from = ends[0];
    }
    return file_select(file, ends[0], ends[1]);
}

static void examine(struct reader *reader)
{
    uint64_t mirror = 0, signs = 0, ends = 0;
    double lightest = reader->lightest, heaviest = reader->heaviest;
    for (const struct edge *edge = reader->batch; edge < reader->batch + reader->count; edge++) {
        const uint64_t bits = bits_of(edge->weight);
        const uint64_t hash = multiply_fold(pair_key(edge->u, edge->v) ^ GOLDEN_GAMMA,
                                            (bits + pair_key(edge->u, edge->v)) * GOLDEN_GAMMA);
        mirror += hash * (uint64_t)((edge->u < edge->v) - (edge->v < edge->u));
        signs |= bits;
        ends |= edge->u ^ edge->v;
        lightest = MIN(lightest, edge->weight);
        heaviest = MAX(heaviest, edge->weight);
    }
    reader->mirror += mirror;
    reader->has_deletions |= signs >> 63;
    reader->has_edges |= ends != 0;
    reader->lightest = lightest;
    reader->heaviest = heaviest;
}

static weir_status is_duplicate(struct reader *reader, struct edge edge, bool *duplicate)
{
    const int dedupe = reader->options->value[FEED_DEDUPE].choice;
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
    const char *ends[] = { LABEL(table, edge.u), LABEL(table, edge.v) };
    const uint64_t hash =
        XXH3_64bits(ends[0], strlen(ends[0])) + XXH3_64bits(ends[1], strlen(ends[1]));
    return mix(hash) % reader->parts == reader->part;
}

static weir_status filter(struct reader *reader, size_t *count)
{
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        bool duplicate;
        if (!in_part(reader, reader->batch[i])) continue;
        TRY(is_duplicate(reader, reader->batch[i], &duplicate));
        reader->report->duplicates += duplicate;
        reader->batch[kept] = reader->batch[i];
        reader->lines[kept] = reader->lines[i];
        kept += !duplicate;
    }
    *count = kept;
    return WEIR_OK;
}

weir_status reader_flush(struct reader *reader)
{
    struct sink *sink = reader->sink;
    const struct file_input *file = reader->file;
    size_t count = reader->count;
    /* After a deletion nothing is left to warn of, but dedupe=mirror is always checked. */
    if (!reader->quiet &&
        (!reader->has_deletions || reader->options->value[FEED_DEDUPE].choice == DEDUPE_MIRROR))
        examine(reader);
    reader->count = 0;
    reader->updates += count;
    if (reader->parts > 1 || reader->options->value[FEED_DEDUPE].choice != DEDUPE_OFF)
        TRY(filter(reader, &count));
    sink->culprit = NO_CULPRIT;
    const weir_status status = count ? sink->take(sink, reader->batch, count) : WEIR_OK;
    if (status == WEIR_INVALID && sink->culprit != NO_CULPRIT) {
        reader->line = reader->lines[sink->culprit];
        reader_place_error(reader);
    }
    TRY(status);
    if (reader->quiet || file->finish_on_interrupt) return WEIR_OK;
    const double size = (double)file->size;
    return report_progress(reader->env,
                           (struct progress){ "reading", "updates", reader->updates,
                                              size > 0 ? (double)file->offset / size : -1 });
}

weir_status reader_emit_numbers(struct reader *reader, uint64_t u, uint64_t v, double weight)
{
    struct edge edge = { .weight = weight };
    TRY(vertices_add_number(reader->sink->vertices, u, &edge.u));
    TRY(vertices_add_number(reader->sink->vertices, v, &edge.v));
    return reader_emit(reader, edge);
}

static bool are_times(double least, double most)
{
    const double from_1990 = 6.3e8, to_2040 = 2.2e9;
    return (least >= from_1990 && most <= to_2040) ||
           (least >= 1000 * from_1990 && most <= 1000 * to_2040);
}

weir_status reader_finish(struct reader *reader)
{
    const int dedupe = reader->options->value[FEED_DEDUPE].choice;
    TRY(reader_flush(reader));
    if (reader->quiet) return WEIR_OK;
    if (!reader->updates && reader->parts == 1) reader_warn(reader, "it has no edges");
    if (dedupe == DEDUPE_MIRROR && reader->mirror && !reader->file->cut_short)
        return fail(reader->env,
                    "%s does not list every edge both ways with equal weights, so "
                    "dedupe=mirror would lose edges; use dedupe=all, or no dedupe",
                    reader->name);
    if (dedupe == DEDUPE_OFF && !reader->mirror && reader->has_edges && !reader->has_deletions &&
        !reader->part_by_bytes)
        reader_warn(reader, "every edge comes in both directions, so each counts twice and every "
                            "cut doubles; feed it with dedupe=mirror to count them once");
    if (reader->updates && are_times(reader->lightest, reader->heaviest) &&
        !*reader_option(reader, FEED_WEIGHT))
        reader_warn(reader,
                    "the weights look like Unix times (%s to %s); feed it with weight=off "
                    "to ignore them",
                    EXACT(reader->lightest), EXACT(reader->heaviest));
    return WEIR_OK;
}
