-- last=, `when` and `timeline`, against brute force on seeded streams with ties, gaps and deletions.
local weir = require "weir"
local t = require "support"
local model = require "graph_model"
local test, expect = t.test, weir.expect

local VERTICES = 9

local function random_stream(seed, deletes)
    local random, updates, time = weir.random(seed), {}, 3
    for _ = 1, 45 do
        time = time + ({ 0, 0, 1, 1, 2, 17 })[random(6)]
        local present = model.edges_at(updates, #updates)
        local gone = deletes and #present > 0 and random(3) == 1 and present[random(#present)]
        updates[#updates + 1] = gone and { gone[2], gone[1], gone[3], op = "-", time = time }
            or { random(VERTICES), random(VERTICES), random(0, 2), time = time }
    end
    return updates
end

local function session_of(updates, options)
    local g = t.new(options)
    for x = 1, VERTICES do g:vertex(x) end
    return g, function() g:feed(updates) end
end

-- The edges at time `now` that came in the `last` before it, and their components.
local function window(updates, now, last)
    local count = #model.filter(updates, function(update) return update.time <= now end)
    local edges = model.filter(model.edges_at(updates, count), function(edge) return edge.time > now - (last or math.huge) end)
    local touched, seen, sizes, vertices = {}, {}, {}, 0
    for _, edge in ipairs(edges) do touched[edge[1]], touched[edge[2]] = true, true end

    for x = 1, VERTICES do
        if (touched[x] or not last) and not seen[x] then
            sizes[#sizes + 1] = 0
            for y in pairs(model.distances_from(x, edges)) do seen[y], sizes[#sizes], vertices = true, sizes[#sizes] + 1, vertices + 1 end
        end
    end
    table.sort(sizes, function(a, b) return a > b end)
    return { edges = edges, sizes = sizes, vertices = vertices }
end

local function size_by_vertex(rows)
    local sizes = {}
    for _, row in ipairs(rows) do sizes[row.vertex] = row.size end
    return sizes
end

test("last= asks about the window's edges, and the vertices that they touch", function()
    for seed = 1, 24 do
        local updates = random_stream(seed, seed % 2 == 0)
        local g, feed = session_of(updates, { seed = seed })
        feed()
        local random = weir.random(-seed)

        for _ = 1, 6 do
            local now, last = random(updates[#updates].time + 5), ({ 1, 2, 5, 20, 1000 })[random(5)]
            local truth, u, v = window(updates, now, last), random(VERTICES), random(VERTICES)
            local reach, size = model.distances_from(u, truth.edges), 0
            for _ in pairs(reach) do size = size + 1 end
            g:seek({ time = now })

            local components = g:components({ last = last, rows = "all" })
            expect({ components.count, components.sizes, #components.rows }, { #truth.sizes, truth.sizes, truth.vertices })
            expect(size_by_vertex(components.rows), size_by_vertex(g:components({ last = last, rows = "all", using = "pass" }).rows))
            expect(g:connected(u, v, { last = last }).connected, reach[v] ~= nil)
            expect(g:explain("connected", u, v, { last = last }).connected, reach[v] ~= nil)
            expect(g:component(u, { last = last }).size, size)
            expect({ g:dist(u, v, { last = last }).distance }, { reach[v] })
            expect(g:mst({ last = last }).weight, model.lightest_forest(truth.edges))
            expect(g:cut(u, { last = last }).value, model.cut(truth.edges, 1 << u - 1))
            expect(g:dist(u, v, { last = last }).guarantee, "exact")
        end
    end
end)

test("recent answers any window without a tape, and with no pass", function()
    for seed = 1, 12 do
        local updates = random_stream(seed, false)
        local g, feed = session_of(updates, { tape = false })
        g:run("recent")
        feed()

        for last = 1, 120, 7 do
            local result = g:components({ last = last })
            expect({ result.sizes, result.using, result.passes }, { window(updates, updates[#updates].time, last).sizes, "recent", 0 })
        end
    end
end)

test("without times, last= counts updates; with them it takes units", function(g)
    g:gen("path", { n = 10 })
    expect(g:components({ last = 3 }).largest, 4)
    t.has(t.fault(g.components, g, { last = "3d" }), "3d")

    local dated = t.new()
    dated:exec("add a b time=2024-03-01; add c d time=2024-03-05; add d e time=2024-03-08")
    expect({ dated:components({ last = "1w" }).count, dated:components({ last = "169h" }).count }, { 1, 2 })
    t.has(dated:components({ last = "1w" }).terms, "after 2024-03-01")
    t.has(t.fault(dated.components, dated, { last = 0 }), "`0` is not a length")
end)

test("decimal times are cut where decimal arithmetic would", function(g)
    for i = 1, 40 do g:add(i, i + 1, { time = ("%d.%d"):format(i // 10, i % 10) }) end
    for i, row in ipairs(g:timeline("components", { every = 0.1, last = 0.3 }).rows) do
        expect(row.time == i / 10 and row.edges == math.min(i, 3), true, "row " .. i)
        g:seek({ time = row.time })
        expect({ g:components({ last = 0.1 }).largest, g:mst({ last = 0.1 }).weight }, { 2, 1 })
    end
end)

test("a file of pairs may name vertices that the window does not touch", function(g)
    g:gen("path", { n = 5 })
    local rows = g:distances({ pairs = t.write("pairs.txt", "1 3\n3 5\n"), last = 2 }).rows
    expect(rows, { { source = "1", target = "3" }, { source = "3", target = "5", distance = 2 } })
end)

test("using= names the algorithm for the window, and leaves nothing behind", function(g)
    g:exec("run spanner stretch=9 as=far; gen cycle n=30; gen cycle n=8")
    expect({ g:dist(1, 8, { last = 8 }).distance, g:dist(1, 8, { last = 8, using = "far" }).distance }, { 1, 7 })
    expect(g:refine().distance, 1)
    expect(#g:status().summaries, 1)
end)

test("`when` finds the first update that connects them", function()
    for seed = 1, 40 do
        local updates = random_stream(seed, seed % 2 == 0)
        local g, feed = session_of(updates)
        feed()
        for v = 2, VERTICES do
            local first
            for position = #updates, 1, -1 do
                if model.distances_from(1, model.edges_at(updates, position))[v] then first = position end
            end
            local result = g:when(1, v)
            expect({ result.connected, result.position, result.time }, { first ~= nil, first, first and updates[first].time })
        end
    end

    local g = t.new()
    g:exec("add a b time=1; add b c time=2; add a b time=8; add b c time=9")
    expect({ g:when("a", "c").time, g:when("a", "c", { last = 5 }).time, g:when("a", "c", { last = 1 }).connected }, { 2, 9, false })
    t.has(t.fault(g.when, g, "a", "a"), "two different")

    local shard = t.new({ shard = true })
    shard:exec("del x y; add x y; add x y")
    expect(shard:when("x", "y").position, 3)

    local earlier = t.new()
    earlier:exec("add c d time=3")
    g:merge(earlier)
    t.has(t.fault(g.when, g, "a", "d"), "out of order", "select")
end)

test("under last=, `when` lets a deletion cancel the oldest copy, which may be older than the window", function(g)
    g:exec("add a b time=1; add a b time=10; del a b time=11; add b c time=12")
    expect({ g:when("a", "c", { last = 5 }).time, g:connected("a", "c", { last = 5 }).connected }, { 12, true })

    for seed = 1, 30 do
        local updates = random_stream(seed, true)
        for _, update in ipairs(updates) do update[3] = 1 end
        local session, feed = session_of(updates)
        feed()

        local after = updates[seed].time - 1
        local function is_recent(edge) return edge.time > after end
        local first = {}
        for position = #updates, 1, -1 do
            for v in pairs(model.distances_from(1, model.filter(model.edges_at(updates, position), is_recent))) do first[v] = position end
        end
        for v = 2, VERTICES do expect(session:when(1, v, { last = updates[#updates].time - after }).position, first[v]) end
    end
end)

test("a timeline has a row for each multiple, and each is right", function()
    for seed = 1, 24 do
        local updates = random_stream(seed, seed % 2 == 0)
        local every, last = ({ 1, 4, 10 })[seed % 3 + 1], ({ 3, 12, false, false })[seed // 2 % 4 + 1] or nil
        local g, feed = session_of(updates, { seed = seed })
        feed()
        g:seek(7)

        local options = { every = every, last = last }
        local rows, distances = g:timeline("components", options).rows, g:timeline("dist", 1, 2, options).rows
        local first, final = -(-updates[1].time // every), -(-updates[#updates].time // every)
        expect(#rows, final - first + 1)

        for i, row in ipairs(rows) do
            local time = (first + i - 1) * every
            local truth = window(updates, time, last)
            expect(row, { time = time, vertices = truth.vertices, edges = #truth.edges, count = #truth.sizes, largest = truth.sizes[1] or 0 })
            expect({ distances[i].vertices, distances[i].edges }, { truth.vertices, #truth.edges })

            local distance = model.distances_from(1, truth.edges)[2]
            expect(distances[i].reachable, distance ~= nil)
            if distance then expect((distances[i].low or distances[i].distance) <= distance and distance <= distances[i].distance, true) end
            if last then expect({ distances[i].distance }, { distance }) end
        end
        expect({ g:status().position, #g:status().summaries }, { 7, 0 })
    end
end)

test("a row equals `seek time=` and the query, whoever answers", function(g)
    g:exec("run spanner stretch=5; gen gnm n=30 m=120 weights=1..9 times=0..100")
    for _, row in ipairs(g:timeline("dist", 1, 2, { every = 10 }).rows) do
        g:seek({ time = row.time })
        local answer = g:dist(1, 2)
        expect({ row.reachable, row.distance, row.low, row.high }, { answer.reachable, answer.distance, answer.low, answer.high })
    end
end)

test("a timeline takes few passes, however many rows it has", function(g)
    g:exec("gen gnm n=100 m=2000")
    for _, query in ipairs({ "components", "cut 1", "mincut", "cut 1 last=50", "components last=50" }) do
        local result = g:exec("timeline " .. query .. " every=20")
        expect(result.count == 100 and result.passes <= (query:match("^components") and 1 or 2), true, query)
    end
end)

local function expect_rows_as_by_seeking(g, result, last)
    for _, row in ipairs(result.rows) do
        g:seek({ time = row.time })
        local answer = g:mst({ last = last })
        expect({ row.weight, row.trees }, { answer.weight, answer.trees })
    end
end

test("deletions cost a timeline with last= one more pass, and cancel the oldest copy", function(g)
    g:exec("add a b; add a b; add c d; del a b; add a b; del a b; del a b")
    local edges = {}
    for i, row in ipairs(g:timeline("components", { every = 1, last = 3 }).rows) do edges[i] = row.edges end
    expect(edges, { 1, 2, 3, 2, 2, 1, 0 })

    local churned = t.new()
    churned:exec("gen gnm n=30 m=300 churn=600 weights=1..2")
    local result = churned:timeline("mst", { every = 50, last = 120 })
    expect({ result.count, result.passes }, { 30, 2 })
    expect_rows_as_by_seeking(churned, result, 120)
end)

test("with no room to count the deleted edges, each row takes passes", function(g)
    g:exec("gen gnm n=2000 m=1000 churn=40000")
    local cap = weir.set().settings["max-memory"]

    weir.set({ ["max-memory"] = "10M" })
    local done, result = pcall(g.timeline, g, "mst", { every = 20000, last = 500 })
    weir.set({ ["max-memory"] = cap })

    expect(done and result.passes > result.count, true, tostring(result))
    expect_rows_as_by_seeking(g, result, 500)
end)

test("a shard's deletion of another's edge is as seeking finds it", function()
    local g = t.new({ shard = true })
    g:exec("add a b; add b c; del x y; add c d; add x y; add x y")
    expect_rows_as_by_seeking(g, g:timeline("mst", { every = 1, last = 3 }), 3)
end)

test("a timeline has a column for each of the query's fields, even one that no row has", function(g)
    g:gen("path", { n = 4 })
    expect(g:timeline("distances", 1, { every = 1 }).columns, { "time", "vertices", "edges", "reached", "farthest", "count", "unreachable" })
end)

test("rows at which the query fails are empty, and say why", function(g)
    g:exec("add a b; add b c; add c d")
    local result = g:timeline("dist", "a", "d", { every = 1, to = "d.csv" })
    expect(t.read("d.csv"):match("\n1,2,1,,,.*\n2,3,2,,,.*\n3,4,3,true,3,") ~= nil, true, t.read("d.csv"))
    t.has(t.warnings(result), "2 of 3 rows are empty", "has not come")
    t.has(t.fault(g.timeline, g, "dist", "a", "nobody", { every = 1 }), "no vertex `nobody`")
end)

test("dates are spelled out in text and CSV, and are seconds in results", function(g)
    local setup = "add a b time=2024-03-01T10:00; add c d time=2024-03-03; timeline components every=1d"
    expect(g:exec(setup .. " to=t.csv rows=1").rows[1].time, 1709337600)
    t.has(t.read("t.csv"), "time,vertices,edges,count,largest\n2024-03-02", "\n2024-03-03")
    t.has(t.must("weir -e '" .. setup .. "'"), "2024-03-02", "▁█")

    if t.installed("gnuplot") then
        g:timeline("connected", "a", "b", { every = "1h", plot = "t.svg" })
        t.has(t.read("t.svg"), "2024-03-02", "timeline connected a b every=1h", "yes")
    end
end)

test("a timeline that cannot be made is refused at once", function(g)
    t.has(t.fault(g.timeline, g, "components", { every = 1 }), "stream is empty")
    g:exec("add a b time=2020-01-01; add b c time=2024-01-01")
    t.has(t.fault(g.timeline, g, "components", { every = 1 }), "126,230,401 rows", "1d", "limit=")
    t.has(t.fault(g.timeline, g, "components"), "every=1d")
    t.has(t.fault(g.timeline, g, "status", { every = "1d" }), "no query")

    local endless = t.new({ tape = false })
    endless:exec("run forest; add a b")
    t.has(t.fault(endless.timeline, endless, "components", { every = 1 }), "tape=off", "watch")
    t.has(t.fault(endless.components, endless, { last = 1 }), "run recent")
end)
