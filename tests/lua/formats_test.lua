-- Reading graph files, as they are specified and as people save them.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect
local saved = require("reading").saved

local function reads(text, edges, options)
    local g = t.new()
    local fed = g:feed(saved(text), options)
    if not pcall(expect, t.graph(g), t.canonical(edges)) then
        error(("%q gave %s"):format(text, weir.format(t.graph(g))), 2)
    end
    return fed
end

local function refusal(text, options)
    local g = t.new()
    local message = t.fault(g.feed, g, saved(text), options)
    expect(g:status().vertices, 0)
    return message
end

local PATH = { { 1, 2, 2.5 }, { 2, 3, 4 } }

test("each format is recognised by content", function()
    for format, text in pairs({
        edgelist = "# a comment\n% another\n1 2 2.5\n\n2  3\t4 # and a remark\n",
        csv = 'Source,Target,Type,Weight\n1,2,"a, b",2.5\n"2",3,x,4\n',
        tsv = "weight\tto\tfrom\n2.5\t2\t1\n4\t3\t2\n",
        mtx = "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 2.5\n3 2 4e0\n",
        metis = "% c\n3 2 011\n7 2 2.5\n7 1 2.5 3 4\n7 2 4\n",
        dimacs = "c road\np sp 3 2\na 1 2 2.5\na 2 3 4\n",
        gml = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]\nedge [ source 1 target 2 value 2.5 ] edge [ source 2 target 3 value 4 ] ]",
        pajek = '*Vertices 3\n1 "1"\n2 "2"\n3 "3"\n*Edges\n1 2 2.5\n2 3 4\n',
        graphml = [[<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            <key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="undirected">
            <node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"><data key="w">2.5</data></edge>
            <edge source="2" target="3"><data key="w">4</data></edge></graph></graphml>]],
    }) do
        expect(reads(text, PATH).format, format)
        reads(text:gsub("\n", "\r\n"), PATH)
        reads(text:gsub("\n", "\r"), PATH)
        reads("\xef\xbb\xbf" .. text:gsub("\n$", ""), PATH)
        reads("\xff\xfe" .. text:gsub(".", "%0\0"), PATH)
        reads(text:gsub(".", "\0%0"), PATH)
        reads(text, { { 1, 2 }, { 2, 3 } }, { weight = "off" })
    end
end)

test("DIMACS colouring and flow problems", function()
    expect(reads("p edge 4 1\ne 1 2\n", { { 1, 2 } }).vertices, 4)
    expect(reads("p max 3 2\nn 1 s\nn 3 t\na 1 2 2.5\na 2 3 4\n", PATH).directed, true)
end)

test("tables as people save them", function()
    reads("Flights in March\n\n FROM ; To ; Weight ; Note\n1;2;2,5;x\n;;;\n 2 ; 3 ; 4 ;\n", PATH)
    reads("a\t\tlong name\nlong name\tc\n", { { "a", "long name" }, { "long name", "c" } })
    reads("sep=;\nsource;target;weight\n1;2;2.5\n2;3;4\n", PATH)
    reads(",source,target,weight\n0,1,2,2.5\n1,2,3,4\n", PATH)
    reads('source,target\n"say ""hi""","two\nlines"\n', { { 'say "hi"', "two\nlines" } })
    t.has(t.warnings(reads("K\xf6ln Z\xfcrich\n", { { "Köln", "Zürich" } })), "Windows-1252")
    reads("\xc1 b\n", { { "а", "b" } }, { encoding = "koi8-r" })
    reads("1 2 {'weight': 2.5}\n2 3 {'weight': 4}\n", PATH)
end)

