/* A command is one table row. Parsing, help, completion, Lua methods and the reference page all
 * come from it. Its handler fills in one value, which is shown as text, JSON or a Lua table. */
#pragma once

#include "base/words.h"
#include "command/workbench.h"
#include "render/page.h"

enum command_group {
    GROUP_SESSIONS,
    GROUP_STREAM,
    GROUP_SUMMARIES,
    GROUP_QUERIES,
    GROUP_SHOWING,
    GROUP_SCRIPTING,
    GROUP_ADDED,
    GROUPS
};

/* What an argument is, for completion and for `record`. */
enum argument {
    ARG_NONE,
    ARG_OTHER,
    ARG_VERTEX,
    ARG_SESSION,
    ARG_SUMMARY,
    ARG_ALGORITHM,
    ARG_INPUT,
    ARG_OUTPUT,
    ARG_WORD,
    ARG_TOPIC,
    ARG_QUERY
};

enum command_flag {
    GLOBAL = 1,       /* it is about no one session, so in Lua it is a function of the module */
    RAW = 2,          /* it takes the rest of the line */
    OWN_OPTIONS = 4,  /* its handler reads the words */
    REPEATS = 8,      /* its last argument may repeat */
    RUNS_OTHERS = 16, /* it runs commands, so the session must not be marked busy */
    UNRECORDED = 32,
    GIVES_SESSION = 64, /* in Lua it returns a handle */
    UNCOUNTED = 128, /* it only shows the graph, so its reading is not counted among the passes */
};

struct call;
struct query;

struct command {
    const char *name;
    const char *usage; /* the arguments */
    enum command_group group;
    unsigned flags;
    unsigned required;
    enum argument arguments[3];
    const char *words; /* the choices for ARG_WORD, space-separated */
    const struct option *options;
    const char *help;    /* the first sentence stands alone in the overview */
    const char *example; /* works in an empty session */
    const char *fields;  /* of the result; those before a `|` are the ones that `record` checks */
    weir_status (*run)(struct call *call);
    void (*show)(struct page *page, const json_t *result);
    const struct query *query; /* that this row was made from, if it is one */
};

struct call {
    struct workbench *bench;
    const struct command *command;
    struct seat *seat;
    const struct word *words;
    size_t word_count;
    bool whole_lists;
    update_source source; /* for `feed`, instead of files */
    void *source_context;
    /* Filled in for the handler. */
    struct env *env;
    struct session *session;
    const char **argument;
    size_t count;
    struct options options;
    char input[PATH_MAX]; /* where the file of its one `is_input` option was found */
    json_t *result;
    bool shows_failure; /* the result says more than the error alone */
};

/* Each table ends in a row without a name. */
extern const struct command session_commands[], select_commands[], snapshot_commands[],
    stream_commands[], summary_commands[], step_commands[], edges_commands[], explain_commands[],
    refine_commands[], timeline_commands[], trials_commands[], verify_commands[], sweep_commands[],
    picture_commands[], export_commands[], record_commands[], settings_commands[], help_commands[];

/* From a RAW command: the line goes on in the next. */
#define INCOMPLETE ((weir_status)67)
/* The fault has been shown already. */
#define REPORTED ((weir_status)68)

/* The table must outlive the workbench. */
weir_status commands_add(struct workbench *bench, const struct command *table);
/* NULL if there is none. */
const struct command *command_named(const struct workbench *bench, const char *name);
/* The same, but it fails with advice. */
weir_status command_find(struct workbench *bench, const char *name, const struct command **command);
/* ARG_NONE if the command takes no argument at this place. */
enum argument argument_kind(const struct command *command, size_t index);

/* Runs the call, of which the fields down to `source_context` are set. It leaves a result with
 * `ok`, `command` and any `error` and `warnings`, which the caller releases. */
weir_status command_call(struct call *call);
/* Sorts the words into arguments and options. The caller frees call->argument. */
weir_status call_parse(struct call *call);
/* A new result, for a fault that came before any command. */
json_t *failure_result(struct workbench *bench, const char *name, weir_status status);

/* NULL without a value. */
static inline const char *call_option(const struct call *call, int option)
{
    return option_text(&call->options, option);
}

/* The argument as a whole number, or `fallback` if there is none. */
weir_status call_whole(const struct call *call, size_t index, uint64_t fallback, uint64_t *value);

/* Adding to a result. For text, a long list is cut short. */
weir_status put_labels(const struct call *call, const char *key, const struct vertices *names,
                       const id_list *vertices);
weir_status put_edge_list(const struct call *call, const char *key, const struct vertices *names,
                          const edge_list *edges);
/* `vertices` and `edges` at the position. */
void put_graph_size(json_t *object, const struct session *session);
/* The list `summaries`. It settles each one first, which may take long or fail. */
weir_status put_summaries(const struct call *call, struct live *const *lives, size_t count);
