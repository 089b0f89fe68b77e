/* The student's edges are put into a stand-in summary that makes the model's promise. `verify` then
 * checks it as it would any other, so the student's own claims play no part. */
#include "script/classroom/judge.h"

#include <stdio.h>

#include "session/finish.h"

struct stand_in {
    struct promise promise;
    struct summary *model;
};

static weir_status ignore_updates(struct summary *self, const struct edge *updates, size_t count)
{
    (void)self;
    (void)updates;
    (void)count;
    return WEIR_OK;
}

static void borrowed_promise(const struct summary *self, struct promise *promise)
{
    *promise = ((const struct stand_in *)self->state)->promise;
}

/* The model's own check, on the student's edges. */
static weir_status borrowed_check(struct summary *self, const edge_list *truth, struct text *fault)
{
    struct summary *model = ((struct stand_in *)self->state)->model;
    if (!summary_checks_itself(model)) return WEIR_OK;

    SWAP(model->kept, self->kept);
    const weir_status status = summary_check(model, truth, fault);
    SWAP(model->kept, self->kept);
    return status;
}

static const struct algorithm STAND_IN = { .name = "student",
                                           .follows_deletions = true,
                                           .state_size = sizeof(struct stand_in),
                                           .update = ignore_updates,
                                           .promise = borrowed_promise,
                                           .check = borrowed_check };

/* A teacher's claims all count. Of a built-in algorithm's, only those that it is there for. */
static struct promise main_promise(const struct task *task, const struct summary *model)
{
    const struct promise all = summary_promise(model);
    const int eps = options_find(task->options.known, "eps");
    if (task->algorithm->scripted) return all;

    /* A sparsifier that has sampled nothing claims no error, but a student may use all of eps. */
    const double cut_error = all.cuts && eps >= 0 ? task->options.value[eps].number : all.cut_error;

    return (struct promise){ .trust = all.trust,
                             .weightless = all.weightless || all.tree_factor > 1,
                             .components = all.components,
                             .small_cuts = all.small_cuts,
                             .stretch = all.stretch,
                             .cuts = all.cuts,
                             .cut_error = cut_error,
                             .tree_factor = all.tree_factor,
                             .samples = all.samples,
                             .edge_bound = all.edge_bound };
}

static weir_status run_model(const struct task *task, struct session *session, struct live **model)
{
    TRY(live_create(session->env, "model", task->algorithm, &task->options, model));
    TRY(session_catch_up(session, &(live_list){ model, 1, 1 }));
    TRY(live_finish(session, *model));
    return summary_settle((*model)->summary);
}

weir_status task_prepare(struct env *env, struct task *task)
{
    const struct algorithm *algorithm = task->algorithm;
    OWNED(session_free) struct session *session = NULL;
    OWNED(live_free) struct live *model = NULL;

    TRY(session_create(env, "task", (struct session_settings){ .seed = 1 }, &session));
    TRY(live_create(env, "model", algorithm, &task->options, &model));
    TRY(live_start(session, model, NULL));

    const struct promise promise = main_promise(task, model->summary);
    task->promise = promise;
    task->by_chance = promise.trust == WEIR_WHP || promise.cuts;

    const bool is_about_edges = promise.components || promise.parity || promise.cuts ||
                                promise.samples || summary_checks_itself(model->summary);
    if (is_about_edges && !algorithm->stores_graph && !algorithm->timed) return WEIR_OK;
    return fail(env,
                "%s is no task: `mark` needs a promise about a few kept edges, as forest makes, or "
                "an algorithm in Lua with `promises` or `check`",
                algorithm->name);
}

static weir_status find_bound(const struct live *model, struct promise *promise)
{
    const edge_list *edges;
    if (promise->edge_bound > 0) return WEIR_OK;

    /* A sketch may fail to give its edges, and then the vertices must do. */
    const weir_status status = view_edges(model->summary, NEED_ALL, &edges);
    if (status != WEIR_UNDECIDED) TRY(status);

    const double vertices = model->summary->vertices;
    promise->edge_bound = 2 * (status == WEIR_OK ? (double)edges->count : vertices) + vertices;
    return WEIR_OK;
}

static void state_fault(const struct check *check, uint32_t vertices, struct ruling *ruling)
{
    if (!strcmp(check->name, "size"))
        snprintf(ruling->fault, sizeof ruling->fault,
                 "it keeps %s edges, and the bound for %s vertices is %s", COUNT(check->worst),
                 COUNT(vertices), COUNT(check->promised));
    else
        snprintf(ruling->fault, sizeof ruling->fault, "%s",
                 check->witness[0] ? check->witness : check->name);
}

weir_status task_judge(const struct task *task, struct session *session, const edge_list *kept,
                       struct ruling *ruling)
{
    enum { TRIES = 200 };
    OWNED(live_free) struct live *model = NULL;
    OWNED(live_free) struct live *student = NULL;
    OWNED(live_free) struct live *own_graph = NULL;
    SCOPED_VEC(check_list, checks);
    struct live *graph;

    TRY(run_model(task, session, &model));
    struct promise promise = main_promise(task, model->summary);
    TRY(find_bound(model, &promise));
    *ruling = (struct ruling){ "", promise.edge_bound, MAX(model->later.ended, 1) };

    TRY(live_create(session->env, STAND_IN.name, &STAND_IN, NULL, &student));
    TRY(live_start(session, student, NULL));
    TRY(summary_update(student->summary, session->cursor.vertices, NULL, 0));
    *(struct stand_in *)student->summary->state = (struct stand_in){ promise, model->summary };
    TRY(VEC_APPEND(session->env, &student->summary->kept, kept->at, kept->count));

    TRY(session_graph(session, &own_graph, &graph));
    TRY(verify_summary(session, graph, student, TRIES, &checks));
    EACH (check, &checks)
        if (!check->holds && !ruling->fault[0])
            state_fault(check, session->cursor.vertices, ruling);
    return WEIR_OK;
}
