-- Writing graphs, and reading them back.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local AWKWARD = { "plain", "two words", "a,b", 'say "hi"', "#tag", "%pct", "C#", "Köln", "<b>&amp;</b>", "007", "a;b", "it's", "back\\slash",
    "source", " padded ", "日本" }

local function again(g, path)
    local exported, back = g:export(path), t.new()
    back:feed(path)
    return back, exported
end

test("labels and weights survive", function(g)
    for i, label in ipairs(AWKWARD) do g:add(label, AWKWARD[i % #AWKWARD + 1], 1 / (i + 2)) end
    g:exec("add plain C# 0; add plain C# 1e300; add plain C# 1e-310")
    for _, path in ipairs({ "g.txt", "g.csv", "g.tsv", "g.graphml", "g.gexf", "g.json", "g.stream" }) do
        expect(t.graph(again(g, path)), t.graph(g), path)
    end
end)

test("numbered formats keep numbers, and say that they lose names", function(g)
    g:gen("gnm", { n = 30, m = 80, weights = "1..9" })
    for _, path in ipairs({ "n.mtx", "n.graph" }) do expect(t.graph(again(g, path)), t.graph(g), path) end
    g:add("name", 1)
    t.has(t.warnings(g:export("named.mtx")), "label")
    t.has(t.fault(g.export, g, "n.bin"), "weight")
end)

test("a stream keeps its deletions", function(g)
    g:feed({ { 0, 1 }, { 1, 2 }, { 2, 0 }, { "-", 0, 1 } })
    for _, path in ipairs({ "s.stream", "s.bin" }) do
        expect(t.portrait(again(g, path)), t.portrait(g), path)
    end
end)

test("a summary can be written", function(g)
    g:exec("run msf; feed samples/rail.csv; export tree.csv msf")
    expect(t.new():exec("feed tree.csv; mst").weight, g:mst().weight)
end)

test("no label becomes a formula or markup", function(g)
    g:feed({ { "=1+1", "@SUM(A1)" }, { "+x", "-y" }, { '"]; evil [', "<img>" } })
    t.has(t.warnings(g:export("f.csv")), "spreadsheet")
    for field in t.read("f.csv"):gmatch("[^,\n]+") do expect(field:match('^"?[=@+-]'), nil, field) end
    g:export("f.graphml")
    t.lacks(t.read("f.graphml"), "<img>")
    g:export("f.dot")
    if t.installed("dot") then expect(select(2, t.must("dot -Tplain f.dot"):gsub("\nnode ", "")), 6) end
end)

test("a file of some session's stream is never replaced", function(g)
    g:feed(t.write("mine.txt", "a b\n"))
    t.must("ln -s mine.txt link.txt")
    for _, line in ipairs({ "export mine.txt", "export ./link.txt", "save mine.txt", "new other; export mine.txt" }) do
        t.has(t.fault(line), "stream")
    end
    expect(t.read("mine.txt"), "a b\n")
end)

test("times survive, also after deletions and compressed", function(g)
    g:exec("add a b 2 time=2024-03-04; add a b 2 time=2024-03-05; add b c 3 time=2024-03-06T10:15:00.25; del a b 2")
    g:export("t.csv")
    expect(t.read("t.csv"), "source,target,weight,time\na,b,2,2024-03-05T00:00:00Z\nb,c,3,2024-03-06T10:15:00.250Z\n")

    for _, path in ipairs({ "t.txt.gz", "t.tsv.zst", "t.graphml.bz2", "t.gexf.xz", "t.json", "t.stream" }) do
        again(g, path):export("back.csv")
        expect(t.read("back.csv"), t.read("t.csv"), path)
    end
    t.must("gzip -t t.txt.gz && zstd -qt t.tsv.zst && bzip2 -t t.graphml.bz2 && xz -t t.gexf.xz")
    t.has(t.warnings(g:export("t.mtx")), "times are left out")
end)

test("standard output is appended to", function()
    t.write("log", "before\n")
    t.must("weir -e 'add a b; export /dev/stdout format=csv; export - header=off' >> log")
    expect(t.read("log"), "before\nsource,target\na,b\na b\n")
    t.must("test ! -e ./-")
end)

test("a terminal is shown a label's control characters, and a pipe gets them", function()
    local command = t.quote(os.getenv("WEIR")) .. " " .. t.write("red.csv", "a\27[31m,b\n") .. " -e 'export - format=csv'"
    t.has(t.must(command), "a\27[31m")
    if not t.installed("script") then return end

    local shown = t.must("script -qec " .. t.quote(command) .. " /dev/null </dev/null")
    t.has(shown, "a\\x1b[31m")
    t.lacks(shown, "a\27[31m")
end)

test("what a format's own tools would refuse or misdraw", function(g)
    g:exec("add 1 2 5e9")
    t.has(t.warnings(g:export("big.graph")), "32 bits")
    t.has(t.warnings(t.new():exec("add 0 1; add 1 0; export twice.bin")), "parallel edges")
    t.has(t.warnings(t.new():exec("add 0 1; add 1 1; export loop.bin")), "has loops")
    expect(t.new():exec("add 0 1; del 0 1; add 1 0; export fine.bin").warnings, nil)

    t.new():exec("add %pct b; export p.dot")
    if t.installed("dot") then t.has(t.must("dot -Tsvg p.dot"), ">%pct</text>") end
end)
