-- Who answers, and whether the answer claims no more than it knows.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local function live(g)
    local names = {}
    for i, summary in ipairs(g:status().summaries) do names[i] = summary.name end
    return table.concat(names, " ")
end

local function exactly(body)
    return function(g)
        weir.set("fallback", "exact")
        body(g)
        weir.set("fallback", "summary")
    end
end

test("a cut is summed exactly, however heavy the edges that came and went", function()
    for _, pair in ipairs({ { 1, 1e20 }, { 0.1, 1e12 }, { 1e-310, 1e300 } }) do
        local g = t.new()
        g:feed({ { "a", "b", pair[1] }, { "a", "c", pair[2] }, { "-", "a", "c" } })
        expect(g:cut("a").value == pair[1], true, tostring(pair[1]))
    end
end)

test("an answer says that it assumes an unchecked deletion", function()
    local g = t.new({ tape = false })
    g:exec("run sketch; gen path n=100002; del 1 2")
    t.has(g:connected(1, 2).assumes, "unchecked deletion")
    expect(g:status().unchecked, 1)

    local checked = t.new()
    checked:exec("gen path n=10; del 1 2")
    expect(checked:cut(1).assumes, nil)
end)

test("an estimate states its chance of failing", function(g)
    g:gen("gnm", { n = 100000, m = 60000 })
    expect(g:estimate("components").failure, 0.002)
end)

test("`edges` says when a query started the summary that it lists", function(g)
    g:gen("cycle", { n = 5 })
    expect({ g:edges().count, g:components().count, g:edges().count }, { 5, 1, 4 })
    t.has(t.warnings(g:edges()), "which a query started", "using=pass")
    g:run("forest")
    expect(t.warnings(g:edges()), "")
end)

test("under fallback exact `edges` is the graph", exactly(function(g)
    g:gen("cycle", { n = 5 })
    expect({ g:components().count, g:edges().count }, { 1, 5 })
end))

test("fallback exact leaves no approximate summary", exactly(function()
    local QUERIES = { "components", "bipartite", "kconnected 2", "dist 1 7", "cut 1 2", "mincut", "mincut 1 7", "mst", "sample 3" }
    for _, churn in ipairs({ 0, 30 }) do
        for _, query in ipairs(QUERIES) do
            local g = t.new()
            g:gen("gnm", { n = 40, m = 200, weights = "1..9", churn = churn })
            local result = g:exec(query)
            expect(result.guarantee, "exact", query)
            expect(result.sentence, g:exec(query .. " using=exact").sentence, query)
            expect(live(g):match("span") or live(g):match("spars") or live(g):match("sketch") or live(g):match("l0"), nil, query)
        end
    end
end))

test("a summary that the user started answers under either rule", exactly(function(g)
    g:exec("run spanner; feed samples/karate.txt")
    expect({ g:dist(17, 30).using, g:dist(17, 30).refinable }, { "spanner", true })
end))

test("a graph that does not fit well is answered by passes", function()
    local out = t.must("weir --exact --max-memory 16M -e 'gen gnm n=3000 m=400000 churn=1000; components; bipartite; mst; kconnected 2; status'")
    t.has(out, "1 component of 3,000 vertices (exact;", "weight 2999 (exact;", "no summaries yet")
    t.lacks(out, "all edges stored")
end)

test("a slow start names the quick way before it begins", function()
    local _, errors = t.must("weir -e 'gen star n=1000002; dist 1 2; components'")
    t.has(errors, "warning: starting `spanner`", "--exact")
    t.lacks(errors, "starting `forest`")
end)

test("many draws are quick, or refused at once", function(g)
    g:gen("gnm", { n = 2000, m = 900000 })
    t.has(t.fault(g.sample, g, 100000), "minutes", "using=exact")
    expect(#g:status().summaries, 0)
end)

test("refine closes the bounds on the truth", function()
    for seed = 1, 20 do
        local g = t.new({ seed = seed })
        g:exec("run spanner stretch=5; gen gnm n=80 m=400 weights=1..20")
        local first, refined = g:dist(1, 2), g:refine()
        local truth = g:dist(1, 2, { using = "exact" }).distance
        expect({ refined.query, refined.distance, refined.guarantee }, { "dist", truth, "exact" })
        expect(refined.rows[1], { pass = 0, low = first.low, high = first.high })

        for i, row in ipairs(refined.rows) do
            local before = refined.rows[i - 1] or { pass = -1, low = 0, high = math.huge }
            expect(before.pass < row.pass and before.low <= row.low and row.low <= truth and truth <= row.high and row.high <= before.high, true)
        end
        expect({ refined.rows[#refined.rows].low, refined.rows[#refined.rows].high }, { truth, truth })
    end
end)

test("an answer with no single number to bound is not taken for exact", function(g)
    g:gen("complete", { n = 5 })
    local rough, refined = g:distances(2, { using = "spanner" }), g:refine()
    expect({ rough.farthest, rough.refinable, refined.farthest, refined.guarantee }, { 2, true, 1, "exact" })
    t.lacks(t.must("weir -e 'gen complete n=5; distances 2 using=spanner'"), "(exact")
end)

test("refine is about the graph as it is now, and says when there is nothing to do", function(g)
    t.has(t.fault(g.refine, g), "no answer to refine")
    g:exec("run spanner; gen cycle n=12; dist 1 7; add 1 7")
    expect(g:refine().distance, 1)

    g:exec("run forest; components using=forest")
    expect({ g:refine().count, g:refine().passes }, { 1, 0 })

    g:exec("gen gnm n=100000 m=60000; estimate components")
    t.has(t.fault(g.refine, g), "no passes can make `estimate` exact")
end)
