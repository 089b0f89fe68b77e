/* The public interface of weir.h. */
#include <stdio.h>
#include <stdlib.h>

#include "base/words.h"
#include "query/ask.h"
#include "query/solving.h"
#include "query/table.h"
#include "session/snapshot.h"

struct weir {
    struct env env;
    struct session *session;
    char warnings[4 * MESSAGE_SIZE];
};

/* One block, outside the session's account, with the labels after the pointers to them. */
struct weir_answer {
    double value, low, high;
    weir_guarantee guarantee;
    char using[NAME_SIZE];
    size_t count;
    const char *labels[];
};

static void collect_warning(void *listener, const char *text)
{
    weir *self = listener;
    const size_t used = strlen(self->warnings);
    snprintf(self->warnings + used, sizeof self->warnings - used, "%s\n", text);
}

static struct session *begin(weir *self)
{
    self->warnings[0] = '\0';
    self->env.error[0] = '\0';

    /* An interruption that came while no call was in progress is for none. */
    if (atomic_load_explicit(&self->env.interrupted, memory_order_relaxed))
        atomic_store(&self->env.interrupted, false);
    return self->session;
}

static weir_status finish(weir *self, weir_status status)
{
    if (status == WEIR_OK) self->env.error[0] = '\0';
    env_error(&self->env, status);
    return status;
}

const char *weir_version(void)
{
    return WEIR_VERSION;
}

weir *weir_new(uint64_t seed)
{
    weir *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    env_init(&self->env);
    self->env.on_warning = collect_warning;
    self->env.listener = self;
    if (session_create(&self->env, "main", (struct session_settings){ .seed = seed },
                       &self->session) == WEIR_OK)
        return self;
    free(self);
    return NULL;
}

void weir_free(weir *session)
{
    if (session) session_free(&session->session);
    free(session);
}

const char *weir_error(const weir *session)
{
    return session->env.error;
}

const char *weir_warnings(const weir *session)
{
    return session->warnings;
}

void weir_limit(weir *session, size_t max_bytes, unsigned threads)
{
    if (max_bytes) session->env.max_memory = MIN(max_bytes, SIZE_MAX / 2);
    if (threads) session->env.threads = threads;
}

void weir_interrupt(weir *session)
{
    atomic_store(&session->env.interrupted, true);
}

static weir_status update(struct session *session, const char *u, const char *v, double weight,
                          double sign)
{
    TRY(check_weight(session->env, &weight));
    return session_update(session, u, v, sign * weight);
}

weir_status weir_add(weir *session, const char *u, const char *v, double weight)
{
    return finish(session, update(begin(session), u, v, weight, 1));
}

weir_status weir_del(weir *session, const char *u, const char *v, double weight)
{
    return finish(session, update(begin(session), u, v, weight, -1));
}

weir_status weir_vertex(weir *session, const char *label)
{
    return finish(session, session_declare(begin(session), &label, 1));
}

/* If `name` is given, as= goes there. */
static weir_status read_options(struct env *env, const char *line, const char *owner,
                                struct options *options, char name[OPTION_TEXT_SIZE])
{
    OWNED(words_free) word_list words = { 0 };
    while (line && *line) TRY(words_read(env, &line, &words));
    EACH (word, &words) {
        if (!word->key) return fail(env, "`%s` is no option; write key=value", word->text);
        if (name && !strcmp(word->key, "as"))
            snprintf(name, OPTION_TEXT_SIZE, "%s", word->text);
        else
            TRY(options_set(env, options, owner, word->key, word->text));
    }
    return WEIR_OK;
}

static weir_status feed(struct session *session, const char *path, const char *line)
{
    struct options options;
    struct appended appended;
    options_init(&options, feed_options);
    TRY(read_options(session->env, line, "feed", &options, NULL));
    return session_feed(session, &path, 1, &options, &appended);
}

weir_status weir_feed(weir *session, const char *path, const char *options)
{
    return finish(session, feed(begin(session), path, options));
}

static weir_status run(struct session *session, const char *kind, const char *line)
{
    OWNED(lives_free) live_list starting = { 0 };
    const struct algorithm *algorithm;
    struct options options;
    char name[OPTION_TEXT_SIZE];
    TRY(find_algorithm(session->env, NULL, kind, &algorithm));
    snprintf(name, sizeof name, "%s", kind);
    options_init(&options, algorithm->options);
    TRY(read_options(session->env, line, kind, &options, name));
    TRY(VEC_PUSH(session->env, &starting, NULL));
    TRY(live_create(session->env, name, algorithm, &options, starting.at));
    return session_run(session, &starting);
}

