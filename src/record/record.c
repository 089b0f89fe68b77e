#include "record/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/replace.h"
#include "command/typed.h"

/* Of a replay, unless it is given another. */
enum { FIRST_SEED = 1 };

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

static struct extent extent_of(const struct session *session)
{
    return (struct extent){ tape_end(&session->tape), vertices_count(&session->vertices) };
}

static bool falls_short(const struct extent *a, const struct extent *b)
{
    return a->end.length < b->end.length || a->vertices < b->vertices;
}

/* NULL if the scenario does not have the session yet. */
static struct told *told_of(const struct recorder *recorder, const struct seat *seat)
{
    EACH (told, &recorder->told)
        if (told->seat == seat->id) return told;
    return NULL;
}

/* Notes that the scenario has the session as it stands. */
static weir_status note_told(struct recorder *recorder, const struct seat *seat)
{
    const struct extent now = extent_of(seat->session);
    const struct told whole = { seat->id, seat->session->settings.seed, now, now };
    struct told *told = told_of(recorder, seat);
    if (!told) return VEC_PUSH(recorder->text.env, &recorder->told, whole);

    *told = whole;
    return WEIR_OK;
}

static weir_status write_seat(struct recorder *recorder, const struct seat *seat)
{
    TRY(write_setup(recorder, seat->session));
    write_watches(recorder, seat);
    return WEIR_OK;
}

static weir_status write_afresh(struct recorder *recorder, const struct seat *seat)
{
    text_printf(&recorder->text, "weir.drop(");
    write_variable(&recorder->text, seat->session->name);
    text_printf(&recorder->text, ")\n");
    return write_seat(recorder, seat);
}

static weir_status write_introduction(struct recorder *recorder, const struct seat *seat)
{
    const bool made_by_lua = seat->id > recorder->last_older_seat && !seat->implicit;
    if (!made_by_lua) return write_seat(recorder, seat);

    write_declaration(recorder, seat->session->name);
    text_printf(&recorder->text, "weir.session(\"%s\")\n", seat->session->name);
    return WEIR_OK;
}

