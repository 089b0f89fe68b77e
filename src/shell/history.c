#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include <readline/history.h>

#include "shell/shell.h"

enum { HISTORY_LINES = 5000 };

/* Both are empty if there is no place for them. */
static char folder[PATH_MAX - NAME_SIZE], file[PATH_MAX];

static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

void history_open(void)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");

    stifle_history(HISTORY_LINES);
    if (state && *state == '/')
        snprintf(folder, sizeof folder, "%s/weir/", state);
    else if (home && *home)
        snprintf(folder, sizeof folder, "%s/.local/state/weir/", home);
    else
        return;

    make_folders(folder);
    snprintf(file, sizeof file, "%shistory", folder);
    if (read_history(file) == ENOENT) write_history(file);
}

void history_close(void)
{
    if (*file && history_length >= HISTORY_LINES) history_truncate_file(file, HISTORY_LINES);
}

const char *history_folder(void)
{
    return folder;
}

const char *history_newest(void)
{
    const HIST_ENTRY *newest = history_get(history_base + history_length - 1);
    return newest ? newest->line : "";
}

/* Each line is written at once, so that a crash or a second weir loses none. */
static void remember_line(const char *line)
{
    if (!line[strspn(line, " \t")] || !strcmp(line, history_newest())) return;

    add_history(line);
    if (*file) append_history(1, file);
}

void history_remember(const char *lines)
{
    char *copy = strdup(lines);

    for (char *rest = copy; rest;) remember_line(strsep(&rest, "\r\n"));
    free(copy);
}
