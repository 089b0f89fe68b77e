/* Writing commands down as a Lua scenario that checks its own answers.
 *
 * A command is written as the call that repeats it. What no call can repeat, such as the past of a
 * session or the rows of a pipe, is worked out from the tape. Each file calls only those before it:
 *
 *     spelling   values, names and paths in Lua
 *     setup      a session, or what its stream has gained
 *     calls      one command, and what it must answer
 *     record     the file, and when each of those is written
 */
#pragma once

#include "command/command.h"

/* How far a session's stream has come. */
struct extent {
    struct tape_end end;
    uint32_t vertices;
};

/* What the scenario has of one session. */
struct told {
    uint64_t seat;
    uint64_t seed; /* `set` changes that of an empty session, and is not recorded */
    struct extent so_far;
    struct extent spelled; /* up to here it was written from the tape, and not command by command */
    bool has_last_query;   /* which `refine` and `draw` go back to */
};

struct recorder {
    struct bystander bystander;
    struct workbench *bench;
    char path[PATH_MAX]; /* absolute */
    int fd;
    off_t size;       /* of the file, which always ends with a whole command */
    struct text text; /* not yet in the file */
    uint64_t commands, snapshots, locals;
    uint64_t last_older_seat; /* ids up to this one are older than the recording */
    VEC(struct told) told;
    uint64_t seed;        /* the replay's for new sessions, at this point */
    const char *fallback; /* the replay's at this point; NULL if that is not known */
    unsigned least_depth; /* of the commands heard to begin; one further out began before we did */
    char name_before[NAME_SIZE]; /* of the session that the command under way was given to */
};

/* Starts the file, and writes each later command to it until the RECORDER is dismissed. If a
 * command cannot be written, it warns and ends by itself. None may be running already. */
weir_status recorder_start(struct workbench *bench, const char *path);

/* NULL if nothing is being recorded. */
static inline struct recorder *recorder_of(const struct workbench *bench)
{
    return (struct recorder *)bench->bystanders[RECORDER];
}

/* All that follows adds to the recorder's text, or to the text given. */

void write_string(struct text *text, const char *string);
/* Without quotes if it is a number that reads back as the same text. */
void write_word(struct text *text, const char *word);
void write_value(struct text *text, const json_t *value);
bool is_identifier(const char *name);
void write_variable(struct text *text, const char *session);
void write_declaration(struct recorder *recorder, const char *session);
void write_path(struct recorder *recorder, const char *path);

/* Lua that makes the session as it stands. It may save a snapshot beside the scenario. */
weir_status write_setup(struct recorder *recorder, struct session *session);
/* Lua that starts the session's watches, which may start summaries and so change later answers. */
void write_watches(struct recorder *recorder, const struct seat *seat);
/* Lua that asks the session's last query again, of whoever answered it, if there was one. */
void write_last_query(struct recorder *recorder, const struct seat *seat);
/* Whether what the stream has gained since then was kept, and is short enough to read. */
bool can_dictate(const struct session *session, const struct extent *since);
/* Lua that appends it, and goes to the session's position. */
weir_status write_gain(struct recorder *recorder, struct session *session,
                       const struct extent *since);

/* Lua that repeats a call that has succeeded, and expects the same answer. */
weir_status write_command(struct recorder *recorder, const struct call *call);
