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
    init = function() return { label = {}, members = {}, work = 0 } end,
    update = function(state, u, v)
        local label, members = state.label, state.members
        local old, new = label[u] or u, label[v] or v
        if old == new then return false, ("both have the label %s"):format(new), 2 end

        local from, to = members[old] or { u }, members[new] or { v }
        for _, member in ipairs(from) do label[member], to[#to + 1] = new, member end
        label[v], members[old], members[new] = new, nil, to

        state.work = state.work + #from
        return true, ("label %s becomes %s; labels changed: %d"):format(old, new, #from), 3
    end,
    promises = function(state, n)
        return { components = true, edges = n - 1, note = ("relabel has changed %d labels"):format(state.work) }
    end,
}
