/* Any bytes as a graph file. The first picks the format, and the second the other options.
 * If WEIR_FUZZ_FORMAT names a format, inputs for the others are turned away. */
#include "fuzz.h"

/* With `any`, weir recognises the format and weighs the readings. seeds.lua has the same list. */
static const char *const formats[] = { "any",     "metis",   "mtx",   "dimacs",  "binary",
                                       "matrix",  "adjlist", "sif",   "updates", "gml",
                                       "graphml", "gexf",    "pajek", "json",    "jsonl" };

static const char *const options[] = { "",
                                       "header=on",
                                       "sep=semicolon decimal=comma",
                                       "op=3",
                                       "dedupe=all",
                                       "dedupe=mirror",
                                       "weight=w abs=on",
                                       "strict=off",
                                       "part=2/3",
                                       "source=3 target=1",
                                       "encoding=utf-16",
                                       "comments=off weight=off",
                                       "time=3",
                                       "time=1 order=time dates=dmy",
                                       "match=text missing=skip",
                                       "skip=1 quotes=off",
                                       "label=name time=time",
                                       "label=label",
                                       "match=number" };

static void feed(const char *line)
{
    struct workbench bench;
    fuzz_begin(&bench);

    const weir_status status = fuzz_run(&bench, line);
    if (status != WEIR_OK && !session_is_empty(bench.current->session)) abort();

    /* A later pass must get from the stored reading what the first got by guessing. */
    if (status == WEIR_OK && fuzz_run(&bench, "set cache off; components") == WEIR_IO_ERROR)
        abort();
    fuzz_end(&bench);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2) return -1;
    const char *format = formats[data[0] % COUNT_OF(formats)];
    const char *aim = getenv("WEIR_FUZZ_FORMAT");
    if (aim && *aim && strcmp(aim, format) != 0) return -1;

    const int file = memfd_create("graph", 0);
    if (write(file, data + 2, size - 2) < 0) abort();

    char line[200];
    const bool is_any = format == formats[0];
    snprintf(line, sizeof line, "feed /dev/fd/%d %s%s %s", file,
             is_any ? "" : "format=", is_any ? "" : format, options[data[1] % COUNT_OF(options)]);
    feed(line);

    close(file);
    return 0;
}
