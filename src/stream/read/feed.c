/* From a file to its reader: unpack, choose a member, decode, recognise. */
#include "stream/read/feed.h"

#include <stdio.h>
#include <strings.h>

#include "stream/formats/formats.h"
#include "stream/read/glance.h"
#include "stream/read/unpack.h"

static weir_status read_input(struct reader *reader, struct input *in, unsigned depth);

/* The encoding that encoding= names, or else the one that the text shows. "" is UTF-8. */
static const char *choose_encoding(const struct reader *reader, struct span head,
                                   char buffer[SETTLED_SIZE])
{
    const char *given = reader_option(reader, FEED_ENCODING);
    if (span_is(span_of(given), "utf-8 utf8")) return "";
    if (*given && !span_is(span_of(given), "utf-16 utf16")) return given;

    const char *shown = reader_remembers(reader) ? reader_recall(reader, "encoding", buffer)
                                                 : wide_encoding_of(head);
    if (!shown && !*given) shown = declared_encoding_of(head, buffer);
    if (!shown || !*shown) return given;

    reader_settle(reader, "encoding", shown);
    return shown;
}

static weir_status read_decoded(struct reader *reader)
{
    if (starts_with(input_unread(reader->in).at, UTF8_MARK)) reader->in->next += 3;
    TRY(reader_skip_lines(reader));

    const struct format *format;
    TRY(choose_format(reader, head_of(reader->in), &format));
    reader->report->format = format->name;
    reader_settle(reader, "format", format->name);
    TRY(check_options(reader, format));
    return format->read(reader);
}

