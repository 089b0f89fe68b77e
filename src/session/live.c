#include "session/live.h"

#include <ctype.h>
#include <stdio.h>

static bool may_start_name(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte & 0x80;
}

static bool is_name(const char *name)
{
    const size_t length = strlen(name);
    if (!may_start_name(*name) || length >= NAME_SIZE) return false;

    for (const char *c = name; *c; c++)
        if (!may_start_name(*c) && *c != '-' && *c != '.') return false;
    return utf8_valid(name, length);
}

weir_status check_name(struct env *env, const char *name)
{
    if (is_name(name)) return WEIR_OK;
    return fail(env,
                "`%.80s` will not do as a name: use letters, digits, _, - and ., up to %d bytes",
                name, NAME_SIZE - 1);
}

struct live *session_find(const struct session *session, const char *name)
{
    EACH (live, &session->lives)
        if (!strcmp((*live)->name, name)) return *live;
    return NULL;
}

struct live *session_exact(const struct session *session)
{
    EACH (live, &session->lives)
        if ((*live)->algorithm->stores_graph && (*live)->summary) return *live;
    return NULL;
}

weir_status live_rename(struct env *env, struct live *live, const char *name)
{
    TRY(check_name(env, name));
    if (!strcmp(name, "pass"))
        return fail(env, "`pass` is what using=pass means; choose another name");

    snprintf(live->name, sizeof live->name, "%s", name);
    return WEIR_OK;
}

weir_status live_create(struct env *env, const char *name, const struct algorithm *algorithm,
                        const struct options *options, struct live **created)
{
    TRY(ALLOC(env, *created, 1));
    struct live *live = *created;

    live->algorithm = algorithm;
    if (options)
        live->options = *options;
    else
        options_init(&live->options, algorithm->options);

    live->checkpoint.spool.env = env;
    live->undo.image.spool.env = env;
    return live_rename(env, live, name);
}

void summary_delete(struct summary *summary)
{
    if (summary) summary_stop(summary);
    mem_free(summary);
}

void live_discard(struct live *live)
{
    summary_delete(live->summary);
    live->summary = NULL;
    live->position = 0;
    live->later = (struct later_passes){ 0 };
}

void live_free(struct live **live)
{
    if (!*live) return;
    live_discard(*live);
    spool_free(&(*live)->checkpoint.spool);
    mem_free(*live);
    *live = NULL;
}

void lives_free(live_list *lives)
{
    EACH (live, lives) live_free(live);
    VEC_FREE(lives);
}

weir_status live_start(struct session *session, struct live *live, struct decoder *in)
{
    live_discard(live);
    TRY(ALLOC(session->env, live->summary, 1));

    *live->summary = (struct summary){ .algorithm = live->algorithm,
                                       .env = session->env,
                                       .names = &session->vertices,
                                       .options = live->options,
                                       .seed = session->settings.seed };

    weir_status status = summary_start(live->summary);
    if (status == WEIR_OK)
        status = in ? summary_load(live->summary, in) : summary_update(live->summary, 0, NULL, 0);
    if (status != WEIR_OK) live_discard(live);
    return status;
}

weir_status live_restore(struct session *session, struct live *live, const struct image *image)
{
    struct decoder in;
    decoder_init(&in, &image->spool, 0, spool_size(&image->spool));
    TRY(live_start(session, live, &in));
    live->position = image->position;
    return WEIR_OK;
}

weir_status live_store(const struct live *live, struct image *image)
{
    struct encoder out = { &image->spool, WEIR_OK };
    spool_free(&image->spool);
    image->position = live->position;

    if (live->summary && !live->algorithm->scripted) summary_save(live->summary, &out);
    if (out.status != WEIR_OK) spool_free(&image->spool);
    return out.status;
}
