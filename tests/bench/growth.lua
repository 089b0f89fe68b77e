-- Each algorithm on each shape of stream, at one size and at ten times that.
local tools = require "tools"

local ALGORITHMS = {
    { "forest", "components; bipartite" }, { "kforest k=4", "kconnected 4" }, { "spanner", "dist V1 V2", n = 100000 },
    { "spanner method=cluster", "dist V1 V2" }, { "sparsifier", "mincut" }, { "msf", "mst" }, { "l0", "sample" },
    { "sketch", "components" }, { "mstsketch", "mst" }, { "exact", "mincut; dist V1 V2; mst" },
}
local SHAPES = {
    { "path", "path n=%d" }, { "star", "star n=%d" }, { "grid", "grid n=%d" }, { "power-law", "rmat n=%d" },
    { "named", "gnm n=%d", prefix = "v" }, { "wide weights", "gnm n=%d", weight = "sprintf(\"%.6g\", 10 ^ (12 * rand() - 6))" },
}

local function stream(shape, n)
    local path = ("growth-%s-%d.txt"):format(shape[1]:gsub(" ", "-"), n)
    if io.open(path) then return path end
    tools.once(tools.weir(("gen %s; add 1 2; export plain.txt"):format(shape[2]:format(n))))
    local prefix = '"' .. (shape.prefix or "") .. '" '
    assert(os.execute(("awk '!/^#/ { print %s $1, %s $2%s }' plain.txt > %s"):format(prefix, prefix, shape.weight and ", " .. shape.weight or "", path)))
    return path
end

return function()
    local titles = { "Algorithm", "n" }
    for i, shape in ipairs(SHAPES) do titles[i + 2] = shape[1] end
    tools.head(table.unpack(titles))
    for _, algorithm in ipairs(ALGORITHMS) do
        local size = algorithm.n or 1000000
        local cells = { "`" .. algorithm[1] .. "`", tools.count(size) }
        for i, shape in ipairs(SHAPES) do
            local queries = algorithm[2]:gsub("V", shape.prefix or "")
            local function run(n)
                return tools.once(("weir -e 'run %s; feed %s; %s'"):format(algorithm[1], stream(shape, n), queries))
            end
            local small, large = run(size // 10), run(size)
            cells[i + 2] = ("%.1f s; %.0f×, %.0f×"):format(large.seconds, large.seconds / small.seconds, large.memory / small.memory)
        end
        tools.row(table.unpack(cells))
    end
end
