#include "follow/follow.h"

#include <poll.h>
#include <stdlib.h>

#include "command/output.h"

struct follow {
    uint64_t seat; /* 0 once it has ended */
    struct arrivals arrivals;
    bool has_more; /* the last round left some for the next */
};

struct follows {
    struct bystander bystander;
    VEC(struct follow) all;
};

static struct follows *follows_of(const struct workbench *bench)
{
    return (struct follows *)bench->bystanders[FOLLOWER];
}

static void follow_free(struct follow *follow)
{
    follower_close(&follow->arrivals.follower);
    mem_free(follow->arrivals.name);
    mem_free(follow->arrivals.file.path);
}

/* Closes those that have ended, and those whose session has gone. */
static void sweep_up(struct workbench *bench)
{
    struct follows *follows = follows_of(bench);
    size_t kept = 0;

    EACH (follow, &follows->all) {
        if (seat_with_id(bench, follow->seat)) {
            follows->all.at[kept++] = *follow;
            continue;
        }

        if (follow->seat)
            warn(&bench->env, "%s is no longer followed, as its session has gone",
                 follow->arrivals.name);
        follow_free(follow);
    }
    follows->all.count = kept;
}

static void release(struct bystander *self)
{
    struct follows *follows = (struct follows *)self;

    EACH (follow, &follows->all) follow_free(follow);
    VEC_FREE(&follows->all);
    mem_free(follows);
}

/* Takes over the follow. */
static weir_status go_on_behind_prompt(struct workbench *bench, struct follow *follow)
{
    struct follows *follows = follows_of(bench);

    if (!follows) {
        TRY(ALLOC(&bench->env, follows, 1));
        follows->bystander.release = release;
        bench->bystanders[FOLLOWER] = &follows->bystander;
    }
    TRY(VEC_PUSH(&bench->env, &follows->all, *follow));
    *follow = (struct follow){ 0 };
    return WEIR_OK;
}

static void describe(const struct follow *follow, bool following, json_t *object)
{
    const struct feed_report *report = follower_report(follow->arrivals.follower);

    PUT_TEXT(object, "source", follow->arrivals.name);
    PUT_FLAG(object, "following", following);
    PUT_NUMBER(object, "updates", follow->arrivals.updates);
    if (!report->format) return;

    PUT_TEXT(object, "format", report->format);
    PUT_TEXT(object, "layout", report->layout);
}

static weir_status take_round(struct workbench *bench, struct seat *seat, struct follow *follow,
                              enum follow_state *state)
{
    enum { MOST_WARNINGS_KEPT = 100 };
    const weir_status status = arrivals_take(bench, seat, &follow->arrivals, state);

    /* They have all been shown, and the result that they are kept for may never come. */
    while (json_array_size(bench->warnings) > MOST_WARNINGS_KEPT)
        json_array_remove(bench->warnings, json_array_size(bench->warnings) - 1);

    follow->has_more = *state == FOLLOW_MORE;
    return status;
}

/* A signal cuts the wait short. One that comes just before it is noticed when the pause is over. */
static void await_rows(const struct follower *follower)
{
    struct pollfd input = { .fd = follower_descriptor(follower), .events = POLLIN };
    (void)poll(&input, 1, FOLLOW_PAUSE_MS);
}

/* A pipe may never run dry, so the prompt waits for no more than one round of it. */
static weir_status take_in_foreground(struct workbench *bench, struct seat *seat,
                                      struct follow *follow, enum follow_state *state)
{
    struct follower *follower = follow->arrivals.follower;
    const bool is_pipe = follower_descriptor(follower) >= 0;

    for (;;) {
        TRY(take_round(bench, seat, follow, state));
        TRY(check_interrupt(&bench->env));
        if (*state == FOLLOW_ENDED) return WEIR_OK;
        if (bench->prompt_follows && (is_pipe || *state == FOLLOW_WAITING)) return WEIR_OK;

        while (*state == FOLLOW_WAITING && !follower_has_news(follower)) {
            await_rows(follower);
            TRY(check_interrupt(&bench->env));
        }
    }
}

/* A file that is followed is no more to be replaced by a result than one that was fed. This speaks
 * for its path. Each file that comes to stand there is noted when it gives its first rows. */
