#include "stream/formats/formats.h"

#include <strings.h>

#define OF_TABLES "sep header source target op decimal comments"

/* In order of recognition. A table is whatever is nothing else. */
static const struct format formats[] = {
    { "mtx", recognise_matrix_market, read_matrix_market, OF_TABLES " weight label" },
    { "graphml", recognise_graphml, read_graphml, OF_TABLES },
    { "pajek", recognise_pajek, read_pajek, OF_TABLES },
    { "gml", recognise_gml, read_gml, OF_TABLES },
    { "dimacs", recognise_dimacs, read_dimacs, OF_TABLES " weight label" },
    { "metis", recognise_metis, read_metis, OF_TABLES " weight label" },
    { "edgelist", recognise_table, read_table, "label" },
};

void warn_of_idle_options(const struct reader *reader, const struct format *format)
{
    for (int i = 0; feed_options[i].name; i++)
        if (reader->options->value[i].given &&
            word_index(format->ignores, feed_options[i].name, strlen(feed_options[i].name)) >= 0 &&
            (i != FEED_WEIGHT || reader_wants_weights(reader)))
            reader_warn(reader, "%s= means nothing to the format %s, and was ignored",
                        feed_options[i].name, format->name);
}

/* METIS has no banner, so these options are a stronger sign than its shape is. */
static bool has_table_options(const struct reader *reader)
{
    static const int options[] = { FEED_SEP, FEED_HEADER, FEED_SOURCE, FEED_TARGET, FEED_OP };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (*reader_option(reader, options[i])) return true;
    return false;
}

const struct format *choose_format(const struct reader *reader, struct span head)
{
    const char *wanted = reader_option(reader, FEED_FORMAT);
    const struct format *format = formats;
    for (; format < formats + COUNT_OF(formats) - 1; format++)
        if (*wanted ? !strcmp(wanted, format->name)
                    : (format->read != read_metis || !has_table_options(reader)) &&
                          format->recognise(reader, head))
            break;
    return format;
}

bool may_be_graph(const struct reader *reader, struct span head)
{
    if (recognise_binary(reader, head)) return true;
    return !memchr(head.at, 0, head.length) && choose_format(reader, head)->recognise(reader, head);
}

#define AS_CSV "save its edges as CSV, and feed that"
#define FOREIGN(magic, kind, remedy)           \
    {                                          \
        magic, sizeof(magic) - 1, kind, remedy \
    }

static const struct foreign {
    const char *magic;
    size_t size;
    const char *kind, *remedy;
} foreigners[] = {
    FOREIGN("\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", AS_CSV),
    FOREIGN("%PDF-", "a PDF document", AS_CSV),
    FOREIGN("PAR1\x15", "a Parquet table", AS_CSV),
    FOREIGN("ARROW1\0", "an Arrow table", AS_CSV),
    FOREIGN("SQLite format 3", "an SQLite database", AS_CSV),
    FOREIGN("\x89HDF", "an HDF5 file", AS_CSV),
    FOREIGN("\x93NUMPY", "a NumPy array", AS_CSV),
    FOREIGN("MATLAB 5.0 MAT", "a MATLAB file", "get the Matrix Market form of it"),
    FOREIGN("\x80\x04\x95", "a Python pickle", AS_CSV),
    FOREIGN("\x89PNG", "a PNG picture", "feed the data that it was drawn from"),
    FOREIGN("\xff\xd8\xff", "a JPEG picture", "feed the data that it was drawn from"),
    FOREIGN("7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
    FOREIGN("Rar!\x1a", "a RAR archive", "unpack it first"),
    FOREIGN("\177ELF", "a program", "feed what it writes instead"),
    FOREIGN("\x89WEIR", "a weir snapshot", "use `open`"),
    FOREIGN("version https://git-lfs", "a Git LFS pointer",
            "get the file itself with `git lfs pull`"),
};

static const char *markup_kind(struct span head)
{
    struct span words[3];
    const struct span line = first_line(&head, "");
    split_words(line, words, 3);
    if (!line.length) return NULL;
    if (!strncasecmp(line.at, "<!doctype html", 14) || !strncasecmp(line.at, "<html", 5))
        return "a web page";
    if (starts_with(line.at, "<?xml") || starts_with(line.at, "<gexf"))
        return "XML other than GraphML";
    if (strchr("{[", line.at[0]) && (line.length == 1 || strchr("\"{[", line.at[1]))) return "JSON";
    if (span_is(words[0], "graph digraph strict digraph{ graph{") &&
        (memchr(line.at, '{', line.length) || starts_with(first_line(&head, "").at, "{")))
        return "a Graphviz drawing";
    return NULL;
}

weir_status refuse_foreign(const struct reader *reader, struct span head)
{
    if (*reader_option(reader, FEED_FORMAT)) return WEIR_OK;
    for (const struct foreign *it = foreigners; it < foreigners + COUNT_OF(foreigners); it++)
        if (head.length >= it->size && !memcmp(head.at, it->magic, it->size))
            return fail(reader->env, "%s is %s; %s", reader->name, it->kind, it->remedy);
    if (memchr(head.at, 0, MIN(head.length, 1024)))
        return fail(reader->env,
                    "%s is a binary file of a kind that weir does not read; " AS_CSV
                    " (or give format=binary for an update stream, or encoding= for text)",
                    reader->name);
    const char *kind = recognise_graphml(reader, head) ? NULL : markup_kind(head);
    if (!kind) return WEIR_OK;
    return fail(reader->env,
                "%s is %s, which weir does not read; " AS_CSV
                " (or give format=edgelist if it is an edge list after all)",
                reader->name, kind);
}

weir_status reader_side_vertex(struct reader *reader, char side, struct span number, uint32_t *id)
{
    char label[MAX_LABEL + 1];
    label[0] = side;
    const size_t length = MIN(number.length, MAX_LABEL);
    memcpy(label + 1, number.at, length);
    return reader_vertex(reader, (struct span){ label, length + 1 }, id);
}