weir_status weir_run(weir *session, const char *algorithm, const char *options)
{
    return finish(session, run(begin(session), algorithm, options));
}

uint64_t weir_vertices(const weir *session)
{
    return session->session->cursor.vertices;
}

int64_t weir_edges(const weir *session)
{
    return cursor_edges(&session->session->cursor);
}

static weir_status copy_answer(const struct query *query, const struct reply *reply,
                               weir_answer **copy)
{
    const struct answer *answer = &reply->answer;
    const id_list *vertices = listed_vertices(query, answer);

    size_t size = sizeof **copy + vertices->count * sizeof(char *);
    EACH (x, vertices) size += strlen(LABEL(answer->names, *x)) + 1;
    weir_answer *block = malloc(size);
    TRY(allocated(block));

    *block = (weir_answer){ answer->value,     answer->low, answer->high,
                            answer->guarantee, "",          vertices->count };
    snprintf(block->using, sizeof block->using, "%s", reply_using(reply));

    char *next = (char *)&block->labels[vertices->count];
    for (size_t i = 0; i < vertices->count; i++) {
        block->labels[i] = next;
        next = stpcpy(next, LABEL(answer->names, vertices->at[i])) + 1;
    }
    *copy = block;
    return WEIR_OK;
}

static weir_status find_query(struct env *env, const char *name, const struct query **query)
{
    OWNED(text_free) struct text names = { .env = env };

    *query = query_named(name);
    if (*query) return WEIR_OK;

    for (const struct query *const *each = queries; *each; each++)
        text_item(&names, " ", (*each)->name);
    return fail(env, "`%.60s` is no query; there are: %s", name, text_string(&names));
}

static weir_status ask(struct session *session, const char *name, const char *const *arguments,
                       size_t count, const char *line, weir_answer **copy)
{
    OWNED(reply_free) struct reply reply = { 0 };
    struct option known[MAX_OPTIONS + 1];
    struct options options;
    const struct query *query;

    TRY(find_query(session->env, name, &query));
    query_options(query, known);
    options_init(&options, known);
    TRY(read_options(session->env, line, name, &options, NULL));

    TRY(query_ask(session, &(struct request){ query, arguments, count, &options }, &reply));
    if (reply.answer.note[0]) warn(session->env, "%s", reply.answer.note);
    if (reply.assumes[0]) warn(session->env, "this holds if %s", reply.assumes);

    const weir_status status = copy_answer(query, &reply, copy);
    if (status != WEIR_OK) reply_retract(session, &reply);
    return status;
}

weir_status weir_ask(weir *session, const char *query, const char *const *arguments, size_t count,
                     const char *options, weir_answer **answer)
{
    *answer = NULL;
    return finish(session, ask(begin(session), query, arguments, count, options, answer));
}

double weir_answer_value(const weir_answer *answer)
{
    return answer->value;
}

double weir_answer_low(const weir_answer *answer)
{
    return answer->low;
}

double weir_answer_high(const weir_answer *answer)
{
    return answer->high;
}

weir_guarantee weir_answer_guarantee(const weir_answer *answer)
{
    return answer->guarantee;
}

const char *weir_answer_using(const weir_answer *answer)
{
    return answer->using;
}

const char *weir_answer_vertex(const weir_answer *answer, size_t index)
{
    return index < answer->count ? answer->labels[index] : NULL;
}

void weir_answer_free(weir_answer *answer)
{
    free(answer);
}

weir_status weir_save(weir *session, const char *path)
{
    return finish(session, snapshot_save(begin(session), path));
}

weir_status weir_open(weir *session, const char *path)
{
    OWNED(session_free) struct session *opened = NULL;
    const weir_status status = snapshot_open(begin(session)->env, path, &opened);
    if (status == WEIR_OK) SWAP(opened, session->session);
    return finish(session, status);
}

weir_status weir_merge(weir *session, weir *other)
{
    begin(other);
    const weir_status status = session_merge(begin(session), other->session);
    /* A fault in reading the other's stream is reported there. */
    if (status != WEIR_OK && !session->env.error[0])
        env_set_error(&session->env, "%s", other->env.error);
    return finish(session, status);
}
