local lesson = require "weir.lesson"

lesson.teach("k-connectivity from k forests", function(class)
    class:section "One forest is not enough"
    class:say [[
        Would a network survive the loss of any one link? Of any two? A graph is k-edge-connected
        when every cut has k edges or more. A spanning forest cannot tell: in a tree, every edge
        looks like a bridge.

        So keep k forests. An edge joins the first one in which its ends are apart, and is dropped
        if there is none. Watch two forests share out the complete graph on five vertices.]]
    class:run "run kforest k=2; gen complete n=5 paused=on"
    class:run "step 5"
    class:predict("the next edge is 3-4. Is it kept?", "step", function(result)
        return result.events[1].action == "kept"
    end)

    class:section "Every cut keeps enough"
    class:say [[
        An edge is dropped only when every forest joins its ends already. Take any cut that it
        crosses: each of the k forests has to cross that cut too, and they share no edge.

        So a cut keeps all its edges, or at least k of them. Small cuts are exact, and large ones
        stay large enough.]]
    class:run "play; kconnected 2"
    class:run "inspect kforest"

    class:section "A thin place in a large graph"
    class:fresh()
    class:say "Now two cliques of 100 vertices, with three links between them, in random order."
    local graph = class:run "gen barbell n=200 bridges=3 order=random"
    local started = class:predict("how many edges will four forests keep?", "run kforest k=4", function(result)
        return result.summaries[1].edges
    end, 0.1)
    class:say("It kept %s of %s, and never could keep more than k(n-1) = %s.",
        started.summaries[1].edges, graph.edges, started.summaries[1].edge_bound)
    class:predict("is the graph 4-edge-connected?", "explain kconnected 4", "holds")

    class:section "What it costs"
    class:say [[
        None of the three links was dropped, and none could be. So a minimum cut below k is exact.
        `verify` holds the forests against the whole graph.]]
    class:run "mincut; verify"
    class:say "Each further forest costs at most n-1 edges."
    class:run "sweep kforest k=1,2,4,8,16"
end)
