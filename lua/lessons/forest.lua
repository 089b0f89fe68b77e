local lesson = require "weir.lesson"

lesson.teach("Spanning forests, and why union-find", function(class)
    class:section "Which edges can you forget?"
    class:say [[
        Edges arrive one at a time, too many to store. At the end someone will ask whether two
        vertices are connected. Which edges can you forget?

        Here is the whole algorithm: keep an edge when its ends are not yet connected. Let us
        start it, type a small stream, and go back to its start to watch.]]
    class:run "run forest; add a b; add c d; add b c; add e f; add a d; add b d; add f a"
    class:run "seek 0"
    class:run "step 4"
    class:predict("the next edge is a-d. Is it kept?", "step", function(result)
        return result.events[1].action == "kept"
    end)

    class:section "Why nothing is lost"
    class:say [[
        A dropped edge has a detour through kept edges, so any path that used it can go round.
        That is why the components stay exactly right. A kept edge joins two components, and that
        can happen only n-1 times.]]
    class:run "step 2"
    class:picture "slides -"

    class:section "Odd cycles come free"
    class:say [[
        Colour each tree with two colours, so that every kept edge joins different ones. When two
        trees merge, one may have to swap its colours. A later edge between equal colours of one tree
        closes an odd cycle. If none ever does, the graph is bipartite. So one more edge, the first
        such, settles that question too.]]
    class:run "explain bipartite"
    class:picture "inspect forest"

    class:section "A stream worth not storing"
    class:say [[
        A graph can have about n^2 / 2 edges. An algorithm is called semi-streaming if it takes
        O(n polylog n) bits: room for every vertex, but not for every edge. A forest takes
        O(n log n).]]
    class:fresh()
    class:run "run forest; gen gnm n=2000 m=1000000"
    local status = class:predict("how many of those edges has the forest kept?", "status", function(result)
        return result.summaries[1].edges
    end)
    class:say("It forgot %s edges.", status.edges - status.summaries[1].edges)

    class:section "Are they connected yet?"
    class:say [[
        That question is asked for each edge, so it must be cheap. The simple way gives each vertex
        a label, and relabels one side at every merge. `relabel` does that, in a few lines of Lua.
        `relabel_smaller` always relabels the smaller side.]]
    class:fresh()
    class:run "run relabel relabel_smaller; gen path n=5 paused=on; step 4"

    class:section "The cost of relabelling"
    class:say "A path comes edge by edge from one end, so each edge joins a new vertex to all the others."
    class:fresh()
    ---@param summary table
    ---@return number
    local function work(summary) return tonumber(summary.note:match("%d+")) end
    status = class:predict("on a path of 1,000 vertices, how many labels does `relabel` change?",
        "run relabel relabel_smaller; gen path n=1000; status",
        function(result) return work(result.summaries[1]) end, 0.1)

    class:section "Union-find"
    class:say([[
        `relabel` moves the growing side every time: 1 + 2 + 3 + ... = %s, against %s. When only the
        smaller side moves, a vertex's component at least doubles whenever its label changes, so
        that happens at most log2 n times.

        Union-find relabels nobody. The smaller side's root just points to the larger's, and each
        lookup shortens the path that it walked. Over the whole stream that is near constant time
        for each edge, and it is what `forest` does.]], work(status.summaries[1]), work(status.summaries[2]))
    class:fresh()
    class:run "run forest; add 1 2; add 3 4; add 5 6; add 2 4; add 7 8; add 1 3; add 6 8"
    class:run "inspect forest"
end)
