local lesson = require "weir.lesson"

---@param result table
---@return boolean
local function kept(result) return result.events[1].action == "kept" end

---@param result table
---@return number
local function size(result) return result.summaries[1].edges end

lesson.teach("Spanners and girth", function(class)
    class:section "The greedy rule"
    class:say [[
        A forest knows who is connected, but not how far apart they are. How few edges can you keep
        if distances may come out up to three times too long? That factor is called the stretch.

        Keep an edge unless the kept edges already join its ends in three steps or fewer. Here is a
        square, edge by edge.]]
    class:run "run spanner stretch=3; gen cycle n=4 paused=on; step 3"
    class:predict("is the closing edge 4-1 kept?", "step", kept)
    class:say [[
        Every dropped edge has a detour of at most three kept edges. Replace each edge of a
        shortest path by its detour, and the path grows at most threefold. That is the guarantee.]]
    class:run "dist 4 1; dist 4 1 using=pass"

    class:section "No short cycles"
    class:say "Why should few edges be kept? Try a pentagon."
    class:fresh()
    class:run "run spanner; gen cycle n=5 paused=on; seek 4"
    class:predict("is the closing edge 5-1 kept?", "step", kept)

    class:section "Girth"
    class:say [[
        An edge is kept only if it closes no cycle of four edges or fewer. So the kept graph has no
        such cycle: its girth is at least five.]]
    class:fresh()
    class:predict("the Petersen graph has 15 edges and girth five. How many are kept?",
        "run spanner; gen petersen; status", size)

    class:section "From the mean degree to the least"
    class:say [[
        With girth five no edge has a short detour, so such a graph has no spanner of stretch 3 but
        itself. How many edges can it have? Let its mean degree be d. The mean says nothing about
        any one vertex, so first delete vertices of degree at most d/2, for as long as there is one.

        Each takes at most d/2 edges along, and the last of all would take none. There are n x d/2
        edges, so some must be left. In what is left, every degree is above d/2.]]
    class:fresh()
    class:run "run exact; gen petersen; add 1 x; add x y"
    class:picture "inspect exact"
    class:predict("the mean degree is 34/12. How many edges are left, once all such vertices have gone?",
        "del x y; del 1 x", function() return class.session:status().edges end)

    class:section "The ball is a tree"
    class:say [[
        Now let every degree be at least c, and walk two steps from any vertex. Two such walks that
        met would close a cycle of four edges or fewer. So all end in different places, and there
        are at least 1 + c + c(c-1) = 1 + c^2 of those.]]
    class:predict("here c is 3. How many vertices are within two steps of vertex 1, itself included?",
        "distances 1", "reached")
    class:say [[
        They must fit among n, so c < n^0.5. As c > d/2, the graph had fewer than n^1.5 edges. For
        any girth g the ball of radius (g-1)/2, rounded down, is a tree. Stretch 2k-1 leaves a
        girth above 2k, so (c-1)^k < n, and it keeps at most n + n^(1+1/k) edges.]]

    class:section "A dense graph"
    class:say "The bound is for the worst graph. Here is a random one."
    class:fresh()
    local graph = class:run "gen gnm n=500 m=60000"
    local started = class:predict("how many of these edges are kept?", "run spanner stretch=3", size, 0.5)
    class:say("It kept one edge in %s, under a proved bound of %s. `verify` measures the stretch and the girth.",
        graph.edges / size(started), started.summaries[1].edge_bound)
    class:run "verify"

    class:section "More stretch, fewer edges"
    class:say [[
        On this random graph even stretch 2 helps, as it is full of triangles. That cannot be
        promised: a bipartite graph has none, and would keep every edge.]]
    class:run "sweep spanner stretch=1,2,3,5,7"

    class:section "Edge by edge"
    class:say "Here is stretch 2 on a small complete graph. Each dropped edge would have closed a triangle."
    class:fresh()
    class:run "run spanner stretch=2; gen complete n=6 order=random; edges"
    class:picture "slides -"
end)
