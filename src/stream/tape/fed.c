#include "stream/tape/fed.h"

#include "base/random.h"

uint64_t fed_share(const struct options *options)
{
    const char *member = options->value[FEED_MEMBER].text;
    const char *part = options->value[FEED_PART].text;
    return mix_pair(XXH3_64bits(member, strlen(member)), XXH3_64bits(part, strlen(part)));
}

weir_status fed_add(struct env *env, fed_list *files, struct fed_file file)
{
    TRY(VEC_RESERVE(env, files, files->count + 1));
    file.path = mem_copy_text(env, file.path);
    TRY(allocated(file.path));

    files->at[files->count++] = file;
    return WEIR_OK;
}

struct fed_file *fed_find(const fed_list *files, const char *path, uint64_t share)
{
    for (size_t i = files->count; i > 0; i--) {
        struct fed_file *file = &files->at[i - 1];
        if (file->share == share && !strcmp(file->path, path)) return file;
    }
    return NULL;
}

/* A log that is followed asks after each of its rows, and is among the newest. */
bool fed_has_read(const fed_list *files, const struct file_identity *file)
{
    for (size_t i = files->count; i > 0; i--)
        if (is_same_identity(&files->at[i - 1].identity, file)) return true;
    return false;
}

bool fed_includes(const fed_list *files, const struct file_identity *file)
{
    struct stat now;

    EACH (each, files)
        if (!stat(each->path, &now) && now.st_dev == file->device && now.st_ino == file->inode)
            return true;
    return fed_has_read(files, file);
}

void fed_truncate(fed_list *files, size_t count)
{
    for (; files->count > count; files->count--) mem_free(files->at[files->count - 1].path);
}

void fed_free(fed_list *files)
{
    fed_truncate(files, 0);
    VEC_FREE(files);
}

weir_status print_check(const struct file_input *file, struct file_print *print, bool *same)
{
    /* A small file can be rewritten within one tick of the clock that stamps it. */
    enum { SMALL_FILE = 1 << 22 };

    struct stat status;
    *same = !fstat(file->fd, &status) && S_ISREG(status.st_mode) &&
            (uint64_t)status.st_size >= print->size;
    if (!*same) return WEIR_OK;
    if (print->stamp == file_stamp(&status) && print->size >= SMALL_FILE) return WEIR_OK;

    uint64_t hash;
    TRY(file_hash(file, print->from, print->to, &hash));
    *same = hash == print->hash;
    if (*same) print->stamp = file_stamp(&status);
    return WEIR_OK;
}
