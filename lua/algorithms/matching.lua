-- A greedy matching. It is maximal, so it has at least half the edges of a largest one.
local weir = require "weir"

weir.algorithm {
    name = "matching",
    help = "For teaching, in Lua. Keeps an edge when both its ends are free: a maximal matching.",
    pseudocode = {
        "for each edge u-v:",
        "  if u or v is matched: drop it",
        "  otherwise: keep it, and match u to v",
    },
    init = function() return { mate = {} } end,
    update = function(state, u, v)
        local mate = state.mate
        local taken = mate[u] and u or mate[v] and v
        if taken then return false, ("%s is matched to %s already"):format(taken, mate[taken]), 2 end
        mate[u], mate[v] = v, u
        return true, "both ends were free", 3
    end,
    promises = function(_, n) return { edges = n // 2 } end,
    check = function(_, kept, all)
        local covered = {}
        for _, edge in ipairs(kept) do
            local u, v = edge[1], edge[2]
            if covered[u] or covered[v] then return ("%s-%s shares an end"):format(u, v) end
            covered[u], covered[v] = true, true
        end
        for _, edge in ipairs(all) do
            local u, v = edge[1], edge[2]
            if not covered[u] and not covered[v] then return ("%s-%s could be added"):format(u, v) end
        end
    end,
}
