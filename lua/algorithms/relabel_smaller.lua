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
    init = function() return { label = {}, members = {}, work = 0 } end,
    update = function(state, u, v)
        local label, members = state.label, state.members
        for _, x in ipairs({ u, v }) do
            if not label[x] then label[x], members[x] = x, { x } end
        end

        local old, new = label[u], label[v]
        if old == new then return false, ("both have the label %s"):format(new), 2 end
        if #members[old] > #members[new] then old, new = new, old end

        local small, large = members[old], members[new]
        for _, member in ipairs(small) do label[member], large[#large + 1] = new, member end
        members[old] = nil

        state.work = state.work + #small
        return true, ("the rarer label %s becomes %s; labels changed: %d"):format(old, new, #small), 3
    end,
    promises = function(state, n)
        local note = ("relabel_smaller has changed %d labels"):format(state.work)
        return { components = true, edges = n - 1, note = note }
    end,
}
