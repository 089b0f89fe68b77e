#include "command/handlers/wildcards.h"

#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

/* glob would give other characters a meaning too. */
static void add_escaped(struct text *pattern, const char *text, const char *literals)
{
    for (; *text; text++) {
        if (strchr(literals, *text)) text_add(pattern, "\\", 1);
        text_add(pattern, text, 1);
    }
}

static int by_name_and_number(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* Only `name` may hold wildcards. */
static weir_status add_matches(struct env *env, const char *folder, const char *name,
                               word_list *paths)
{
    OWNED(text_free) struct text pattern = { .env = env };
    add_escaped(&pattern, folder, "\\[*?");
    add_escaped(&pattern, name, "\\[");
    TRY(pattern.status);

    OWNED(globfree) glob_t found = { 0 };
    const int outcome = glob(text_string(&pattern), GLOB_MARK | GLOB_NOSORT, NULL, &found);
    if (outcome) return outcome == GLOB_NOSPACE ? WEIR_NO_MEMORY : WEIR_OK;

    qsort((void *)found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, by_name_and_number);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const bool is_folder = !*base_name(found.gl_pathv[i]);
        if (!is_folder) TRY(words_add(env, paths, NULL, found.gl_pathv[i]));
    }
    return WEIR_OK;
}

weir_status add_matching_files(struct workbench *bench, const char *name, word_list *paths)
{
    struct env *env = &bench->env;
    char buffer[PATH_MAX], samples[PATH_MAX];
    const char *path = resolve_path(bench, name, true, buffer);
    if (!strpbrk(name, "*?") || !access(path, F_OK)) return words_add(env, paths, NULL, path);

    /* The same places as for a plain name, in the same order. */
    const size_t before = paths->count;
    TRY(add_matches(env, "", path, paths));
    if (paths->count == before && bench->folder && path[0] != '/')
        TRY(add_matches(env, bench->folder, path, paths));
    if (paths->count == before && starts_with(path, "samples/") && find_samples(samples))
        TRY(add_matches(env, samples, strchr(path, '/'), paths));

    if (paths->count > before) return WEIR_OK;
    return fail_as(env, WEIR_IO_ERROR, "no file matches %s; check the name and the working folder",
                   name);
}
