#include "record/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/replace.h"
#include "command/typed.h"

/* Adds the pending text to the file, whole or not at all, so that what is there always replays. */
static weir_status flush(struct recorder *recorder)
{
    const char *bytes = text_string(&recorder->text);
    const size_t size = recorder->text.chars.count;
    TRY(recorder->text.status);

    for (size_t done = 0; done < size;) {
        const ssize_t more =
            pwrite(recorder->fd, bytes + done, size - done, recorder->size + (off_t)done);
        if (more < 0 && errno == EINTR) continue;
        if (more < 0) {
            const weir_status status = fail_errno(&recorder->bench->env, "write", recorder->path);
            if (ftruncate(recorder->fd, recorder->size))
                warn(&recorder->bench->env, "%s ends in half a command; delete that to replay it",
                     recorder->path);
            return status;
        }
        done += (size_t)more;
    }

    recorder->size += (off_t)size;
    text_clear(&recorder->text);
    return WEIR_OK;
}

static weir_status bind_seat(struct recorder *recorder, struct seat *seat)
{
    if (!seat || seat->recorded == IN_RECORD) return WEIR_OK;
    const bool made_by_lua = seat->recorded == UNKNOWN_TO_RECORD && !seat->implicit;
    if (made_by_lua) write_declaration(recorder, seat->session->name);
    if (made_by_lua) text_printf(&recorder->text, "weir.session(\"%s\")\n", seat->session->name);
    const weir_status status = made_by_lua ? WEIR_OK : write_setup(recorder, seat->session);
    if (status != WEIR_OK) text_clear(&recorder->text);
    TRY(status);
    seat->recorded = IN_RECORD;
    return flush(recorder);
}

/* Writes the set-up of the sessions that the call is about to depend on. */
static weir_status bind_seats(struct recorder *recorder, const struct call *call)
{
    const struct command *command = call->command;

    if (command->flags & RUNS_OTHERS)
        EACH (seat, &call->bench->seats) TRY(bind_seat(recorder, *seat));
    if (!(command->flags & GLOBAL)) TRY(bind_seat(recorder, call->seat));
    if (command->arguments[0] == ARG_SESSION && call->word_count)
        TRY(bind_seat(recorder, seat_named(call->bench, call->words->text)));
    return WEIR_OK;
}

/* The replay must fall back as we do now, wherever it is started from. */
static void write_fallback(struct recorder *recorder)
{
    const char *fallback = recorder->bench->settings.exact_fallback ? "exact" : "summary";
    if (recorder->fallback && !strcmp(recorder->fallback, fallback)) return;

    text_printf(&recorder->text, "weir.set(\"fallback\", \"%s\")\n", fallback);
    recorder->fallback = fallback;
}

/* A recording that cannot go on ends. It must not stand in the way of commands such as `save`. */
static void give_up(struct recorder *recorder, weir_status status)
{
    struct workbench *bench = recorder->bench;

    warn(&bench->env, "the recording has ended before this command, and replays up to there: %s",
         env_error(&bench->env, status));
    bystander_dismiss(bench, RECORDER);
}

/* What Lua does is not recorded: the line that ran the Lua is. */
static bool is_recorded(const struct call *call)
{
    return !call->bench->lua_depth && !(call->command->flags & UNRECORDED);
}

static weir_status before_command(struct bystander *self, const struct call *call)
{
    struct recorder *recorder = (struct recorder *)self;
    const struct session *session = call->seat->session;
    if (!is_recorded(call)) return WEIR_OK;

    recorder->least_depth = MIN(recorder->least_depth, call->bench->depth);
    memcpy(recorder->name_before, session->name, NAME_SIZE);
    recorder->end_before = tape_end(&session->tape);
    recorder->vertices_before = vertices_count(&session->vertices);

    write_fallback(recorder);
    weir_status status = flush(recorder);
    if (status == WEIR_OK) status = bind_seats(recorder, call);
    if (status == WEIR_INTERRUPTED) return status;
    if (status != WEIR_OK) give_up(recorder, status);
    return WEIR_OK;
}

