-- Connectivity with a label for each vertex. On a merge, u's whole component takes v's label.
-- On a path that is quadratic: compare relabel_smaller, and `forest`.
local weir = require "weir"

weir.algorithm {
    name = "relabel",
    help = "For teaching, in Lua. Components by labels; a merge relabels the first end's side.",
    pseudocode = {
        "for each edge u-v:",
        "  if u and v have one label: drop it",
        "  otherwise: keep it, and give v's label to all with u's",
    },
    init = function() return { group = {}, work = 0 } end,
    update = function(state, u, v)
        local group = state.group
        local from, to = group[u] or { u }, group[v] or { v }
        if from == to then return false, ("both have the label %s"):format(to[1]), 2 end
        for _, member in ipairs(from) do
            group[member], to[#to + 1] = to, member
        end
        group[v], state.work = to, state.work + #from
        return true, ("label %s becomes %s; labels changed: %d"):format(from[1], to[1], #from), 3
    end,
    promises = function(state, n)
        return { components = true, edges = n - 1, note = ("relabel has changed %d labels"):format(state.work) }
    end,
}
