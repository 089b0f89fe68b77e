/* Files that weir does not read, told by name so that they are not misread. */
#include <strings.h>

#include "stream/formats/formats.h"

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
    FOREIGN("PAR1\x15", "a Parquet table", AS_CSV ": duckdb -csv -c \"from 'FILE'\" writes it"),
    FOREIGN("ARROW1\0", "an Arrow table", AS_CSV ": in pandas, read_feather and to_csv"),
    FOREIGN("Obj\1", "an Avro table", AS_CSV),
    FOREIGN("SQLite format 3", "an SQLite database", AS_CSV ": sqlite3 -csv -header writes it"),
    FOREIGN("RDX3\n", "R data", AS_CSV ": in R, write.csv"),
    FOREIGN("X\n\0\0\0", "R data", AS_CSV ": in R, readRDS and write.csv"),
    FOREIGN("\xe2\x9b\xbe gt", "a graph-tool file", "save it as GraphML there"),
    FOREIGN("\x04\x22\x4d\x18", "packed with LZ4", "unpack it first"),
    FOREIGN("\x80\x05\x95", "a Python pickle", AS_CSV),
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

weir_status refuse_binary(const struct reader *reader, struct span head)
{
    if (reader_has(reader, FEED_FORMAT) || reader_remembers(reader)) return WEIR_OK;

    for (const struct foreign *it = foreigners; it < foreigners + COUNT_OF(foreigners); it++)
        if (head.length >= it->size && !memcmp(head.at, it->magic, it->size))
            return fail(reader->env, "%s is %s; %s", reader->name, it->kind, it->remedy);

    if (!memchr(head.at, 0, MIN(head.length, 1024))) return WEIR_OK;
    return fail(reader->env,
                "%s is a binary file of a kind that weir does not read; " AS_CSV
                " (or give format=binary for an update stream, or encoding= for text)",
                reader->name);
}

/* The start of a text file. */
struct opening {
    struct span head;
    struct span line, next; /* the first two that are not blank */
    struct span word[3];    /* of the first */
    size_t words;
};

static bool begins(struct span line, const char *prefix)
{
    return line.length >= strlen(prefix) && !strncasecmp(line.at, prefix, strlen(prefix));
}

static bool is_web_page(const struct opening *it)
{
    return begins(it->line, "<!doctype html") || begins(it->line, "<html");
}

static bool is_xml(const struct opening *it)
{
    return begins(it->line, "<?xml") || begins(it->line, "<graph ") || begins(it->line, "<gxl");
}

static bool is_dot(const struct opening *it)
{
    struct span rest = it->head, word;
    const struct span line = first_line(&rest, "/#");
    split_words(line, &word, 1);
    return span_is(word, "graph digraph strict digraph{ graph{") &&
           (span_has(line, '{') || begins(first_line(&rest, ""), "{"));
}

/* `# vertex`, then a neighbour and perhaps a weight on each line. */
static bool is_lgl(const struct opening *it)
{
    size_t heads = 0, lone = 0, weighted = 0;
    struct span rest = it->head;
    if (!span_is(it->word[0], "#") || it->words != 2) return false;

    for (struct span line;
         next_line(&rest, &line) && (rest.length || it->head.length < HEAD_SIZE);) {
        struct span word[2];
        uint64_t whole;
        double number;
        const size_t count = split_words(line, word, 2);
        if (count > 2) return false;

        if (span_is(word[0], "#"))
            heads += lone + weighted > 0;
        else if (count == 1 && !span_has(line, ',') && !span_has(line, ';'))
            lone++;
        else if (count == 2 && parse_number(word[1].at, word[1].length, &number))
            weighted +=
                span_whole(word[0], &whole) && span_whole(word[1], &whole) && !heads ? 0 : 1;
        else if (count)
            return false;
    }
    return lone ? !weighted || heads : heads > 0;
}

static bool is_gdf(const struct opening *it)
{
    return begins(it->line, "nodedef>") || begins(it->line, "edgedef>");
}

