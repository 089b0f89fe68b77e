local weir = require "weir"
local families = require "families"
local t = require "support"
local test, expect = t.test, weir.expect

local function triangles_by_brute_force(copies, n)
    local function has(u, v) return (copies[u * 100 + v] or 0) > 0 end
    local count = 0
    for u = 1, n do
        for v = u + 1, n do
            for x = v + 1, n do count = count + (has(u, v) and has(u, x) and has(v, x) and 1 or 0) end
        end
    end
    return count
end

test("while every edge fits, it is exact, with parallel edges and deletions", function()
    for seed = 1, 40 do
        local g, random, copies, rows = t.new(), weir.random(seed), {}, {}
        local n = random(3, 12)
        for i = 1, 200 do
            local u = random(n - 1)
            local v = random(u + 1, n)
            local held = copies[u * 100 + v] or 0
            local deletes = held > 0 and random(3) > 1
            copies[u * 100 + v] = held + (deletes and -1 or 1)
            rows[i] = deletes and { v, u, op = "-" } or { u, v }
        end
        g:run("reservoir", { size = 66 })
        g:feed(rows)
        local answer = g:triangles()
        expect({ answer.count, answer.using, answer.guarantee }, { triangles_by_brute_force(copies, n), "reservoir", "exact" })
    end
end)

test("it is right on average, and its bounds hold the truth", function()
    for stream, deletes in pairs({ ["complete n=30 order=arrival"] = false, ["gnm n=40 m=500"] = true }) do
        local ratio, held, runs = 0, 0, 150
        for seed = 1, runs do
            local answers, truth = families.triangles(stream, deletes, seed, { 150 })
            local answer = answers[1]
            expect(answer.guarantee, "empirical")
            ratio = ratio + answer.count / truth / runs
            held = held + (answer.low <= truth and truth <= answer.high and 1 or 0)
        end
        expect({ math.abs(ratio - 1) < 0.04, held >= runs - 3 }, { true, true }, ("%s: %g, %d"):format(stream, ratio, held))
    end
end)

test("finding no triangle does not rule them out", function(g)
    local answer = g:exec("run reservoir size=100; gen cycle n=5000; add 1 3; triangles")
    expect({ answer.count, answer.low, answer.high > 2500 }, { 0, 0, true })
end)

test("it holds no more than its size, also with tape=off", function()
    local g = t.new({ tape = false })
    local short = g:exec("run reservoir size=500; gen gnm n=1000 m=2000; status").summaries[1]
    local long = g:exec("gen gnm n=1000 m=300000 seed=2; status").summaries[1]
    expect({ short.edges, long.edges, long.bytes }, { 500, 500, short.bytes })
end)

test("it claims no bounds where none were measured", function(g)
    local repeated = g:exec("run reservoir size=100; gen complete n=30; gen complete n=30; triangles")
    expect(repeated.guarantee, "unchecked")
    t.has(t.warnings(repeated), "parallel edges", "simple=on")
    expect(g:verify({ strict = false }).holds, false)

    local tiny = t.new():exec("run reservoir size=5; gen complete n=30; triangles")
    expect(tiny.guarantee, "unchecked")
    t.has(t.warnings(tiny), "size=5 is below")
end)

test("an edge that was never there is reported", function()
    t.new({ shard = true }):exec("run reservoir; add a b; del b c 1")
    t.has(t.fault("triangles"), "deletes the edge b-c")
end)

test("steps say what was counted and what was held", function(g)
    local events = g:exec("run reservoir size=3; add a b; add b c; add a c; del a b; add c d; seek 0; step 5").events
    t.has(events[3].reason, "closes 1 triangle worth 1", "there is room")
    t.has(events[4].reason, "breaks 1 triangle", "estimate is 0", "gap")
    t.has(events[5].reason, "fills a gap")
end)

test("verify holds the bounds to the exact count, and a saved one answers alike", function(g)
    local answer = g:exec("run reservoir size=400; gen gnm n=80 m=1500; triangles")
    expect(g:verify().holds)
    g:save("held.wsnap")
    local again = weir.open("held.wsnap", { as = "again" }):triangles()
    expect({ again.count, again.low, again.high }, { answer.count, answer.low, answer.high })
end)
