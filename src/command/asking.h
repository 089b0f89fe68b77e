/* Queries as commands: a row is made from each descriptor, and they all share one handler. */
#pragma once

#include "command/table.h"
#include "query/ask.h"

struct query_command {
    struct command command;
    struct option options[MAX_OPTIONS + 1];
    char fields[512];
};

/* `query` must outlive the row. */
void query_command_init(struct query_command *row, const struct query *query);
/* Adds a row for each built-in query. */
weir_status add_query_commands(struct workbench *bench);

/* For a command such as `explain`, whose words are a query's: finds that query, and parses the rest
 * for it. Options that `outer` knows are its own, and go to outer->options. `inner` shares the
 * result of `outer`; free it with inner_call_free, even if this fails. */
struct inner_call {
    struct call call;
    VEC(struct word) words;
};

weir_status inner_call_parse(struct call *outer, struct inner_call *inner);
/* The same for the session's last query, of which there must be one. */
weir_status inner_call_recall(const struct call *outer, struct inner_call *inner);
void inner_call_free(struct inner_call *inner);

/* The request that a parsed call of a query makes. It lasts as long as the call. */
struct request request_of(const struct call *call);

/* Answers a parsed call of a query, with its table, and leaves it for `draw` and `refine`.
 * `observer` may be NULL. */
weir_status ask_query(struct call *call, struct observer *observer);
/* Takes the answer's mark, if it has one, for `draw`. */
void remember_mark(const struct call *call, struct answer *answer);

/* Adds the reply's fields, sentence and trust to call->result. */
weir_status put_reply(const struct call *call, const struct reply *reply);
/* Shows a result that has a `query`, such as that of `explain`, or else is one's own. */
void show_answer(struct page *page, const json_t *result);
