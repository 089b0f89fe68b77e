#include "session/ledger.h"

#include "session/live.h"
#include "summary/exact.h"

/* A pass over a longer stream would be felt at the prompt. A script that deletes in a loop would
 * make a pass each time, so all of them together read no more than the allowance. */
enum { CHEAP_PASS = 1 << 23, PASS_ALLOWANCE = 1 << 27 };

/* How far ahead a large stock's entries are fetched. */
enum { AHEAD = 16 };

static bool has_stock(const struct ledger *ledger)
{
    return ledger->stock.env != NULL;
}

static weir_status count_updates(void *context, const struct edge *updates, size_t count)
{
    struct session *session = context;
    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(session->env));
        if (i + AHEAD < count) stock_prefetch(&session->ledger.stock, updates[i + AHEAD]);
        if (updates[i].u != updates[i].v) TRY(stock_update(&session->ledger.stock, updates[i]));
    }
    return WEIR_OK;
}

static weir_status fill_stock(struct session *session)
{
    const struct ledger *ledger = &session->ledger;
    if (ledger->log.count == session->tape.length)
        return count_updates(session, ledger->log.at, ledger->log.count);

    const struct live *exact = session_exact(session);
    const edge_list *deletions = exact_deletions(exact->summary);
    TRY(exact_visit(exact->summary, count_updates, session));
    TRY(count_updates(session, deletions->at, deletions->count));
    return tape_read(&session->tape, exact->position, session->tape.length, count_updates, session);
}

/* `pending` updates are admitted but not yet on the tape. */
static weir_status make_stock(struct session *session, const struct edge *pending, size_t count)
{
    if (has_stock(&session->ledger)) return WEIR_OK;
    session->ledger.stock.env = session->env;

    weir_status status = fill_stock(session);
    if (status == WEIR_OK) status = count_updates(session, pending, count);
    if (status != WEIR_OK) stock_free(&session->ledger.stock);
    return status;
}

weir_status ledger_prepare_to_wait(struct session *session)
{
    return session_exact(session) ? make_stock(session, NULL, 0) : WEIR_OK;
}

/* The first of them follows `position` other updates. */
static void count_unchecked(struct tally *tally, uint64_t position, uint64_t count)
{
    if (!tally->unchecked) tally->first_unchecked = position;
    tally->unchecked += count;
}

#define ENDS(session, edge) \
    LABEL(&(session)->vertices, (edge)->u), LABEL(&(session)->vertices, (edge)->v)

/* The stock must know the deletion's pair. */
static weir_status look_up(struct session *session, const struct stock *stock,
                           struct edge *deletion, uint64_t position)
{
    const bool shard = session->settings.shard;
    const bool has_unit = stock_has(stock, (struct edge){ deletion->u, deletion->v, 1 });
    double other = 1;
    const int64_t others = stock_weights(stock, deletion->u, deletion->v, &other);

    if (deletion->weight == UNNAMED_WEIGHT) {
        if (!has_unit && others > 1)
            return fail(
                session->env,
                "the edges %s-%s have several weights; name the weight of the one to delete",
                ENDS(session, deletion));
        if (shard && !has_unit && !others && session->ledger.tally.weighted)
            return fail(session->env,
                        "this shard has no edge %s-%s to take the weight from; name the weight",
                        ENDS(session, deletion));
        deletion->weight = has_unit ? -1 : -other;
    }

    if (stock_has(stock, *deletion)) return WEIR_OK;
    if (shard) {
        count_unchecked(&session->ledger.tally, position, 1);
        return WEIR_OK;
    }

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

static weir_status settle_weight(const struct session *session, struct edge *update)
{
    if (update->weight != UNNAMED_WEIGHT) return WEIR_OK;
    if (session->ledger.tally.weighted && update->u != update->v)
        return fail(session->env,
                    "the weight of %s-%s cannot be looked up in a stream of more than %s updates, "
                    "or too large for the memory cap; name the weight, or `run exact`",
                    ENDS(session, update), COUNT(LEDGER_LIMIT));

    update->weight = -1;
    return WEIR_OK;
}

static void note_weight(struct ledger *ledger, struct edge update)
{
    ledger->tally.weighted |= update.u != update.v && fabs(update.weight) != 1;
}

static weir_status admit_known(struct session *session, struct edge *updates, size_t count,
                               size_t *admitted)
{
    struct ledger *ledger = &session->ledger;
    for (size_t i = 0; i < count; i++) {
        struct edge *update = &updates[i];
        const bool loop = update->u == update->v;
        if (i + AHEAD < count) stock_prefetch(&ledger->stock, updates[i + AHEAD]);

        if (loop) TRY(settle_weight(session, update));
        if (!loop && is_deletion(*update)) {
            TRY(make_stock(session, updates, i));
            TRY(look_up(session, &ledger->stock, update, session->tape.length + i));
        }
        if (!loop && has_stock(ledger)) TRY(stock_update(&ledger->stock, *update));

        note_weight(ledger, *update);
        *admitted = i + 1;
    }
    return WEIR_OK;
}

/* Goes on from *admitted. */
static weir_status admit_on_trust(struct session *session, struct edge *updates, size_t count,
                                  enum doubt doubt, size_t *admitted)
{
    const size_t first = *admitted;
    weir_status status = WEIR_OK;
    uint64_t signs = 0;

