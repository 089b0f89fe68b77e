/* Running a file of commands, or commands that come through a pipe. */
#include "command/lines.h"
#include "command/output.h"
#include "stream/read/input.h"
#include "stream/read/unpack.h"

/* Reads the next line as UTF-8, or clears *more. */
static weir_status read_command_line(struct lines *lines, struct input *in, struct text *line,
                                     bool *more)
{
    static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
    const size_t mark_size = sizeof BYTE_ORDER_MARK - 1;
    struct span span;

    TRY(input_line(in, &span));
    *more = span.at != NULL;
    if (!*more) return WEIR_OK;
    if (span.length > MAX_LINE || memchr(span.at, 0, span.length)) {
        lines->number++;
        return fail(in->env, "this is not a line of commands; to read a graph, use `feed`");
    }

    text_clear(line);
    if (!utf8_valid(span.at, span.length) && decode_windows(span, line) == WEIR_OK) return WEIR_OK;

    const bool marked = span.length >= mark_size && !memcmp(span.at, BYTE_ORDER_MARK, mark_size);
    const size_t skipped = marked ? mark_size : 0;
    text_clear(line);
    text_add(line, span.at + skipped, span.length - skipped);
    return line->status;
}

/* Shows the next line, and at a terminal waits there. Returns whether to go on. */
static bool present(struct lines *lines, const char *line)
{
    struct workbench *bench = lines->bench;
    const char first = line[strspn(line, " \t")];
    const bool is_remark = !first || first == '#';
    char prompt[PROMPT_SIZE];

    lines_prompt(lines, prompt, sizeof prompt);
    if (bench->read_line && !is_remark) return lines->await(lines, prompt, line);

    SHEET(sheet, bench, text_output(bench));
    say_as(&sheet.page, is_remark ? FAINT : TYPED, "%s%s\n", is_remark ? "" : prompt, line);
    return true;
}

/* Points *in at the file's text, which goes through `decoded` if it is UTF-16 or UTF-32. */
static weir_status open_commands(struct env *env, const char *path, struct file_input *file,
                                 struct input *decoded, struct input **in)
{
    *in = &file->input;
    TRY(file_open(env, file, path));

    /* Looking ahead in a pipe would wait for commands that may depend on our answers. */
    if (!S_ISREG(file->status.st_mode)) return WEIR_OK;
    TRY(input_need(*in, HEAD_SIZE));
    const char *wide = (*in)->buffer.count ? wide_encoding_of(input_unread(*in)) : NULL;
    if (!wide) return WEIR_OK;

    *in = decoded;
    return decode_open(decoded, &file->input, wide);
}

weir_status lines_run_stream(struct lines *lines, const char *path)
{
    struct env *env = &lines->bench->env;
    OWNED(file_close) struct file_input file = { 0 };
    OWNED(input_close) struct input decoded = { 0 };
    OWNED(text_free) struct text line = { .env = env };
    struct input *in;
    weir_status first = WEIR_OK;
    ON_RESERVE(env, true);

    weir_status status = open_commands(env, path, &file, &decoded, &in);
    if (status != WEIR_OK) {
        lines->source = NULL;
        return lines_fault(lines, "source", status);
    }

    for (;;) {
        bool more;
        status = read_command_line(lines, in, &line, &more);
        if (status != WEIR_OK) return lines_fault(lines, "source", status);
        if (!more) return lines_finish(lines, first);
        if (lines->await && !present(lines, text_string(&line))) return first;

        status = lines_run(lines, text_string(&line));
        if (first == WEIR_OK) first = status;
        if (!lines_go_on(lines, status)) return first;
    }
}
