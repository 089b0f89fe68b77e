local lesson = require "weir.lesson"

lesson.teach("Spanners and girth", function(class)
    class:say [[
        A forest knows who is connected, but not how far apart they are. How few edges can you keep
        if distances may come out up to three times too long?

        The greedy rule: keep an edge unless the kept edges already join its ends in three steps
        or fewer. The factor is called the stretch. Here is a square, edge by edge.]]
    class:run "run spanner stretch=3; gen cycle n=4 paused=on; step 3"
    ---@param result table
    ---@return boolean
    local function kept(result) return result.events[1].action == "kept" end
    class:predict("is the closing edge 4-1 kept?", "step", kept)
    class:run "dist 4 1; dist 4 1 using=pass"
    class:say [[
        Every dropped edge has a detour of at most three kept edges. Replace each edge of a
        shortest path by its detour, and the path grows at most threefold. That is the guarantee.

        Why should few edges be kept? Try a pentagon.]]
    class:fresh()
    class:run "run spanner; gen cycle n=5 paused=on; seek 4"
    class:predict("is the closing edge 5-1 kept?", "step", kept)
    class:say [[
        An edge is kept only if it closes no cycle of four edges or fewer. So the kept graph has no
        such cycle: its girth is at least five. Then the neighbours of a vertex's neighbours are all
        different. With degree d that takes d x d vertices, so d is about the square root of n at
        most, and there are about n^1.5 edges at most.]]
    class:fresh()
    ---@param result table
    ---@return number
    local function size(result) return result.summaries[1].edges end
    class:predict("the Petersen graph has 15 edges and girth five. How many are kept?",
        "run spanner; gen petersen; status", size)
    class:say "A graph without short cycles is its own spanner. A dense graph is another matter."

    class:fresh()
    local graph = class:run "gen gnm n=500 m=60000"
    local started = class:predict("how many of these edges are kept?", "run spanner stretch=3", size, 0.5)
    class:say("It kept one edge in %s, under a proved bound of %s. `verify` measures the stretch and the girth.",
        graph.edges / size(started), started.summaries[1].edge_bound)
    class:run "verify"
    class:say [[
        More stretch buys fewer edges. On this random graph even stretch 2 helps, as it is full of
        triangles. That cannot be promised: a bipartite graph has none, and would keep every edge.]]
    class:run "sweep spanner stretch=1,2,3,5,7"
end)
