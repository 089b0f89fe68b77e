local weir = require "weir"
local families = require "families"
local t = require "support"
local test, expect = t.test, weir.expect

t.long_test("rho=practical meets eps, and drops edges", function()
    for seed, family in ipairs(families.DENSE) do
        for _, order in ipairs(families.ORDERS) do
            local share, worst = families.sparsify(family[2], order, seed, "trials=2 eps=0.5")
            expect({ share < 0.7, worst <= 0.5 }, { true, true }, family[1] .. " " .. order)
        end
    end
end)

local function meets_eps(family, order, seed)
    local share, worst = families.sparsify(family[2], order, seed, "trials=2 eps=0.5 method=resample")
    expect({ share < 0.6, worst <= 0.5 }, { true, true }, family[1] .. " " .. order)
end

t.long_test("method=resample meets eps, on rings too", function()
    for seed, family in ipairs(families.DENSE) do meets_eps(family, families.ORDERS[seed % 3 + 1], seed) end
    for seed, family in ipairs(families.RINGS) do meets_eps(family, families.ORDERS[seed], seed) end
end)

t.long_test("method=resample stays the same size, however long the stream", function(g)
    local short = g:exec("run sparsifier method=resample eps=0.5; gen gnm n=100 m=20000 repeats=on; status").summaries[1]
    local long = g:exec("gen gnm n=100 m=1000000 repeats=on seed=2; status").summaries[1]
    expect({ long.edges < 1.4 * short.edges, long.edges < 100 * 48 }, { true, true })
end)

test("method=resample fits its weights to the true degrees, also after a merge", function(g)
    local other = t.new()
    g:exec("run sparsifier method=resample eps=0.6; gen gnm n=200 m=15000 weights=0.5..2")
    other:exec("run sparsifier method=resample eps=0.6; vertex 250; gen gnm n=250 m=20000 seed=2")
    g:merge(other)

    local function degrees(edges)
        local sums = {}
        for _, edge in ipairs(edges) do
            for side = 1, 2 do sums[edge[side]] = (sums[edge[side]] or 0) + edge[3] end
        end
        return sums
    end
    local sample = g:edges("sparsifier").edges
    local fitted = degrees(sample)
    for vertex, degree in pairs(degrees(g:edges({ using = "pass" }).edges)) do expect(math.abs(fitted[vertex] / degree - 1) < 1e-6) end
    expect({ #sample < 10000, g:verify().holds }, { true, true })
end)

test("method=resample steps as it runs", function(g)
    local stepped, reasons = t.new(), {}
    g:exec("run sparsifier method=resample rho=2; gen complete n=14")
    for _, event in ipairs(stepped:exec("run sparsifier method=resample rho=2; gen complete n=14 paused=on; step 91").events) do
        reasons[#reasons + 1] = event.reason
    end
    t.has(table.concat(reasons), "kept whole", "sampled again", "of being kept")
    expect(stepped:edges().edges, g:edges().edges)
    t.has(t.fault("run sparsifier method=resample strength=exact"), "leave strength=exact out")
end)

test("a sparsifier that has dropped nothing costs little more than the graph", function()
    for _, method in ipairs({ "stream", "offline", "resample" }) do
        local status = t.new():exec("run sparsifier method=" .. method .. "; gen rmat n=2000 m=12000; gen gnm n=2000 m=40000; status")
        expect({ status.summaries[1].edges, status.summaries[1].bytes < 1.5 * status.graph_bytes }, { status.edges, true }, method)
    end
end)

test("a guarantee is given only where a proof or a measurement backs it", function()
    local CASES = {
        { "rho=0.05", "unchecked" }, { "rho=47 eps=0.5", "unchecked" }, { "rho=48 eps=0.5", "empirical" },
        { "rho=5 method=resample", "unchecked" }, { "method=offline eps=0.7", "unchecked" }, { "method=offline eps=0.6", "empirical" },
        { "rho=paper eps=0.9 d=0.001", "empirical" }, { "rho=paper eps=0.9 method=resample", "empirical" }, { "rho=3000 eps=0.9", "whp" },
    }
    for _, case in ipairs(CASES) do
        local cut = t.new():exec("run sparsifier " .. case[1] .. "; gen gnm n=4 m=40000 repeats=on; cut 1 2")
        expect(cut.guarantee, case[2], case[1])
    end

    local offline = t.new():exec("run sparsifier method=offline eps=0.4; gen gnm n=4 m=4000 repeats=on; cut 1 2")
    expect(math.abs(offline.value / offline.low - 1.6) < 1e-9)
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
        for _, method in ipairs({ "stream", "offline", "resample" }) do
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

-- With weights of 2 the spanner runs Dijkstra's method instead. It chooses its hubs between batches.
test("passing the hubs by changes no decision of the spanner", function(g)
    local weighted = t.new()
    g:run("spanner")
    weighted:run("spanner")
    for seed = 1, 8 do
        local stream = ("gen rmat n=%d m=4000 seed=%d"):format(seed < 6 and 30000 or 60000, seed)
        g:exec(stream)
        weighted:exec(stream .. " weights=2..2")
    end

    local edges = weighted:edges().edges
    for _, edge in ipairs(edges) do edge[3] = 1 end
    expect(t.canonical(g:edges().edges), t.canonical(edges))
end)
