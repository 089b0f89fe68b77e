#include "session/ledger.h"

#include "session/live.h"
#include "summary/exact.h"

static bool has_bag(const struct ledger *ledger)
{
    return ledger->bag.indexes_weights;
}

static void drop_bag(struct ledger *ledger)
{
    bag_free(&ledger->bag);
    ledger->bag = (struct edge_bag){ 0 };
}

static weir_status count_updates(void *context, const struct edge *updates, size_t count)
{
    struct session *session = context;
    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(session->env));
        if (updates[i].u != updates[i].v)
            TRY(bag_update(session->env, &session->ledger.bag, updates[i]));
    }
    return WEIR_OK;
}

static weir_status fill_bag(struct session *session)
{
    const struct ledger *ledger = &session->ledger;
    if (ledger->log.count == session->tape.length)
        return count_updates(session, ledger->log.at, ledger->log.count);
    const struct live *exact = session_exact(session);
    const edge_list *deletions = exact_deletions(exact->summary);
    TRY(count_updates(session, exact->summary->kept.at, exact->summary->kept.count));
    TRY(count_updates(session, deletions->at, deletions->count));
    return tape_read(&session->tape, exact->position, session->tape.length, count_updates, session);
}

/* `pending` updates are admitted but not yet on the tape. */
static weir_status make_bag(struct session *session, const struct edge *pending, size_t count)
{
    if (has_bag(&session->ledger)) return WEIR_OK;
    session->ledger.bag.indexes_weights = true;
    weir_status status = fill_bag(session);
    if (status == WEIR_OK) status = count_updates(session, pending, count);
    if (status != WEIR_OK) drop_bag(&session->ledger);
    return status;
}

weir_status ledger_prepare_to_wait(struct session *session)
{
    return session_exact(session) ? make_bag(session, NULL, 0) : WEIR_OK;
}

#define ENDS(session, edge) \
    LABEL(&(session)->vertices, (edge)->u), LABEL(&(session)->vertices, (edge)->v)

static weir_status look_up(const struct session *session, struct edge *deletion)
{
    const struct edge_bag *bag = &session->ledger.bag;
    const bool named = deletion->weight != UNNAMED_WEIGHT;
    const bool has_unit = bag_copies(bag, (struct edge){ deletion->u, deletion->v, 1 }) > 0;
    double other = 1;
    const int64_t others = bag_weights(bag, deletion->u, deletion->v, &other);
    if (!named && !has_unit && others > 1)
        return fail(session->env,
                    "the edges %s-%s have several weights; name the weight of the one to delete",
                    ENDS(session, deletion));
    if (!named && session->settings.shard && !has_unit && !others && session->ledger.weighted)
        return fail(session->env,
                    "this shard has no edge %s-%s to take the weight from; name the weight",
                    ENDS(session, deletion));
    if (!named) deletion->weight = has_unit ? -1 : -other;
    if (session->settings.shard || bag_copies(bag, *deletion) > 0) return WEIR_OK;
    if (has_unit || others)
        return fail(
            session->env,
            "there is no edge %s-%s of weight %s to delete; name the weight that it was added with",
            ENDS(session, deletion), EXACT(-deletion->weight));
    return fail(session->env,
                "there is no edge %s-%s to delete; check the labels, or use `new NAME shard=on` if "
                "another shard inserts it",
                ENDS(session, deletion));
}

static weir_status take_on_trust(const struct session *session, struct edge *deletion)
{
    if (deletion->weight != UNNAMED_WEIGHT) return WEIR_OK;
    if (session->ledger.weighted && deletion->u != deletion->v)
        return fail(session->env,
                    "the weight of %s-%s cannot be looked up in a stream of more than %s updates; "
                    "name the weight, or `run exact`",
                    ENDS(session, deletion), COUNT(LEDGER_LIMIT));
    deletion->weight = -1;
    return WEIR_OK;
}

static weir_status admit(struct session *session, struct edge *updates, size_t count,
                         size_t *admitted)
{
    struct ledger *ledger = &session->ledger;
    const uint64_t length = session->tape.length;
    const bool logged = ledger->log.count == length && length + count > LEDGER_LIMIT;
    const size_t known =
        (length + count <= LEDGER_LIMIT && ledger->log.count == length) || session_exact(session)
            ? count
        : logged ? LEDGER_LIMIT + 1 - length
                 : 0;
    for (size_t i = 0; i < known; *admitted = ++i) {
        const bool loop = updates[i].u == updates[i].v;
        if (is_deletion(updates[i]) && !loop) TRY(make_bag(session, updates, i));
        if (is_deletion(updates[i]))
            TRY(loop ? take_on_trust(session, &updates[i]) : look_up(session, &updates[i]));
        if (has_bag(ledger) && !loop) TRY(bag_update(session->env, &ledger->bag, updates[i]));
        ledger->weighted |= !loop && fabs(updates[i].weight) != 1;
    }
    if (known < count && has_bag(ledger)) drop_bag(ledger);
    for (size_t i = known; i < count; i++) {
        if (__builtin_expect(bits_of(updates[i].weight) << 1 == bits_of(1) << 1, 1)) continue;
        *admitted = i;
        TRY(take_on_trust(session, &updates[i]));
        ledger->weighted |= updates[i].u != updates[i].v && fabs(updates[i].weight) != 1;
    }
    *admitted = count;
    return WEIR_OK;
}

weir_status ledger_admit(struct session *session, struct edge *updates, size_t count,
                         size_t *admitted)
{
    edge_list *log = &session->ledger.log;
    const size_t room =
        log->count == session->tape.length ? MIN(count, LEDGER_LIMIT - log->count) : 0;
    *admitted = 0;
    TRY(VEC_RESERVE(session->env, log, log->count + room));
    const weir_status status = admit(session, updates, count, admitted);
    for (size_t i = 0; i < room && i < *admitted; i++) log->at[log->count++] = updates[i];
    return status;
}

void ledger_truncate(struct ledger *ledger, uint64_t length)
{
    ledger->log.count = MIN(ledger->log.count, length);
    drop_bag(ledger);
}

void ledger_free(struct ledger *ledger)
{
    VEC_FREE(&ledger->log);
    drop_bag(ledger);
}