static void write_arguments(struct recorder *recorder, const struct call *call)
{
    struct text *text = &recorder->text;
    const bool is_new = !strcmp(call->command->name, "new");
    const bool names_session =
        call->command->flags & GIVES_SESSION && call->command->arguments[0] != ARG_SESSION;
    bool in_table = false;
    size_t index = 0;
    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        const enum argument kind = word->key ? option_kind(call->command, word->key)
                                             : argument_kind(call->command, index++);
        text_printf(text, "%s%s%s", in_table && !word->key ? " }" : "",
                    word > call->words ? ", " : "", word->key && !in_table ? "{ " : "");
        in_table = word->key;
        if (word->key)
            text_printf(text, is_identifier(word->key) ? "%s = " : "[\"%s\"] = ", word->key);
        if ((kind == ARG_INPUT || kind == ARG_OUTPUT) && strcmp(word->text, "-") != 0)
            write_path(recorder, resolve_path(call->bench, word->text, kind == ARG_INPUT,
                                              (char[PATH_MAX]){ 0 }));
        else if (kind == ARG_SESSION)
            write_variable(text, word->text);
        else
            write_word(text, word->text);
    }
    if (names_session) text_printf(text, ", %s", in_table ? "" : "{ ");
    if (is_new && !call->options.value[options_find(call->options.known, "seed")].given)
        text_printf(text, "seed = %s, ", EXACT(number_at(call->result, "seed")));
    text_printf(text, "%s%s)\n", names_session ? "unique = true" : "",
                in_table || names_session ? " }" : "");
}

static void write_expectation(struct text *text, const char *place, const char *field,
                              const json_t *value)
{
    text_printf(text, "weir.expect(answer%s%s%s, ", place, field ? "." : "", field ? field : "");
    write_value(text, value);
    text_printf(text, field ? ", \"%s\")\n" : ")\n", field);
}

static bool is_scalar(const json_t *value)
{
    return json_is_number(value) || json_is_boolean(value) || json_is_string(value);
}

static bool is_checked(const struct command *command, const char *key, const json_t *value)
{
    const int place = word_index(command->fields, key, strlen(key));
    if (command->group != GROUP_ADDED)
        return place >= 0 && place < word_index(command->fields, "|", 1);
    return is_scalar(value) && is_identifier(key) &&
           word_index("ok command text", key, strlen(key)) < 0;
}

static void write_expectations(struct text *text, const struct workbench *bench,
                               const json_t *result)
{
    enum { LONGEST = 20 };
    const struct command *command = command_named(bench, text_at(result, "command"));
    const char *key;
    json_t *value;
    size_t i;
    if (!command) return;
    json_object_foreach ((json_t *)result, key, value)
        if (is_checked(command, key, value) &&
            json_array_size(value) <= MIN(LONGEST, bench->settings.items))
            write_expectation(text, "", key, value);
    for (const char *const *list = (const char *const[]){ "events", "rows", "summaries", NULL };
         *list && command->group != GROUP_ADDED; list++) {
        const char *field = !strcmp(*list, "events") ? "action" : "edges";
        json_array_foreach (json_object_get(result, *list), i, value) {
            char place[48];
            snprintf(place, sizeof place, ".%s[%zu]", *list, i + 1);
            if (i < LONGEST && number_at(result, "vertices") > 0)
                write_expectation(text, place, field, json_object_get(value, field));
        }
    }
}

/* A value is expected again only if a session gave it; any other might be the time of day. */
static void write_code(struct text *text, const struct call *call)
{
    const char *code = text_at(call->result, "code"), *end = strstr(code, "--") ? "\n" : "";
    const json_t *value = json_object_get(call->result, "value");
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(code, ":"), code);
    const bool checked =
        is_scalar(value) && seat_named(call->bench, name) && !strstr(code, "seconds");
    if (!flag_at(call->result, "expression")) {
        text_printf(text, "do %s%s end\n", code, end);
        return;
    }
    if (checked || json_is_object(value) || json_is_array(value))
        text_printf(text, "answer = %s\nprint(weir.format(answer))\n", code);
    else
        text_printf(text, "print(%s%s)\n", code, end);
    if (checked) write_expectation(text, "", NULL, value);
    write_expectations(text, call->bench, value);
}

static weir_status write_call(struct recorder *recorder, const struct call *call)
{
    const struct command *command = call->command;
    struct text *text = &recorder->text;
    OWNED(text_free) struct text expectations = { .env = call->env };
    write_expectations(&expectations, call->bench, call->result);
    if (command->flags & GIVES_SESSION && command->arguments[0] != ARG_SESSION) {
        write_declaration(recorder, text_at(call->result, "name"));
        seat_named(call->bench, text_at(call->result, "name"))->recorded = IN_RECORD;
    }
    text_printf(text, "%s", expectations.chars.count ? "answer = " : "");
    if (!(command->flags & GLOBAL)) write_variable(text, recorder->name_before);
    text_printf(text, command->flags & GLOBAL ? "weir.%s(" : ":%s(", command->name);
    write_arguments(recorder, call);
    text_printf(text, "%s", text_string(&expectations));
    return expectations.status;
}

