-- Tables: rows in the result, in files and in plots.
local weir = require "weir"
local t = require "support"
local json = require "json"
local test, expect = t.test, weir.expect

local function edges_of(rows)
    local edges = {}
    for i, row in ipairs(rows) do edges[i] = { row.source, row.target, row.weight } end
    return t.canonical(edges)
end

local function lines_of(text)
    local lines = {}
    for line in text:gmatch("[^\n]+") do lines[#lines + 1] = line end
    return lines
end

test("a released command holds no rows unless it is asked", function(g)
    g:exec("add a b; add c d; add d e; vertex z")
    expect(g:components().rows, nil)
    expect(g:components().sizes, { 3, 2, 1 })
    expect(g:components({ rows = "all" }).rows, {
        { vertex = "c", component = 1, size = 3 }, { vertex = "d", component = 1, size = 3 }, { vertex = "e", component = 1, size = 3 },
        { vertex = "a", component = 2, size = 2 }, { vertex = "b", component = 2, size = 2 }, { vertex = "z", component = 3, size = 1 },
    })
    local few = g:components({ rows = 2 })
    expect({ #few.rows, few.row_count, few.columns }, { 2, 6, { "vertex", "component", "size" } })
    expect(#g:components({ rows = 0 }).rows, 0)
    t.has(t.fault(g.components, g, { rows = "many" }), "all", "whole number")
end)

test("the tables of seeded multigraphs agree with the edges", function()
    for seed = 1, 25 do
        local g, random = t.new({ seed = seed }), weir.random(seed)
        g:gen("gnm", { n = 30, m = 20 + 3 * seed, weights = "0..6", repeats = true, churn = seed % 2 * 20 })
        local edges, group = g:edges({ using = "pass" }).edges, {}
        local function find(x) return group[x] and find(group[x]) or x end
        for _, edge in ipairs(edges) do
            local a, b = find(edge[1]), find(edge[2])
            if a ~= b then group[a] = b end
        end

        for _, using in ipairs({ "exact", "pass", "sketch" }) do
            local result = g:components({ using = using, rows = "all" })
            expect(result.rows, g:components({ using = "exact", rows = "all" }).rows, "whoever answers")
            expect(#result.rows, 30)
            for _, a in ipairs(result.rows) do
                for _, b in ipairs(result.rows) do expect(a.component == b.component, find(a.vertex) == find(b.vertex)) end
                if a.component <= 10 then expect(a.size, result.sizes[a.component]) end
            end
        end

        local function crossing(side)
            local inside, found = {}, {}
            for _, x in ipairs(side) do inside[tostring(x)] = true end
            for _, edge in ipairs(edges) do
                if inside[edge[1]] ~= inside[edge[2]] then found[#found + 1] = edge end
            end
            return t.canonical(found)
        end
        for _, using in ipairs({ "exact", "pass" }) do
            local side = { random(10), 10 + random(20) }
            expect(edges_of(g:cut(side, { using = using, rows = "all" }).rows), crossing(side))
            expect(edges_of(g:edges({ using = using, rows = "all" }).rows), t.canonical(edges))

            local tree, weight = g:mst({ using = using, rows = "all" }), 0
            for _, row in ipairs(tree.rows) do weight = weight + row.weight end
            expect({ weight, #tree.rows }, { tree.weight, 30 - tree.trees })
        end
        local lightest = g:mincut(1, 2, { using = "exact", rows = "all" })
        expect(edges_of(lightest.rows), crossing(lightest.side))
    end
end)

test("files of each kind hold the same rows, and labels stay text", function(g)
    g:feed({ { "=1+1", 'say "hi", Bo' }, { "Zoë", "tab\there" } })
    t.has(t.warnings(g:components({ to = "a.csv" })), "1 label got a leading '")
    expect(lines_of(t.read("a.csv")), { "vertex,component,size", "\"'=1+1\",1,2", '"say ""hi"", Bo",1,2', "Zoë,2,2", '"tab\there",2,2' })

    local result = g:components({ to = "a.jsonl", rows = "all" })
    expect(json.lines(t.read("a.jsonl")), result.rows)
    expect({ result.to, result.row_count }, { "a.jsonl", 4 })

    g:components({ to = "a.tsv" })
    expect(lines_of(t.read("a.tsv"))[4], "Zoë\t2\t2")
    for extension, unpack in pairs({ gz = "gzip", zst = "zstd" }) do
        g:components({ to = "a.csv." .. extension })
        expect(t.must(("%s -dc a.csv.%s"):format(unpack, extension)), t.read("a.csv"))
    end

    t.new():edges({ to = "empty.csv" })
    expect(t.read("empty.csv"), "source,target,weight\n")
end)

test("a weight comes back from a file as the same number", function(g)
    g:feed({ { "a", "b", 0.1 + 0.2 }, { "b", "c", 1e-310 }, { "c", "d", 1e300 } })
    g:edges({ to = "w.csv" })
    local again = t.new()
    again:feed("w.csv")
    expect(t.graph(again), t.graph(g))
end)

test("a failure leaves the old file and the session alone", function(g)
    g:feed(t.write("fed.csv", "source,target\na,b\n"))
    t.write("old.csv", "old")
    t.has(t.fault(g.components, g, { to = "fed.csv" }), "will not be replaced")
    t.has(t.fault(g.distances, g, { pairs = t.write("pairs.csv", "a,b\n"), to = "./pairs.csv" }), "also the file of pairs=")
    t.has(t.fault(g.components, g, { to = "ids.xlsx" }), ".csv, .tsv or .jsonl")
    t.has(t.fault(g.components, g, { to = "old.csv", plot = "a.gif" }), ".svg, .png or .pdf")
    t.has(t.fault(g.cut, g, "nobody", { to = "old.csv" }), "no vertex")
    t.has(t.fault(g.components, g, { to = "no/such/folder.csv" }), "cannot write")
    expect({ t.read("old.csv"), t.read("fed.csv") }, { "old", "source,target\na,b\n" })
    expect({ #g:status().summaries, g:status().passes }, { 0, 0 })
end)

test("to=- writes nothing but the table to standard output", function()
    local out, errors = t.must("weir -e 'add a b; components to=-; connected a b'")
    expect(out, "vertex,component,size\na,1,2\nb,1,2\n")
    t.has(errors, "1 component", "connected")

    local _, refusal, status = t.shell("weir --json -e 'add a b; components to=-'")
    expect(status, 1)
    t.has(refusal, "--json", "rows=all")
end)

test("rows stream to their file under a cap that could not hold them", function()
    local setup = "weir --max-memory 24M -e 'run forest; gen path n=200000; "
    t.must(setup .. "components to=ids.csv'")
    expect(t.must("wc -l < ids.csv; tail -n 1 ids.csv"), "200001\n200000,1,200000\n")
    t.has(select(2, t.shell(setup .. "components rows=all'")), "memory cap", "to=FILE.csv")
end)

test("text shows the first rows, and how to get the rest", function()
    t.has(t.must("weir -e 'gen path n=50; mst rows=2'"), "  source  target  weight\n  1       2            1\n", "47 more rows", "rows=all", "to=FILE.csv")
    t.lacks(t.must("weir -e 'gen path n=50; mst rows=all'"), "more rows")
    t.has(t.must([[weir -e 'add "\x1b[2J" b; components rows=all']]), "\\x1b[2J")
end)

test("sweep keeps its rows, and writes them too", function(g)
    g:gen("complete", { n = 12 })
    local result = g:sweep("spanner", { stretch = { 1, 3 }, to = "s.jsonl", csv = "s.out" })
    expect({ result.rows[2].options.stretch, result.rows[2].edges }, { 3, 11 })
    expect({ json.lines(t.read("s.jsonl"))[2].stretch, json.lines(t.read("s.jsonl"))[2].edges }, { 3, 11 })
    expect(t.read("s.out"):match("^stretch,edges,bytes,seconds,error,holds\n1,66,") ~= nil, true)
    expect(#g:sweep("spanner", { stretch = { 1, 3 }, rows = 1 }).rows, 1)
end)

test("without gnuplot a plot is refused before any work", function()
    local _, errors, status = t.shell([[PATH=/nowhere "$WEIR" -e 'add a b; components to=new.csv plot=a.svg']])
    expect({ status, (io.open("new.csv")) }, { 1 })
    t.has(errors, "plots need gnuplot", "gnuplot-nox")
end)

if t.installed("gnuplot") then
    test("plots are drawn in each format, for every shape of values", function(g)
        g:gen("rmat", { n = 256, m = 300, weights = "1..40" })
        for extension, start in pairs({ svg = "<?xml", png = "\x89PNG", pdf = "%PDF" }) do
            t.has(g:components({ plot = "p." .. extension }).chart, "size", "components", "█")
            expect(t.read("p." .. extension):sub(1, #start), start)
        end
        g:sweep("spanner", { method = { "greedy", "cluster" }, plot = "p.svg" })
        t.has(t.read("p.svg"), "greedy", "cluster", "edges", "error")

        for _, weights in ipairs({ {}, { 0 }, { 7 }, { 0.25, 0.25 }, { 0, 0.5 }, { 1e-310, 1, 1e300 }, { 0, 1, 1, 1, 1e6 }, { 2 ^ 52, 2 ^ 52 + 1 } }) do
            local h, total = t.new(), 0
            for i, weight in ipairs(weights) do h:add(i, i + 1, weight) end
            local chart = h:edges({ plot = "w.svg" }).chart or ""
            for count in chart:gmatch("(%d+)  █") do total = total + tonumber(count) end
            expect(total, #weights, "the bars count every row")
            t.has(t.read("w.svg"), "weight")
        end
    end)

    test("a label in a title stays text", function(g)
        local label = "it's `touch ran` @x \\n <b>&_^"
        g:add(label, "b")
        g:cut(label, { plot = "c.svg" })
        expect(io.open("ran"), nil)
        t.has(t.read("c.svg"), "`touch ran` @x", "&lt;b", "&amp;_^")
    end)

    test("quotes in a title, and percent signs in a tick, stay text", function(g)
        local label = [['tis 5'' \'@x "1" \101 \]]
        g:add(label, "b")
        g:distances(label, { plot = "d.svg" })
        t.has(t.read("d.svg"), label)

        weir.algorithm { name = "worded", options = { word = "a" }, update = function() return true end }
        g:sweep("worded", { word = { "50%", "%s" }, plot = "s.svg" })
        t.has(t.read("s.svg"), ">50%<", ">%s<")
    end)
end

test("the file of an option may have a path as long as the system allows", function(g)
    local folder = (("f"):rep(100) .. "/"):rep(6)
    t.must("mkdir -p " .. folder)
    g:exec("gen path n=4")

    expect(g:edges({ to = folder .. "pairs.csv" }).to, folder .. "pairs.csv")
    g:distances({ pairs = folder .. "pairs.csv", to = folder .. "far.csv" })
    expect(t.read(folder .. "far.csv"), "source,target,distance\n1,2,1\n2,3,1\n3,4,1\n")

    g:sweep("spanner", { stretch = { 1, 3 }, csv = folder .. "sweep" })
    expect(#lines_of(t.read(folder .. "sweep")), 3)
    t.has(t.fault(g.edges, g, { to = folder:rep(7) .. "x.csv" }), "1 to 4095 bytes")
    t.has(t.fault(g.edges, g, { using = folder }), "1 to 255 bytes")
end)

test("`edges` lists a window", function(g)
    g:exec("run forest; add a b time=1; add b c 7 time=4; add c a time=5; add d e time=6; del d e")
    expect(g:edges({ last = 3 }).edges, { { "b", "c", 7 }, { "c", "a", 1 } })
    expect(g:edges({ last = 2, rows = "all", using = "pass" }).rows, { { source = "c", target = "a", weight = 1 } })
    t.has(t.fault(g.edges, g, "forest", { last = 3 }), "leave `forest` out")
end)