test("options settle the columns", function()
    reads("x|2|1|2.5\ny|3|2|4\n", PATH, { sep = "|", source = 3, target = 2, weight = 4 })
    reads("p,q,km\n1,2,2.5\n2,3,4\n", PATH, { source = "P", target = "q", weight = "km" })
    reads("from to\na b\n", { { "from", "to" }, { "a", "b" } }, { header = false })
    reads("1 2 -2.5\n2 3 4\n", PATH, { abs = true })
    reads("1 2 +1\n2 3 +1\n1 2 -1\n", { { 2, 3 } }, { op = 3 })
    reads("+ 1 2 2.5\n+ 1 3 9\n2 3 4\n- 3 1\n", PATH)
    reads("1 2\n2 1\n1 2\n2 3\n", { { 1, 2 }, { 2, 3 } }, { dedupe = "all" })
end)

test("doubt is an error that names the option", function()
    t.has(refusal("a b 1,234\nb c 2\n"), "decimal=")
    t.has(refusal("a b -3\n"), "line 1", "weight=off", "abs=on")
    t.has(refusal("a,b\n1,2\n", { weight = "km" }), "km")
    t.has(refusal("1 2\n2 3\n3\n"), "line 3")
    t.has(refusal('source,target\n"a,b\nc,d\n'), "line 2", "quote")
    t.has(refusal("1 2\n2 3\n", { dedupe = "mirror" }), "dedupe=all")
    t.has(refusal("1 2\n- 1 3\n"), "line 2")
    t.has(refusal("a\tb\t1\nb\tc\t2\nTotal\t\t3\n"), "line 3", "column 2 is empty")
    t.has(t.warnings(reads("source,target,weight\na,b,\n", { { "a", "b" } })), "line 2 has no weight")
    t.has(t.warnings(reads("", {})), "no edges")
end)

test("what was probably meant otherwise is pointed out", function()
    for text, hint in pairs({
        ["gene_a,gene_b\nTP53,MDM2\nMDM2,ATM\n"] = "header=on", ["My network\na b 2\nb c 3\n"] = "header=on",
        ["4 3\n1 2\n2 3\n3 4\n"] = "header=on", ["source;target;weight\na;b;1.234\nb;c;950\n"] = "decimal=comma",
        ["1 2 3 4\n2 5\n3 6 7\n"] = "neighbours", ["#a,#b\nc,d\n"] = "comments=off",
    }) do
        t.has(t.warnings(t.new():feed(saved(text))), hint)
    end
    t.has(refusal("1 -> 2\n2 -> 3\n"), "target=3")
    t.has(refusal("(0, 1)\n(1, 2)\n"), "brackets")
    reads("from,to,source\na,b,web\n", { { "a", "b" } })
    t.has(t.warnings(reads("%%MatrixMarket matrix coordinate real general\n3 3 1\n2 1 3\n", { { 1, 2, 3 } }, { sep = "space" })), "sep=")
end)

test("the habits of NetworkX", function()
    reads('graph [ node [ id 0 label "caf&#233;" ] node [ id 1 label "&#x65E5;&#0;" ] edge [ source 0 target 1 ] ]', { { "café", "日&#0;" } })
    reads([[<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="d1" for="edge" attr.name="weight" attr.type="double"/><key id="d0" for="edge" attr.name="weight" attr.type="long"/>
        <graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>
        <edge source="1" target="2"><data key="d1">2.5</data></edge><edge source="2" target="3"><data key="d0">4</data></edge>
        </graph></graphml>]], PATH)
end)

test("a feed warns of mirrors and times", function()
    local both = "1 2\n2 3\n2 1\n3 2\n"
    t.has(t.warnings(t.new():feed(saved(both))), "dedupe=mirror")
    expect(reads(both, { { 1, 2 }, { 2, 3 } }, { dedupe = "mirror" }).warnings, nil)
    t.has(t.warnings(t.new():feed(saved("1 2 1082040961\n3 4 1082155839\n"))), "Unix time", "weight=off")
end)

