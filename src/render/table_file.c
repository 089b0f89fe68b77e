#include "render/table_file.h"

#include <unistd.h>

#include "base/times.h"
#include "stream/write/cells.h"

weir_status table_file_begin_as(struct env *env, struct table_file *file, const char *path,
                                const struct columns *columns, char separator)
{
    file->pending.env = env;
    file->columns = columns;
    file->separator = separator;
    TRY(output_begin(env, &file->output, path));

    file->on_terminal = isatty(file->output.file.spool.fd);
    return WEIR_OK;
}

weir_status table_file_begin(struct env *env, struct table_file *file, const char *path,
                             const struct columns *columns)
{
    struct stat status;
    const bool is_device =
        is_standard_output(path) || (!stat(path, &status) && !S_ISREG(status.st_mode));

    if (path_has_extension(path, "tsv")) return table_file_begin_as(env, file, path, columns, '\t');
    if (path_has_extension(path, "jsonl")) return table_file_begin_as(env, file, path, columns, 0);
    if (path_has_extension(path, "csv") || is_device)
        return table_file_begin_as(env, file, path, columns, ',');

    return fail(env,
                "the extension of %s names no table; use .csv, .tsv or .jsonl, with .gz or .zst "
                "after it if you like",
                path);
}

static void add_string(struct text *text, const char *string)
{
    text_add(text, string, strlen(string));
}

static void add_number(struct text *text, double number)
{
    if (is_whole(number))
        add_string(text, format_integer((int64_t)number, NUMBER_BUFFER));
    else
        add_string(text, EXACT(number));
}

static void add_label(struct table_file *file, const char *label)
{
    OWNED(text_free) struct text printable = { .env = file->pending.env };
    if (file->on_terminal) {
        text_add_printable(&printable, label);
        label = text_string(&printable);
    }

    if (file->separator)
        file->guarded += text_add_cell(&file->pending, label);
    else
        text_add_json_string(&file->pending, label);
}

static void add_cell(struct table_file *file, const struct vertices *names, struct table_cell cell)
{
    const bool as_json = !file->separator;
    const bool is_numeric = cell.kind == VALUE_NUMBER || cell.kind == VALUE_DATE;
    struct text *text = &file->pending;

    if (cell.kind == VALUE_VERTEX)
        add_label(file, LABEL(names, cell.vertex));
    else if (cell.kind == VALUE_TEXT)
        add_label(file, cell.text);
    else if (cell.kind == VALUE_FLAG)
        add_string(text, cell.number != 0 ? "true" : "false");
    else if (cell.kind == VALUE_DATE && !as_json)
        add_string(text, TIME_TEXT(cell.number, TIME_DATE));
    else if (is_numeric && (isfinite(cell.number) || !as_json))
        add_number(text, cell.number);
    else if (as_json)
        add_string(text, "null");
}

static void add_header(struct table_file *file)
{
    file->has_header = true;

    for (size_t i = 0; file->separator && i < file->columns->count; i++) {
        text_add_cell(&file->pending, file->columns->name[i]);
        text_add(&file->pending, i + 1 < file->columns->count ? &file->separator : "\n", 1);
    }
}

static weir_status flush(struct table_file *file)
{
    TRY(file->pending.status);
    TRY(output_write(&file->output, text_string(&file->pending), file->pending.chars.count));
    text_clear(&file->pending);
    return WEIR_OK;
}

weir_status table_file_add(struct table_file *file, const struct vertices *names,
                           const struct table_cell *cells)
{
    enum { WORTH_WRITING = 1 << 14 };
    struct text *text = &file->pending;
    if (!file->has_header) add_header(file);

    for (size_t i = 0; i < file->columns->count; i++) {
        if (file->separator) {
            text_add(text, &file->separator, i > 0);
        } else {
            add_string(text, i ? "," : "{");
            text_add_json_string(text, file->columns->name[i]);
            add_string(text, ":");
        }
        add_cell(file, names, cells[i]);
    }
    add_string(text, file->separator ? "\n" : "}\n");

    return text->chars.count < WORTH_WRITING ? text->status : flush(file);
}

weir_status table_file_commit(struct table_file *file)
{
    if (!file->has_header) add_header(file);
    TRY(flush(file));
    TRY(output_commit(&file->output));

    if (file->guarded)
        warn(file->pending.env,
             "%s label%s a leading ', so that a spreadsheet will not run %s; a .jsonl file has the "
             "labels as they are",
             COUNT(file->guarded), file->guarded == 1 ? " got" : "s got",
             file->guarded == 1 ? "it" : "them");
    return WEIR_OK;
}

void table_file_end(struct table_file *file)
{
    output_end(&file->output);
    text_free(&file->pending);
}
