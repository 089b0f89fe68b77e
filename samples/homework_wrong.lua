-- A spanning forest with a common slip. Try `mark forest samples/homework_*.lua`.
local weir = require "weir"

local function root(parent, x)
    while parent[x] do x = parent[x] end
    return x
end

weir.algorithm {
    name = "wrong",
    init = function() return {} end,
    update = function(parent, u, v)
        if root(parent, u) == root(parent, v) then return false, "both ends have the same root" end

        parent[u] = v
        return true, u .. " now points to " .. v
    end,
    promises = { components = true },
}
