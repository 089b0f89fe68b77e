/* The ordinary files that a stream was fed, whether or not a later pass would read them.
 * They are never replaced, and feeding one again is worth a warning. */
#pragma once

#include "base/replace.h"
#include "stream/read/feed.h"

struct fed_file {
    char *path;     /* absolute */
    uint64_t share; /* tells apart the members and parts of one file */
    struct file_print print;
    bool referenced;               /* a segment of the tape reads it again */
    struct file_identity identity; /* all zero if only the path is spoken for */
};

typedef VEC(struct fed_file) fed_list;

/* The share that these options of `feed` read. */
uint64_t fed_share(const struct options *options);

/* Copies the path. */
weir_status fed_add(struct env *env, fed_list *files, struct fed_file file);
/* The newest entry for this share of the file, or NULL. */
struct fed_file *fed_find(const fed_list *files, const char *path, uint64_t share);
/* Whether this very file was read, under whatever name. */
bool fed_has_read(const fed_list *files, const struct file_identity *file);
/* Whether it was not, and an entry for it would let that be told. */
static inline bool fed_lacks(const fed_list *files, const struct file_identity *file)
{
    return file->birth && !fed_has_read(files, file);
}
/* Whether it was read, or one of the paths names it now. It costs a `stat` for each. */
bool fed_includes(const fed_list *files, const struct file_identity *file);

void fed_truncate(fed_list *files, size_t count);
void fed_free(fed_list *files);

/* Sets *same to whether the open file still starts with the bytes that `print` was taken of.
 * It reads them, unless the file is large and has not been touched since they were last found
 * right. */
weir_status print_check(const struct file_input *file, struct file_print *print, bool *same);
