/* Writing commands down as a Lua scenario that checks its own answers. */
#pragma once

#include "command/command.h"

struct recorder {
    struct bystander bystander;
    struct workbench *bench;
    char path[PATH_MAX]; /* absolute */
    int fd;
    off_t size;       /* of the file, which always ends with a whole command */
    struct text text; /* not yet in the file */
    uint64_t commands, snapshots, locals;
    const char *fallback; /* the replay's at this point; NULL if that is not known */
    unsigned least_depth; /* of the commands heard to begin; one further out began before we did */
    struct tape_end end_before; /* of the command under way */
    uint32_t vertices_before;
    char name_before[NAME_SIZE];
};

/* Starts the file, and writes each later command to it until the RECORDER is dismissed. If a
 * command cannot be written, it warns and ends by itself. None may be running already. */
weir_status recorder_start(struct workbench *bench, const char *path);

/* NULL if nothing is being recorded. */
static inline struct recorder *recorder_of(const struct workbench *bench)
{
    return (struct recorder *)bench->bystanders[RECORDER];
}

/* Spelling values in Lua. */
void write_string(struct text *text, const char *string);
/* Without quotes if it is a number that reads back as the same text. */
void write_word(struct text *text, const char *word);
void write_value(struct text *text, const json_t *value);
bool is_identifier(const char *name);
void write_variable(struct text *text, const char *session);
void write_declaration(struct recorder *recorder, const char *session);
void write_path(struct recorder *recorder, const char *path);

/* Lua that makes the session as it stands. */
weir_status write_setup(struct recorder *recorder, struct session *session);
/* Lua that appends what the tape has gained since `end`. */
weir_status write_stream(struct recorder *recorder, struct session *session, struct tape_end end,
                         uint32_t vertices);
