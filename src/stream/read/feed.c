/* From a file to its reader: unpack, choose a member, decode, recognise. */
#include "stream/read/feed.h"

#include <stdio.h>
#include <strings.h>

#include "stream/formats/formats.h"
#include "stream/read/unpack.h"

enum { MAX_LAYERS = 4 };

const struct option feed_options[] = {
    [FEED_FORMAT] = { "format", OPTION_CHOICE, NULL, "the format, if its content misleads",
                      FORMAT_NAMES },
    [FEED_SEP] = { "sep", OPTION_TEXT, NULL, "what separates columns: a name or one character",
                   "space tab comma semicolon" },
    [FEED_HEADER] = { "header", OPTION_SWITCH, NULL, "whether the first row names the columns" },
    [FEED_ENCODING] = { "encoding", OPTION_TEXT, NULL,
                        "the text encoding, by any name that iconv knows" },
    [FEED_SOURCE] = { "source", OPTION_TEXT, NULL, "the column of one end, by number or name" },
    [FEED_TARGET] = { "target", OPTION_TEXT, NULL, "the column of the other end" },
    [FEED_WEIGHT] = { "weight", OPTION_TEXT, NULL, "the column or attribute of the weights",
                      "off no" },
    [FEED_OP] = { "op", OPTION_TEXT, NULL, "a column with +1 to insert and -1 to delete" },
    [FEED_ABS] = { "abs", OPTION_SWITCH, "off", "drop the signs of negative weights" },
    [FEED_DEDUPE] = { "dedupe", OPTION_CHOICE, "off",
                      "`mirror` for a file that lists each edge both ways; `all` keeps the first "
                      "copy of each pair, in memory that grows with the edges",
                      "off mirror all" },
    [FEED_MEMBER] = { "member", OPTION_TEXT, NULL, "the file to read inside a zip or tar" },
    [FEED_LABEL] = { "label", OPTION_TEXT, NULL,
                     "the vertex attribute to use as label in GML, GraphML and Pajek" },
    [FEED_DECIMAL] = { "decimal", OPTION_CHOICE, NULL,
                       "the decimal mark; the other one then groups thousands", "point comma" },
    [FEED_COMMENTS] = { "comments", OPTION_SWITCH, "on",
                        "whether # and % start comments in a table" },
    [FEED_STRICT] = { "strict", OPTION_SWITCH, "on",
                      "refuse a file that disagrees with its header's counts" },
    [FEED_PART] = { "part", OPTION_TEXT, NULL, "I/N: read only share I of N, for shards" },
    [FEED_PAUSED] = { "paused", OPTION_SWITCH, "off",
                      "leave the position where it is, for `step`" },
    { 0 }
};

static weir_status read_input(struct reader *reader, struct input *in, unsigned depth);

static weir_status read_text(struct reader *reader, struct input *in)
{
    OWNED(input_close) struct input decoded = { 0 };
    const char *encoding = reader_option(reader, FEED_ENCODING);
    const char *wide = wide_encoding_of(input_unread(in));
    if (wide && (!*encoding || word_index("utf-16 utf16", encoding, strlen(encoding)) >= 0))
        encoding = wide;
    if (!*encoding) TRY(refuse_foreign(reader, input_unread(in)));
    if (*encoding && word_index("utf-8 utf8", encoding, strlen(encoding)) < 0) {
        TRY(decode_open(&decoded, in, encoding));
        reader_note(reader, "%s", encoding);
        in = &decoded;
        TRY(input_need(in, HEAD_SIZE + 3));
    }
    if (starts_with(input_unread(in).at, "\xef\xbb\xbf")) in->next += 3;
    reader->in = in;
    const struct format *format = choose_format(reader, head_of(in));
    reader->report->format = format->name;
    warn_of_idle_options(reader, format);
    const weir_status status = format->read(reader);
    reader->in = NULL;
    return status;
}

static bool is_companion(const char *path)
{
    static const char *const starts[] = { "readme",   "license", "licence", "copying",
                                          "citation", "meta.",   "ent.",    "." };
    static const char *const ends[] = { ".md",  ".pdf", ".html", ".htm", ".png",
                                        ".jpg", ".bib", ".json", ".rst", "readme.txt" };
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (!strncasecmp(base_name(path), starts[i], strlen(starts[i]))) return true;
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (ends_with_any_case(path, ends[i])) return true;
    return false;
}

static weir_status is_candidate(struct reader *reader, struct input *archive, const char *member,
                                bool *candidate)
{
    const char *wanted = reader_option(reader, FEED_MEMBER);
    if (!strcmp(member, "[Content_Types].xml") || starts_with(member, "xl/") ||
        !strcmp(member, "mimetype"))
        return fail(reader->env,
                    "%s is a spreadsheet workbook or another office file; save the "
                    "sheet of edges as CSV, and feed that",
                    archive->name);
    *candidate = *wanted ? !strcmp(member, wanted) || !strcmp(base_name(member), wanted)
                         : !is_companion(member);
    if (!*candidate || *wanted) return WEIR_OK;
    TRY(input_need(archive, HEAD_SIZE + 1));
    reader->in = archive;
    const struct span head = head_of(archive);
    *candidate =
        packing_of(head) != NOT_PACKED || wide_encoding_of(head) || may_be_graph(reader, head);
    return WEIR_OK;
}

