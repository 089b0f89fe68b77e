local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

-- Times that tie and leave gaps, with loops and parallel edges.
local function timed_stream(seed, from)
    local random, rows, time = weir.random(seed), {}, from or 0
    local n = random(2, 25)
    for i = 1, random(1, 120) do
        time = time + ({ 0, 0, 1, 1, 7 })[random(5)]
        rows[i] = { random(n), random(n), random(3), time = time }
    end
    return rows
end

-- Each touched vertex of the edges after a time, with the least label in its component.
local function partition(rows, after)
    local label = {}
    repeat
        local changed = false
        for _, row in ipairs(rows) do
            local u, v = tonumber(row[1]), tonumber(row[2])
            if row.time > after and u ~= v then
                local least = math.min(label[u] or u, label[v] or v)
                changed = changed or label[u] ~= least or label[v] ~= least
                label[u], label[v] = least, least
            end
        end
    until not changed
    return label
end

-- The forest's edges, each with the time of the last row between its ends.
local function forest_of(g, rows)
    local latest, forest = {}, g:edges("recent").edges
    for _, row in ipairs(rows) do
        local key = t.canonical({ { row[1], row[2] } })[1]
        latest[key] = math.max(latest[key] or row.time, row.time)
    end
    for _, edge in ipairs(forest) do edge.time = latest[t.canonical({ { edge[1], edge[2] } })[1]] end
    return forest
end

local function serves_every_window(g, rows, case)
    local forest = forest_of(g, rows)
    for i = 1, #rows, 3 do expect(partition(forest, rows[i].time - 1), partition(rows, rows[i].time - 1), case) end
    expect(g:verify().holds, true, case)
end

test("one forest has the components of every window", function()
    for seed = 1, 60 do
        local g, rows = t.new(), timed_stream(seed)
        g:run("recent")
        g:feed(rows)
        serves_every_window(g, rows, "seed " .. seed)
    end
end)

test("merged forests serve the windows of both streams, whether or not their times overlap", function()
    for seed = 1, 40 do
        local g, other = t.new(), t.new()
        local rows, more = timed_stream(seed), timed_stream(seed + 100, seed % 2 * 1000)
        g:run("recent")
        g:feed(rows)
        if seed % 4 < 2 then other:run("recent") end
        other:feed(more)
        g:merge(other)
        serves_every_window(g, table.move(more, 1, #more, #rows + 1, rows), "seed " .. seed)
    end
end)

test("without times, the other stream's updates are the newer in a merge", function(g)
    local other = t.new()
    g:exec("run recent; add x y; add x z; add a b; add b c")
    other:exec("run recent; add a c")
    g:merge(other)
    expect(t.canonical(g:edges("recent").edges), t.canonical({ { "x", "y" }, { "x", "z" }, { "b", "c" }, { "a", "c" } }))
end)

test("a step names the edge that makes way", function(g)
    local events = g:exec("run recent; add a b; add b c; add a c; add a c; seek 0; step 4").events
    expect({ events[2].action, events[3].action, events[4].action }, { "kept", "swapped", "swapped" })
    t.has(events[3].reason, "oldest edge a-b")
    t.has(events[4].reason, "oldest edge a-c")
end)

test("memory stays flat with tape=off", function()
    local g = t.new({ tape = false })
    local short = g:exec("run recent; gen gnm n=1000 m=50000 repeats=on; status").summaries[1]
    local long = g:exec("gen gnm n=1000 m=2000000 repeats=on seed=2; status").summaries[1]
    expect({ long.edges, long.bytes }, { 999, short.bytes })
end)
