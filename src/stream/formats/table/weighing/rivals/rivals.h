/* The readings that rival one edge a row. weigh.c lists them, and tells what a fit leads to.
 *
 * A rival that format= can ask for fills in its proposal before it judges the fit, because it is
 * then taken whatever the sample looks like. */
#pragma once

#include "stream/formats/table/weighing/survey.h"

enum { ADVICE_SIZE = 120 };

enum fit {
    NO_FIT,
    POSSIBLE, /* as the ordinary reading may be */
    LIKELY,   /* the ordinary reading is wrong, but this one is not sure */
    CLEAR
};

/* It starts as the survey's own reading, and a rival changes what it would read otherwise. */
struct proposal {
    struct layout layout;
    struct declared declared;
    size_t first;
    bool row_names;           /* the header has no field for the first column */
    char advice[ADVICE_SIZE]; /* how to ask for this reading */
};

/* ---- proposal.c ---- */

void advise(struct proposal *proposal, const char *format, ...) PRINTF(2, 3);
/* Advises the ends, after `before`, and the weight if a column after them could be one. */
void advise_ends(const struct survey *survey, struct proposal *proposal, const char *before,
                 int source, int target);
/* Proposes to read this shape from a row of the sample on, without a header. */
void propose(const struct survey *survey, struct proposal *proposal, enum shape shape,
             size_t first);

/* ---- counts.c: the first rows count the rest ---- */

enum fit fit_updates(const struct survey *survey, struct proposal *proposal);
enum fit fit_counts(const struct survey *survey, struct proposal *proposal);
/* Only the end of the file can show whether `4 3` is an edge, or counts those below it. This notes
 * the counts, to be checked there. */
void suspect_first_row(struct survey *survey);

/* ---- matrix.c, lists.c and marked_lists.c: a row is many edges ---- */

enum fit fit_matrix(const struct survey *survey, struct proposal *proposal);
enum fit fit_adjacency_list(const struct survey *survey, struct proposal *proposal);
enum fit fit_sif(const struct survey *survey, struct proposal *proposal);
/* For fit_adjacency_list. It leaves the proposal alone if the fields are the labels as they are. */
enum fit fit_marked_lists(const struct survey *survey, struct proposal *proposal);

/* ---- ends.c and labels.c: the ends are in other columns ---- */

enum fit fit_row_names(const struct survey *survey, struct proposal *proposal);
enum fit fit_time_first(const struct survey *survey, struct proposal *proposal);
enum fit fit_paired_names(const struct survey *survey, struct proposal *proposal);
enum fit fit_later_ends(const struct survey *survey, struct proposal *proposal);
enum fit fit_shared_labels(const struct survey *survey, struct proposal *proposal);

/* ---- misfits.c: what stands in the place of the ends is something else ---- */

enum fit fit_arrows(const struct survey *survey, struct proposal *proposal);
enum fit fit_brackets(const struct survey *survey, struct proposal *proposal);
enum fit fit_joined_ends(const struct survey *survey, struct proposal *proposal);
enum fit fit_double_colons(const struct survey *survey, struct proposal *proposal);
enum fit fit_edges_in_columns(const struct survey *survey, struct proposal *proposal);
enum fit fit_vertex_table(const struct survey *survey, struct proposal *proposal);
enum fit fit_measurements(const struct survey *survey, struct proposal *proposal);
