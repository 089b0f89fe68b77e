/* GraphZeppelin's update stream, little-endian: u32 vertices, u64 updates, and for each update a
 * byte (0 inserts, 1 deletes) and two u32 ids from 0. */
#include "stream/formats/formats.h"

enum { HEADER = 12, RECORD = 9 };

static bool has_declared_length(const struct reader *reader, uint64_t updates)
{
    return reader->in == &reader->file->input && reader->file->size == HEADER + RECORD * updates;
}

/* Without the right length it may be a pipe or a cut-off file, so the records must look right. */
bool recognise_binary(const struct reader *reader, struct span head)
{
    if (head.length < HEADER) return false;
    const uint64_t updates = load_little(head.at + 4, 8);
    if (updates >> 40) return false;
    if (has_declared_length(reader, updates)) return true;
    for (size_t i = HEADER; i < MIN(head.length, HEADER + 64 * RECORD); i += RECORD)
        if ((unsigned char)head.at[i] > 1) return false;
    return updates ? load_little(head.at, 4) - 1 < MAX_VERTICES : head.length == HEADER;
}

static weir_status refuse_record(struct reader *reader, const char *record, uint64_t vertices)
{
    const uint64_t last = MAX(load_little(record + 1, 4), load_little(record + 5, 4));
    reader->line++;
    if ((unsigned char)*record > 1)
        return reader_fail(reader,
                           "its first byte is %d, not 0 (insert) or 1 (delete); the "
                           "file is damaged, so write it again",
                           (unsigned char)*record);
    return reader_fail(reader,
                       "vertex %s is outside the range 0..%s that the header "
                       "declares; write the file again with the right count",
                       EXACT((double)last), EXACT((double)vertices - 1));
}

static size_t parse_records(const void *vertices, struct span *rest, struct run_output *out)
{
    const uint64_t bound = *(const uint64_t *)vertices;
    const size_t wanted = MIN(rest->length / RECORD, out->room);
    size_t count = 0;
    for (const char *record = rest->at; count < wanted; count++, record += RECORD) {
        const uint32_t u = (uint32_t)load_little(record + 1, 4),
                       v = (uint32_t)load_little(record + 5, 4);
        const uint64_t operation = (unsigned char)*record;
        if (operation > 1 || MAX(u, v) >= bound) break;
        out->updates[count] = (struct edge){ u, v, double_of(bits_of(1) | operation << 63) };
    }
    *rest = (struct span){ rest->at + count * RECORD, rest->length - count * RECORD };
    return count;
}

weir_status read_binary(struct reader *reader)
{
    const struct span head = input_unread(reader->in);
    reader->line_word = "update";
    if (head.length < HEADER)
        return reader_fail(reader, "it is cut off inside its 12-byte header; get it again");
    const uint64_t vertices = load_little(head.at, 4);
    const uint64_t updates = load_little(head.at + 4, 8);
    reader->in->next += HEADER;
    TRY(reader_declare(reader, 0, vertices));
    if (has_declared_length(reader, updates)) TRY(reader_select_part(reader, RECORD));
    do {
        TRY(input_need(reader->in, RECORD));
        TRY(reader_read_runs(reader,
                             (struct run_parser){ parse_records, &vertices, false, RECORD }));
        if (input_unread(reader->in).length >= RECORD)
            return refuse_record(reader, input_unread(reader->in).at, vertices);
    } while (!reader->in->finished);
    if (!reader->part_by_bytes) TRY(reader_check_count(reader, "updates", updates, reader->line));
    if (!input_unread(reader->in).length) return WEIR_OK;
    reader->line++;
    return reader_fail(reader, "the file is cut off inside this update; get it again");
}
