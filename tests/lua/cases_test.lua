-- Small cases that graph tools get wrong.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect
local file = require("reading").file

test("a # inside a name is no comment", function(g)
    local fed = g:feed(file "C# Java / F# Java / Java Go")
    expect({ fed.vertices, fed.edges }, { 4, 3 })
end)

test("tabs separate names with spaces", function(g)
    expect(g:feed(file "New York\tBoston\t2\tbus / Boston\tSan Jose\t3\t").vertices, 3)
    expect(g:dist("New York", "San Jose").distance, 5)
end)

test("there is no phantom vertex 0", function(g)
    expect({ g:feed(file "1 2 / 2 3 / 3 1").vertices, g:mincut().value }, { 3, 2 })
end)

test("large ids cost nothing", function(g)
    expect(g:feed(file "5 40000000000").vertices, 2)
    expect(g:component(5).members, { "5", "40000000000" })
    expect(g:status().summaries[1].bytes < 1000)
end)

test("DIMACS counts from 1", function(g)
    t.has(t.fault(g.feed, g, file "p edge 2 1 / e 0 1"), "line 2", "1..2")
end)

test("a header declares vertices", function(g)
    expect({ g:feed(file "*Vertices 3 / *Edges / 1 2").vertices, g:components().count }, { 3, 2 })
end)

test("METIS lists must be symmetric", function(g)
    t.has(t.fault(g.feed, g, file "3 2 / 2 / 1 3 / "), "not symmetric")
end)

test("inf is no weight", function(g)
    t.has(t.fault(g.feed, g, file "a b inf / b c 2"), "line 1")
end)

test("parallel edges add up, and loops are ignored", function(g)
    g:feed(file "a b 0.25 / a b 0.25 / b c 0.75 / a a 9")
    for _, using in ipairs({ "sparsifier", "exact" }) do
        local cut = g:mincut({ using = using })
        expect({ cut.value, cut.side }, { 0.5, { "a" } })
    end
end)

test("an edge of weight 0 connects", function(g)
    g:feed(file "a b 2 / b c 0 / c d 2")
    expect({ g:mincut().value, g:components().count, g:mst().trees }, { 0, 1, 1 })
end)

test("two separate cycles", function(g)
    g:feed(file "1 2 / 2 3 / 3 4 / 4 1 / 5 6 / 6 7 / 7 8 / 8 5")
    expect({ g:kconnected(1).holds, g:kconnected(2).holds, g:mincut().value }, { false, false, 0 })
    t.has("1234 5678", table.concat(g:mincut().side))
    expect(#g:mincut().side, 4)
end)

test("no vertices, or one", function(g)
    expect(g:components().count, 0)
    t.has(t.fault("mincut"), "no cut")
    g:vertex("a")
    expect(g:components().count, 1)
    t.has(t.fault("mincut"), "no cut")
end)

test("a stretch need not be whole", function(g)
    expect(#g:exec("run spanner stretch=1.5; gen cycle n=3; edges spanner").edges, 3)
end)

test("a heavy edge does not hide light ones", function(g)
    g:feed(file "a c 100 / a b 1 / b c 1")
    expect({ g:dist("a", "c").distance, #g:edges("spanner").edges }, { 2, 3 })
end)

test("distances are symmetric, and unreachable is no number", function(g)
    g:feed(file "a b 2 / c b 3 / x y 1")
    expect({ g:dist("a", "c").distance, g:dist("c", "a").distance }, { 5, 5 })
    local far = g:dist("a", "x")
    expect({ far.reachable, far.distance }, { false })
end)

test("a query leaves a sketch whole", function(g)
    g:exec("run sketch lists=off; add 1 2; add 2 3")
    expect({ g:components().count, g:components().count, g:exec("del 2 3; components").count }, { 1, 1, 2 })
end)

test("a clique that splits", function()
    for seed = 1, 200 do
        local g = t.new({ seed = seed })
        g:exec("run sketch lists=off l0 copies=10; gen complete n=8")
        for i = 0, 15 do g:del(1 + i // 4, 5 + i % 4) end
        expect(g:components().count, 2)
        for _, edge in ipairs(g:sample(10).edges) do expect(edge[1] < "5", edge[2] < "5") end
    end
end)

test("a sign that has become part of a label is warned of", function()
    local glued = "+ 1,2 / + 2,3 / - 2,3"
    t.has(t.warnings(t.new():feed(file(glued))), "`+ 2` and `2`", "separator")
    expect(t.warnings(t.new():feed(file(glued), { match = "exact" })), "")

    local fed = t.new():feed(file "+,1,2 / +,2,3 / -,2,3")
    expect({ fed.vertices, fed.edges, t.warnings(fed) }, { 3, 1, "" })
end)
