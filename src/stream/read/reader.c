#include "stream/read/reader.h"

#include <stdio.h>

#include "stream/read/unpack.h"

static weir_status parse_part(struct reader *reader)
{
    const char *part = reader_option(reader, FEED_PART);
    const size_t slash = strcspn(part, "/");
    if (!*part) return WEIR_OK;

    if (!part[slash] || !parse_whole(part, slash, &reader->part) ||
        !span_whole(span_of(part + slash + 1), &reader->parts) || !reader->part ||
        reader->part > reader->parts || reader->parts > UINT32_MAX)
        return fail(reader->env, "part=%s will not do: write I/N, with I from 1 to N", part);
    reader->part--;
    return WEIR_OK;
}

/* A small file needs no large batch, unless it is packed. Then reader_make_room makes one. */
static size_t first_room(const struct file_input *file)
{
    enum { LEAST = 4096 };
    const size_t usual = batch_size(file->input.env);
    return file->size ? MIN(usual, MAX(file->size, LEAST)) : usual;
}

weir_status reader_init(struct reader *reader, struct file_input *file,
                        const struct options *options, struct feed_report *report)
{
    struct env *env = file->input.env;
    *reader = (struct reader){ .env = env,
                               .options = options,
                               .report = report,
                               .file = file,
                               .name = file->input.name,
                               .line_word = "line",
                               .parts = 1,
                               .recoded = { .env = env },
                               .matcher = { .match = options->value[FEED_MATCH].choice,
                                            .key = { .env = env },
                                            .other_key = { .env = env } },
                               .room = first_room(file),
                               .lightest = INFINITY };
    *report = (struct feed_report){ .directed = report->directed,
                                    .duplicates = report->duplicates,
                                    .missing = report->missing };
    TRY(parse_part(reader));

    reader->batch.updates = mem_resize(env, NULL, reader->room, sizeof *reader->batch.updates);
    reader->lines = mem_resize(env, NULL, reader->room, sizeof *reader->lines);
    return reader->batch.updates && reader->lines ? WEIR_OK : WEIR_NO_MEMORY;
}

void reader_free(struct reader *reader)
{
    mem_free(reader->batch.updates);
    mem_free(reader->batch.times);
    mem_free(reader->next_batch.updates);
    mem_free(reader->next_batch.times);
    mem_free(reader->unknown);
    mem_free(reader->lines);
    mem_free(reader->label_hashes.at);

    text_free(&reader->recoded);
    map_free(&reader->seen);
    map_free(&reader->unmatched);
    matcher_free(&reader->matcher);
}

uint64_t reader_line_in_file(const struct reader *reader)
{
    return reader->line + file_lines_before(reader->file, reader->selected_from);
}

void reader_place_error(const struct reader *reader)
{
    const uint64_t line = reader_line_in_file(reader);
    if (!line)
        env_set_error(reader->env, "%s: %s", reader->name, reader->env->error);
    else
        env_set_error(reader->env, "%s, %s %llu: %s", reader->name, reader->line_word,
                      (unsigned long long)line, reader->env->error);
}

weir_status reader_placed(const struct reader *reader, weir_status status)
{
    if (status == WEIR_INVALID) reader_place_error(reader);
    return status;
}

void reader_warn(const struct reader *reader, const char *format, ...)
{
    if (reader->known) return;

    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    const bool can_be_undone = !reader->follows && !reader->sink->keeps_prefix &&
                               !option_on(reader->options, FEED_PREVIEW);
    warn(reader->env, "%s: %s%s", reader->name, message,
         can_be_undone && strstr(message, " give ") ? " (`undo` before feeding it again)" : "");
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

weir_status reader_recode(struct reader *reader, struct span *text)
{
    if (utf8_valid(text->at, text->length)) return WEIR_OK;

    const weir_status status =
        reader_has(reader, FEED_ENCODING) ? WEIR_INVALID : decode_windows(*text, &reader->recoded);
    if (status == WEIR_INVALID)
        return reader_fail(reader, "this is not UTF-8 text; name its encoding with encoding=");
    TRY(status);

    if (!reader->warned_of_encoding)
        reader_warn(reader,
                    "line %s is not UTF-8 and was read as Windows-1252; if names look "
                    "wrong, give encoding=",
                    COUNT(reader_line_in_file(reader)));
    reader->warned_of_encoding = true;
    *text = (struct span){ reader->recoded.chars.at, reader->recoded.chars.count };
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
    return reader_recode(reader, line);
}

weir_status reader_skip_lines(struct reader *reader)
{
    const uint64_t count = (uint64_t)reader->options->value[FEED_SKIP].number;

    for (; reader->line < count; reader->line++) {
        struct span line;
        TRY(input_line(reader->in, &line));
        if (!line.at || line.length > MAX_LINE) break;
    }
    return input_need(reader->in, HEAD_SIZE);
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
    return reader_placed(reader, sink_declare_numbers(reader->sink, first, count));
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
    if (reader->parts == 1 || reader->in != &file->input || !file->size ||
        reader_choice(reader, FEED_DEDUPE) != DEDUPE_OFF)
        return WEIR_OK;

    const uint64_t start = file->offset - input_unread(reader->in).length;
    const uint64_t size = MAX(file->size, start);
    const uint64_t unit = MAX(record_size, 1);
    const uint64_t share = ((size - start) / unit / reader->parts + 1) * unit;
    uint64_t ends[2];
    for (uint64_t i = 0; i < 2; i++) {
        ends[i] = MIN(start + (reader->part + i) * share, size);
        if (!record_size && ends[i] > start) ends[i] = file_line_start(file, ends[i]);
    }

    reader->part_by_bytes = true;
    reader->report->print.from = reader->part ? ends[0] : 0;
    if (record_size) {
        reader->line = (ends[0] - start) / record_size;
    } else if (reader->part) {
        reader->line = 0;
        reader->selected_from = ends[0];
    }
    return file_select(file, ends[0], ends[1], !reader->part);
}
