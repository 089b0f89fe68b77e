#include "command/output.h"

#include <stdlib.h>
#include <unistd.h>

static bool is_terminal(FILE *file)
{
    const char *term = getenv("TERM");
    return isatty(fileno(file)) && !(term && !strcmp(term, "dumb"));
}

bool wants_colour(const struct workbench *bench, FILE *file)
{
    const char *refusal = getenv("NO_COLOR");
    if (bench->settings.colour != WHEN_AUTO) return bench->settings.colour == WHEN_ALWAYS;
    return !(refusal && *refusal) && is_terminal(file);
}

FILE *text_output(const struct workbench *bench)
{
    return bench->settings.json || bench->table_on_stdout ? stderr : bench->out;
}

void claim_standard_output(struct workbench *bench)
{
    output_clear_progress(bench);
    fflush(bench->out);
    bench->table_on_stdout |= !isatty(fileno(bench->out));
}

void sheet_begin(struct sheet *sheet, struct workbench *bench, FILE *file)
{
    output_clear_progress(bench);
    sheet->env = (struct env){ .max_memory = SIZE_MAX };
    sheet->page =
        (struct page){ { .env = &sheet->env }, wants_colour(bench, file), bench->settings.items };
    sheet->file = file;
}

void sheet_print(struct sheet *sheet)
{
    if (sheet->file != stdout) fflush(stdout);
    if (sheet->page.text.chars.count)
        fwrite(sheet->page.text.chars.at, 1, sheet->page.text.chars.count, sheet->file);
    fflush(sheet->file);
    mem_free(sheet->page.text.chars.at);
}

/* Whether a failed result has more than `ok`, `command`, `error` and `warnings`. */
static bool says_more_than_error(const json_t *result)
{
    return json_object_size(result) > (json_object_get(result, "warnings") ? 4U : 3U);
}

void output_text(struct workbench *bench, const struct command *command, const json_t *result)
{
    SHEET(sheet, bench, text_output(bench));
    if (!command || !command->show) return;

    if (flag_at(result, "ok") || says_more_than_error(result)) command->show(&sheet.page, result);
}

void output_error(struct workbench *bench, const char *message)
{
    SHEET(sheet, bench, stderr);
    say_as(&sheet.page, BAD, "error:");
    say(&sheet.page, " %s\n", message);
}

void output_result(struct workbench *bench, const struct command *command, const json_t *result)
{
    if (bench->settings.json) {
        SHEET(sheet, bench, bench->out);
        text_add_json(&sheet.page.text, result, false);
        say_line(&sheet.page);
    } else {
        output_text(bench, command, result);
    }
}

static void output_remark(struct workbench *bench, enum style style, const char *kind,
                          const char *text)
{
    SHEET(sheet, bench, stderr);
    say_as(&sheet.page, style, "%s:", kind);
    say_as(&sheet.page, style == FAINT ? FAINT : PLAIN, " %s\n", text);

    if (!bench->warnings) bench->warnings = json_array();
    json_array_append_new(bench->warnings, text_value(text));
}

void output_warning(void *bench, const char *text)
{
    output_remark(bench, NOTABLE, "warning", text);
}

void output_note(struct workbench *bench, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    output_remark(bench, FAINT, "note", text);
}

void output_clear_progress(struct workbench *bench)
{
    if (bench->bar.visible) fputs("\r\033[K", stderr);
    bench->bar.visible = false;
}

static void print_scaled(double number)
{
    const int steps = (number >= 1e4) + (number >= 1e6) + (number >= 1e9);
    fprintf(stderr, steps ? "%.1f%c" : "%.0f", number / pow(1000, steps), " kMG"[steps]);
}

static void draw_bar(const struct progress *progress, double elapsed)
{
    static const char FULL[] = "####################", EMPTY[] = "....................";
    const double fraction = fmin(progress->fraction, 1);
    const int filled = (int)(fmax(fraction, 0) * (sizeof FULL - 1));

    fprintf(stderr, "\r%s ", progress->task);
    if (fraction >= 0)
        fprintf(stderr, "[%.*s%s] %3.0f%% ", filled, FULL, EMPTY + filled, 100 * fraction);

    print_scaled((double)progress->done);
    fprintf(stderr, " %s, ", progress->unit);
    print_scaled((double)progress->done / elapsed);
    fputs("/s", stderr);

    if (fraction > 0) fprintf(stderr, ", %.0f s left", ceil(elapsed * (1 - fraction) / fraction));
    fputs("\033[K", stderr);
}

void output_progress(void *listener, const struct progress *progress)
{
    const double PATIENCE = 0.5, INTERVAL = 0.1;
    const double now = seconds_now();
    struct progress_bar *bar = &((struct workbench *)listener)->bar;

    /* A command's first task began with it, and a count that falls back is a new task. */
    if (bar->task != progress->task || progress->done < bar->done)
        bar->task_start = bar->task ? now : bar->command_start;
    bar->task = progress->task;
    bar->done = progress->done;

    if (now - bar->command_start < PATIENCE) return;
    if (now - bar->drawn_at < INTERVAL || now - bar->task_start < INTERVAL) return;
    bar->drawn_at = now;
    if (!is_terminal(stderr)) return;

    draw_bar(progress, now - bar->task_start);
    bar->visible = true;
}