/* Brings the scenario up to the session: all of it at first, and later what came by no command. */
static weir_status bind_seat(struct recorder *recorder, const struct seat *seat)
{
    if (!seat) return WEIR_OK;

    const struct told *told = told_of(recorder, seat);
    const struct extent now = extent_of(seat->session);
    const bool has_its_seed = told && told->seed == seat->session->settings.seed;
    if (has_its_seed && !falls_short(&told->so_far, &now)) return WEIR_OK;

    weir_status status;
    if (!told)
        status = write_introduction(recorder, seat);
    else if (has_its_seed && can_dictate(seat->session, &told->so_far))
        status = write_gain(recorder, seat->session, &told->so_far);
    else
        status = write_afresh(recorder, seat);

    if (status != WEIR_OK) text_clear(&recorder->text);
    TRY(status);
    TRY(flush(recorder));
    return note_told(recorder, seat);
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

static void write_what_is_recalled(struct recorder *recorder, const struct call *call)
{
    const struct seat *seat = call->seat;
    const bool is_marked = seat->recall.mark_position == seat->session->cursor.position;
    if (!is_built_in(call->command, is_marked ? "refine draw" : "refine")) return;

    struct told *told = told_of(recorder, seat);
    if (!told->has_last_query) write_last_query(recorder, seat);
    told->has_last_query = true;
}

/* The replay must fall back as we do now, wherever it is started from. */
static void write_fallback(struct recorder *recorder)
{
    const char *fallback = recorder->bench->settings.exact_fallback ? "exact" : "summary";
    if (recorder->fallback && !strcmp(recorder->fallback, fallback)) return;

    text_printf(&recorder->text, "weir.set(\"fallback\", \"%s\")\n", fallback);
    recorder->fallback = fallback;
}

/* A script may make a session without naming a seed. `set` would also change the seed of an empty
 * current session, or warn in another, so it is given one to spare. */
static void write_seed(struct recorder *recorder)
{
    if (recorder->seed == recorder->bench->settings.seed) return;

    recorder->seed = recorder->bench->settings.seed;
    text_printf(&recorder->text,
                "do\n    local spare = weir.new(\"spare\", { unique = true })\n"
                "    weir.set(\"seed\", %llu)\n    weir.drop(spare)\nend\n",
                (unsigned long long)recorder->seed);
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
    if (!is_recorded(call)) return WEIR_OK;

    recorder->least_depth = MIN(recorder->least_depth, call->bench->depth);
    memcpy(recorder->name_before, call->seat->session->name, NAME_SIZE);

    write_fallback(recorder);
    if (call->command->flags & RUNS_OTHERS) write_seed(recorder);
    weir_status status = flush(recorder);
    if (status == WEIR_OK) status = bind_seats(recorder, call);
    if (status == WEIR_OK) write_what_is_recalled(recorder, call);
    if (status == WEIR_INTERRUPTED) return status;
    if (status != WEIR_OK) give_up(recorder, status);
    return WEIR_OK;
}

/* A pipe cannot be read again, and a pattern may come to match other files. */
static bool feeds_from_tape(const struct call *call)
{
    if (is_built_in(call->command, "follow")) return true;
    if (!is_built_in(call->command, "feed")) return false;

    for (size_t i = 0; i < call->word_count; i++) {
        char buffer[PATH_MAX];
        struct stat file;
        if (call->words[i].key) continue;

        const char *path = resolve_path(call->bench, call->words[i].text, true, buffer);
        if (!strcmp(path, "-") || stat(path, &file) || !S_ISREG(file.st_mode)) return true;
    }
    return false;
}

/* What was written from the tape is not divided into the commands that `undo` takes back. So an
 * `undo` can be repeated only if it took back something, and all of that came later. */
static bool undoes_spelled(const struct recorder *recorder, const struct call *call)
{
    if (!is_built_in(call->command, "undo")) return false;

    const struct extent now = extent_of(call->session);
    const struct told *told = told_of(recorder, call->seat);
    return falls_short(&now, &told->spelled) || !falls_short(&now, &told->so_far);
}

/* The call that was written does in the replay what it did here. Lua may have used any session. */
static weir_status note_effects(struct recorder *recorder, const struct call *call)
{
    const struct command *command = call->command;

    EACH (told, &recorder->told) {
        const struct seat *seat = seat_with_id(call->bench, told->seat);
        if (seat && (seat == call->seat || command->flags & RUNS_OTHERS))
            told->so_far = extent_of(seat->session);
        if (seat == call->seat && command->query) told->has_last_query = true;
    }

    if (!(command->flags & GIVES_SESSION)) return WEIR_OK;
    const struct seat *given = seat_named(call->bench, text_at(call->result, "name"));
    return given ? note_told(recorder, given) : WEIR_OK;
}

static weir_status write_outcome(struct recorder *recorder, const struct call *call)
{
    if (feeds_from_tape(call)) return bind_seat(recorder, call->seat);
    if (undoes_spelled(recorder, call)) {
        TRY(write_afresh(recorder, call->seat));
        return note_told(recorder, call->seat);
    }

    TRY(write_command(recorder, call));
    return note_effects(recorder, call);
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

    weir_status status = write_outcome(recorder, call);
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
    VEC_FREE(&recorder->told);
    mem_free(recorder);
}

/* An origin is Lua code, or else @ and the name of a file. */
static void write_origin(struct recorder *recorder, const char *origin)
{
    if (*origin != '@') {
        text_printf(&recorder->text, "do %s\nend\n", origin);
        return;
    }

    text_printf(&recorder->text, "weir.source(");
    write_path(recorder, origin + 1);
    text_printf(&recorder->text, ")\n");
}

static void write_definitions(struct recorder *recorder)
{
    OWNED(json_release) json_t *written = json_object();
    const char *name;
    json_t *origin;

    json_object_foreach (recorder->bench->definitions, name, origin) {
        if (!json_object_get(written, text_of(origin))) write_origin(recorder, text_of(origin));
        put(written, text_of(origin), json_true());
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
    recorder->seed = FIRST_SEED;
    recorder->last_older_seat = bench->last_id;
    recorder->least_depth = UINT_MAX;
    recorder->text.env = &bench->env;
    bench->bystanders[RECORDER] = &recorder->bystander;

    const weir_status status = open_file(recorder, path);
    if (status != WEIR_OK) bystander_dismiss(bench, RECORDER);
    return status;
}
