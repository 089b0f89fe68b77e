/* The `mark` command. Each file goes through three layers:
 *
 *     apart.c     a process, which a timer ends
 *     examine.c   the streams, the judge and the shrinking, all out of the student's reach
 *     cell.c      an interpreter with nothing in it but the student's code
 */
#include "command/handlers/wildcards.h"
#include "command/table.h"
#include "render/table_text.h"
#include "script/classroom/apart.h"
#include "script/classroom/classroom.h"
#include "script/classroom/examine.h"

enum { SECONDS, MEMORY, WEIGHTS, SEED };

const struct option mark_options[] = {
    [SECONDS] = { "seconds", OPTION_NUMBER, "10", "the processor time that each file may take",
                  NULL, 0.01, 1e6 },
    [MEMORY] = { "memory", OPTION_TEXT, "128M", "the memory that each file's Lua may take" },
    [WEIGHTS] = { "weights", OPTION_SWITCH, NULL,
                  "give the edges weights; it is on for a task about spanning trees" },
    [SEED] = { "seed", OPTION_WHOLE, NULL, "which streams to try, instead of the session's seed",
               NULL, 0, 1e15 },
    { "rows", OPTION_WHOLE, NULL, "how many rows of the table the result holds", "all", 0, 1e15 },
    { "to", OPTION_TEXT, NULL, "a file for all the rows: .csv, .tsv or .jsonl", .is_output = true },
    { 0 }
};

/* As any scenario, it finds its modules beside it, and not among the students' files. */
static int run_task_file(lua_State *lua)
{
    push_from_module(lua, "weir", "source");
    lua_pushstring(lua, lua_touserdata(lua, 1));
    lua_call(lua, 1, 0);
    return 0;
}

/* A teacher's task is an algorithm too. Defining one always makes a new descriptor. */
static weir_status load_task(const struct call *call, const struct algorithm **algorithm)
{
    struct workbench *bench = call->bench;
    const char *path = resolve_path(bench, call->argument[0], true, (char[PATH_MAX]){ 0 });
    SCOPED_VEC(VEC(const struct algorithm *), before);
    size_t defined = 0;

    TRY(VEC_APPEND(call->env, &before, bench->algorithms.at, bench->algorithms.count));
    TRY(script_call_user(bench->script, run_task_file, (void *)path));

    for (size_t i = 0; bench->algorithms.at[i]; i++) {
        if (i < before.count && before.at[i] == bench->algorithms.at[i]) continue;
        *algorithm = bench->algorithms.at[i];
        defined++;
    }

    if (defined == 1) return WEIR_OK;
    return fail(call->env,
                "%s defines %zu algorithms; a task calls weir.algorithm once, with the promises "
                "that students must keep",
                path, defined);
}

/* An option that the task and `mark` both have is the task's. */
static weir_status read_task(struct call *call, struct task *task)
{
    if (ends_with_any_case(call->argument[0], ".lua"))
        TRY(load_task(call, &task->algorithm));
    else
        TRY(find_algorithm(call->env, call->bench->algorithms.at, call->argument[0],
                           &task->algorithm));
    options_init(&task->options, task->algorithm->options);

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        if (!word->key) continue;

        if (options_find(task->algorithm->options, word->key) < 0 &&
            options_find(mark_options, word->key) >= 0)
            TRY(options_set(call->env, &call->options, "mark", word->key, word->text));
        else
            TRY(options_set(call->env, &task->options, task->algorithm->name, word->key,
                            word->text));
    }
    return task_prepare(call->env, task);
}

static weir_status read_exam(struct call *call, struct exam *exam)
{
    enum { LEAST_BYTES = 1 << 20 };
    const struct option_value *chosen = call->options.value;
    const uint64_t usual_seed = call->session->settings.seed; /* a task may drop that session */

    for (size_t i = 1; i < call->count; i++)
        TRY(add_matching_files(call->bench, call->argument[i], &exam->paths));
    TRY(read_task(call, &exam->task));

    if (!parse_bytes(chosen[MEMORY].text, &exam->most_bytes) || exam->most_bytes < LEAST_BYTES)
        return fail(call->env, "memory=%s will not do; give a size of 1M or more",
                    chosen[MEMORY].text);

    exam->seed = chosen[SEED].given ? (uint64_t)chosen[SEED].number : usual_seed;
    exam->weighted = chosen[WEIGHTS].given ? option_on(&call->options, WEIGHTS)
                                           : exam->task.promise.tree_factor > 0;
    return WEIR_OK;
}

static void exam_free(struct exam *exam)
{
    words_free(&exam->paths);
}

/* A job that was stopped has said only what it was about to try. */
static void spell_reason(const struct jobs *jobs, const struct job *job, struct text *reason)
{
    const json_t *report = job->report;

    if (flag_at(report, "passed") || *text_at(report, "reason"))
        text_printf(reason, "%s", text_at(report, "reason"));
    else if (*text_at(report, "trouble"))
        text_printf(reason, "it could not be marked: %s", text_at(report, "trouble"));
    else if (job->timed_out)
        text_printf(reason, "it is still running after %s s", ROUGH(jobs->most_seconds));
    else
        text_printf(reason, "its process ended without a verdict");

    if (*text_at(report, "trying")) text_printf(reason, ", on %s", text_at(report, "trying"));
}