static weir_status guard_path(struct session *session, const char *path,
                              const struct options *options, struct arrivals *arrivals)
{
    fed_list *fed = &session->tape.fed;
    const struct file_identity identity = follower_identity(arrivals->follower);
    char absolute[PATH_MAX];
    if (!identity.inode || !realpath(strcmp(path, "-") != 0 ? path : "/dev/stdin", absolute))
        return WEIR_OK;

    if (identity.birth ? fed_has_read(fed, &identity) : fed_includes(fed, &identity))
        warn(session->env,
             "this session has read %s before, and `follow` starts from its first row, so those "
             "rows now count twice; if that is not meant, follow it in a `new` session",
             arrivals->name);

    arrivals->file = (struct fed_file){ mem_copy_text(session->env, absolute), fed_share(options) };
    TRY(allocated(arrivals->file.path));
    if (fed_find(fed, absolute, arrivals->file.share)) return WEIR_OK;
    return fed_add(session->env, fed, arrivals->file);
}

weir_status follow_start(struct workbench *bench, struct seat *seat, const char *path,
                         const struct options *options, json_t *result)
{
    struct env *env = &bench->env;
    OWNED(follow_free) struct follow follow = { seat->id };
    enum follow_state state;

    follow.arrivals.name = mem_copy_text(env, strcmp(path, "-") != 0 ? path : "standard input");
    TRY(allocated(follow.arrivals.name));
    TRY(follower_open(env, path, options, &follow.arrivals.follower));
    TRY(guard_path(seat->session, path, options, &follow.arrivals));

    const weir_status status = take_in_foreground(bench, seat, &follow, &state);
    const bool goes_on = status == WEIR_OK && state != FOLLOW_ENDED;
    describe(&follow, goes_on, result);
    return goes_on ? go_on_behind_prompt(bench, &follow) : status;
}

json_t *follows_list(struct workbench *bench, const struct seat *seat, bool stops)
{
    json_t *list = json_array();
    if (!follows_of(bench)) return list;

    EACH (follow, &follows_of(bench)->all) {
        if (follow->seat != seat->id) continue;

        json_t *row = json_object();
        describe(follow, !stops, row);
        json_array_append_new(list, row);
        if (!stops) continue;

        /* A pipe's writer should learn of it now. */
        follower_close(&follow->arrivals.follower);
        follow->seat = 0;
    }
    return list;
}

bool follows_any(const struct workbench *bench)
{
    return follows_of(bench) && follows_of(bench)->all.count;
}

int follows_descriptors(const struct workbench *bench, fd_set *descriptors)
{
    int highest = -1;
    if (!follows_of(bench)) return highest;

    EACH (follow, &follows_of(bench)->all) {
        const int descriptor = follow->seat ? follower_descriptor(follow->arrivals.follower) : -1;
        if (descriptor < 0 || descriptor >= FD_SETSIZE) continue;

        FD_SET(descriptor, descriptors);
        highest = MAX(highest, descriptor);
    }
    return highest;
}

static void tell_of_end(struct workbench *bench, const struct seat *seat,
                        const struct follow *follow, weir_status status)
{
    const uint64_t updates = follow->arrivals.updates;

    if (status != WEIR_OK) {
        warn(&bench->env, "%s no longer follows %s, and keeps the %s update%s that it took: %s",
             seat->session->name, follow->arrivals.name, COUNT(updates), PLURAL(updates),
             env_error(&bench->env, status));
        return;
    }

    if (bench->clear_typing) bench->clear_typing();
    output_note(bench, "%s has ended, after %s update%s", follow->arrivals.name, COUNT(updates),
                PLURAL(updates));
}

/* A summary or a watch may call a script that starts another follow, which moves the list. */
static bool attend_to(struct workbench *bench, size_t place)
{
    struct follow follow = follows_of(bench)->all.at[place];
    struct seat *seat = seat_with_id(bench, follow.seat);
    enum follow_state state;
    if (!seat || !(follow.has_more || follower_has_news(follow.arrivals.follower))) return false;

    seat->busy = true;
    const weir_status status = take_round(bench, seat, &follow, &state);
    seat->busy = false;

    if (status != WEIR_OK || state == FOLLOW_ENDED) {
        tell_of_end(bench, seat, &follow, status);
        follow.seat = 0;
    }
    follows_of(bench)->all.at[place] = follow;
    return true;
}

bool follows_attend(struct workbench *bench)
{
    bool took = false;
    assert(!bench->depth);
    if (!follows_of(bench)) return false;

    for (size_t i = 0; i < follows_of(bench)->all.count; i++) took |= attend_to(bench, i);
    sweep_up(bench);
    return took;
}
