#include "stream/read/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <string.h>

static bool has_at(struct span head, size_t offset, const char *magic, size_t size)
{
    return head.length >= offset + size && !memcmp(head.at + offset, magic, size);
}

enum packing packing_of(struct span head)
{
    if (has_at(head, 0, "\x1f\x8b\x08", 3)) return GZIP;
    if (has_at(head, 0, "BZh", 3) &&
        (has_at(head, 4, "1AY&SY", 6) || has_at(head, 4, "\x17rE8P", 5)))
        return BZIP2;
    if (has_at(head, 0, "\x28\xb5\x2f\xfd", 4) || has_at(head, 0, "P*M\x18", 4)) return ZSTD;
    if (has_at(head, 0, "\xfd\x37zXZ", 5)) return XZ;

    const bool is_tar = has_at(head, 257, "ustar\0", 6) || has_at(head, 257, "ustar  \0", 8);
    return is_tar || has_at(head, 0, "PK\3\4", 4) ? ARCHIVE : NOT_PACKED;
}

struct unpacker {
    struct archive *archive;
    weir_status status_below;
};

static la_ssize_t supply(struct archive *archive, void *context, const void **bytes)
{
    const struct input *layer = context;
    struct unpacker *unpacker = layer->state;
    unpacker->status_below = input_need(layer->below, 1);
    if (unpacker->status_below != WEIR_OK) {
        archive_set_error(archive, EIO, "no input");
        return -1;
    }
    const struct span packed = input_unread(layer->below);
    layer->below->next += packed.length;
    *bytes = packed.at;
    return (la_ssize_t)packed.length;
}

static weir_status unpacker_error(const struct input *layer)
{
    const struct unpacker *unpacker = layer->state;
    TRY(unpacker->status_below);
    return cannot_unpack(layer, archive_error_string(unpacker->archive));
}

static weir_status read_archive(struct input *self, char *bytes, size_t room, size_t *got)
{
    const struct unpacker *unpacker = self->state;
    TRY(check_interrupt(self->env));
    const la_ssize_t size = archive_read_data(unpacker->archive, bytes, room);
    if (size < 0) return unpacker_error(self);
    *got = (size_t)size;
    return WEIR_OK;
}

static void close_archive(struct input *self)
{
    archive_read_free(((struct unpacker *)self->state)->archive);
    mem_free(self->state);
}

weir_status archive_next(struct input *layer, const char **name)
{
    const struct unpacker *unpacker = layer->state;
    struct archive_entry *entry;
    layer->buffer.count = layer->next = 0;
    layer->finished = false;
    for (*name = NULL; !*name;) {
        const int result = archive_read_next_header(unpacker->archive, &entry);
        if (result == ARCHIVE_EOF) return WEIR_OK;
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return unpacker_error(layer);
        if (archive_entry_filetype(entry) != AE_IFREG) continue;
        *name = archive_entry_pathname(entry);
        if (!*name) *name = archive_entry_pathname_utf8(entry);
        if (!*name) *name = "(unnamed)";
    }
    return WEIR_OK;
}

weir_status unpack_open(struct input *layer, struct input *below, enum packing packing)
{
    struct unpacker *unpacker;
    const char *only_member;
    *layer = (struct input){ .env = below->env, .name = below->name, .below = below };
    if (packing != XZ && packing != ARCHIVE) return decompress_open(layer, packing);

    TRY(ALLOC(layer->env, unpacker, 1));
    layer->state = unpacker;
    layer->read = read_archive;
    layer->close = close_archive;
    TRY(allocated(unpacker->archive = archive_read_new()));

    if (packing == XZ) {
        archive_read_support_filter_xz(unpacker->archive);
        archive_read_support_format_raw(unpacker->archive);
        archive_read_support_format_empty(unpacker->archive);
    } else {
        archive_read_support_format_tar(unpacker->archive);
        archive_read_support_format_zip_streamable(unpacker->archive);
    }
    if (archive_read_open(unpacker->archive, layer, NULL, supply, NULL) != ARCHIVE_OK)
        return unpacker_error(layer);
    return packing == XZ ? archive_next(layer, &only_member) : WEIR_OK;
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status search_layers(struct input *in, const char *path, unsigned depth, bool *found)
{
    OWNED(input_close) struct input layer = { 0 };
    TRY(input_need(in, HEAD_SIZE));
    const enum packing packing = packing_of(input_unread(in));
    if (packing == NOT_PACKED || depth == MAX_LAYERS) return WEIR_OK;

    TRY(unpack_open(&layer, in, packing));
    if (packing != ARCHIVE) return search_layers(&layer, path, depth + 1, found);

    for (const char *member = ""; member && !*found;) {
        TRY(archive_next(&layer, &member));
        *found = member && is_same_path(member, path);
    }
    return WEIR_OK;
}

bool is_same_path(const char *a, const char *b)
{
    return !strcmp(a + (starts_with(a, "./") ? 2 : 0), b + (starts_with(b, "./") ? 2 : 0));
}

weir_status archive_has_path(struct file_input *file, const char *path, bool *found)
{
    OWNED(lookahead_close) struct lookahead ahead;
    assert(file->size);
    lookahead_open(&ahead, &file->input, file);
    ahead.from = 0;

    *found = false;
    return search_layers(&ahead.input, path, 0, found);
}