static weir_status read_text(struct reader *reader, struct input *in)
{
    OWNED(input_close) struct input decoded = { 0 };
    char buffer[SETTLED_SIZE];
    const char *encoding = choose_encoding(reader, head_of(in), buffer);
    if (!*encoding && !reader_has(reader, FEED_ENCODING))
        TRY(refuse_binary(reader, input_unread(in)));

    if (*encoding) {
        TRY(decode_open(&decoded, in, encoding));
        reader_note(reader, "%s", encoding);
        TRY(input_need(&decoded, HEAD_SIZE + 3));
    }

    reader->in = *encoding ? &decoded : in;
    const weir_status status = read_decoded(reader);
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

/* member= gives a path, or else a name alone. So `e.txt` means `d/e.txt` only if the archive has no
 * `e.txt` itself. A pipe cannot be searched for that, and there `./e.txt` says so. */
static weir_status is_wanted(struct reader *reader, const char *member, bool *wanted)
{
    const char *given = reader_option(reader, FEED_MEMBER);
    *wanted = is_same_path(member, given);
    if (*wanted || strcmp(base_name(member), given) != 0) return WEIR_OK;

    bool has_path = false;
    if (reader->file->size) TRY(archive_has_path(reader->file, given, &has_path));
    *wanted = !has_path;
    return WEIR_OK;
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

    if (*wanted) return is_wanted(reader, member, candidate);
    *candidate = !is_companion(member);
    if (!*candidate) return WEIR_OK;

    TRY(input_need(archive, HEAD_SIZE + 1));
    reader->in = archive;
    const struct span head = head_of(archive);
    *candidate =
        packing_of(head) != NOT_PACKED || wide_encoding_of(head) || may_be_graph(reader, head);
    return WEIR_OK;
}

/* What an archive has shown so far. */
struct contents {
    struct text members, candidates; /* the first names of each */
    size_t found;                    /* candidates */
    weir_status status;              /* of reading the first */
};

static void contents_free(struct contents *contents)
{
    text_free(&contents->members);
    text_free(&contents->candidates);
}

static void list_name(struct text *list, const char *name)
{
    if (list->chars.count < 600) text_item(list, ", ", name);
}

static const char *member_key(unsigned depth, char key[SETTLED_SIZE])
{
    snprintf(key, SETTLED_SIZE, "member%u", depth);
    return key;
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_member(struct reader *reader, struct input *archive, const char *member,
                               unsigned depth)
{
    OWNED(text_free) struct text place = { .env = reader->env };
    const char *name = reader->name;
    text_printf(&place, "%s (%s)", name, member);
    TRY(place.status);

    reader_note(reader, "member %s", member);
    reader->name = text_string(&place);
    const weir_status status = read_input(reader, archive, depth);
    reader->name = name;
    return status;
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_member_at(struct reader *reader, struct input *archive, int64_t place,
                                  unsigned depth)
{
    const char *member = "";
    for (int64_t i = 0; i <= place && member; i++) TRY(archive_next(archive, &member));
    if (!member)
        return fail(reader->env, "%s has lost a file; put it back as it was", reader->name);

    reader_settle_number(reader, member_key(depth, (char[SETTLED_SIZE]){ 0 }), place);
    return read_member(reader, archive, member, depth);
}

static weir_status refuse_contents(const struct reader *reader, const struct contents *contents)
{
    if (contents->found)
        return fail(reader->env,
                    "%s holds %zu files that could be the graph: %s; choose one with member=",
                    reader->name, contents->found, text_string(&contents->candidates));
    return fail(
        reader->env, "%s holds no %s; its files are: %s; choose one with member=", reader->name,
        reader_has(reader, FEED_MEMBER) ? "file of that name" : "file that looks like a graph",
        text_string(&contents->members));
}

/* The archive is read once, so that pipes work: a second candidate shows only after the first. */
// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_archive(struct reader *reader, struct input *archive, unsigned depth)
{
    OWNED(contents_free)
    struct contents contents = { .members = { .env = reader->env },
                                 .candidates = { .env = reader->env } };
    char key[SETTLED_SIZE];
    const int64_t remembered = reader_recall_number(reader, member_key(depth, key), -1);
    if (remembered >= 0) return read_member_at(reader, archive, remembered, depth);

    for (int64_t place = 0;; place++) {
        const char *member;
        const weir_status moved = archive_next(archive, &member);
        if (moved != WEIR_OK) return contents.status != WEIR_OK ? contents.status : moved;
        if (!member) break;
        list_name(&contents.members, member);

        bool candidate;
        TRY(is_candidate(reader, archive, member, &candidate));
        if (!candidate) continue;
        list_name(&contents.candidates, member);
        if (contents.found++) continue;

        reader_settle_number(reader, key, place);
        contents.status = read_member(reader, archive, member, depth);
        if (contents.status != WEIR_INVALID) TRY(contents.status);
    }
    return contents.found == 1 ? contents.status : refuse_contents(reader, &contents);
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
    return input_skip_rest(in);
}

/* An update stream has no banner, and may by chance begin as a packed file does. */
static bool is_binary_stream(const struct reader *reader, struct span head, unsigned depth)
{
    const char *format = reader_option(reader, FEED_FORMAT);
    if (reader_remembers(reader)) return reader_recall_number(reader, "layers", -1) == depth;
    if (*format && strcmp(format, "binary") != 0) return false;
    return recognise_binary(reader, head) || (*format && packing_of(head) == NOT_PACKED);
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_input(struct reader *reader, struct input *in, unsigned depth)
{
    OWNED(input_close) struct input unpacked = { 0 };
    TRY(input_need(in, HEAD_SIZE + 3));
    reader->in = in;
    const struct span head = head_of(in);
    const enum packing packing = packing_of(head);

    if (is_binary_stream(reader, head, depth)) {
        reader->report->format = "binary";
        reader_settle(reader, "format", "binary");
        reader_settle_number(reader, "layers", depth);
        return read_binary(reader);
    }

    const weir_status status =
        packing ? read_packed(reader, in, &unpacked, packing, depth) : read_text(reader, in);
    reader->in = in;
    return status;
}

static void fingerprint(const struct reader *reader)
{
    const struct file_input *file = reader->file;
    struct file_print *print = &reader->report->print;
    print->stamp = file_stamp(&file->status);
    print->size = reader->part_by_bytes ? file->size : file->offset;
    print->to = file->offset;
    print->hash = XXH3_64bits_digest(&file->hash);
}

static weir_status read_file(struct reader *reader, struct sink *sink)
{
    struct file_input *file = reader->file;
    reader->sink = sink;
    reader->first_vertex = vertices_count(sink->vertices);
    file->finish_on_interrupt = sink->keeps_prefix && !S_ISREG(file->status.st_mode);

    const weir_status status = read_input(reader, &file->input, 0);
    if (status != WEIR_OK && sink->keeps_prefix && reader->count) TRY(reader_flush(reader));
    if (status == WEIR_OK) TRY(reader_finish(reader));
    return file->cut_short ? WEIR_INTERRUPTED : status;
}

weir_status feed_read(struct file_input *file, const struct options *options, struct sink *sink,
                      struct feed_report *report)
{
    if (option_on(options, FEED_PREVIEW))
        return fail(file->input.env,
                    "preview= cannot be given here; use it with the command `feed`");

    OWNED(reader_free) struct reader reader = { 0 };
    TRY(reader_init(&reader, file, options, report));
    TRY(read_file(&reader, sink));
    fingerprint(&reader);
    return WEIR_OK;
}

weir_status feed_glance(struct file_input *file, const struct options *options, struct sink *sink,
                        struct feed_report *report)
{
    OWNED(reader_free) struct reader reader = { 0 };
    TRY(reader_init(&reader, file, options, report));

    const weir_status status = read_file(&reader, sink);
    if (status != SINK_FULL) return status;

    TRY(reader_finish_clock(&reader));
    reader_judge(&reader);
    return SINK_FULL;
}

weir_status feed_read_again(struct file_input *file, const struct options *options,
                            const struct reading *reading, struct sink *sink)
{
    struct feed_report unwanted = { 0 };
    OWNED(reader_free) struct reader reader = { 0 };
    TRY(reader_init(&reader, file, options, &unwanted));

    reader.known = reading;
    return read_file(&reader, sink);
}