/* What came through a pipe cannot be read again, so the scenario spells it out. */
static bool fed_from_pipe(const struct call *call)
{
    for (size_t i = 0; i < call->word_count; i++) {
        struct stat status;
        const char *path =
            resolve_path(call->bench, call->words[i].text, true, (char[PATH_MAX]){ 0 });
        if (!call->words[i].key &&
            (!strcmp(path, "-") || stat(path, &status) || !S_ISREG(status.st_mode)))
            return true;
    }
    return false;
}

static weir_status write_command(struct recorder *recorder, const struct call *call)
{
    struct text *text = &recorder->text;
    const char *name = call->command->name;
    if (!strcmp(name, "feed") && fed_from_pipe(call)) {
        TRY(write_stream(recorder, call->session, recorder->end_before, recorder->vertices_before));
        write_variable(text, recorder->name_before);
        text_printf(text, ":seek(%s)\n", EXACT(number_at(call->result, "position")));
        return WEIR_OK;
    }
    /* The commands of a .weir file have been written one by one. */
    if (!strcmp(name, "source") && !flag_at(call->result, "lua")) return WEIR_OK;
    if (call->command->flags & GLOBAL && call->command->flags & RUNS_OTHERS) {
        text_printf(text, "weir.use(");
        write_variable(text, recorder->name_before);
        text_printf(text, ")\n");
    }
    if (!(call->command->flags & RAW)) return write_call(recorder, call);
    write_code(text, call);
    return WEIR_OK;
}

static void after_command(struct bystander *self, const struct call *call, weir_status outcome)
{
    struct recorder *recorder = (struct recorder *)self;
    const bool ran_others = call->command->flags & RUNS_OTHERS;
    if (!is_recorded(call) || call->bench->depth < recorder->least_depth) return;

    if (outcome != WEIR_OK) {
        if (ran_others)
            warn(call->env, "this is left out of the recording; if it changed a session before it "
                            "failed, the replay will differ");
        return;
    }

    weir_status status = write_command(recorder, call);
    if (status == WEIR_OK) status = flush(recorder);
    recorder->commands++;

    /* A script may have set the fallback, and the prompt put it back, which the replay will not. */
    if (ran_others && !(call->command->flags & RAW)) recorder->fallback = NULL;
    if (status != WEIR_OK) give_up(recorder, status);
}

static void release(struct bystander *self)
{
    struct recorder *recorder = (struct recorder *)self;

    if (recorder->fd >= 0) close(recorder->fd);
    text_free(&recorder->text);
    mem_free(recorder);
}

static void write_definitions(struct recorder *recorder)
{
    OWNED(json_release) json_t *written = json_object();
    const char *name;
    json_t *origin;
    json_object_foreach (recorder->bench->definitions, name, origin) {
        const char *source = text_of(origin);
        if (json_object_get(written, source)) continue;
        put(written, source, json_true());
        text_printf(&recorder->text, *source == '@' ? "weir.source(" : "do %s\nend\n", source);
        if (*source != '@') continue;
        write_path(recorder, source + 1);
        text_printf(&recorder->text, ")\n");
    }
}

static weir_status open_file(struct recorder *recorder, const char *path)
{
    struct env *env = &recorder->bench->env;
    OWNED(replacement_end) struct replacement empty = { 0 };

    TRY(replacement_begin_as(env, &empty, path, FILE_RECORDING));
    TRY(replacement_commit(&empty));
    if (realpath(path, recorder->path)) recorder->fd = open(path, O_WRONLY | O_CLOEXEC);
    if (recorder->fd < 0) return fail_errno(env, "write", path);

    text_printf(&recorder->text, RECORDING_MARK WEIR_VERSION
                ". Replay it with `weir FILE`, or a command at a time with `weir --step FILE`.\n"
                "local weir = require \"weir\"\nlocal answer\n");
    write_definitions(recorder);
    return flush(recorder);
}

weir_status recorder_start(struct workbench *bench, const char *path)
{
    struct recorder *recorder;
    assert(!recorder_of(bench));

    TRY(ALLOC(&bench->env, recorder, 1));
    recorder->bystander = (struct bystander){ before_command, after_command, release };
    recorder->bench = bench;
    recorder->fd = -1;
    recorder->least_depth = UINT_MAX;
    recorder->text.env = &bench->env;
    bench->bystanders[RECORDER] = &recorder->bystander;
    EACH (seat, &bench->seats) (*seat)->recorded = OLDER_THAN_RECORD;

    const weir_status status = open_file(recorder, path);
    if (status != WEIR_OK) bystander_dismiss(bench, RECORDER);
    return status;
}
