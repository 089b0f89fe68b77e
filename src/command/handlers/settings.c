/* The settings, and the `set` command. */
#include "command/command.h"

enum setting {
    SEED,
    THREADS,
    MAX_MEMORY,
    JSON,
    COLOUR,
    KEEP_GOING,
    TIMING,
    ITEMS,
    FALLBACK,
    CACHE
};
enum { FALLBACK_EXACT, FALLBACK_SUMMARY };

#define WHEN "auto always never"

static const struct option settings[] = {
    [SEED] = { "seed", OPTION_WHOLE, NULL, "of new sessions, and of this one if it is empty", NULL,
               0, 0x1p53 },
    [THREADS] = { "threads", OPTION_WHOLE, NULL, "the most to use; answers do not depend on it",
                  NULL, 1, 4096 },
    [MAX_MEMORY] = { "max-memory", OPTION_TEXT, NULL, "the cap, such as 512M or 4G" },
    [JSON] = { "json", OPTION_SWITCH, NULL, "one line of JSON for each command" },
    [COLOUR] = { "color", OPTION_CHOICE, NULL, "`auto` colours a terminal, unless NO_COLOR is set",
                 WHEN },
    [KEEP_GOING] = { "keep-going", OPTION_SWITCH, NULL, "go on after an error in a script" },
    [TIMING] = { "timing", OPTION_CHOICE, NULL,
                 "`auto` shows the time of slow commands at the prompt", WHEN },
    [ITEMS] = { "items", OPTION_WHOLE, NULL, "how much of a list to show in text", NULL, 1, 1e12 },
    [FALLBACK] = { "fallback", OPTION_CHOICE, NULL,
                   "what answers when no live summary can; `exact` at the prompt",
                   "exact summary" },
    [CACHE] = { "cache", OPTION_TEXT, NULL,
                "temporary disk space that saves parsing a file again, such as 2G", "auto off" },
    { 0 }
};

static weir_status set_cap(struct env *env, const char *text)
{
    enum { LEAST_MEMORY = 1 << 20 };
    size_t bytes;

    if (!parse_bytes(text, &bytes) || bytes < LEAST_MEMORY)
        return fail(
            env,
            "`%.60s` will not do for max-memory: give a size of 1M or more, such as 512M or 4G",
            text);

    env->max_memory = MIN(bytes, SIZE_MAX / 2);
    if (!mem_would_fit(env, 0))
        warn(env,
             "%s is in use, which is over this cap; `stop`, `drop`, `save` and `set` still work, "
             "but little else will",
             BYTES(atomic_load(&env->used)));
    return WEIR_OK;
}

/* With `auto` the only limit is the cache's own, of half the free disk. */
static weir_status set_cache(struct workbench *bench, const char *text)
{
    size_t bytes = 0;

    if (!strcmp(text, "auto"))
        bench->env.max_cache = UINT64_MAX;
    else if (!strcmp(text, "off") || parse_bytes(text, &bytes))
        bench->env.max_cache = bytes;
    else
        return fail(&bench->env,
                    "`%.60s` will not do for cache: give auto, off, or a size such as 2G", text);

    EACH (seat, &bench->seats)
        if (!(*seat)->busy) tape_trim_cache(&(*seat)->session->tape);
    return WEIR_OK;
}

static json_t *cache_value(const struct env *env)
{
    if (env->max_cache == UINT64_MAX) return text_value("auto");
    return env->max_cache ? number_value((double)env->max_cache) : text_value("off");
}

static void set_seed(struct workbench *bench, uint64_t seed)
{
    bench->settings.seed = seed;
    if (!bench->current) return;

    struct session *session = bench->current->session;
    if (session_is_empty(session))
        session->settings.seed = seed;
    else
        warn(&bench->env, "%s has begun, and keeps its seed; this one is for new sessions",
             session->name);
}

/* A setting of when to do something also takes the words of a switch. */
static const char *spelled_as_when(const char *text)
{
    if (is_one_of("on yes", text)) return "always";
    return is_one_of("off no", text) ? "never" : text;
}

