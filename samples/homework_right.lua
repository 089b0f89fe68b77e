-- A spanning forest, as a student might hand it in. Try `mark forest samples/homework_*.lua`.
local weir = require "weir"

local function root(parent, x)
    while parent[x] do
        parent[x] = parent[parent[x]] or parent[x]
        x = parent[x]
    end
    return x
end

weir.algorithm {
    name = "right",
    init = function() return {} end,
    update = function(parent, u, v)
        local a, b = root(parent, u), root(parent, v)
        if a == b then return false, "both ends have the root " .. a end

        parent[a] = b
        return true, a .. " now points to " .. b
    end,
    promises = { components = true },
}
