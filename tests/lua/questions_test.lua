-- The exact questions as users ask them: against brute force, stored and by passes.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

-- Feeds a seeded multigraph with zero weights, loops, deletions and lone vertices. Gives its edges.
local function random_graph(g, seed)
    math.randomseed(seed)
    local n, updates, edges = math.random(2, 14), {}, {}
    for v = 1, n do g:vertex(v) end
    for _ = 1, math.random(0, 4 * n) do
        if #edges > 0 and seed % 3 > 0 and math.random(4) == 1 then
            updates[#updates + 1] = ("- %d %d %s"):format(table.unpack(table.remove(edges, math.random(#edges))))
        else
            local edge = { math.random(n), math.random(n), seed % 2 == 0 and 1 or math.random(0, 6) / 2 }
            if edge[1] ~= edge[2] then edges[#edges + 1] = edge end
            updates[#updates + 1] = ("+ %d %d %s"):format(table.unpack(edge))
        end
    end
    for _, update in ipairs(updates) do g:exec((update:gsub("^%+", "add"):gsub("^%-", "del"))) end
    return n, edges
end

local function floyd_warshall(n, edges, hops, absent)
    local d = {}
    for u = 1, n do
        d[u] = {}
        for v = 1, n do d[u][v] = u == v and 0 or math.huge end
    end
    for i, edge in ipairs(edges) do
        local u, v = edge[1], edge[2]
        if i ~= absent then d[u][v] = math.min(d[u][v], hops and 1 or edge[3]) end
        d[v][u] = d[u][v]
    end
    for k = 1, n do
        for u = 1, n do
            for v = 1, n do d[u][v] = math.min(d[u][v], d[u][k] + d[k][v]) end
        end
    end
    return d
end

local function count_finite(row)
    local count = 0
    for _, distance in ipairs(row) do count = count + (distance < math.huge and 1 or 0) end
    return count
end

local function falls(rows, column, sign)
    for i = 2, #rows do assert(sign * rows[i][column] <= sign * rows[i - 1][column], column .. " is out of order") end
end

local function check_degrees(g, n, edges, using)
    local degree, weight, around = {}, {}, {}
    for v = 1, n do degree[v], weight[v] = 0, 0 end
    for _, edge in ipairs(edges) do
        for side = 1, 2 do
            local v, other = edge[side], tostring(edge[3 - side])
            degree[v], weight[v] = degree[v] + 1, weight[v] + edge[3]
            if v == 1 then
                local so_far = around[other] or { 0, 0 }
                around[other] = { so_far[1] + 1, so_far[2] + edge[3] }
            end
        end
    end

    local rows = g:degrees({ using = using }).rows
    expect(#rows, n)
    falls(rows, "degree", 1)
    for _, row in ipairs(rows) do
        expect({ row.degree, row.weight }, { degree[tonumber(row.vertex)], weight[tonumber(row.vertex)] })
    end

    local found = {}
    for _, row in ipairs(g:neighbors(1, { using = using }).rows) do found[row.vertex] = { row.edges, row.weight } end
    expect(found, around)

    table.sort(degree)
    local described, listed, lone = g:describe({ using = using }), {}, 0
    for _, row in ipairs(described.rows) do
        for _ = 1, row.vertices do listed[#listed + 1] = row.degree end
        if row.degree == 0 then lone = row.vertices end
    end
    expect(listed, degree)
    expect({ described.vertices, described.edges, described.lone, described.min_degree, described.max_degree },
        { n, #edges, lone, degree[1], degree[n] })
    expect(described.median_degree, (degree[n // 2 + 1] + degree[(n + 1) // 2]) / 2)

    local components, largest = 0, 0
    for _, row in ipairs(floyd_warshall(n, edges)) do
        components, largest = components + 1 / count_finite(row), math.max(largest, count_finite(row))
    end
    expect({ described.components, described.largest }, { math.floor(components + 0.5), largest })
end

local function check_distances(g, n, edges, using, hops)
    local d, options = floyd_warshall(n, edges, hops), { using = using, hops = hops }
    local from_one = g:distances(2, options)
    expect({ from_one.reached, #from_one.rows, from_one.rows[1].vertex }, { count_finite(d[2]), count_finite(d[2]), "2" })
    expect(from_one.farthest, from_one.rows[#from_one.rows].distance)
    falls(from_one.rows, "distance", -1)
    for i, row in ipairs(from_one.rows) do
        local v, via = tonumber(row.vertex), tonumber(row.via)
        expect(row.distance, d[2][v])
        if i > 1 then expect(d[2][via] + d[via][v], row.distance) end
    end
    expect(g:dist(1, n, options).distance or math.huge, d[1][n])

    local longest, lines = 0, { "source,target" }
    for u = 1, n do
        for v = 1, n do
            if d[u][v] < math.huge then longest = math.max(longest, d[u][v]) end
            lines[#lines + 1] = v .. "," .. u
        end
    end
    local diameter = g:diameter(options)
    expect({ diameter.value, diameter.guarantee }, { longest, "exact" })
    if #edges > 0 then expect(d[tonumber(diameter.ends[1])][tonumber(diameter.ends[2])], longest) end

    options.pairs = t.write("pairs.csv", table.concat(lines, "\n"))
    local rows = g:distances(options).rows
    expect(#rows, n * n)
    for i, row in ipairs(rows) do
        expect(row.source .. "," .. row.target, lines[i + 1])
        expect(row.distance or math.huge, d[tonumber(row.source)][tonumber(row.target)])
    end
end

local function check_bridges(g, n, edges, using)
    local truth, found = {}, {}
    for i, edge in ipairs(edges) do
        local d, u, v = floyd_warshall(n, edges, true, i), edge[1], edge[2]
        if d[u][v] == math.huge then
            truth[t.canonical({ edge })[1]] = math.min(count_finite(d[u]), count_finite(d[v]))
        end
    end
    local rows = g:bridges({ using = using }).rows
    for _, row in ipairs(rows) do found[t.canonical({ { row.source, row.target, row.weight } })[1]] = row.separates end
    expect(found, truth)
    falls(rows, "separates", 1)
end

local function check_triangles(g, n, edges, using)
    local d, count = floyd_warshall(n, edges, true), 0
    for u = 1, n do
        for v = 1, u - 1 do
            for w = 1, v - 1 do count = count + (d[u][v] * d[v][w] * d[u][w] == 1 and 1 or 0) end
        end
    end
    expect(g:triangles({ using = using }).count, count)
end

local function check_forests(g, n, edges, using)
    for _, sign in ipairs({ 1, -1 }) do
        local sorted, tree, weight = table.move(edges, 1, #edges, 1, {}), {}, 0
        table.sort(sorted, function(a, b) return sign * a[3] < sign * b[3] end)
        for v = 1, n do tree[v] = v end
        for _, edge in ipairs(sorted) do
            local from, to = tree[edge[1]], tree[edge[2]]
            if from ~= to then weight = weight + edge[3] end
            for v = 1, n do tree[v] = tree[v] == from and to or tree[v] end
        end
        local found = g:mst({ using = using, maximum = sign < 0, rows = "all" })
        expect({ found.weight, found.trees }, { weight, n - #found.rows })
        falls(found.rows, "weight", -sign)
    end
end

local function check_cuts(g, n, edges, using)
    if n > 9 then return end
    local lightest, between = math.huge, math.huge
    for side = 1, (1 << n) - 2, 2 do
        local weight = 0
        for _, edge in ipairs(edges) do
            weight = weight + ((side >> edge[1] - 1 ~ side >> edge[2] - 1) & 1) * edge[3]
        end
        lightest = math.min(lightest, weight)
        if side & 2 == 0 then between = math.min(between, weight) end
    end
    expect({ g:mincut({ using = using }).value, g:mincut(1, 2, { using = using }).value }, { lightest, between })
end

test("every answer agrees with brute force", function()
    for seed = 1, 42 do
        local g = t.new()
        local n, edges = random_graph(g, seed)
        for _, using in ipairs({ "pass", "exact" }) do
            for _, check in ipairs({ check_degrees, check_bridges, check_triangles, check_forests, check_cuts }) do
                check(g, n, edges, using)
            end
            check_distances(g, n, edges, using, false)
            check_distances(g, n, edges, using, true)
        end
    end
end)

test("a graph that does not fit the cap gives the same answers", function()
    t.write("pairs.txt", "1 2\n3 4\n1 900\n")
    local QUESTIONS = { "describe", "degrees 1 2 3", "neighbors 7", "distances 5 rows=3", "distances 5 hops=on rows=1",
        "distances pairs=pairs.txt", "distances pairs=pairs.txt hops=on", "dist 1 1000", "dist 1 1000 hops=on", "diameter",
        "bridges", "mincut", "mincut 1 1000", "mst", "mst maximum=on" }
    local FIELDS = { "count", "value", "distance", "weight", "reached", "farthest", "median_degree", "components" }

    -- In a process of its own, no tables of this test count against the cap.
    local function answers(flags, using)
        local asked = table.concat(QUESTIONS, " " .. using .. "; ") .. " " .. using
        local results = require "json".lines((t.must(("weir --json %s -e 'gen planted n=1000 m=150000 blocks=4 bridges=9 "
            .. "repeats=on weights=0..20 churn=30000; add 1 leaf 50; %s'"):format(flags, asked))))
        return table.move(results, 3, #results, 1, {})
    end
    local stored, by_passes = answers("", "using=exact"), answers("--exact --max-memory 5M", "")
    for i, result in ipairs(by_passes) do
        expect({ result.using, result.guarantee }, { "pass", "exact" })
        for _, field in ipairs(FIELDS) do expect(result[field], stored[i][field]) end
    end
    expect(#by_passes, #QUESTIONS)
    assert(by_passes[4].passes > 2, "the graph was meant not to fit")
end)

test("what cannot fit says what would", function()
    local _, errors = t.shell("weir --max-memory 4M -e 'gen gnm n=2000 m=1000000; triangles'")
    t.has(errors, "run reservoir")
    local cap = errors:match("cap of (%d+)%S* MiB and not")
    t.has(t.must(("weir --max-memory %dM -e 'gen gnm n=2000 m=1000000; triangles'"):format(cap)), "triangles (exact")

    _, errors = t.shell("weir --exact --max-memory 6M -e 'gen gnm n=20000 m=300000; mincut'")
    t.has(errors, "between 1 and 12", "run sparsifier")
end)

test("refine closes the bounds pass by pass", function(g)
    math.randomseed(1)
    local lines = { "1 2" }
    for i = 2, 600000 do
        local u = math.random(6000)
        lines[i] = u .. " " .. u + math.random(200)
    end
    g:feed(t.write("band.txt", table.concat(lines, "\n")))
    g:exec("run spanner stretch=9")

    local rough = g:dist(1, 6000)
    local refined = g:refine()
    assert(rough.low < refined.distance and refined.distance < rough.high and refined.passes > 1)
    expect({ refined.guarantee, #refined.rows }, { "exact", refined.passes + 1 })
    falls(refined.rows, "high", 1)
    falls(refined.rows, "low", -1)

    g:dist(1, 6000)
    local early = g:refine({ passes = 1 })
    expect({ early.passes, early.guarantee, #early.path }, { 1, "bounded", early.distance + 1 })
    assert(early.low <= refined.distance and refined.distance <= early.high)
    expect(g:dist(1, 6000, { using = "exact" }).distance, refined.distance)
end)

test("refine stops a cut early with a true one, and starts from a summary's side", function(g)
    g:exec("gen barbell n=1600 bridges=2; mincut using=pass")
    local early = g:refine({ passes = 1 })
    expect({ early.passes, early.low, early.high, early.value, #early.side }, { 1, 1, 799, 799, 1 })

    g:exec("run sparsifier rho=5; mincut")
    expect({ g:refine({ passes = 1 }).value, g:refine().value }, { 2, 2 })
end)

test("searches= gives bounds", function(g)
    g:exec("gen cycle n=101")
    local early = g:diameter({ searches = 2 })
    expect({ early.guarantee, early.low, early.searches }, { "bounded", 50, 2 })
    assert(early.high > 50)
    expect({ g:refine().guarantee, g:diameter().value }, { "exact", 50 })
    t.has(t.fault("diameter searches=0"), "from 1")
    t.has(t.fault("diameter hops=maybe"), "on or off")
end)

test("an approximate summary answers only when it is named", function(g)
    g:exec("run spanner kforest k=2; gen complete n=30; add 1 leaf")
    expect({ g:distances(2).farthest, g:distances(2).using, g:diameter().value }, { 2, "pass", 2 })
    expect({ g:distances(2, { using = "spanner" }).guarantee, g:diameter({ using = "spanner" }).guarantee },
        { "bounded", "bounded" })
    expect({ g:bridges().using, g:bridges().count }, { "kforest", 1 })
    t.has(t.fault("triangles using=spanner"), "cannot answer")

    g:exec("add 2 3 0.5")
    expect(g:dist(2, "leaf", { hops = true }).using, "pass")
    t.has(t.fault("dist 2 leaf hops=on using=spanner"), "cannot answer")
end)

test("a file of pairs is checked, and changes nothing", function(g)
    g:exec("add 'New York' b 2; add b c 3; add x y")
    t.write("p.csv", 'from,to,note\n"New York",c,far\nc,x,apart\nc,c,same\n')
    local found = g:exec("distances pairs=p.csv to=d.csv")
    expect({ found.count, found.unreachable }, { 3, 1 })
    expect(t.read("d.csv"), 'source,target,distance\n"New York",c,5\nc,x,\nc,c,0\n')

    t.has(t.fault("distances pairs=" .. t.write("bad.txt", "b c\nb nobody\n")), "bad.txt", "line 2", "nobody")
    expect(g:distances({ pairs = t.write("looks.txt", "x y\n") }).count, 1)
    g:exec("add source target")
    expect(g:distances({ pairs = t.write("looks.txt", "source target\nx y\n") }).count, 2)
    t.has(t.fault("distances pairs=missing.txt"), "missing.txt")
    t.has(t.fault("distances"), "pairs=FILE")
    t.has(t.fault("distances b pairs=p.csv"), "either")
    expect(g:status().vertices, 7)
end)

test("weights at the ends of the range", function(g)
    g:exec("add a b 1e-310; add b c 1e300; add a c 1e-310")
    expect({ g:strength("a", "b").strength, g:mincut({ using = "pass" }).value }, { 2e-310, 2e-310 })
    expect(g:dist("b", "c", { using = "pass" }).distance, 2e-310)
    g:exec("del a c")
    expect(g:strength("a", "b").strength, 1e-310)

    g:exec("add c d 1.5e308; add d e 1.5e308")
    for _, line in ipairs({ "dist a e", "distances a", "diameter", "degrees", "mst", "mincut",
        "distances pairs=" .. t.write("p.txt", "a e\n") }) do
        t.has(t.fault(line .. " using=pass"), "too", "; scale")
    end
    expect(g:diameter({ hops = true }).value, 4)
end)

test("a deletion that cancels nothing is an error, except in a shard", function(g)
    g:exec("gen path n=100002; feed " .. t.write("late.txt", "- 1 5\n"))
    t.has(t.fault("describe"), "1-5", "more often")
    g:exec("add 5 1")
    expect(g:describe().edges, 100001)

    local shard = t.new({ shard = true })
    shard:exec("add a b; add b c; del a c")
    expect(shard:dist("a", "c", { using = "pass" }).distance, 2)
end)

test("describe has the ranges of weights and times", function(g)
    g:exec("add a b 2 time=2024-01-01; add b c 7 time=2024-01-03; vertex z")
    local found = g:describe()
    expect({ found.min_weight, found.max_weight, found.max_time - found.min_time }, { 2, 7, 2 * 86400 })
    expect({ found.hubs, found.hub_degrees }, { { "b", "a", "c" }, { 2, 1, 1 } })
    t.has(found.sentence, "2024-01-03", "1 vertex with no edge")
    t.has(g:mincut({ using = "pass" }).note, "giant=on")
end)

test("the working is shown, and what was found is drawn", function(g)
    g:exec("gen barbell n=8; add 1 leaf")
    for question, words in pairs({
        bridges = { "cuts off 4 vertices", "the bridges" },
        triangles = { "counted once", "the triangles" },
        diameter = { "no two vertices can be more than 4 apart", "a longest shortest path" },
        ["distances leaf"] = { "1 is at 1, by its edge from leaf", "the shortest paths" },
        ["mst maximum=on"] = { "down to weight 1", "the spanning forest" },
        ["dist leaf 8 using=pass"] = { "pass 1 settles it", "the last path" },
    }) do
        t.has(t.must(("weir -e 'gen barbell n=8; add 1 leaf; explain %s'"):format(question)), words[1])
        if t.installed("neato") then
            g:exec(question .. "; draw found.dot")
            t.has(t.read("found.dot"), words[2])
        end
    end
end)
