local lesson = require "weir.lesson"

local FAR = math.huge

---Notes the bounds that the pass gives for the goal, and starts measuring the next.
---@param state table
local function end_pass(state)
    local goal = state._goal
    if goal ~= "" then
        local before = state._before[goal]
        state._low = math.max(state._low, before and before / state._ratio or 0)
        state._log[#state._log + 1] = ("\n  pass %d: r = %.3g, so from %.3g to %s"):format(state._passes,
            state._ratio, state._low, state.distance[goal] or FAR)
    end

    state.improved, state._ratio = false, 1
    for vertex, distance in pairs(state.distance) do state._before[vertex] = distance end
end

---@type weir.Algorithm
local TOY_RELAX = {
    name = "toy_relax",
    help = "From `lesson passes`. Keeps each vertex's best distance from one source, until a pass improves none.",
    options = { from = "1", goal = "" },
    pseudocode = {
        "in each pass, for each edge u-v, with d(u) <= d(v):",
        "  if d(u) + weight < d(v): that is v's new distance",
        "  otherwise: nothing changes",
        "read the stream again, if any distance has improved",
    },
    init = function(options)
        return { distance = { [options.from] = 0 }, improved = false, _from = options.from, _goal = options.goal,
            _via = {}, _before = { [options.from] = 0 }, _ratio = 1, _low = 0, _log = {} }
    end,
    update = function(state, u, v, weight)
        local distance, before = state.distance, state._before
        if before[u] ~= before[v] then
            state._ratio = math.max(state._ratio, math.abs((before[u] or FAR) - (before[v] or FAR)) / weight)
        end

        if (distance[v] or FAR) < (distance[u] or FAR) then u, v = v, u end
        if not distance[u] then return false, "neither end has been reached", 3 end
        if distance[u] + weight >= (distance[v] or FAR) then return false, "it shortens nothing", 3 end

        distance[v], state._via[v], state.improved = distance[u] + weight, { u, v, weight }, true
        return true, ("%s is now at %s"):format(v, distance[v]), 2
    end,
    finish = function(state, pass)
        local again = state.improved
        state._passes = pass
        end_pass(state)
        return again
    end,
    edges = function(state)
        local tree = {}
        for _, edge in pairs(state._via) do tree[#tree + 1] = edge end
        table.sort(tree, function(a, b) return a[2] < b[2] end)
        return tree
    end,
    answers = {
        dist = function(state, u, v)
            local distance = state.distance[v]
            assert(u == state._from, "it knows only the distances from " .. state._from)

            local log = v == state._goal and table.concat(state._log) or ""
            return { distance = distance, readings = state._passes,
                text = ("%s, after %d passes%s"):format(distance or "no path", state._passes, log) }
        end,
    },
}

lesson.teach("Exact answers from a few passes", function(class)
    class:algorithm(TOY_RELAX)

    class:section "Read it again"
    class:say [[
        In one pass, exact distances need about n^2 bits. But a file can be read again. What can
        O(n) numbers do then?

        Keep for each vertex the shortest distance from the source that is known so far. When an
        edge u-v offers v a shorter one, take it. Stop after a pass that improves nothing. This is
        Bellman and Ford's method.]]
    class:run "run toy_relax; add 3 4; add 1 2; add 2 3; add 4 5; seek 0; step 4"
    class:predict("counting the last one, how many passes does it take?", "dist 1 5", "readings")

    class:section "Pass by pass"
    class:say [[
        The edge that last improved a vertex is its way back to the source. Those edges form a tree,
        and with the distances they are all that is kept from one pass to the next.]]
    class:run "inspect toy_relax"
    class:picture "slides -"

    class:section "The order matters"
    class:say [[
        After i passes, every shortest path of i edges has been found. A kind order does better: a
        path that comes from its start takes one pass, and one more to be sure.]]
    class:fresh()
    class:run "run toy_relax; gen path n=100; dist 1 100"
    class:predict("and from the other end?", "run toy_relax from=100; dist 100 1", "readings", 0.05)

    class:section "Bounds on both sides"
    class:say [[
        Each distance d is the length of a real path, so it is an upper bound. A pass also gives a
        lower one. Suppose that no edge u-v has d(u) and d(v) further apart than r times its weight.
        Along any path from the source, d then grows by at most r times the length. So the true
        distance is at least d/r.]]
    class:mark(class:ask "A pass finds r = 1.5, and d(t) is 12. How short can the true distance to t be?", 12 / 1.5)
    class:say "When r is 1, the bounds meet. Until then you can stop, and keep the bounds so far."
    class:fresh()
    class:run "run toy_relax goal=2; gen gnm n=300 m=1500 weights=5..9; dist 1 2"

    class:section "Keep some edges too"
    class:say [[
        weir keeps a few edges for each vertex as well, and finds shortest paths among those between
        the passes. That can cross many edges at once. Each pass then collects the edges that shorten
        the distances most.

        A spanner is a good start. `refine` takes the last answer, and makes it exact in this way.
        A graph that fits in memory, as this one does, needs just one pass.]]
    class:fresh()
    class:run "gen gnm n=500 m=20000; run spanner stretch=7"
    class:run "dist 1 2"
    class:run "refine"

    class:section "A cut in two passes"
    class:say [[
        The first pass finds the degrees. The least of them, U, is a cut, so the minimum is no more.

        The second buffers O(n) edges at a time. Two vertices that U edge-disjoint paths join within
        the buffer cannot be parted by a lighter cut, so they are merged. What is left is solved in
        memory. That is always exact, and it is small when the cut is. A graph that fits in
        memory, as this one does, is simply stored.]]
    class:fresh()
    class:run "gen barbell n=600 bridges=2 order=random"
    class:predict("two cliques of 300 have two links. What is the minimum cut?", "mincut using=pass", "value")
end)