/* The commands that bring the student to the start of the failing stream. */
static void spell_replay(const char *path, const json_t *report, struct text *replay)
{
    if (!*text_at(report, "replay")) return;

    text_printf(replay, "source ");
    text_add_word(replay, path);
    text_printf(replay, "; %s", text_at(report, "replay"));
}

static struct table_cell measured(const json_t *report, const char *key)
{
    return json_object_get(report, key) ? NUMBER_CELL(number_at(report, key)) : EMPTY_CELL;
}

static weir_status send_row(const struct jobs *jobs, const struct job *job, const char *path,
                            struct row_sink *sink)
{
    OWNED(text_free) struct text reason = { .env = jobs->env };
    OWNED(text_free) struct text replay = { .env = jobs->env };

    spell_reason(jobs, job, &reason);
    spell_replay(path, job->report, &replay);
    TRY(reason.status);
    TRY(replay.status);

    const struct table_cell cells[] = {
        TEXT_CELL(path),
        FLAG_CELL(flag_at(job->report, "passed")),
        TEXT_CELL(text_string(&reason)),
        measured(job->report, "edges"),
        measured(job->report, "bytes"),
        NUMBER_CELL(round(job->seconds * 1000) / 1000),
        replay.chars.count ? TEXT_CELL(text_string(&replay)) : EMPTY_CELL,
    };
    return sink->take(sink, NULL, cells, COUNT_OF(cells));
}

weir_status run_mark(struct call *call)
{
    static const struct table_plan PLAN = { "file passed reason edges bytes seconds replay", true };
    OWNED(exam_free) struct exam exam = { call->bench };
    OWNED(jobs_free) struct jobs jobs = { call->env, .work = examine, .context = &exam };
    OWNED(table_free) struct table table = { 0 };
    size_t passed = 0;

    TRY(read_exam(call, &exam));
    call->whole_lists = true; /* a class list is no use cut short */
    TRY(table_begin(&table, call, PLAN));

    jobs.most_seconds = call->options.value[SECONDS].number;
    TRY(VEC_EXTEND(call->env, &jobs.all, exam.paths.count));
    TRY(jobs_run(&jobs));

    for (size_t i = 0; i < jobs.all.count; i++) {
        passed += flag_at(jobs.all.at[i].report, "passed");
        TRY(send_row(&jobs, &jobs.all.at[i], exam.paths.at[i].text, &table.sink));
    }
    TRY(table_finish(&table));

    json_object_del(call->result, "rows_shown");
    PUT_TEXT(call->result, "task", exam.task.algorithm->name);
    PUT_NUMBER(call->result, "count", jobs.all.count);
    PUT_NUMBER(call->result, "passed", passed);
    return WEIR_OK;
}

static void add_row(struct grid *grid, const json_t *row)
{
    const bool passed = flag_at(row, "passed");
    const bool is_measured = json_is_number(json_object_get(row, "bytes"));

    grid_add(grid, PLAIN, "%s", text_at(row, "file"));
    grid_add(grid, passed ? GOOD : BAD, passed ? "passed" : "FAILED");
    grid_add(grid, PLAIN, "%s", is_measured ? COUNT(number_at(row, "edges")) : "-");
    grid_add(grid, PLAIN, "%s", is_measured ? BYTES(number_at(row, "bytes")) : "-");
    grid_add(grid, PLAIN, "%.2f s", number_at(row, "seconds"));
}

/* The replay stays on one line, to be pasted. */
static void say_reason(struct page *page, const json_t *row)
{
    enum { LONGEST_SHOWN = 1500 };
    const char *replay = text_at(row, "replay");

    say_line(page);
    say_as(page, STRONG, "%s\n", text_at(row, "file"));
    say(page, "  ");
    say_wrapped(page, 2, text_at(row, "reason"));

    if (strlen(replay) > LONGEST_SHOWN)
        say_as(page, FAINT, "  Its replay is long; to=marks.csv writes it.\n");
    else if (*replay)
        say_as(page, TYPED, "  %s\n", replay);
}

void show_mark(struct page *page, const json_t *result)
{
    const json_t *rows = json_object_get(result, "rows"), *row;
    const double count = number_at(result, "count");
    struct grid grid = { { .env = page->text.env }, .alignment = "llrrr" };
    bool has_replay = false;
    size_t i;

    say_as(page, STRONG, "%s of %s file%s passed", COUNT(number_at(result, "passed")), COUNT(count),
           PLURAL(count));
    say(page, " the task %s\n", text_at(result, "task"));

    if (json_array_size(rows)) grid_titles(&grid, "file||edges|memory|time");
    json_array_foreach (rows, i, row) add_row(&grid, row);
    say_grid(page, &grid);

    json_array_foreach (rows, i, row) {
        /* A pass has a second clause only if there is something to mend all the same. */
        if (!flag_at(row, "passed") || strchr(text_at(row, "reason"), ';')) say_reason(page, row);
        has_replay |= *text_at(row, "replay") != '\0';
    }

    if (has_replay)
        say_as(page, FAINT, "The student can paste such a line, and `step` through the stream.\n");
    say_table_outcome(page, result);
}
