#include "command/workbench.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static weir_status add_main(struct workbench *bench)
{
    OWNED(session_free) struct session *session = NULL;

    TRY(session_create(&bench->env, "main",
                       (struct session_settings){ .seed = bench->settings.seed }, &session));
    TRY(seat_add(bench, &session, &bench->current));
    bench->current->implicit = true;
    return WEIR_OK;
}

weir_status workbench_furnish(struct workbench *bench)
{
    TRY(VEC_PUSH(&bench->env, &bench->algorithms, NULL));
    bench->definitions = json_object();
    TRY(allocated(bench->definitions));
    return add_main(bench);
}

void bystander_dismiss(struct workbench *bench, enum bystander_role role)
{
    struct bystander *bystander = bench->bystanders[role];

    bench->bystanders[role] = NULL;
    if (bystander) bystander->release(bystander);
}

static void seat_free(struct seat *seat)
{
    session_free(&seat->session);
    mem_free(seat->layout.at);
    recall_free(&seat->recall);
    mem_free(seat);
}

void workbench_free(struct workbench *bench)
{
    for (enum bystander_role role = 0; role < BYSTANDER_ROLES; role++)
        bystander_dismiss(bench, role);

    EACH (seat, &bench->seats) seat_free(*seat);
    VEC_FREE(&bench->seats);
    bench->current = NULL;

    VEC_FREE(&bench->commands);
    free(bench->query_commands);
    bench->query_commands = NULL;
    VEC_FREE(&bench->algorithms);

    json_decref(bench->definitions);
    json_decref(bench->warnings);
    bench->definitions = NULL;
    bench->warnings = NULL;
}

struct seat *seat_named(const struct workbench *bench, const char *name)
{
    EACH (seat, &bench->seats)
        if (!strcmp((*seat)->session->name, name)) return *seat;
    return NULL;
}

struct seat *seat_with_id(const struct workbench *bench, uint64_t id)
{
    EACH (seat, &bench->seats)
        if ((*seat)->id == id) return *seat;
    return NULL;
}

weir_status seat_require(struct workbench *bench, const char *name, struct seat **seat)
{
    struct guess guess = { .typed = name };

    *seat = seat_named(bench, name);
    if (*seat && (*seat)->busy)
        return fail(&bench->env, "%s is in the middle of a command; use it after that has returned",
                    name);
    if (*seat) return WEIR_OK;

    EACH (other, &bench->seats) guess_offer(&guess, (*other)->session->name);
    return fail(&bench->env, "there is no session `%.80s`%s", name,
                guess.hint[0] ? guess.hint : "; `sessions` lists them, and `new` makes one");
}

static void remove_seat(struct workbench *bench, struct seat *seat)
{
    size_t count = 0;
    EACH (other, &bench->seats)
        if (*other != seat) bench->seats.at[count++] = *other;
    bench->seats.count = count;

    if (bench->current == seat) bench->current = bench->seats.at[count - 1];
    seat_free(seat);
}

weir_status seat_add(struct workbench *bench, struct session **session, struct seat **seat)
{
    struct seat *old = seat_named(bench, (*session)->name);
    struct seat *added;

    TRY(VEC_RESERVE(&bench->env, &bench->seats, bench->seats.count + 1));
    TRY(ALLOC(&bench->env, added, 1));

    added->id = ++bench->last_id;
    SWAP(added->session, *session);
    bench->seats.at[bench->seats.count++] = added;

    if (old) remove_seat(bench, old);
    *seat = added;
    return WEIR_OK;
}

weir_status seat_drop(struct workbench *bench, struct seat *seat)
{
    const uint64_t id = seat->id;
    if (bench->seats.count == 1) TRY(add_main(bench));

    /* If it was called `main`, the new one has removed it. */
    seat = seat_with_id(bench, id);
    if (seat) remove_seat(bench, seat);
    return WEIR_OK;
}

bool find_samples(char folder[PATH_MAX])
{
    static const char *const beside_program[] = { "samples", WEIR_SAMPLES_FROM_BIN };
    char program[PATH_MAX] = "";
    const bool known = readlink("/proc/self/exe", program, sizeof program - 1) > 0;

    for (size_t i = 0; known && i < COUNT_OF(beside_program); i++) {
        snprintf(folder, PATH_MAX, "%.*s%s", (int)(base_name(program) - program), program,
                 beside_program[i]);
        if (!access(folder, X_OK)) return true;
    }

    snprintf(folder, PATH_MAX, "%s", WEIR_SAMPLES_INSTALLED);
    return !access(folder, X_OK);
}

static bool join_path(char buffer[PATH_MAX], const char *start, const char *rest)
{
    return snprintf(buffer, PATH_MAX, "%s%s", start, rest) < PATH_MAX;
}

const char *resolve_path(const struct workbench *bench, const char *path, bool reading,
                         char buffer[PATH_MAX])
{
    char samples[PATH_MAX];
    const char *home = getenv("HOME");

    if (starts_with(path, "~/") && home && join_path(buffer, home, path + 1)) return buffer;
    if (!reading || path[0] == '/' || !strcmp(path, "-") || !access(path, F_OK)) return path;

    if (bench->folder && join_path(buffer, bench->folder, path) && !access(buffer, F_OK))
        return buffer;
    if (starts_with(path, "samples/") && find_samples(samples) &&
        join_path(buffer, samples, strchr(path, '/')) && !access(buffer, F_OK))
        return buffer;
    return path;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

const char *embedded_text(const char *name)
{
    for (const struct embedded *file = embedded_files; file->name; file++)
        if (!strcmp(file->name, name)) return (const char *)file->text;
    return NULL;
}
