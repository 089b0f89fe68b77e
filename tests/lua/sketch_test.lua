local weir = require "weir"
local families = require "families"
local t = require "support"
local test, expect = t.test, weir.expect

test("no wrong answer, and hardly a failure", function()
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

test("too few rounds fail, and say how to retry", function(g)
    g:exec("run sketch lists=off rounds=1; gen path n=500")
    t.has(t.fault("components"), "could not certify", "rounds=")
    expect(g:exec("run sketch lists=off; components").count, 1)
end)

test("memory stops growing with the edges", function(g)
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
