/* A query is one descriptor, in one file.
 *
 * Its command, help, completion, Lua method, weir_ask entry, working and sentence all come from it.
 * The descriptor says which promises can answer the query, and how to solve it. query/choose.c
 * decides who answers. docs/architecture.md goes through an example. */
#pragma once

#include "session/session.h"
#include "summary/answer.h"

/* One question under way. It is all that a query's functions get. */
struct asking {
    struct env *env;
    struct session *session;
    const struct query *query;
    struct question question;
    struct answer *answer;
    double after; /* under last=, only edges later than this count; otherwise -INFINITY */

    struct summary *summary; /* that answers; NULL when the stream is read instead */
    const char *summary_name;
    struct promise promise; /* of that summary */

    struct observer *observer;     /* hears the working; NULL unless it is wanted */
    struct refinement *refinement; /* NULL unless `refine` asks */
};

/* What `refine` adds to an answer by passes. */
struct refinement {
    struct summary *start; /* that gave the last answer, and is a good start; it may be NULL */
    id_list side;          /* the vertices that the last answer listed; borrowed */
    uint64_t most_passes;  /* 0 for no limit */
    double low, high;      /* certain bounds on the truth, so far */
    /* Call after each pass, with certain bounds on the truth. */
    weir_status (*hear_bounds)(struct refinement *self, double low, double high);
};

/* How a table is plotted. */
struct plot_plan {
    enum plot_kind {
        PLOT_NONE,
        PLOT_TALLY,  /* how many rows have each value of the column `x` */
        PLOT_COUNTS, /* the same, but the column `y` says how many each row stands for */
        PLOT_SERIES, /* the columns `y`, or all other numbers, against the column `x` */
    } kind;
    const char *x, *y;
    const char *counted; /* what a tally counts, such as "edges" */
    bool per_member;     /* a thing of size x has x rows, and counts once */
};

/* From a solver: the summary holds too little to tell, so another must be asked. */
#define CANNOT_TELL ((weir_status)66)

struct query {
    /* How it is asked. */
    const char *name;
    const char *usage;   /* the arguments */
    const char *help;    /* the first sentence stands alone in the overview */
    const char *example; /* works in an empty session */
    enum argument_type { TAKES_VERTICES, TAKES_COUNT, TAKES_WORDS } takes;
    unsigned fewest, most;        /* arguments; `most` may be ANY_NUMBER */
    uint32_t largest_count;       /* for TAKES_COUNT */
    const char *words;            /* for TAKES_WORDS: the choices, or NULL for any */
    const struct option *options; /* its own; using= and the like are added after them */
    /* Refuses what the fields above let through. It may be NULL. */
    weir_status (*check)(const struct asking *asking);

    /* What it gives. */
    const char *fields; /* `record` checks those before a `|`; [] after a name marks a list */
    const char *value;  /* the field that holds its main number or flag */
    const char *noun;   /* for that number in "the true NOUN is 2 to 4"; NULL if it has no bounds */
    struct {
        const char *field, *size_field, *title, *separator;
    } list;              /* the vertices that are shown under the sentence, if any */
    bool lists_edges;    /* its `edges` are shown there too */
    const char *columns; /* of its table, with spaces between; NULL if it has none */
    bool rows_unasked;   /* the result holds the rows without rows= */
    struct plot_plan plot;

    /* Who can answer. */
    /* By what factor a summary with this promise may be off: 1 if not at all, and 0 if it cannot
     * answer. Without this function, only a summary that holds the whole graph can. */
    double (*slack)(const struct asking *asking, const struct promise *promise);
    /* Says why a summary that using= named cannot answer, or gives WEIR_OK. It may be NULL. */
    weir_status (*excuse)(const struct asking *asking);
    bool takes_windows; /* `from_summary` heeds asking->after, given the promise `windows` */
    bool keeps_time;    /* `by_passes` heeds it. Any other query is asked of the window's edges. */
    bool exact_only;    /* an approximate summary answers only if using= names it */
    /* What `fallback summary` starts, before and after a deletion. NULL means passes. */
    const struct algorithm *starts, *starts_after_deletions;
    const struct algorithm
        *exactly;       /* a small insert-only summary that is exact, if there is one */
    const char *raises; /* the option of a started algorithm that must reach question.number */
    /* Whether the options ask for something that those algorithms cannot give. It may be NULL. */
    bool (*is_unusual)(const struct question *question);

    /* How it is answered. A solver fills in asking->answer, whose guarantee starts as that of the
     * summary. Without `by_passes`, the algorithm `exactly` is run over the graph and then dropped.
     */
    enum need need; /* what a sketch must recover for it */
    weir_status (*from_summary)(struct asking *asking);
    weir_status (*by_passes)(struct asking *asking);
    bool trusts_deletions; /* `by_passes` does not net them out, so it misses one that is wrong */
    /* Tells the observer the working, once there is an answer. It may be NULL. */
    weir_status (*explain)(const struct asking *asking);
    /* Adds the answer in plain words. How far it can be trusted is put after the first line. */
    void (*say)(const struct answer *answer, struct text *out);
};

enum { ANY_NUMBER = 1 << 30 };

static inline uint32_t asked_vertex(const struct asking *asking, size_t index)
{
    assert(index < asking->question.vertices.count);
    return asking->question.vertices.at[index];
}

/* The text lasts until the end of the enclosing block. */
#define LABEL_OF(asking, vertex) LABEL(&(asking)->session->vertices, vertex)
