#include "stream/tape/whereabouts.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/replace.h"

void path_from_folder(const char *folder, const char *path, char relative[PATH_MAX])
{
    /* Drop the folders that the two share. */
    for (;;) {
        folder += *folder == '/';
        path += *path == '/';
        const size_t length = strcspn(folder, "/");
        if (!length || strncmp(folder, path, length) != 0 || path[length] != '/') break;
        folder += length;
        path += length;
    }

    size_t used = 0;
    while (*folder && used + strlen("../") < PATH_MAX) {
        used += (size_t)snprintf(relative + used, PATH_MAX - used, "../");
        folder += strcspn(folder, "/");
        folder += *folder == '/';
    }

    const size_t room = PATH_MAX - used;
    if (*folder || (size_t)snprintf(relative + used, room, "%s", path) >= room) relative[0] = '\0';
}

/* Sets `found` if the file at `path` starts with the bytes that were fed. */
static weir_status try_path(struct env *env, const struct fed_file *file, const char *path,
                            char found[PATH_MAX])
{
    OWNED(file_close) struct file_input input = { 0 };
    struct file_print print = file->print;
    struct stat status;
    bool same;

    if (stat(path, &status) || !S_ISREG(status.st_mode)) return WEIR_OK;
    if (file_open(env, &input, path) != WEIR_OK) return WEIR_OK;

    const weir_status checked = print_check(&input, &print, &same);
    if (checked == WEIR_INTERRUPTED) return checked;
    if (checked != WEIR_OK || !same || !realpath(path, found)) found[0] = '\0';
    return WEIR_OK;
}

static bool join(char joined[PATH_MAX], const char *folder, const char *between, const char *rest)
{
    return snprintf(joined, PATH_MAX, "%s%s%s", folder, between, rest) < PATH_MAX;
}

/* Format 1 did not say where the snapshot was, so any ending of the path may be the way there. */
static weir_status try_endings(struct env *env, const struct fed_file *file, const char *folder,
                               char found[PATH_MAX])
{
    static const char *const ways[] = { "", "/.." };
    char path[PATH_MAX];

    for (size_t way = 0; way < COUNT_OF(ways); way++)
        for (const char *end = file->path; end && !*found; end = strchr(end + 1, '/'))
            if (join(path, folder, ways[way], end)) TRY(try_path(env, file, path, found));
    return WEIR_OK;
}

weir_status find_moved_file(struct env *env, const struct fed_file *file, const char *relative,
                            const char *folder, char found[PATH_MAX])
{
    char path[PATH_MAX];
    struct stat old, beside;
    const bool is_at_old = !stat(file->path, &old) && (uint64_t)old.st_size >= file->print.size;
    const bool is_beside =
        relative && *relative && join(path, folder, "/", relative) && !stat(path, &beside);

    /* The usual cases need no reading: nothing has moved, or everything has. */
    found[0] = '\0';
    if (is_at_old && (!is_beside || is_same_file(&old, &beside))) return WEIR_OK;
    if (!is_at_old && is_beside && (uint64_t)beside.st_size == file->print.size) {
        if (!realpath(path, found)) found[0] = '\0';
        return WEIR_OK;
    }

    if (is_beside) TRY(try_path(env, file, path, found));
    return is_at_old ? WEIR_OK : try_endings(env, file, folder, found);
}