    size_t end = first;
    for (; end < count; end++) {
        const uint64_t bits = bits_of(updates[end].weight);
        signs |= bits;
        if (__builtin_expect(bits << 1 == bits_of(1) << 1, 1)) continue;

        status = settle_weight(session, &updates[end]);
        if (status != WEIR_OK) break;
        note_weight(&session->ledger, updates[end]);
    }
    *admitted = end;
    if (!(signs >> 63) || doubt == DOUBT_IS_NEEDLESS) return status;

    size_t skipped = first;
    uint64_t deletions = 0;
    while (skipped < end && !is_deletion(updates[skipped])) skipped++;
    for (size_t i = skipped; i < end; i++)
        deletions += (uint64_t)(is_deletion(updates[i]) & (updates[i].u != updates[i].v));
    count_unchecked(&session->ledger.tally, session->tape.length + skipped, deletions);
    return status;
}

struct pair_search {
    struct edge pair;
    struct stock stock;
};

static void pair_search_free(struct pair_search *search)
{
    stock_free(&search->stock);
}

static weir_status count_pair(void *context, const struct edge *updates, size_t count)
{
    struct pair_search *search = context;
    const uint64_t wanted = pair_key(search->pair.u, search->pair.v);

    for (size_t i = 0; i < count; i++)
        if (pair_key(updates[i].u, updates[i].v) == wanted)
            TRY(stock_update(&search->stock, updates[i]));
    return WEIR_OK;
}

/* Leaves *admitted at 0 if no pass is cheap, or none can be made. */
static weir_status admit_by_pass(struct session *session, struct edge *deletion, size_t *admitted)
{
    struct ledger *ledger = &session->ledger;
    const uint64_t length = session->tape.length;
    if (!is_deletion(*deletion) || deletion->u == deletion->v) return WEIR_OK;
    if (length > CHEAP_PASS || ledger->read_for_checks + length > PASS_ALLOWANCE) return WEIR_OK;

    OWNED(pair_search_free)
    struct pair_search search = { *deletion, { session->env } };
    ledger->read_for_checks += length;
    const weir_status status = tape_read(&session->tape, 0, length, count_pair, &search);
    if (status != WEIR_OK) return status == WEIR_INTERRUPTED ? status : WEIR_OK;

    TRY(look_up(session, &search.stock, deletion, length));
    note_weight(ledger, *deletion);
    *admitted = 1;
    return WEIR_OK;
}

/* How many of the next updates come at a point where the edges present are known. */
static size_t count_known(const struct session *session, size_t count)
{
    const uint64_t length = session->tape.length;
    if (session_exact(session)) return count;
    return session->ledger.log.count == length ? MIN(count, LEDGER_LIMIT + 1 - length) : 0;
}

/* Clears *logged if the stock has to give way to the memory cap. The log then ends here, and what
 * follows is treated as in a long stream. */
static weir_status admit(struct session *session, struct edge *updates, size_t count,
                         enum doubt doubt, size_t *admitted, size_t *logged)
{
    const size_t known = count_known(session, count);
    const weir_status status = admit_known(session, updates, known, admitted);

    const bool gives_way = status == WEIR_NO_MEMORY && !session_exact(session);
    if (gives_way)
        *logged = 0;
    else if (status != WEIR_OK || known == count)
        return status;

    stock_free(&session->ledger.stock);
    if (doubt == DOUBT_COSTS_A_PASS) TRY(admit_by_pass(session, updates, admitted));
    return admit_on_trust(session, updates, count, doubt, admitted);
}

weir_status ledger_admit(struct session *session, struct edge *updates, size_t count,
                         enum doubt doubt, size_t *admitted)
{
    assert(doubt != DOUBT_COSTS_A_PASS || count <= 1);
    edge_list *log = &session->ledger.log;
    const bool logging = log->count == session->tape.length;
    size_t room = logging ? MIN(count, LEDGER_LIMIT - log->count) : 0;

    *admitted = 0;

    /* A log that would pass the memory cap ends here, and the stream goes on without it. */
    if (VEC_RESERVE(session->env, log, log->count + room) != WEIR_OK) room = 0;
    const weir_status status = admit(session, updates, count, doubt, admitted, &room);

    for (size_t i = 0; i < room && i < *admitted; i++) log->at[log->count++] = updates[i];
    return status;
}

weir_status ledger_merge(struct session *session, const struct ledger *other,
                         const uint32_t *rename)
{
    struct ledger *ledger = &session->ledger;
    const uint64_t length = session->tape.length;

    if (ledger->log.count == length && length < LEDGER_LIMIT)
        TRY(edges_append_renamed(session->env, &ledger->log, &other->log, rename));
    ledger_truncate(ledger, LEDGER_LIMIT);

    ledger->tally.weighted |= other->tally.weighted;
    count_unchecked(&ledger->tally, length + other->tally.first_unchecked, other->tally.unchecked);
    return WEIR_OK;
}

weir_status ledger_recheck(struct session *session)
{
    struct ledger *ledger = &session->ledger;
    if (!ledger->tally.unchecked || ledger->log.count < session->tape.length) return WEIR_OK;
    TRY(make_stock(session, NULL, 0));

    EACH (update, &ledger->log)
        if (update->u != update->v && stock_owes(&ledger->stock, *update)) return WEIR_OK;
    ledger->tally.unchecked = 0;
    return WEIR_OK;
}

void ledger_truncate(struct ledger *ledger, uint64_t length)
{
    ledger->log.count = MIN(ledger->log.count, length);
    stock_free(&ledger->stock);
}

void ledger_drop_log(struct ledger *ledger)
{
    VEC_FREE(&ledger->log);
}

void ledger_free(struct ledger *ledger)
{
    ledger_drop_log(ledger);
    stock_free(&ledger->stock);
}
