-- `inspect`: each figure against what the stream alone says that it must be.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local function figure_titled(result, start)
    for _, figure in ipairs(result.figures) do
        if figure.title:sub(1, #start) == start then return figure end
    end
    error("no figure is titled " .. start, 2)
end

local function ends_of(text)
    local u, v = text:match("(%d+)%-(%d+)")
    return tonumber(u), tonumber(v)
end

local function sums_of(cell)
    local count, first, second = cell.text:match("^(%-?%d+) | (%-?%d+), (%-?%d+)$")
    if not count then expect(cell.text, "0") end
    return { tonumber(count or 0), tonumber(first or 0), tonumber(second or 0) }
end

local function add_edge(sums, copies, u, v)
    sums[1], sums[2], sums[3] = sums[1] + copies, sums[2] + copies * u, sums[3] + copies * v
end

-- Feeds insertions and deletions on the vertices 1 to 5, and gives the copies of each "u-v" left.
local function churn(g, seed)
    local copies = {}
    math.randomseed(seed)
    g:vertex(1, 2, 3, 4, 5)

    for _ = 1, 14 do
        local u = math.random(4)
        local v = math.random(u + 1, 5)
        local key = u .. "-" .. v
        local change = copies[key] and math.random(2) == 1 and -1 or 1

        g[change > 0 and "add" or "del"](g, v, u)
        copies[key] = (copies[key] or 0) + change
        if copies[key] == 0 then copies[key] = nil end
    end
    return copies
end

test("union-find's trees are the components", function(g)
    g:exec("run forest; gen gnm n=40 m=30")
    local trees, root = 0, nil

    for _, row in ipairs(g:inspect("forest").figures[1].rows) do
        if row.depth == 0 then trees, root = trees + 1, row.head end
        expect(g:exec(("connected %s %s using=pass"):format(root, row.head)).connected, true)
    end
    expect(trees, g:components().count)
    t.has(g:inspect("forest", { limit = 5 }).figures[1].note, "5 of its 40")
end)

test("a vertex that is named is shown, however low the limit", function(g)
    g:exec("run forest; gen path n=500")
    local rows = g:inspect("forest", 400, { limit = 2 }).figures[1].rows
    expect(rows[#rows].head, "400")
    expect(rows[#rows].tone, "lit")
end)

test("each edge is in the forest that took it", function(g)
    g:exec("run kforest k=3; gen gnm n=8 m=24 paused=on")
    local taken, shown = {}, {}

    for _, event in ipairs(g:step(24).events) do
        taken[event.update[1] .. "-" .. event.update[2]] = event.reason:match("^forest %d")
    end
    for _, row in ipairs(g:inspect("kforest").figures[1].rows) do
        for _, cell in ipairs(row.cells) do shown[cell.text] = row.head end
    end
    expect(shown, taken)
end)

test("each column of a sampler adds up to the graph, and decodes to the draw", function()
    for seed = 1, 20 do
        local g = t.new({ seed = seed })
        g:run("l0", { copies = seed % 2 == 0 and 1 or 20 })

        local total = { 0, 0, 0 }
        for key, copies in pairs(churn(g, seed)) do add_edge(total, copies, ends_of(key)) end

        local grid, draw = table.unpack(g:inspect("l0").figures)
        for column in ipairs(grid.heads) do
            local sum = { 0, 0, 0 }
            for _, row in ipairs(grid.rows) do
                for part, value in ipairs(sums_of(row.cells[column])) do sum[part] = sum[part] + value end
            end
            expect(sum, total)
        end

        local drawn = g:sample().edges[1]
        expect(draw.rows[#draw.rows].cells[5].text, ("edge %s-%s"):format(drawn[1], drawn[2]))
    end
end)

test("a sum of vertices has the edges that leave, and its cells add those up", function()
    for seed = 1, 20 do
        local g = t.new({ seed = seed })
        g:run("sketch", { lists = seed % 2 == 0 })
        local copies = churn(g, seed)
        local result = g:inspect("sketch", 2, 3, 4)
        local vectors, cells = figure_titled(result, "Signed vectors"), figure_titled(result, "The cells")

        local function inside(x) return x >= 2 and x <= 4 and 1 or 0 end
        local by_level = {}
        for i, head in ipairs(vectors.heads) do
            local u, v = ends_of(head.text)
            local leaving = (inside(u) - inside(v)) * copies[head.text]
            expect(tonumber(vectors.rows[4].cells[i].text), leaving)
            if leaving == 0 then expect(vectors.rows[u - 1].cells[i].tone, "cancelled") end

            by_level[head.under] = by_level[head.under] or { 0, 0, 0 }
            add_edge(by_level[head.under], leaving, u, v)
            copies[head.text] = nil
        end

        expect(copies, { ["1-5"] = copies["1-5"] })
        for i, head in ipairs(cells.heads) do
            expect(sums_of(cells.rows[4].cells[i]), by_level[head.text] or { 0, 0, 0 })
        end
    end
end)

test("each class of weights has the cells of its own edges", function(g)
    g:exec("run mstsketch lists=off; gen gnm n=6 m=12 weights=1..3; add 1 2 2; del 1 2 2")
    local edges = g:exec("run exact; edges exact").edges
    local result = g:inspect("mstsketch", 1, 2, 3)

    for weight = 1, 3 do
        local truth, shown = { 0, 0, 0 }, { 0, 0, 0 }
        for _, edge in ipairs(edges) do
            local u, v = math.min(edge[1] + 0, edge[2] + 0), math.max(edge[1] + 0, edge[2] + 0)
            if edge[3] == weight and u <= 3 and v > 3 then add_edge(truth, 1, u, v) end
        end

        local rows = figure_titled(result, ("Weights near %d. The cells"):format(weight)).rows
        for _, cell in ipairs(rows[#rows].cells) do
            for part, value in ipairs(sums_of(cell)) do shown[part] = shown[part] + value end
        end
        expect(shown, truth, "weight " .. weight)
    end
    expect(#g:inspect("mstsketch", { columns = 2 }).figures, 3)
end)

test("in the double cover an edge is two, each from a plain side to a primed one", function(g)
    g:exec("run sketch lists=off bipartite=on; add 1 2")
    local vectors, entries = figure_titled(g:inspect("sketch"), "The double cover. Signed"), {}

    for _, row in ipairs(vectors.rows) do
        for i, cell in ipairs(row.cells) do
            if cell.text ~= "0" then entries[row.head] = cell.text .. " " .. vectors.heads[i].text end
        end
    end
    expect(entries, { ["1"] = "+1 1-2'", ["2'"] = "-1 1-2'", ["2"] = "+1 2-1'", ["1'"] = "-1 2-1'" })
end)

test("without the stream a sketch still shows its cells", function()
    local g = t.new({ tape = false })
    g:exec("run sketch lists=off; add ann bob")
    t.has(g:inspect("sketch", "ann").figures[1].title, "The cells")
    t.has(figure_titled(g:inspect("sketch", "ann"), "Decoding").rows[1].cells[5].text, "ann", "bob")
end)

test("strong components, and weights that have grown", function(g)
    g:run("sparsifier", { rho = 2, strength = "exact" })
    for first = 1, 11, 10 do
        for u = first, first + 7 do
            for v = first, u - 1 do g:add(v, u) end
        end
    end
    g:add(1, 11)

    local strong, weights = table.unpack(g:inspect("sparsifier").figures)
    expect(#strong.rows[1].cells, 2)
    t.has(strong.rows[1].cells[1].text, "{1, 2, 3")
    t.lacks(strong.rows[1].cells[1].text, "11")
    expect(weights.rows[1].head, "weight 1")
    expect(#weights.rows > 1, true)
end)

test("a Lua algorithm shows its state, and looking runs none of its code", function(g)
    weir.algorithm {
        name = "open",
        init = function()
            local trap = setmetatable({}, { __index = error, __pairs = error, __len = error, __tostring = error })
            local state = { degree = {}, edges = 0, _secret = 1, trap = trap, raw = "\0\255", list = { 0.5, { "x" } } }
            state.ring = { state }
            return state
        end,
        update = function(state, u, v)
            state.edges, state.degree[u], state.degree[v] = state.edges + 1, (state.degree[u] or 0) + 1, (state.degree[v] or 0) + 1
        end,
    }
    g:exec("run open; gen star n=30")

    local rows = {}
    for _, row in ipairs(figure_titled(g:inspect("open", 25, { limit = 16 }), "Its state").rows) do
        local texts = {}
        for i, cell in ipairs(row.cells) do texts[i] = cell.text .. (cell.tone == "lit" and "!" or "") end
        rows[row.head] = table.concat(texts, "; ")
    end

    expect({ rows[""], rows.list, rows.trap }, { "edges = 29; raw = (2 bytes)", "0.5; {x}", "none" })
    t.has(rows.degree, "1 → 29; 2 → 1; 3 → 1", "16 → 1; 25 → 1!; and 13 more")
end)

test("every algorithm shows something, and is none the worse", function()
    local algorithms = { "forest", "kforest", "spanner", "spanner method=cluster", "sparsifier rho=1", "msf", "l0",
        "sparsifier rho=1 method=offline", "sparsifier rho=1 method=resample", "sketch k=2", "mstsketch", "recent",
        "reservoir size=8", "exact" }

    for _, algorithm in ipairs(algorithms) do
        local name, edges = algorithm:match("%S+"), {}
        for i, look in ipairs({ "inspect " .. name, "status" }) do
            local g = t.new()
            g:exec(("run %s; %s; gen gnm n=9 m=30 paused=on; step 15; %s; play"):format(algorithm, look, look))
            edges[i] = g:edges(name).edges
            expect(#g:inspect(name, 1, 2).figures[1].rows > 0, true)
        end
        expect(edges[1], edges[2])
    end
end)

test("what cannot be inspected is explained", function()
    t.has(t.fault("run forest; add a b; inspect forest a a"), "twice")
    t.has(t.fault("inspect forest c"), "no vertex `c`")
    t.has(t.fault("del a b; inspect forest"), "delet")
    t.has(t.fault(weir.algorithm, { name = "x", update = print, pseudocode = { "a", 2 } }), "list of strings")
end)

test("a sum of names is said to wrap round, and one of numbers is not", function(g)
    t.lacks(g:exec("run sketch lists=off; add 1 2; add 1 3; inspect sketch 1 2").figures[2].note, "wrap")
    t.has(g:exec("add 1 a; inspect sketch 1 2").figures[2].note, "wrap round")
end)
