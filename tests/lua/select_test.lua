-- `select`, against brute force.
local weir = require "weir"
local t = require "support"
local brute = require "graph_model"
local test, expect = t.test, weir.expect

local VERTICES = 14

local function random_stream(random)
    local updates, time = {}, 0
    for i = 1, 30 do
        local edges = brute.edges_at(updates, #updates)
        local gone = #edges > 0 and random(5) == 1 and edges[random(#edges)]
        time = time + random(0, 2)
        updates[i] = gone and { gone[2], gone[1], gone[3], op = "-" } or { random(VERTICES), random(VERTICES), random(0, 3) }
        updates[i].time = time
    end
    return updates
end

local function size_of(set)
    local size = 0
    for _ in pairs(set) do size = size + 1 end
    return size
end

local function first_of_each_pair(edges)
    local seen = {}
    return brute.filter(edges, function(edge)
        local pair = math.min(edge[1], edge[2]) .. " " .. math.max(edge[1], edge[2])
        seen[pair] = (seen[pair] or 0) + 1
        return seen[pair] == 1
    end)
end

-- The selected edges, and the number of vertices.
local function expected(edges, options, range)
    edges = brute.filter(edges, function(edge) return edge[3] >= range.lightest and edge.time >= range.from and edge.time <= range.to end)

    local inside = {}
    for v = 1, VERTICES do inside[v] = 0 end
    if options.component then inside = brute.distances_from(options.component, edges, true) end
    for v = 1, options.giant and VERTICES or 0 do
        local component = brute.distances_from(v, edges, true)
        if v == 1 or size_of(component) > size_of(inside) then inside = component end
    end

    local hops = options.around and brute.distances_from(options.around, edges, true)
    for v = 1, hops and VERTICES or 0 do
        if (hops[v] or math.huge) > options.hops then inside[v] = nil end
    end

    edges = brute.filter(edges, function(edge) return inside[edge[1]] and inside[edge[2]] end)
    if options.lone == false then
        inside = {}
        for _, edge in ipairs(edges) do inside[edge[1]], inside[edge[2]] = true, true end
    end
    return options.simple and first_of_each_pair(edges) or edges, size_of(inside)
end

test("every mix of options keeps what it should", function()
    for seed = 1, 300 do
        local random, g = weir.random(seed), t.new()
        local updates = random_stream(random)
        for v = 1, VERTICES do g:vertex(v) end
        g:feed(updates)

        local position = random(2) == 1 and #updates or random(0, #updates)
        g:seek(position)

        local range = { lightest = random(0, 1), from = random(-9, 9), to = random(20, 50) }
        local options = { weights = range.lightest .. "..", times = range.from .. ".." .. range.to, simple = random(2) == 1, lone = random(2) == 1 }
        local scope = random(4)
        if scope == 1 then options.giant = true end
        if scope == 2 then options.component = random(VERTICES) end
        if random(3) == 1 then options.around, options.hops = random(VERTICES), random(0, 3) end

        local edges, vertices = expected(brute.edges_at(updates, position), options, range)
        local part = g:select("part", options)
        expect({ t.graph(part), part:status().vertices, part:status().deletions }, { t.canonical(edges), vertices, 0 }, "seed " .. seed)

        local late = part:select("late", { times = "15.." })
        expect(t.graph(late), t.canonical(brute.filter(edges, function(edge) return edge.time >= 15 end)), "the times are kept")
        for _, session in ipairs({ late, part, g }) do weir.drop(session) end
    end
end)

test("insert-only algorithms run on what deletions leave, and a stale one says so", function(g)
    g:exec("run spanner; gen cycle n=9")
    t.has(t.warnings(g:del(1, 2)), "`select")
    t.has(t.fault("dist 1 2 using=spanner"), "`select")
    expect(weir.exec("select net; run spanner; dist 1 2 using=spanner").distance, 8)
end)

test("memory follows the vertices, and not the edges", function()
    local out = t.must("weir --max-memory 4M -e 'gen gnm n=300 m=400000 repeats=on churn=20000; select all simple=on giant=on'")
    local kept = tonumber((out:match("from main: 300 vertices, ([%d,]+) edges"):gsub(",", "")))
    local g = t.new({ seed = 1 })
    g:exec("gen gnm n=300 m=400000 repeats=on; export all.txt")
    expect(kept, t.new():feed("all.txt", { dedupe = "all" }).edges)
end)

test("without a tape a live exact will do", function()
    local g = t.new({ tape = false })
    g:exec("run exact; gen cycle n=6; del 1 2; del 3 4")
    expect(g:select("part", { giant = true }):status().edges, 3)
    t.has(t.fault("new pipe tape=off; gen path; select other"), "tape=off")
end)

test("bad options are refused with their remedy", function(g)
    g:gen("path")
    for options, remedy in pairs({ ["weights=3..1"] = "write 1..3", ["weights=heavy"] = "LO..HI", ["times=2024-01-01.."] = "no times",
        ["hops=2"] = "around=", ["giant=on component=1"] = "one of them", ["around=99"] = "no vertex" }) do
        t.has(t.fault("select part " .. options), remedy)
    end
    t.has(t.fault("select " .. g.name), "already")
    expect(weir.exec("select middle times=3..5 lone=off").vertices, 4, "without times, they are positions")
end)

test("a range that ends with a bare date says what it leaves out of that day", function(g)
    g:exec("add a b time=2024-01-05; add b c time=2024-01-05T10:00; add c d time=2024-01-05T23:59:59; add d e time=2024-01-06")
    local function selected(times)
        return g:exec("select part unique=on times=" .. times)
    end

    local cut = selected("2024-01-01T08:00..2024-01-05")
    expect(cut.edges, 1)
    t.has(t.warnings(cut), "leaves out 2 updates", "2024-01-05T23:59:59")
    for times, edges in pairs({ ["..2024-01-05T23:59:59"] = 3, ["..2024-01-05T00:00"] = 1, ["..2024-01-06"] = 4, ["2024-01-05.."] = 4 }) do
        local result = selected(times)
        expect({ result.edges, t.warnings(result) }, { edges, "" }, times)
    end
end)

test("a window needs little more memory than the query itself", function()
    local out = t.must("weir --exact --max-memory 3M -e 'gen gnm n=2000 m=90000; describe rows=0; describe last=89999 rows=0'")
    t.has(out, "90,000 edges (exact", "89,999 edges (exact")
end)

test("an empty part of a timed stream takes dates", function(g)
    g:exec("add a b time=2024-01-01; add b c time=2024-01-05; select none times=2030-01-01.. unique=on")
    expect(weir.exec("components last=7d").count, 0)
    t.has(t.fault("timeline components every=1d"), "the stream is empty")
    expect(weir.exec("seek time=2024-01-02").position, 0)
    expect(weir.exec("select less times=2024-01-01.. unique=on").vertices, 3)
    t.has(t.fault("add a b; seek time=2024-01-02"), "has no times")
    t.has(t.fault("select bad times=2024-01-01.."), "has no times")
end)
