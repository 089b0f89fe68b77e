/* The commands `save` and `open`. */
#include "command/handlers/sessions/admit.h"
#include "session/snapshot.h"

enum { AS = UNIQUE + 1 };

static const struct option open_options[] = { [UNIQUE] = UNIQUE_OPTION,
                                              [AS] = { "as", OPTION_TEXT, NULL,
                                                       "its name, instead of the saved one" },
                                              { 0 } };

static weir_status run_save(struct call *call)
{
    char buffer[PATH_MAX];
    const char *path = resolve_path(call->bench, call->argument[0], false, buffer);
    TRY(snapshot_save(call->session, path));

    struct stat saved = { 0 };
    (void)stat(path, &saved);

    PUT_TEXT(call->result, "name", call->session->name);
    PUT_TEXT(call->result, "file", path);
    PUT_NUMBER(call->result, "bytes", saved.st_size);
    return WEIR_OK;
}

static weir_status run_open(struct call *call)
{
    OWNED(session_free) struct session *session = NULL;
    char buffer[PATH_MAX], name[NAME_SIZE];

    const char *path = resolve_path(call->bench, call->argument[0], true, buffer);
    TRY(snapshot_open(call->env, path, &session));

    const char *wanted = call_option(call, AS) ? call_option(call, AS) : session->name;
    TRY(find_free_name(call, wanted, ANY_EMPTY_YIELDS, name));
    memcpy(session->name, name, strlen(name) + 1);
    return admit_session(call, &session, SWITCH);
}

static void show_save(struct page *page, const json_t *result)
{
    say(page, "saved %s to %s (%s)\n", text_at(result, "name"), text_at(result, "file"),
        BYTES(number_at(result, "bytes")));
}

const struct command snapshot_commands[] = {
    { .name = "save",
      .usage = "FILE",
      .group = GROUP_SESSIONS,
      .required = 1,
      .arguments = { ARG_OUTPUT },
      .help = "Write the session to a snapshot. By convention its name ends in .wsnap. Files that "
              "were fed are kept by reference.",
      .example = "run forest; gen grid; save grid.wsnap",
      .fields = "| name file bytes",
      .run = run_save,
      .show = show_save },
    { .name = "open",
      .usage = "FILE",
      .group = GROUP_SESSIONS,
      .flags = GLOBAL | GIVES_SESSION,
      .required = 1,
      .arguments = { ARG_INPUT },
      .options = open_options,
      .help = "Open a snapshot and switch to it. A name in use is refused, unless that session is "
              "empty.",
      .example = "gen grid; save grid.wsnap; open grid.wsnap as=again",
      .fields = "| " SESSION_FIELDS,
      .run = run_open,
      .show = show_session },
    { 0 }
};
