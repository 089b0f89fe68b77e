local lesson = require "weir.lesson"

lesson.teach("Spanning forests, and why union-find", function(class)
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
    class:say [[
        A dropped edge has a detour through kept edges, so any path that used it can go round.
        That is why the components stay exactly right. A kept edge joins two components, and that
        can happen only n-1 times.]]
    class:run "step 2"
    class:run "explain bipartite"
    class:say [[
        That answer came free. Colour each tree with two colours; an edge between equal colours
        closes an odd cycle. Now a stream that is worth not storing.]]

    class:fresh()
    class:run "run forest; gen gnm n=2000 m=1000000"
    local status = class:predict("how many of those edges has the forest kept?", "status", function(result)
        return result.summaries[1].edges
    end)
    class:say([[
        It forgot %s edges. What remains is the cost of asking "are they connected yet?" for each.

        The simple way gives each vertex a label, and relabels one side at every merge. `relabel`
        does that, in a few lines of Lua. `relabel_smaller` always relabels the smaller side.]],
        status.edges - status.summaries[1].edges)

    class:fresh()
    class:run "run relabel relabel_smaller; gen path n=5 paused=on; step 4"
    class:fresh()
    ---@param summary table
    ---@return number
    local function work(summary) return tonumber(summary.note:match("%d+")) end
    status = class:predict("on a path of 1,000 vertices, how many labels does `relabel` change?",
        "run relabel relabel_smaller; gen path n=1000; status",
        function(result) return work(result.summaries[1]) end, 0.1)
    class:say([[
        It relabels the growing side every time: 1 + 2 + 3 + ... = %s, against %s. When only the
        smaller side moves, a vertex's component at least doubles whenever its label changes, so
        that happens at most log2 n times.

        Union-find goes one step further. It relabels nobody: the smaller side's root just points
        to the larger's, and each lookup shortens the path that it walked. That is near constant
        time for an edge, and it is what `forest` does.]], work(status.summaries[1]), work(status.summaries[2]))
    class:run "run forest; verify forest"
end)
