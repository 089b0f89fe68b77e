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
-- The links between the blocks are sampled too, and any two bundles of them are a thin cut.
families.RINGS = {
    { "ring of blocks", { blocks = 8, size = 160, m = 100000, links = 70 } },
    { "ring of knots", { blocks = 30, size = 4, m = 150000, links = 400, repeats = true } },
}
families.ORDERS = { "random", "sorted", "arrival" }

-- `gen planted` makes a chain of blocks. The links that close it come first.
local function gen_ring(g, ring, order, seed)
    local n, random, closing = ring.blocks * ring.size, weir.random(seed), {}
    for i = 1, ring.links do closing[i] = { random(ring.size), n + 1 - random(ring.size) } end
    g:feed(closing)
    return g:gen("planted", {
        n = n, m = ring.m, blocks = ring.blocks, bridges = (ring.blocks - 1) * ring.links, repeats = ring.repeats, order = order,
    })
end

-- The share of edges kept, and the worst error that `verify` finds. The stream is a ring, or words for `gen`.
function families.sparsify(stream, order, seed, options)
    local g = weir.new("dense", { unique = true, seed = seed })
    local made = type(stream) == "table" and gen_ring(g, stream, order, seed) or g:exec(("gen %s order=%s"):format(stream, order))
    local row = g:exec("sweep sparsifier " .. options).rows[1]
    weir.drop(g)
    return row.edges / made.edges, row.error, row.edges
end

-- After every second edge, one that is present goes. Half of those come back at the end. No two are ever parallel.
local function with_deletions(edges, random)
    local rows, present, returning = {}, {}, {}
    for i, edge in ipairs(edges) do
        rows[#rows + 1], present[#present + 1] = edge, edge
        if i % 2 == 0 then
            local place = random(#present)
            local gone = present[place]
            present[place] = present[#present]
            present[#present] = nil
            rows[#rows + 1] = { gone[1], gone[2], op = "-" }
            if i % 4 == 0 then returning[#returning + 1] = gone end
        end
    end
    return table.move(returning, 1, #returning, #rows + 1, rows)
end

-- What a reservoir of each size answers, and the exact count. The stream is words for `gen`, less its parallel edges.
function families.triangles(stream, deletes, seed, sizes)
    local made, g = weir.new("made", { unique = true, seed = seed }), weir.new("simple", { unique = true, seed = seed })
    made:exec("gen " .. stream)
    local edges, seen = {}, {}
    for _, edge in ipairs(made:edges({ using = "pass" }).edges) do
        local pair = edge[1] < edge[2] and edge[1] .. " " .. edge[2] or edge[2] .. " " .. edge[1]
        if not seen[pair] then edges[#edges + 1], seen[pair] = edge, true end
    end
    g:feed(deletes and with_deletions(edges, weir.random(seed)) or edges)

    local answers, truth = {}, g:triangles({ using = "pass" }).count
    for i, size in ipairs(sizes) do answers[i] = g:exec(("run reservoir size=%d; triangles"):format(size)) end
    weir.drop(g)
    weir.drop(made)
    return answers, truth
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

-- The stream that `shape` makes, with a few more deletions, and its components by a plain union-find.
local function churned_stream(shape, n, prefix, random)
    local updates, deletions, parent, count = {}, {}, {}, 0
    local function find(v)
        if not parent[v] then parent[v], count = v, count + 1 end
        while parent[v] ~= v do parent[v], v = parent[parent[v]], parent[v] end
        return v
    end
    shape(n, random, function(u, v, goes)
        local a, b = find(u), find(v)
        updates[#updates + 1] = { prefix .. u, prefix .. v }
        if goes or random(4 * n) == 1 then
            deletions[#deletions + 1] = { prefix .. v, prefix .. u, op = "-" }
        elseif a ~= b then
            parent[a], count = b, count - 1
        end
    end)
    return table.move(deletions, 1, #deletions, #updates + 1, updates), count
end

-- "right", "wrong" or "failed". `ask` gives the components.
local function outcome_of(updates, count, seed, options, ask)
    local g = weir.new("churned", { unique = true, seed = seed })
    g:run("sketch", options)
    g:feed(updates)
    local answered, answer = pcall(ask, g)
    weir.drop(g)
    if not answered then return answer:find("could not certify") and "failed" or error(answer) end
    return answer.count == count and "right" or "wrong"
end

function families.sketch(shape, seed, most_vertices, options)
    local random = weir.random(seed)
    local updates, count = churned_stream(SHAPES[shape], random(3, most_vertices), seed % 4 == 0 and "v" or "", random)
    return outcome_of(updates, count, seed, options, function(g) return g:components() end)
end

-- One of the shapes on up to 60 vertices. First, about half of them are paired off by 1,300 edges that are later
-- deleted. That gives them cells, and leaves the others with lists.
function families.mixed_sketch(seed, options)
    local random = weir.random(seed)
    local function shape(n, _, add)
        for v = 1, n // 2, 2 do
            local u = v == 1 and 2 or random(n - 1)
            for _ = 1, 1300 do add(u, u == v and n or v, true) end
        end
        add(n, n + 1)
        SHAPES[families.SHAPES[seed % #families.SHAPES + 1]](n, random, add)
    end
    local updates, count = churned_stream(shape, random(8, 60), seed % 4 == 0 and "v" or "", random)
    return outcome_of(updates, count, seed, options, function(g)
        local answer, actions = g:exec("explain components"), {}
        for _, step in ipairs(answer.working) do actions[step.action] = true end
        assert(actions.lists and actions.round, "lists and cells did not mix")
        return answer
    end)
end

return families
