/* Any bytes as a graph file. The first picks the options. */
#include "fuzz.h"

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
                                           "comments=off weight=off",
                                           "time=3",
                                           "time=1 order=time dates=dmy",
                                           "match=text missing=skip",
                                           "format=matrix",
                                           "format=adjlist",
                                           "format=sif",
                                           "format=updates",
                                           "format=gml",
                                           "format=graphml label=label",
                                           "format=gexf",
                                           "format=pajek",
                                           "format=json",
                                           "format=jsonl",
                                           "skip=1 quotes=off",
                                           "label=name time=time",
                                           "match=number" };
    struct workbench bench;
    char line[200];
    if (!size) return 0;
    const int file = memfd_create("graph", 0);
    if (write(file, data + 1, size - 1) < 0) abort();
    snprintf(line, sizeof line, "feed /dev/fd/%d %s", file, options[*data % COUNT_OF(options)]);
    fuzz_begin(&bench);
    const weir_status status = fuzz_run(&bench, line);
    if (status != WEIR_OK && !session_is_empty(bench.current->session)) abort();

    /* A later pass must get from the stored reading what the first got by guessing. */
    if (status == WEIR_OK && fuzz_run(&bench, "set cache off; components") == WEIR_IO_ERROR)
        abort();
    fuzz_end(&bench);
    close(file);
    return 0;
}