test("counts in a header are checked", function()
    t.has(refusal("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n"), "declares 2", "cut off")
    t.has(refusal("p edge 3 3\ne 1 2\n"), "declares 3")
    t.has(refusal("3 5\n2\n1 3\n2\n"), "declares 5")
    t.has(t.warnings(reads("p edge 3 3\ne 1 2\n", { { 1, 2 } }, { strict = false })), "declares 3")
end)

test("limits are refused quickly", function()
    for _, header in ipairs({ "p edge 9000000000 0\n", "*Vertices 9000000000\n*Edges\n", string.pack("<I4I8", 4e9, 0),
        "%%MatrixMarket matrix coordinate pattern general\n9000000000 9000000000 0\n" }) do
        t.has(refusal(header), "vertices")
    end
    t.has(refusal(("x"):rep(5000) .. " b\n"), "4,096")
    t.has(refusal("a b\n" .. ("x"):rep(65 << 20)), "line 2", "64 MiB")
end)

test("a METIS line can be megabytes long", function(g)
    local hub = {}
    for v = 2, 300001 do hub[v - 1] = v end
    expect(g:feed(saved("300001 300000\n" .. table.concat(hub, " ") .. "\n" .. ("1\n"):rep(300000))).edges, 300000)
end)

local function binary(vertices, count, ...)
    return string.pack("<I4I8" .. ("BI4I4"):rep(select("#", ...) // 3), vertices, count, ...)
end

test("binary streams", function()
    local fed = reads(binary(5, 3, 0, 0, 1, 0, 1, 2, 1, 1, 0), { { 1, 2 } })
    expect({ fed.format, fed.vertices }, { "binary", 5 })
    t.has(refusal(binary(5, 3, 0, 0, 1, 0, 1, 2)), "cut off")
    t.has(refusal(binary(5, 2, 0, 0, 1, 0, 1, 2):sub(1, -3)), "cut off")
    t.has(refusal(binary(5, 2, 0, 0, 1, 0, 1, 5)), "update 2", "0..4")
end)

test("other files are refused by name", function()
    t.has(refusal("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" .. ("\0"):rep(600)), "Excel", "CSV")
    t.has(refusal("%PDF-1.7\n"), "PDF")
    t.has(refusal('{"nodes": []}'), "JSON")
    t.has(refusal("<!DOCTYPE html>\n"), "web page")
    t.must("mkdir xl && echo x > xl/workbook.xml && zip -qr book.xlsx xl")
    t.has(t.fault("feed book.xlsx"), "workbook", "CSV")
    t.has(t.fault("feed xl"), "xl: Is a directory")
end)

test("packed files, also through pipes", function()
    t.write("out.path", "1 2 2.5\n2 3 4\n")
    t.write("README.path", "This is a path.\nIt has three vertices.\n")
    for _, packer in ipairs({ "gzip -c out.path", "bzip2 -c out.path", "xz -c out.path", "zstd -qc out.path",
        "zip -q - README.path out.path", "tar cj README.path out.path", "tar cz out.path README.path" }) do
        local packed = t.must(packer)
        reads(packed, PATH)
        t.has(t.must(packer .. " | weir - -e mst"), "weight 6.5")
        refusal(packed:sub(1, #packed // 3))
    end
    t.write("other.txt", "a b\n")
    local two = t.must("tar c out.path other.txt")
    t.has(refusal(two), "out.path", "other.txt", "member=")
    reads(two, PATH, { member = "out.path" })
end)

test("parts add up to the file", function(g)
    g:exec("gen gnm n=200 m=3000; export whole.txt; export whole.graph")
    for _, path in ipairs({ "whole.txt", "whole.graph" }) do
        local parts = t.new()
        for part = 1, 7 do parts:feed(path, { part = part .. "/7" }) end
        expect(t.graph(parts), t.graph(g))
    end
end)

test("streams that are joined, cut, or packed with a long window", function()
    local one, two = t.must("echo 1 2 2.5 | bzip2"), t.must("echo 2 3 4 | bzip2")
    reads(one .. two, PATH)
    t.has(refusal(one .. two:sub(1, 8)), "cut off")
    reads(t.must("echo 1 2 2.5 | zstd -q; echo 2 3 4 | zstd -q"), PATH)

    t.must("printf '1 2 2.5\\n2 3 4\\n' | zstd -q --long=31 > long.zst")
    t.has(t.must("weir --max-memory 4G long.zst -e mst"), "weight 6.5")
    t.has(select(2, t.shell("weir --max-memory 64M long.zst")), "--max-memory")
end)

test("a member's path wins over another's name", function()
    t.must("mkdir d && echo a b > d/e.txt && printf '1 2 2.5\\n2 3 4\\n' > e.txt")
    for _, packer in ipairs({ "tar cz d/e.txt e.txt", "zip -q - e.txt d/e.txt" }) do
        reads(t.must(packer), PATH, { member = "e.txt" })
        reads(t.must(packer), { { "a", "b" } }, { member = "d/e.txt" })
    end
    t.has(t.must("tar c d/e.txt e.txt | weir -e 'feed - member=./e.txt; mst'"), "weight 6.5")
end)

test("rarer spellings", function()
    reads("%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n1 2 7\n", { { 1, 2, 7 } })
    reads("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1.5D+01\n", { { 1, 2, 15 } })
    reads("a b\nb ca", { { "a", "b" }, { "b", "ca" } }, { encoding = "windows-1258" })
end)

test("a preview feeds nothing", function(g)
    local seen = g:feed(saved("from,to,cost,date\na,b,2,2024-03-04\nb,NA,3,2024-03-05\n"), { preview = true })
    expect({ seen.format, seen.updates, seen.whole, g:status().vertices }, { "csv", 2, true, 0 })
    expect(seen.rows[1], { source = "a", target = "b", weight = 2, time = 1709510400 })
    t.has(seen.layout, "weight=cost", "time=date")
    t.has(t.warnings(seen), "missing=skip")
    t.has(t.must("yes a b | weir -e 'feed - preview=on'"), 'add "a" "b" 1', "it starts with")
end)

test("standard input may start in the middle of a file", function()
    local function after_a_line(text, commands)
        return t.must(("{ read -r line; weir -e '%s'; } < %s"):format(commands, saved("a line for the shell\n" .. text)))
    end
    t.has(after_a_line("0 1 0\n1 0 1\n0 1 0\n", "feed - format=matrix"), "3 vertices, 2 edges")

    local edges = 0
    for part = 1, 2 do
        edges = edges + after_a_line("1 2\n3 4\n5 6\n7 8\n", ("feed - part=%d/2"):format(part)):match("(%d+) edges?")
    end
    expect(edges, 4)
end)

test("mirror images are checked at the end of a pipe that is followed", function()
    local _, errors, status = t.shell("printf 'a b\\nc b\\n' | weir -e 'follow - dedupe=mirror'")
    t.has(errors, "has lost edges", "dedupe=all")
    expect(status, 1)
    t.has(select(2, t.must("(printf 'a b\\nb a\\n'; sleep 0.1) | weir -e 'follow -'")), "dedupe=mirror")
end)

test("messages about a share give the lines of the file", function(g)
    local rows = "source,target,weight\n" .. ("a,b,1\n"):rep(20) .. "a,c,\n# a,d,1\nsource,target,weight\nZo\xeb,a,1\n"
    t.has(t.warnings(g:feed(saved(rows), { part = "2/2" })), "line 22 has no", "line 23 was", "line 24 repeats", "line 25 is not")

    local path = saved('source,target,note\na,b,"two\nlines"\nb,c,one\n')
    t.has(refusal(t.read(path), { part = "1/2" }), "line 2", "compress the file")
    local parts, packed = t.new(), saved(t.must("gzip -c " .. path))
    for part = 1, 2 do parts:feed(packed, { part = part .. "/2" }) end
    expect(t.graph(parts), t.canonical({ { "a", "b" }, { "b", "c" } }))
end)
