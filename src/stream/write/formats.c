/* The formats that `export` writes. */
#include "stream/write/export.h"

static const struct export_format *const formats[] = {
    &EXPORT_EDGELIST, &EXPORT_CSV,  &EXPORT_TSV, &EXPORT_MTX,    &EXPORT_METIS,  &EXPORT_GRAPHML,
    &EXPORT_GEXF,     &EXPORT_JSON, &EXPORT_DOT, &EXPORT_STREAM, &EXPORT_BINARY,
};

weir_status export_format_of(struct env *env, const char *name, const char *path,
                             const struct export_format **format)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        *format = formats[i];
        if (name ? !strcmp(name, formats[i]->name)
                 : path_has_extension(path, formats[i]->extensions))
            return WEIR_OK;
    }

    *format = &EXPORT_EDGELIST;
    if (is_standard_output(path)) return WEIR_OK;
    return fail(env,
                "the extension of %s names no format that weir writes; use .txt, .csv, .tsv, .mtx, "
                ".graph, .graphml, .gexf, .json, .dot, .stream or .bin, or give format=",
                path);
}
