#include "command/guesses.h"

#include <ctype.h>

static const struct {
    const char *words; /* space-separated, in lower case */
    const char *advice;
} guesses[] = {
    { "load import read ingest input append",
      "`feed FILE` reads a graph, and `open FILE` a snapshot" },
    { "info summary summarize summarise stats statistics overview size count",
      "`describe` sums up the graph, and `status` the session" },
    { "degree deg degree_distribution histogram",
      "`degrees V` gives one vertex's, and `degrees` all of them" },
    { "top hubs rank centrality", "`degrees` lists the vertices, highest degree first" },
    { "neighbours neighbour neighbor adjacent adj friends", "`neighbors V` lists them" },
    { "path route distance shortest shortest_path shortestpath dijkstra",
      "`dist U V` gives the distance and a path" },
    { "bfs sssp reach eccentricity", "`distances U` gives the distance to every vertex" },
    { "ls list dir",
      "`sessions` lists the sessions, `status` the summaries, and `edges` the edges" },
    { "nodes vertices", "`degrees` lists the vertices, and `describe` counts them" },
    { "reset clear restart wipe",
      "`drop NAME` discards a session, `new NAME` starts another, and `seek 0` rewinds" },
    { "show print head cat view", "`edges` lists the edges, and `draw FILE.svg` pictures them" },
    { "plot visualize visualise render",
      "`draw FILE.svg` pictures the graph, and plot=FILE.svg charts a table" },
    { "write dump store output", "`export FILE` writes the graph, and `save FILE` the session" },
    { "insert edge link connect add_edge", "`add U V` inserts an edge" },
    { "delete remove rm unlink remove_edge",
      "`del U V` deletes an edge, `stop NAME` a summary, and `drop NAME` a session" },
    { "node add_node", "`vertex V` declares one" },
    { "filter subgraph where ego giant", "`select NAME` makes a session from a part of the graph" },
    { "cc wcc clusters islands connected_components",
      "`components` counts them, and lists them with to=FILE" },
    { "maxflow flow min_cut",
      "`mincut S T` gives the lightest cut between two vertices, which equals the flow" },
    { "kruskal prim tree", "`mst` weighs the minimum spanning forest" },
    { "triangle clustering", "`triangles` counts them" },
    { "generate random make", "`gen KIND` makes a graph; `help gen` lists the kinds" },
    { "tail listen subscribe", "`follow FILE` takes rows as they are written" },
    { "window", "last=D on any query asks about a window, and `timeline` slides one" },
    { "switch cd checkout", "`use NAME` switches to a session" },
    { "rewind goto jump", "`seek POS` goes to a position, and `back` to the one before" },
    { "next continue resume", "`step` takes the next update, and `play` all the rest" },
    { "config settings options", "`set` shows and changes the settings" },
    { "man usage commands h --help -h", "`help` lists the commands" },
    { "q :q bye logout close", "`quit` leaves weir" },
};

const char *advice_for_guess(const char *word)
{
    char lower[NAME_SIZE];
    const size_t length = strnlen(word, sizeof lower);

    for (size_t i = 0; i < length; i++) lower[i] = (char)tolower((unsigned char)word[i]);
    for (size_t i = 0; i < COUNT_OF(guesses); i++)
        if (word_index(guesses[i].words, lower, length) >= 0) return guesses[i].advice;
    return NULL;
}
