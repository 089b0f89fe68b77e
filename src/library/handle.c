#include "library/handle.h"

#include <stdio.h>
#include <stdlib.h>

#include "session/snapshot.h"

static void collect_warning(void *listener, const char *text)
{
    weir *self = listener;
    const size_t used = strlen(self->warnings);

    snprintf(self->warnings + used, sizeof self->warnings - used, "%s\n", text);
}

struct session *call_begin(weir *self)
{
    self->warnings[0] = '\0';
    self->env.error[0] = '\0';
    self->passes_before = self->session->passes;

    /* An interruption that came while no call was in progress is for none. */
    if (atomic_load_explicit(&self->env.interrupted, memory_order_relaxed))
        atomic_store(&self->env.interrupted, false);
    return self->session;
}

weir_status call_end(weir *self, weir_status status)
{
    if (status == WEIR_OK)
        self->env.error[0] = '\0';
    else
        self->session->passes = self->passes_before;

    if (self->words.at) words_free(&self->words);
    env_error(&self->env, status);
    return status;
}

weir_status read_option_line(weir *self, const char *line, const char *owner,
                             struct options *options, char name[OPTION_TEXT_SIZE])
{
    struct env *env = &self->env;

    assert(!self->words.count);
    while (line && *line) TRY(words_read(env, &line, &self->words));

    EACH (word, &self->words) {
        if (!word->key) return fail(env, "`%s` is no option; write key=value", word->text);

        if (name && !strcmp(word->key, "as"))
            snprintf(name, OPTION_TEXT_SIZE, "%s", word->text);
        else
            TRY(options_set(env, options, owner, word->key, word->text));
    }
    return WEIR_OK;
}

const char *weir_version(void)
{
    return WEIR_VERSION;
}

weir *weir_new(uint64_t seed)
{
    const struct session_settings settings = { .seed = seed };
    weir *self = calloc(1, sizeof *self);
    if (!self) return NULL;

    env_init(&self->env);
    self->env.on_warning = collect_warning;
    self->env.listener = self;
    if (session_create(&self->env, "main", settings, &self->session) == WEIR_OK) return self;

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

enum { FALLBACK, TAPE, SHARD, CACHE };

static const struct option setting_options[] = {
    [FALLBACK] = { "fallback", OPTION_CHOICE, .choices = "summary exact" },
    [TAPE] = { "tape", OPTION_SWITCH },
    [SHARD] = { "shard", OPTION_SWITCH },
    [CACHE] = { "cache", OPTION_TEXT, .choices = "auto off" },
    { 0 }
};

static weir_status read_cache(struct env *env, const struct option_value *cache, size_t *bytes)
{
    *bytes = strcmp(cache->text, "auto") != 0 ? 0 : SIZE_MAX;
    if (is_one_of("auto off", cache->text) || parse_bytes(cache->text, bytes)) return WEIR_OK;

    return fail(env, "`%.60s` will not do for cache: give auto, off, or a size such as 2G",
                cache->text);
}

static weir_status set(weir *self, const char *line)
{
    struct session *session = call_begin(self);
    struct session_settings wanted = session->settings;
    struct options options;
    size_t cache = 0;

    /* Reading the line takes memory, and a setting may be the way out of a full cap. */
    ON_RESERVE(&self->env, true);
    options_init(&options, setting_options);
    TRY(read_option_line(self, line, "weir_set", &options, NULL));

    const struct option_value *value = options.value;
    if (value[CACHE].given) TRY(read_cache(&self->env, &value[CACHE], &cache));
    if (value[TAPE].given) wanted.tapeless = !option_on(&options, TAPE);
    if (value[SHARD].given) wanted.shard = option_on(&options, SHARD);

    const bool differs =
        wanted.tapeless != session->settings.tapeless || wanted.shard != session->settings.shard;
    if (differs && vertices_count(&session->vertices))
        return fail(&self->env, "tape= and shard= cannot change once the stream has begun; set "
                                "them straight after weir_new()");

    session->settings = wanted;
    if (value[FALLBACK].given) self->exact_fallback = !strcmp(value[FALLBACK].text, "exact");
    if (value[CACHE].given) self->env.max_cache = cache;
    if (value[CACHE].given) tape_trim_cache(&session->tape);
    return WEIR_OK;
}

weir_status weir_set(weir *session, const char *options)
{
    return call_end(session, set(session, options));
}

uint64_t weir_vertices(const weir *session)
{
    return session->session->cursor.vertices;
}

int64_t weir_edges(const weir *session)
{
    return cursor_edges(&session->session->cursor);
}

weir_status weir_save(weir *session, const char *path)
{
    return call_end(session, snapshot_save(call_begin(session), path));
}

weir_status weir_open(weir *session, const char *path)
{
    OWNED(session_free) struct session *opened = NULL;
    const weir_status status = snapshot_open(call_begin(session)->env, path, &opened);

    if (status == WEIR_OK) SWAP(opened, session->session);
    return call_end(session, status);
}

weir_status weir_merge(weir *session, weir *other)
{
    struct session *source = call_begin(other);
    const weir_status status = session_merge(call_begin(session), source);

    /* A fault in reading the other's stream is reported there. */
    if (status != WEIR_OK && !session->env.error[0])
        env_set_error(&session->env, "%s", other->env.error);
    return call_end(session, status);
}
