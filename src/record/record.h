/* Writing commands down as a Lua scenario that checks its own answers. */
#pragma once

#include "command/command.h"

struct recorder {
    struct workbench *bench;
    char path[PATH_MAX]; /* absolute */
    FILE *file;
    struct text text; /* not yet in the file */
    uint64_t commands, snapshots, locals;
    struct tape_end end_before; /* of the command under way */
    uint32_t vertices_before;
    char name_before[NAME_SIZE];
};

/* Writes the set-up of the sessions that the call is about to depend on. */
weir_status record_before(const struct call *call);
/* Writes a call that has succeeded. If that fails it warns, and the recording ends. */
void record_after(const struct call *call);
void recorder_stop(struct workbench *bench);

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
