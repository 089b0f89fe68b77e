-- Connectivity with a label for each vertex. On a merge, the smaller component takes the other's
-- label. A vertex's component doubles whenever it is relabelled, so the work is at most n log2 n.
local weir = require "weir"

weir.algorithm {
    name = "relabel_smaller",
    help = "For teaching, in Lua. Components by labels; a merge relabels the smaller side.",
    pseudocode = {
        "for each edge u-v:",
        "  if u and v have one label: drop it",
        "  otherwise: keep it, and relabel the smaller side",
    },
    init = function() return { group = {}, work = 0 } end,
    update = function(state, u, v)
        local group = state.group
        group[u], group[v] = group[u] or { u }, group[v] or { v }
        local small, large = group[u], group[v]
        if small == large then return false, ("both have the label %s"):format(large[1]), 2 end
        if #small > #large then small, large = large, small end
        table.move(small, 1, #small, #large + 1, large)
        for _, member in ipairs(small) do group[member] = large end
        state.work = state.work + #small
        return true, ("the rarer label %s becomes %s; labels changed: %d"):format(small[1], large[1], #small), 3
    end,
    promises = function(state, n)
        local note = ("relabel_smaller has changed %d labels"):format(state.work)
        return { components = true, edges = n - 1, note = note }
    end,
}
