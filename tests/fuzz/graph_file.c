/* Any bytes as a graph file. The first picks the options. */
#include "fuzz.h"

#include "stream/formats/formats.h"

/* igraph's parsers are not ours to fuzz. */
static bool goes_to_igraph(const uint8_t *data, size_t size)
{
    char *copy = calloc(size + INPUT_PADDING, 1);
    struct options options;
    options_init(&options, feed_options);
    const struct reader reader = { .options = &options };
    const struct span head = { memcpy(copy, data, size), size };
    const bool foreign = recognise_gml(&reader, head) || recognise_graphml(&reader, head) ||
                         recognise_pajek(&reader, head);
    free(copy);
    return foreign;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const options[] = { "",
                                           "format=metis",
                                           "format=mtx",
                                           "format=dimacs",
                                           "format=binary",
                                           "header=on",
                                           "sep=semicolon decimal=comma",
                                           "op=3",
                                           "dedupe=all",
                                           "dedupe=mirror",
                                           "weight=w abs=on",
                                           "strict=off",
                                           "part=2/3",
                                           "source=3 target=1",
                                           "encoding=utf-16 format=csv",
                                           "comments=off weight=off" };
    struct workbench bench;
    char line[200];
    if (!size || goes_to_igraph(data + 1, size - 1)) return 0;
    const int file = memfd_create("graph", 0);
    if (write(file, data + 1, size - 1) < 0) abort();
    snprintf(line, sizeof line, "feed /dev/fd/%d %s", file, options[*data % COUNT_OF(options)]);
    fuzz_begin(&bench);
    const weir_status status = fuzz_run(&bench, line);
    if (status != WEIR_OK && !session_is_empty(bench.current->session)) abort();
    (void)fuzz_run(&bench, "components");
    fuzz_end(&bench);
    close(file);
    return 0;
}
