#include "stream/write/output.h"

#include <archive.h>
#include <archive_entry.h>

static const struct compression {
    const char *suffix;
    int (*add_filter)(struct archive *packer);
    const char *settings;
} compressions[] = {
    /* Without a time stamp, the same contents make the same file. */
    { ".gz", archive_write_add_filter_gzip, "!timestamp,compression-level=4" },
    { ".zst", archive_write_add_filter_zstd, "" },
    { ".bz2", archive_write_add_filter_bzip2, "" },
    { ".xz", archive_write_add_filter_xz, "compression-level=2" },
};

static const struct compression *compression_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(compressions); i++)
        if (ends_with_any_case(path, compressions[i].suffix)) return &compressions[i];
    return NULL;
}

bool path_has_extension(const char *path, const char *extensions)
{
    const struct compression *compression = compression_of(path);
    const char *name = base_name(path);
    const size_t length = strlen(name) - (compression ? strlen(compression->suffix) : 0);

    const char *dot = memrchr(name, '.', length);
    return dot && word_index(extensions, dot + 1, (size_t)(name + length - dot - 1)) >= 0;
}

static la_ssize_t take_packed(struct archive *packer, void *context, const void *bytes, size_t size)
{
    struct output *output = context;
    (void)packer;

    if (output->status == WEIR_OK) output->status = spool_append(&output->file.spool, bytes, size);

    /* libarchive leaks its buffers if it is told of a fault while it closes. */
    return (la_ssize_t)size;
}

static weir_status packer_status(const struct output *output, bool succeeded)
{
    TRY(output->status);
    if (succeeded) return WEIR_OK;

    const char *cause = archive_error_string(output->packer);
    return fail_as(output->file.spool.env, WEIR_IO_ERROR,
                   "cannot compress %s (%s); write it without compression", output->file.spool.path,
                   cause ? cause : "no cause given");
}

static bool start_packer(struct output *output, const struct compression *compression)
{
    struct archive *packer = output->packer;
    if (compression->add_filter(packer) != ARCHIVE_OK ||
        archive_write_set_options(packer, compression->settings) != ARCHIVE_OK ||
        archive_write_set_format_raw(packer) != ARCHIVE_OK ||
        archive_write_set_bytes_per_block(packer, 0) != ARCHIVE_OK ||
        archive_write_open(packer, output, NULL, take_packed, NULL) != ARCHIVE_OK)
        return false;

    struct archive_entry *entry = archive_entry_new();
    if (!entry) return false;
    archive_entry_set_filetype(entry, AE_IFREG);
    const bool started = archive_write_header(packer, entry) == ARCHIVE_OK;
    archive_entry_free(entry);
    return started;
}

weir_status output_begin(struct env *env, struct output *output, const char *path)
{
    const struct compression *compression = compression_of(path);
    *output = (struct output){ 0 };
    TRY(replacement_begin(env, &output->file, path));
    if (!compression) return WEIR_OK;

    output->packer = archive_write_new();
    TRY(allocated(output->packer));
    return packer_status(output, start_packer(output, compression));
}

weir_status output_write(struct output *output, const void *bytes, size_t size)
{
    if (!size) return WEIR_OK;
    if (!output->packer) return spool_append(&output->file.spool, bytes, size);
    return packer_status(output, archive_write_data(output->packer, bytes, size) >= 0);
}

weir_status output_commit(struct output *output)
{
    if (output->packer)
        TRY(packer_status(output, archive_write_close(output->packer) == ARCHIVE_OK));
    return replacement_commit(&output->file);
}

void output_end(struct output *output)
{
    /* Freeing the packer flushes it, and that must not reach the file. */
    output->status = WEIR_INTERRUPTED;
    if (output->packer) archive_write_free(output->packer);
    output->packer = NULL;

    replacement_end(&output->file);
}