weir_status apply_setting(struct workbench *bench, const char *key, const char *text)
{
    struct settings *now = &bench->settings;
    const int index = options_find(settings, key);
    struct options options;

    if (index == COLOUR || index == TIMING) text = spelled_as_when(text);
    options_init(&options, settings);
    TRY(options_set(&bench->env, &options, "weir", key, text));

    const struct option_value *value = &options.value[index];
    switch ((enum setting)index) {
    case SEED: set_seed(bench, (uint64_t)value->number); break;
    case THREADS: bench->env.threads = (unsigned)value->number; break;
    case MAX_MEMORY: return set_cap(&bench->env, text);
    case JSON: now->json = value->number != 0; break;
    case COLOUR: now->colour = (enum when)value->choice; break;
    case KEEP_GOING: now->keep_going = value->number != 0; break;
    case TIMING: now->timing = (enum when)value->choice; break;
    case ITEMS: now->items = (size_t)value->number; break;
    case CACHE: return set_cache(bench, text);
    case FALLBACK:
        now->exact_fallback = value->choice == FALLBACK_EXACT;
        now->fallback_chosen = true;
        break;
    }
    return WEIR_OK;
}

static json_t *settings_value(const struct workbench *bench)
{
    static const char *const when[] = { "auto", "always", "never" };
    const struct settings *now = &bench->settings;
    json_t *all = json_object();

    PUT_NUMBER(all, "seed", now->seed);
    PUT_NUMBER(all, "threads", bench->env.threads);
    PUT_NUMBER(all, "max-memory", bench->env.max_memory);
    PUT_FLAG(all, "json", now->json);
    PUT_TEXT(all, "color", when[now->colour]);
    PUT_FLAG(all, "keep-going", now->keep_going);
    PUT_TEXT(all, "timing", when[now->timing]);
    PUT_NUMBER(all, "items", now->items);
    PUT_TEXT(all, "fallback", now->exact_fallback ? "exact" : "summary");
    put(all, "cache", cache_value(&bench->env));
    return all;
}

/* It takes `KEY=VALUE...` and `KEY VALUE`. `KEY` alone shows that one. */
static weir_status run_set(struct call *call)
{
    struct workbench *bench = call->bench;

    for (const struct word *word = call->words; word < call->words + call->word_count; word++)
        if (word->key) TRY(apply_setting(bench, word->key, word->text));
    if (call->count == 2) TRY(apply_setting(bench, call->argument[0], call->argument[1]));

    /* Setting an unknown one gives the error that lists them. */
    if (call->count == 1 && options_find(settings, call->argument[0]) < 0)
        return apply_setting(bench, call->argument[0], "");

    put(call->result, "settings", settings_value(bench));
    if (call->word_count)
        PUT_TEXT(call->result, "key", call->words->key ? call->words->key : call->words->text);
    return WEIR_OK;
}

static const char *setting_text(int setting, const json_t *value, char buffer[NUMBER_SIZE])
{
    const double number = json_number_value(value);

    if (json_is_boolean(value)) return json_is_true(value) ? "on" : "off";
    if (json_is_string(value)) return text_of(value);
    return setting == MAX_MEMORY || setting == CACHE ? format_bytes(number, buffer)
                                                     : format_exact(number, buffer);
}

static void show_set(struct page *page, const json_t *result)
{
    struct grid grid = { { .env = page->text.env }, .alignment = "lll" };
    const json_t *values = json_object_get(result, "settings");
    const char *only = text_at(result, "key");

    for (int i = 0; settings[i].name; i++) {
        const char *name = settings[i].name;
        if (*only && strcmp(only, name) != 0) continue;

        grid_add(&grid, TYPED, "%s", name);
        grid_add(&grid, STRONG, "%s",
                 setting_text(i, json_object_get(values, name), NUMBER_BUFFER));
        grid_add(&grid, FAINT, "%s", settings[i].help);
    }
    say_grid(page, &grid);
}

const struct command settings_commands[] = {
    { .name = "set",
      .usage = "[KEY VALUE]",
      .group = GROUP_SCRIPTING,
      .flags = GLOBAL | UNRECORDED | OWN_OPTIONS,
      .arguments = { ARG_WORD, ARG_OTHER },
      .words = "seed threads max-memory json color keep-going timing items fallback cache",
      .options = settings,
      .help = "Show the settings, or change one.",
      .example = "set max-memory 512M",
      .fields = "| settings key",
      .run = run_set,
      .show = show_set },
    { 0 }
};
