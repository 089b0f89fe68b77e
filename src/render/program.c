#include "render/program.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/spool.h"

enum { STANDARD_FILES = 3, MOST_ARGUMENTS = 6 };

static weir_status fail_to_start(struct env *env, const struct program *program, int error)
{
    return fail(env, "%s need %s, and its `%s` could not be started (%s); %s", program->use,
                program->name, program->file, strerror(error), program->remedy);
}

weir_status program_require(struct env *env, const struct program *program)
{
    const char *folders = getenv("PATH");
    if (!folders) return WEIR_OK; /* the system has a default, so starting it will tell */

    for (;;) {
        char path[PATH_MAX];
        const int length = (int)strcspn(folders, ":");

        snprintf(path, sizeof path, "%.*s%s%s", length, folders, length ? "/" : "", program->file);
        if (!access(path, X_OK)) return WEIR_OK;
        if (!folders[length]) return fail_to_start(env, program, ENOENT);
        folders += length + 1;
    }
}

static weir_status read_back(struct spool *spool, struct text *text)
{
    const off_t size = lseek(spool->fd, 0, SEEK_END);
    spool->written = size > 0 ? (uint64_t)size : 0;

    TRY(VEC_RESERVE(spool->env, &text->chars, spool->written + 1));
    text->chars.count = spool->written;
    text->chars.at[spool->written] = '\0';
    return spool_read(spool, 0, text->chars.at, spool->written);
}

static weir_status await_child(const struct env *env, pid_t child, int *status)
{
    for (;;) {
        if (check_interrupt(env) != WEIR_OK) kill(child, SIGKILL);
        if (waitpid(child, status, 0) >= 0 || errno != EINTR) return check_interrupt(env);
    }
}

static void spools_free(struct spool (*spools)[STANDARD_FILES])
{
    for (int fd = 0; fd < STANDARD_FILES; fd++) spool_free(&(*spools)[fd]);
}

/* 0, or the number of the error. */
static int spawn(const struct program *program, const char *const *arguments,
                 const struct spool *standard, pid_t *child)
{
    char *words[MOST_ARGUMENTS + 2] = { (char *)program->file };
    posix_spawn_file_actions_t actions;

    for (size_t i = 0; arguments[i]; i++) {
        assert(i < MOST_ARGUMENTS);
        words[i + 1] = (char *)arguments[i];
    }

    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    for (int fd = 0; fd < STANDARD_FILES && !error; fd++)
        error = posix_spawn_file_actions_adddup2(&actions, standard[fd].fd, fd);
    if (!error) error = posix_spawnp(child, program->file, &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Nameless files stand in for pipes, so that neither side can block the other. */
weir_status program_run(struct env *env, const struct program *program,
                        const char *const *arguments, const struct text *input, struct text *output)
{
    OWNED(spools_free) struct spool standard[STANDARD_FILES] = { { env }, { env }, { env } };
    pid_t child = 0;
    int outcome = 0;

    TRY(input->status);
    TRY(spool_append(&standard[STDIN_FILENO], input->chars.at, input->chars.count));
    for (int fd = 0; fd < STANDARD_FILES; fd++) TRY(spool_flush(&standard[fd]));

    const int error = spawn(program, arguments, standard, &child);
    if (error) return fail_to_start(env, program, error);
    TRY(await_child(env, child, &outcome));

    TRY(read_back(&standard[outcome ? STDERR_FILENO : STDOUT_FILENO], output));
    if (!outcome) return WEIR_OK;

    /* The cause is on the last line. */
    while (output->chars.count && output->chars.at[output->chars.count - 1] == '\n')
        output->chars.at[--output->chars.count] = '\0';
    const char *line = strrchr(output->chars.at, '\n');
    line = line ? line + strspn(line, " \n") : output->chars.at;
    return fail(env, "%s failed: %.300s", program->name, line);
}