static bool is_dl(const struct opening *it)
{
    if (!span_is(it->word[0], "dl dl,")) return false;
    const struct span more = it->words > 1 ? it->word[1] : it->next;
    return begins(more, "n=") || begins(more, "n =") || span_is(more, "n nr nm") ||
           begins(more, "nr=") || begins(more, "format");
}

static bool is_vna(const struct opening *it)
{
    return begins(it->line, "*node data") || begins(it->line, "*tie data");
}

static bool is_leda(const struct opening *it)
{
    struct span rest = it->head;
    return begins(first_line(&rest, "#"), "LEDA.GRAPH");
}

static bool is_tulip(const struct opening *it)
{
    return begins(it->line, "(tlp ");
}

static bool is_graph6(const struct opening *it)
{
    return begins(it->line, ">>graph6<<") || begins(it->line, ">>sparse6<<");
}

static bool is_rdf(const struct opening *it)
{
    return begins(it->line, "@prefix ") ||
           (begins(it->word[0], "<http") && begins(it->word[1], "<http") && it->words > 3);
}

static bool is_tsplib(const struct opening *it)
{
    return begins(it->line, "NAME") &&
           (memmem(it->head.at, it->head.length, "EDGE_WEIGHT_TYPE", 16) ||
            memmem(it->head.at, it->head.length, "EDGE_DATA_FORMAT", 16));
}

static bool is_steinlib(const struct opening *it)
{
    return begins(it->line, "33D32945") || begins(it->line, "SECTION Graph") ||
           begins(it->line, "SECTION Comment");
}

static bool is_formula(const struct opening *it)
{
    struct span rest = it->head;
    return begins(first_line(&rest, "c"), "p cnf ");
}

/* Vertices with their labels, a line that is only `#`, and then edges. */
static bool is_tgf(const struct opening *it)
{
    struct span rest = it->head, line, word[2];
    uint64_t count = 0, number;

    while (next_line(&rest, &line) && split_words(line, word, 2) && !span_is(word[0], "#")) {
        if (!span_whole(word[0], &number) || number != count + 1 || span_whole(word[1], &number))
            return false;
        count++;
    }
    return count > 1 && span_is(span_trim(line), "#");
}

#define BY_GEPHI "open it in Gephi, and save it as GraphML or GEXF"

static const struct {
    bool (*is)(const struct opening *it);
    const char *kind, *remedy;
} texts[] = {
    { is_web_page, "a web page", "get the file itself" },
    { is_xml, "XML other than GraphML or GEXF", AS_CSV },
    { is_dot, "a Graphviz drawing", "convert it with Graphviz's gv2gml" },
    { is_lgl, "an LGL file", "convert it with igraph's Read_Lgl and write_graphml" },
    { is_gdf, "a GDF file", BY_GEPHI },
    { is_dl, "a UCINET DL file", BY_GEPHI },
    { is_vna, "a Netdraw VNA file", BY_GEPHI },
    { is_tulip, "a Tulip file", BY_GEPHI },
    { is_tgf, "in Trivial Graph Format",
      "skip= its vertices and give weight=off, or save it as GraphML" },
    { is_leda, "a LEDA graph", "convert it with NetworkX's read_leda and write_graphml" },
    { is_graph6, "a graph6 or sparse6 file",
      "convert it with NetworkX's read_graph6 or read_sparse6" },
    { is_rdf, "RDF", AS_CSV },
    { is_tsplib, "a TSPLIB problem", AS_CSV },
    { is_steinlib, "a SteinLib problem",
      "keep its lines that start with E, and give source=2 target=3 weight=4" },
    { is_formula, "a formula in CNF", "feed the graph that you make of it" },
};

weir_status refuse_text(const struct reader *reader, struct span head)
{
    struct opening it = { .head = head };
    if (reader_has(reader, FEED_FORMAT)) return WEIR_OK;

    it.line = first_line(&head, "");
    it.next = first_line(&head, "");
    it.words = split_words(it.line, it.word, COUNT_OF(it.word));

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (texts[i].is(&it))
            return fail(reader->env,
                        "%s is %s, which weir does not read; %s (or give format=edgelist if it is "
                        "an edge list after all)",
                        reader->name, texts[i].kind, texts[i].remedy);
    return WEIR_OK;
}
