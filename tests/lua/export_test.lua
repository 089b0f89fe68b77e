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
    g:exec("add plain C# 0; add plain C# 1e300")
    for _, path in ipairs({ "g.txt", "g.csv", "g.tsv", "g.graphml", "g.stream" }) do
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
