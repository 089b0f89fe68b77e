#include "stream/read/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <string.h>
#include <zlib.h>

static bool has_at(struct span head, size_t offset, const char *magic, size_t size)
{
    return head.length >= offset + size && !memcmp(head.at + offset, magic, size);
}

enum packing packing_of(struct span head)
{
    if (has_at(head, 0, "\x1f\x8b\x08", 3)) return GZIP;
    if ((has_at(head, 0, "BZh", 3) &&
         (has_at(head, 4, "1AY&SY", 6) || has_at(head, 4, "\x17rE8P", 5))) ||
        has_at(head, 0, "\xfd\x37zXZ", 5) || has_at(head, 0, "\x28\xb5\x2f\xfd", 4) ||
        has_at(head, 0, "P*M\x18", 4))
        return COMPRESSED;
    if (has_at(head, 0, "PK\3\4", 4) || has_at(head, 257, "ustar\0", 6) ||
        has_at(head, 257, "ustar  \0", 8))
        return ARCHIVE;
    return NOT_PACKED;
}

static weir_status damaged(const struct input *layer, const char *cause)
{
    if (cause && strstr(cause, "assphrase"))
        return fail(layer->env, "%s is encrypted; unpack it first", layer->name);
    return fail(layer->env,
                "%s cannot be unpacked (%s); it may be damaged or cut off, so get it again",
                layer->name, cause ? cause : "no cause given");
}

/* gzip goes to zlib itself, because libarchive does not compare its checksum. */
struct gunzip {
    z_stream stream;
    bool between_members;
};

static weir_status read_gzip(struct input *self, char *bytes, size_t room, size_t *got)
{
    struct gunzip *gunzip = self->state;
    z_stream *stream = &gunzip->stream;
    while (!*got) {
        TRY(check_interrupt(self->env));
        TRY(input_need(self->below, 1));
        const struct span packed = input_unread(self->below);
        if (gunzip->between_members && (!packed.length || !packed.at[0])) return WEIR_OK;
        if (!packed.length) return damaged(self, "it ends too soon");
        stream->next_in = (Bytef *)packed.at;
        stream->avail_in = (uInt)packed.length;
        stream->next_out = (Bytef *)bytes;
        stream->avail_out = (uInt)room;
        const int result = inflate(stream, Z_NO_FLUSH);
        if (result != Z_OK && result != Z_STREAM_END) return damaged(self, stream->msg);
        self->below->next += packed.length - stream->avail_in;
        *got = room - stream->avail_out;
        gunzip->between_members = result == Z_STREAM_END;
        if (gunzip->between_members) inflateReset(stream);
    }
    return WEIR_OK;
}

static void close_gzip(struct input *self)
{
    inflateEnd(&((struct gunzip *)self->state)->stream);
    mem_free(self->state);
}

static weir_status open_gzip(struct input *layer)
{
    struct gunzip *gunzip;
    TRY(ALLOC(layer->env, gunzip, 1));
    layer->state = gunzip;
    layer->read = read_gzip;
    layer->close = close_gzip;
    return inflateInit2(&gunzip->stream, 16 + MAX_WBITS) == Z_OK ? WEIR_OK : WEIR_NO_MEMORY;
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
    return damaged(layer, archive_error_string(unpacker->archive));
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
    if (packing == GZIP) return open_gzip(layer);
    TRY(ALLOC(layer->env, unpacker, 1));
    layer->state = unpacker;
    layer->read = read_archive;
    layer->close = close_archive;
    TRY(allocated(unpacker->archive = archive_read_new()));
    if (packing == COMPRESSED) {
        archive_read_support_filter_bzip2(unpacker->archive);
        archive_read_support_filter_xz(unpacker->archive);
        archive_read_support_filter_zstd(unpacker->archive);
        archive_read_support_format_raw(unpacker->archive);
        archive_read_support_format_empty(unpacker->archive);
    } else {
        archive_read_support_format_tar(unpacker->archive);
        archive_read_support_format_zip_streamable(unpacker->archive);
    }
    if (archive_read_open(unpacker->archive, layer, NULL, supply, NULL) != ARCHIVE_OK)
        return unpacker_error(layer);
    return packing == COMPRESSED ? archive_next(layer, &only_member) : WEIR_OK;
}
