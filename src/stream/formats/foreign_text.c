/* Text files that weir does not read, told by name so that they are not misread as tables. */
#include <strings.h>

#include "stream/formats/formats.h"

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

/* Whether an earlier line of the file starts with this word. */
static bool was_listed(const struct opening *it, struct span word)
{
    struct span before = { it->head.at, (size_t)(word.at - it->head.at) }, line, first;

    while (next_line(&before, &line))
        if (next_word(&line, &first) && span_equal(first, word)) return true;
    return false;
}

/* `# vertex`, then a neighbour and perhaps a weight on each line. With whole numbers for both,
 * those could be edges between comments, unless a comment names one of the neighbours. */
static bool is_lgl(const struct opening *it)
{
    size_t heads = 0, lone = 0, weighted = 0, like_edges = 0;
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
            heads += heads || lone + weighted || (like_edges && was_listed(it, word[1]));
        else if (count == 1 && strcspn(line.at, ",;|\r\n") >= line.length)
            lone++;
        else if (count == 2 && span_whole(word[0], &whole) && span_whole(word[1], &whole))
            like_edges++;
        else if (count == 2 && parse_number(word[1].at, word[1].length, &number))
            weighted++;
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

/* Vertices with their labels, a line that is only `#`, and then edges between those vertices. */
static bool is_tgf(const struct opening *it)
{
    struct span rest = it->head, line = { 0 }, word[2], first[2] = { { 0 }, { 0 } };
    uint64_t count = 0, number;
    bool numbered = true;

    while (next_line(&rest, &line) && split_words(line, word, 2) && !span_is(word[0], "#")) {
        if (span_whole(word[1], &number)) return false;
        if (count < 2) first[count] = word[0];
        count++;
        numbered &= span_whole(word[0], &number) && number == count;
    }
    if (count < 2 || !span_is(span_trim(line), "#")) return false;

    split_words(first_line(&rest, ""), word, 2);
    return numbered || (span_equal(word[0], first[0]) && span_equal(word[1], first[1]));
}

/* NetworkX's: `VERTEX DEGREE`, and then that many lines of a neighbour and its attributes. */
static bool is_multiline_list(const struct opening *it)
{
    struct span rest = it->head;
    uint64_t due = 0, neighbours = 0;

    for (;;) {
        const struct span line = first_line(&rest, "#");
        const bool is_cut = !rest.length && it->head.length == HEAD_SIZE;
        if (!line.length || is_cut) return neighbours && (!due || is_cut);

        const size_t label = strcspn(line.at, " \t,;\r\n");
        const struct span value = span_trim(span_after(line, MIN(label + 1, line.length)));
        if (due) {
            if (value.length && value.at[0] != '{') return false;
            due--;
            neighbours++;
        } else if (!span_whole(value, &due)) {
            return false;
        }
    }
}

/* `t`, then `v ID LABEL` and `e U V`, as gSpan and the programs of subgraph matching read. */
static bool is_tagged(const struct opening *it)
{
    return span_is(it->word[0], "t") && it->words == 3 && begins(it->next, "v 0 ");
}

static bool is_mermaid(const struct opening *it)
{
    return span_is(it->word[0], "graph flowchart") && it->words == 2 &&
           memmem(it->next.at, it->next.length, "--", 2);
}

static bool is_boxed(const struct opening *it)
{
    return begins(it->line, "┌─") || begins(it->line, "╭─") || begins(it->line, "╒═");
}

static bool is_igraph_summary(const struct opening *it)
{
    return begins(it->line, "IGRAPH ") && it->words > 3;
}

static bool is_tntp(const struct opening *it)
{
    return begins(it->line, "<NUMBER OF ZONES>");
}

/* `[[0, 1, 0], [1, 0, 1], [0, 1, 0]]` would pass for three weighted edges. As a matrix it is
 * square, with no loops. */
static bool is_bracketed_matrix(const struct opening *it)
{
    size_t rows = 0, columns = 0, width = 0;
    if (!begins(it->line, "[") || strspn(it->head.at, "[], \t\r\n.0123456789") < it->head.length)
        return false;

    for (const char *at = it->head.at; at < it->head.at + it->head.length; at++) {
        const size_t digits = strspn(at, ".0123456789");
        if (digits && columns == rows && strspn(at, "0.") < digits) return false;
        columns += digits > 0;
        at += digits;
        if (*at != ']' || !columns) continue;

        if (rows && columns != width) return false;
        width = columns;
        columns = 0;
        rows++;
    }
    return rows > 2 && rows == width;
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
    { is_multiline_list, "a multiline adjacency list",
      "convert it with NetworkX's read_multiline_adjlist and write_graphml" },
    { is_tagged, "a graph of `v` and `e` lines",
      "keep its lines that start with e, and give source=2 target=3" },
    { is_mermaid, "a Mermaid drawing", AS_CSV },
    { is_boxed, "a table drawn in boxes", AS_CSV },
    { is_igraph_summary, "igraph's printout of a graph", "save it with write_graphml" },
    { is_tntp, "a TNTP network",
      "skip= the lines before its first link, and give weight=4 for the lengths" },
    { is_bracketed_matrix, "a matrix in brackets", "remove them, and put each row on a line" },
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
