local weir = require "weir"
local families = require "families"
local t = require "support"
local test, expect = t.test, weir.expect

test("rho=practical meets eps, and drops edges", function()
    for seed, family in ipairs(families.DENSE) do
        for _, order in ipairs(families.ORDERS) do
            local share, worst = families.sparsify(family[2], order, seed, "trials=2 eps=0.5")
            expect({ share < 0.7, worst <= 0.5 }, { true, true }, family[1] .. " " .. order)
        end
    end
end)

test("estimates keep little more than true strengths would", function()
    for _, order in ipairs(families.ORDERS) do
        local estimated = families.sparsify("gnm n=50 m=1100", order, 1, "trials=1 rho=8")
        local exact = families.sparsify("gnm n=50 m=1100", order, 1, "trials=1 strength=exact rho=8")
        expect(estimated <= 1.5 * exact and exact < 0.7, true, order)
    end
end)

test("a thin bridge is kept whole", function()
    for seed, order in ipairs({ "natural", "random", "sorted", "arrival" }) do
        for _, method in ipairs({ "stream", "offline" }) do
            local g = t.new({ seed = seed })
            g:run("sparsifier", { eps = 0.6, method = method })
            g:gen("barbell", { n = 300, bridges = 3, order = order })
            local cut = g:mincut()
            expect({ cut.value, #cut.side, cut.guarantee }, { 3, 150, "empirical" })
            expect(cut.low <= 3 and cut.high >= 3)
        end
    end
end)

test("verify fails a rho that is too small", function()
    for _, stream in ipairs({ "complete n=14", "gnm n=300 m=20000" }) do
        local g = t.new()
        g:exec("run sparsifier rho=2; gen " .. stream)
        t.has(t.fault("verify"), "sparsifier", "cuts")
        local check = g:verify({ strict = false }).checks[2]
        expect({ check.name, check.holds, check.worst > check.promised }, { "cuts", false, true })
    end
    expect(t.new():exec("run sparsifier rho=2; gen complete n=14; verify strict=off").checks[2].tried, (1 << 13) - 1)
end)

test("rho=paper says why it drops nothing", function(g)
    local cut = g:exec("run sparsifier rho=paper; gen complete n=100; mincut")
    expect({ cut.value, cut.guarantee }, { 99, "exact" })
    t.has(t.warnings(cut), "dropped nothing")
    local sampled = t.new():exec("run sparsifier rho=paper eps=0.9; gen gnm n=3 m=100000 repeats=on; cut 1")
    expect(sampled.guarantee, "whp")
end)

test("a sweep measures each value", function(g)
    local rows = g:exec("gen gnm n=100 m=3000; sweep spanner stretch=1,3,5 csv=rows.csv").rows
    expect({ rows[1].edges, rows[1].error, rows[2].error, rows[3].value }, { 3000, 0, 2, 5 })
    expect(rows[3].edges < rows[2].edges and rows[2].edges < 1100)
    t.has(t.read("rows.csv"), "stretch,edges,bytes,seconds,error", "\n1,3000,")
    expect(g:status().summaries, {})
end)

test("the table of near pairs changes no decision of the spanner", function(g)
    local single = t.new()
    g:exec("run spanner; gen rmat n=500 m=20000")
    single:run("spanner")
    for _, edge in ipairs(g:edges({ using = "pass" }).edges) do single:add(edge[1], edge[2]) end
    expect(single:edges().edges, g:edges("spanner").edges)
    expect(g:verify().holds)
end)
