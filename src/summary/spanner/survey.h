/* Paths of up to three hops in an unweighted graph, looked for between the ends of many edges at
 * once.
 *
 * One search spends its time waiting for lists. So edges are taken in rounds, and a survey first
 * searches for them all in the graph as it stands: on every core, and fetching each list well
 * before it is read. Then they are decided in order. A path that was found is still there. A path
 * that is new has an edge of this round, and so only the few lists that the round has changed need
 * another look. The verdicts are those of one search after another, however long a round is. */
#pragma once

#include "summary/spanner/hubs.h"

enum verdict {
    UNKNOWN, /* a long list is in the way, so a search that picks its side will be quicker */
    APART,
    JOINED,
};

/* It starts zeroed. After a failure its blocks can only be freed. */
struct survey {
    struct hubs hubs;
    VEC(uint8_t) verdicts; /* by place in the round; empty between rounds */
    VEC(uint64_t) marks;   /* a bit for each vertex: work space, otherwise zero */

    /* The ends of the edges that this round has added, as bits and as a list. */
    VEC(uint64_t) is_changed;
    id_list changed;
};

/* The edges in a round: enough to be worth the threads, and few enough to change few lists. */
size_t survey_length(const struct env *env, uint32_t vertices);

/* Begins a round of at least one edge. The graph gains no vertex until it ends. */
weir_status survey_edges(struct env *env, struct survey *survey, const struct graph *graph,
                         const struct edge *edges, size_t count);
void survey_end(struct survey *survey);

static inline bool is_surveyed(const struct survey *survey)
{
    return survey->verdicts.count > 0;
}

/* Within a round: the verdict on its edge at `place`, in the graph as it is now. */
enum verdict survey_verdict(struct survey *survey, const struct graph *graph, struct edge edge,
                            size_t place);
/* Within a round: fetches what deciding and adding the edges soon after `place` will need. */
void survey_prefetch(const struct survey *survey, const struct graph *graph,
                     const struct union_find *sets, const struct edge *edges, size_t place);

/* Enters an edge that has just been added to the graph. Outside a round it does nothing, so free
 * the survey if edges are added then. */
weir_status survey_add(struct env *env, struct survey *survey, const struct graph *graph,
                       struct edge edge);

void survey_blocks(const struct survey *survey, struct inventory *inventory);
void survey_free(struct survey *survey);
