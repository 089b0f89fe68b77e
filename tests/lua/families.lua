-- Seeded streams on which the randomised summaries are measured, here and by scripts/bench.
local weir = require "weir"

local families = {}

-- Dense enough that a sparsifier with eps of 0.3 or more drops edges.
families.DENSE = {
    { "complete", "complete n=400" },
    { "random", "gnm n=600 m=120000" },
    { "barbell", "barbell n=700 bridges=2" },
    { "planted", "planted n=1050 m=170000 blocks=3 bridges=8" },
    { "power-law", "rmat n=512 m=120000" },
    { "weighted", "gnm n=400 m=70000 weights=0.1..100" },
    { "multigraph", "gnm n=12 m=30000 repeats=on" },
}
families.ORDERS = { "random", "sorted", "arrival" }

-- The share of edges kept, and the worst error that `verify` finds.
function families.sparsify(stream, order, seed, options)
    local g = weir.new("dense", { unique = true, seed = seed })
    local edges = g:exec(("gen %s order=%s"):format(stream, order)).edges
    local row = g:exec("sweep sparsifier " .. options).rows[1]
    weir.drop(g)
    return row.edges / edges, row.error, row.edges
end

local SHAPES = {}

function SHAPES.path(n, _, add)
    for v = 2, n do add(v - 1, v) end
end

function SHAPES.cycle(n, _, add)
    for v = 1, n do add(v, v % n + 1) end
end

function SHAPES.star(n, _, add)
    for v = 2, n do add(1, v) end
end

function SHAPES.split(n, random, add)
    n = math.min(n, 24)
    local side = random(n)
    for v = 2, n do
        for u = 1, v - 1 do add(u, v, (u <= side) ~= (v <= side)) end
    end
end

function SHAPES.multigraph(n, random, add)
    for _ = 1, math.min(n, 100) do
        local u, v = random(n), random(n)
        for _ = 1, 1 << random(0, 5) do add(u, v, random(3) == 1) end
    end
end

function SHAPES.emptied(n, random, add)
    for _ = 1, 2 * n do add(random(n), random(n), true) end
end

families.SHAPES = { "path", "cycle", "star", "split", "multigraph", "emptied" }

-- "right", "wrong" or "failed", against a plain union-find on the edges that are left.
function families.sketch(shape, seed, most_vertices, options)
    local random, updates, deletions, parent = weir.random(seed), {}, {}, {}
    local n, prefix, count = random(3, most_vertices), seed % 4 == 0 and "v" or "", 0
    local function find(v)
        if not parent[v] then parent[v], count = v, count + 1 end
        while parent[v] ~= v do parent[v], v = parent[parent[v]], parent[v] end
        return v
    end
    SHAPES[shape](n, random, function(u, v, goes)
        local a, b = find(u), find(v)
        updates[#updates + 1] = { prefix .. u, prefix .. v }
        if goes or random(4 * n) == 1 then
            deletions[#deletions + 1] = { prefix .. v, prefix .. u, op = "-" }
        elseif a ~= b then
            parent[a], count = b, count - 1
        end
    end)
    local g = weir.new("churned", { unique = true, seed = seed })
    g:run("sketch", options)
    g:feed(table.move(deletions, 1, #deletions, #updates + 1, updates))
    local answered, answer = pcall(g.components, g)
    weir.drop(g)
    if not answered then return answer:find("could not certify") and "failed" or error(answer) end
    return answer.count == count and "right" or "wrong"
end

return families