/* The archive is read once, so that pipes work: a second candidate shows only after the first. */
// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_archive(struct reader *reader, struct input *archive, unsigned depth)
{
    OWNED(text_free) struct text members = { .env = reader->env };
    OWNED(text_free) struct text candidates = { .env = reader->env };
    OWNED(text_free) struct text place = { .env = reader->env };
    const char *name = reader->name;
    weir_status status = WEIR_OK;
    size_t found = 0;
    for (const char *member;;) {
        bool candidate;
        const weir_status moved = archive_next(archive, &member);
        if (moved != WEIR_OK) return status != WEIR_OK ? status : moved;
        if (!member) break;
        if (members.chars.count < 600) text_item(&members, ", ", member);
        TRY(is_candidate(reader, archive, member, &candidate));
        if (candidate && candidates.chars.count < 600) text_item(&candidates, ", ", member);
        if (!candidate || found++) continue;
        text_printf(&place, "%s (%s)", name, member);
        TRY(place.status);
        reader_note(reader, "member %s", member);
        reader->name = text_string(&place);
        status = read_input(reader, archive, depth);
        reader->name = name;
        if (status != WEIR_OK && status != WEIR_INVALID) return status;
    }
    if (found == 1) return status;
    if (found)
        return fail(reader->env,
                    "%s holds %zu files that could be the graph: %s; choose one with member=", name,
                    found, text_string(&candidates));
    return fail(reader->env, "%s holds no %s; its files are: %s; choose one with member=", name,
                *reader_option(reader, FEED_MEMBER) ? "file of that name"
                                                    : "file that looks like a graph",
                text_string(&members));
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_packed(struct reader *reader, struct input *in, struct input *unpacked,
                               enum packing packing, unsigned depth)
{
    if (depth == MAX_LAYERS)
        return reader_fail(reader, "it is packed more than %d times over; unpack it first",
                           MAX_LAYERS);
    TRY(unpack_open(unpacked, in, packing));
    if (packing != ARCHIVE) return read_input(reader, unpacked, depth + 1);
    TRY(read_archive(reader, unpacked, depth + 1));
    /* A checksum of the layers below comes only at their end. */
    while (!in->finished) {
        in->next = in->buffer.count;
        TRY(input_need(in, 1));
    }
    return WEIR_OK;
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_input(struct reader *reader, struct input *in, unsigned depth)
{
    OWNED(input_close) struct input unpacked = { 0 };
    TRY(input_need(in, HEAD_SIZE + 3));
    reader->in = in;
    const struct span head = head_of(in);
    const enum packing packing = packing_of(head);
    const char *format = reader_option(reader, FEED_FORMAT);
    const bool may_be_binary = !*format || !strcmp(format, "binary");
    if (may_be_binary && (recognise_binary(reader, head) || (*format && !packing))) {
        reader->report->format = "binary";
        return read_binary(reader);
    }
    const weir_status status =
        packing ? read_packed(reader, in, &unpacked, packing, depth) : read_text(reader, in);
    reader->in = in;
    return status;
}

static weir_status parse_part(struct reader *reader)
{
    const char *part = reader_option(reader, FEED_PART);
    const size_t slash = strcspn(part, "/");
    if (!*part) return WEIR_OK;
    if (!part[slash] || !parse_whole(part, slash, &reader->part) ||
        !parse_whole(part + slash + 1, strlen(part + slash + 1), &reader->parts) || !reader->part ||
        reader->part > reader->parts || reader->parts > UINT32_MAX)
        return fail(reader->env, "part=%s will not do: write I/N, with I from 1 to N", part);
    reader->part--;
    return WEIR_OK;
}

static void reader_free(struct reader *reader)
{
    mem_free(reader->batch);
    mem_free(reader->next_batch);
    mem_free(reader->unknown);
    mem_free(reader->lines);
    mem_free(reader->recoded.chars.at);
    map_free(&reader->seen);
}

static weir_status fingerprint(const struct reader *reader)
{
    const struct file_input *file = reader->file;
    struct file_print *print = &reader->report->print;
    print->stamp = file_stamp(&file->status);
    print->size = reader->part_by_bytes ? file->size : file->offset;
    if (reader->part_by_bytes) return file_hash(file, print->from, print->to, &print->hash);
    print->to = file->offset;
    print->hash = XXH3_64bits_digest(&file->hash);
    return WEIR_OK;
}

weir_status feed_read(struct file_input *file, const struct options *options, struct sink *sink,
                      struct feed_report *report)
{
    struct env *env = file->input.env;
    struct feed_report unwanted = { 0 };
    OWNED(reader_free)
    struct reader reader = { .env = env,
                             .options = options,
                             .sink = sink,
                             .report = report ? report : &unwanted,
                             .quiet = !report,
                             .file = file,
                             .name = file->input.name,
                             .line_word = "line",
                             .parts = 1,
                             .recoded = { .env = env },
                             .room = batch_size(env),
                             .lightest = INFINITY };
    TRY(parse_part(&reader));
    TRY(allocated(reader.batch = mem_resize(env, NULL, reader.room, sizeof *reader.batch)));
    TRY(allocated(reader.lines = mem_resize(env, NULL, reader.room, sizeof *reader.lines)));
    file->finish_on_interrupt = sink->keeps_prefix && !S_ISREG(file->status.st_mode);
    const weir_status status = read_input(&reader, &file->input, 0);
    if (status != WEIR_OK && sink->keeps_prefix && reader.count) TRY(reader_flush(&reader));
    if (status == WEIR_OK) TRY(reader_finish(&reader));
    if (file->cut_short) return WEIR_INTERRUPTED;
    TRY(status);
    return report ? fingerprint(&reader) : WEIR_OK;
}

weir_status feed_read_again(struct file_input *file, const struct options *options,
                            const struct reading *reading, struct sink *sink)
{
    (void)reading;
    return feed_read(file, options, sink, NULL);
}
