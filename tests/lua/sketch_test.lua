local weir = require "weir"
local families = require "families"
local t = require "support"
local test, expect = t.test, weir.expect

t.long_test("no wrong answer, and hardly a failure", function()
    local outcomes = { right = 0, wrong = 0, failed = 0 }
    for seed = 1, 1200 do
        local outcome = families.sketch(families.SHAPES[seed % 6 + 1], seed, 120, { lists = seed % 5 == 0 })
        outcomes[outcome] = outcomes[outcome] + 1
    end
    expect({ outcomes.wrong, outcomes.failed <= 1 }, { 0, true })
end)

test("vertices cross from list to sketch, and back down", function()
    for seed = 1, 6 do
        local g = t.new({ seed = seed })
        g:exec("run sketch k=3 bipartite=on; gen rmat n=3000 m=40000 churn=20000; gen star n=3000 churn=0")
        for v = 2, 3000 do g:del(1, v) end
        expect(g:verify({ trials = 50 }).holds)
    end
end)

test("lists and cells mix", function()
    for seed = 1, 18 do expect(families.mixed_sketch(seed, {}), "right") end
end)

test("few rounds fail more often, but give no wrong answer", function()
    local outcomes = { right = 0, wrong = 0, failed = 0 }
    for seed = 1, 180 do
        local outcome = families.sketch(families.SHAPES[seed % 6 + 1], seed, 60, { lists = false, rounds = 2 })
        outcomes[outcome] = outcomes[outcome] + 1
    end
    expect({ outcomes.wrong, outcomes.failed > 0, outcomes.right > 0 }, { 0, true, true })
end)

test("explain shows the lists when they gave the answer", function(g)
    local working = g:exec("run sketch rounds=1; gen path n=40; explain components").working
    t.has(working[1].reason, "40 of 40 vertices hold exact lists")
    t.has(working[2].reason, "1-2, 2-3", "and 15 more")
    for _, step in ipairs(working) do expect(step.action ~= "round") end
end)

test("a deletion subtracts what the insertion added", function(g)
    local added, subtracted = table.unpack(g:exec("run sketch lists=off; add 4 5; del 5 4; seek 0; step 2").events)
    expect({ added.action, subtracted.action, subtracted.reason }, { "added", "subtracted", added.reason })
    t.has(added.reason, "+1 at 4 and -1 at 5")
end)

test("an eps too small for powers still tells weights apart", function(g)
    expect(g:exec("run mstsketch eps=1e-310; add a b 2; add b c 1000; add c d 0.5; add d e 0.001; mst").weight, 1002.501)
end)

test("too few rounds fail, and say how to retry", function(g)
    g:exec("run sketch lists=off rounds=1; gen path n=500")
    t.has(t.fault("components"), "could not certify", "rounds=")
    expect(g:exec("run sketch lists=off; components").count, 1)
end)

t.long_test("memory stops growing with the edges", function(g)
    local small = g:exec("run sketch; gen gnm n=500 m=400000 repeats=on; status").summaries[1].bytes
    local large = g:exec("gen gnm n=500 m=3600000 repeats=on seed=2; status").summaries[1].bytes
    expect(large < 1.1 * small)
end)

test("small cuts under deletions", function(g)
    g:exec("run sketch k=4 lists=off; gen barbell n=30 bridges=3 churn=100")
    expect({ g:mincut().value, g:mincut().using, g:kconnected(3).holds, g:kconnected(4).value }, { 3, "sketch", true, 3 })
end)

test("samples are uniform, whatever the copies", function()
    for _, copies in ipairs({ 1, 256 }) do
        local g, counts, chi_squared, draws = t.new(), {}, 0, 4000
        g:exec("gen cycle n=20 churn=50")
        for _ = 2, copies do g:add(1, 2) end
        for _, key in ipairs(t.canonical(g:sample(draws).edges)) do counts[key] = (counts[key] or 0) + 1 end
        for v = 1, 20 do
            chi_squared = chi_squared + ((counts[t.canonical({ { v, v % 20 + 1 } })[1]] or 0) - draws / 20) ^ 2 / (draws / 20)
        end
        -- With 19 degrees of freedom, a fair sampler passes 43.8 once in 1,000.
        expect(chi_squared < 43.8, true, "chi squared " .. chi_squared)
    end
end)

-- With this seed, one of the draws has two edges in the deepest cell of all its twelve columns.
test("spare columns finish a draw that runs out of its own", function()
    local many = t.new({ seed = 4 }):exec("add a b; add b c; sample 10000")
    local few = t.new({ seed = 4 }):exec("add a b; add b c; sample 10")
    expect({ #many.edges, { table.unpack(many.edges, 1, 10) } }, { 10000, few.edges })
end)

test("a sampler draws the same from its list as from its cells", function()
    for seed = 1, 4 do
        local listed, tabled = t.new({ seed = seed }), t.new({ seed = seed })
        local stream = "gen gnm n=100 m=" .. 900 * seed .. " weights=1..3 churn=300; sample 15"
        expect(listed:exec("run l0 copies=16; " .. stream).edges, tabled:exec("run l0 copies=15; " .. stream).edges)
    end
end)

test("many draws from few edges take little memory", function(g)
    expect(#g:exec("gen gnm n=100 m=200; sample 100000").edges, 100000)
    expect(g:status().summaries[1].bytes < 50000)
end)

test("a sample keeps its weight, and empty is an answer", function(g)
    expect(g:exec("run l0; add 0 1 2.5; add 1 2; del 1 2; sample").edges, { { "0", "1", 2.5 } })
    local none = g:exec("del 0 1; sample")
    expect({ none.empty, none.edges }, { true, {} })
end)

test("an edge that was never there is reported", function()
    for _, case in ipairs({ { "sketch", "components" }, { "sketch lists=off", "components" }, { "l0", "sample" }, { "mstsketch", "mst" } }) do
        t.new({ shard = true }):exec("run " .. case[1] .. "; del a b 1")
        t.has(t.fault(case[2]), "delete")
    end
end)

test("estimates are within their range, at a cost that stays flat", function()
    local probes = {}
    for i, n in ipairs({ 5000, 500000 }) do
        local g = t.new()
        g:gen("gnm", { n = n, m = n // 2 })
        local guess, truth = g:estimate("components", { eps = 0.2 }), g:components().count
        expect(guess.low <= truth and truth <= guess.high and guess.high - guess.low <= 0.4 * n + 1)
        probes[i] = guess.probes
    end
    expect(probes[2] < 1.5 * probes[1])
    local g = t.new()
    g:gen("grid", { n = 250000, weights = "1..4" })
    local guess = g:estimate("mst", { eps = 0.3 })
    expect(math.abs(guess.value / g:mst().weight - 1) <= 0.3 and guess.probes < 250000)
    t.has(t.warnings(t.new():exec("add a b 0.5; estimate mst")), "whole weights")
    t.has(t.warnings(t.new():exec("gen petersen; estimate components")), "reading")
end)
