/* The workbench: named sessions, settings, and the commands that work on them. */
#pragma once

#include <jansson.h>
#include <limits.h>
#include <stdio.h>

#include "command/recall.h"
#include "session/session.h"

struct point {
    double x, y;
    uint32_t colour; /* of its component in the last drawing, from 1; or 0 */
};

/* A session, with what only the workbench knows about it. */
struct seat {
    struct session *session;
    uint64_t id;   /* never used again, so that a handle cannot reach the wrong session */
    bool busy;     /* a command is under way, and has called out to Lua */
    bool implicit; /* the `main` that nobody asked for */
    VEC(struct point) layout;
    struct recall recall;
};

enum when { WHEN_AUTO, WHEN_ALWAYS, WHEN_NEVER };

struct settings {
    uint64_t seed;
    size_t items; /* of a list in text */
    bool json, keep_going;
    bool exact_fallback;  /* a query that no live summary can answer is answered exactly */
    bool fallback_chosen; /* by the user; otherwise it is exact at the prompt alone */
    enum when colour, timing;
};

struct progress_bar {
    double command_start, task_start, drawn_at;
    const char *task;
    uint64_t done;
    bool visible;
};

struct call;

/* Work that lasts from one command to the next, and hears of each that is given as a line. The
 * workbench knows no more of it than this, so it can be built on the workbench. */
struct bystander {
    /* These two may be NULL. A failure of the first stops the command. */
    weir_status (*before)(struct bystander *self, const struct call *call);
    void (*after)(struct bystander *self, const struct call *call, weir_status outcome);
    void (*release)(struct bystander *self);
};

enum bystander_role { RECORDER, WATCHER, FOLLOWER, BYSTANDER_ROLES };

struct workbench {
    struct env env;
    struct settings settings;
    VEC(struct seat *) seats;
    struct seat *current;
    uint64_t last_id;
    VEC(const struct command *) commands;
    struct query_command *query_commands; /* the rows that were made from the built-in queries */
    VEC(const struct algorithm *) algorithms; /* beyond the built-in ones; ends in NULL */
    json_t *definitions; /* by name: the Lua file or line that added an algorithm or command */
    json_t *warnings;    /* of the command under way */
    struct bystander *bystanders[BYSTANDER_ROLES];
    struct script *script;
    unsigned depth, lua_depth; /* of commands, and of Lua calls, under way */
    const char *folder;        /* of the script being run, with its slash; or NULL */
    FILE *out;
    struct progress_bar bar;
    bool failed, quit;
    atomic_bool output_closed; /* by its reader, who then wants to hear no more */
    bool table_on_stdout;      /* so that text must go elsewhere */
    bool stdin_is_commands, stdin_was_fed;
    bool prompt_follows; /* the prompt is in use or will be, so work can go on behind it */
    /* Set while such work runs. Call it before any output, to clear the typed line away. */
    void (*clear_typing)(void);
    /* NULL without a terminal. Starts with `suggestion` typed in; if that is NULL the line is an
     * answer, and stays out of the history. Gives a line that the caller frees, or NULL at the end
     * of input and after an interruption. */
    char *(*read_line)(struct workbench *bench, const char *prompt, const char *suggestion);
};

/* For workbench_open, of handlers/catalog.h: makes the empty lists, and the session `main`. */
weir_status workbench_furnish(struct workbench *bench);
void workbench_free(struct workbench *bench);

/* Releases the bystander that has this role, if one does. */
void bystander_dismiss(struct workbench *bench, enum bystander_role role);

/* As `set KEY VALUE`. */
weir_status apply_setting(struct workbench *bench, const char *key, const char *text);

/* These two give NULL if there is none. */
struct seat *seat_named(const struct workbench *bench, const char *name);
struct seat *seat_with_id(const struct workbench *bench, uint64_t id);
/* It must exist, and not be busy. */
weir_status seat_require(struct workbench *bench, const char *name, struct seat **seat);
/* Takes over *session, in the place of any other of its name. */
weir_status seat_add(struct workbench *bench, struct session **session, struct seat **seat);
/* If it was the only one, an empty `main` takes its place. */
weir_status seat_drop(struct workbench *bench, struct seat *seat);

/* Expands ~. For reading, a missing file is also looked for beside the script and among the
 * samples. Returns `path` or `buffer`. */
const char *resolve_path(const struct workbench *bench, const char *path, bool reading,
                         char buffer[PATH_MAX]);
/* Returns whether they were found, beside the program or where it was installed. */
bool find_samples(char folder[PATH_MAX]);

/* By a clock that never goes back. */
double seconds_now(void);

/* The files of lua/ and the page of `slides`, which the build puts into the program. */
struct embedded {
    const char *name;
    const unsigned char *text;
};

extern const struct embedded embedded_files[];
/* NULL if there is no such file. */
const char *embedded_text(const char *name);
