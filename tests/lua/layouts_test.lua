-- Tables that could be read in more than one way: the right one is taken, or the doubt is told.
local weir = require "weir"
local t = require "support"
local r = require "reading"
local test, expect = t.test, weir.expect
local reads, doubts = r.reads, r.doubts

test("adjacency lists", function()
    local fed, g = reads("1 2 3 / 2 1 3 / 3 1 2 4 / 4 5 6 3 / 5 4 6 / 6 4 5", "1-2 1-3 2-3 3-4 4-5 4-6 5-6")
    expect({ fed.format, g:mincut().value }, { "adjlist", 1 })
    reads("1\t2\t3\t4\t / 2\t1\t3\t4\t / 3\t1\t2\t4\t / 4\t1\t2\t3\t", "1-2 1-3 1-4 2-3 2-4 3-4")
    expect(reads("a b c / b c / c / d", "a-b a-c b-c").vertices, 4)
    reads("#prog / # GMT Mon Jan  1 00:00:00 2024 / #  / 0 1 / 1 2 / 2", "0-1 1-2")
    reads("a: b, c / b: [a, d] / e:", "a-b a-c b-d")
    reads("1\t2,80\t3,7.5 / 2\t1,80 / 3\t1,7.5", "1-2:80 1-3:7.5")
    reads("1 2 2 / 2 1 1 3", "1-2 1-2 2-3", "format=adjlist")
    reads("1 2 3 / 2 1 / 3 1", "1-2 1-3", "format=adjlist dedupe=mirror")
end)

test("marks in a label or a note make no list", function()
    r.gives(r.file("source,target,info,extra / u1,u2,36,score: 5 / u3,u4,13,room 4 floor 2"), "", "u1-u2 u3-u4")
    reads('source,target / Paris,"Paris, Texas" / "Paris, Texas",Texas / Texas,Paris', "Paris-Paris,_Texas Paris,_Texas-Texas Texas-Paris")
end)

test("matrices", function()
    local fed = reads(",p,q,r / p,0,1,0 / q,1,0,0 / r,0,0,0", "p-q")
    expect({ fed.format, fed.vertices, fed.directed }, { "matrix", 3, false })
    t.has(reads(",p,q,r / x,0,1,0 / y,1,0,0 / z,0,0,0", "x-q y-p").layout, "bipartite")
    reads("name;p;q / p;;2,5 / q;2,5;", "p-q:2.5")
    reads('"p" "q" "r" / "p" 0 2 0 / "q" 2 0 NA / "r" 0 NA 0', "p-q:2")
    reads('"","V1","V2","V3" / "1",0,1,0 / "2",1,0,1 / "3",0,1,0', "1-2 2-3")
    reads(",0,1,2 / 0,0,1,0 / 1,1,0,1 / 2,0,1,0", "0-1 1-2")
    reads("\t1\t2\t3 / 1\t0\t1\t0 / 2\t1\t0\t1 / 3\t0\t1\t0", "1-2 2-3")
    reads("p,q,r / 0,1,0 / 1,0,4 / 0,4,0", "p-q q-r:4")
    reads("p 0 1 0 / q 1 0 4 / r 0 4 0", "p-q q-r:4")
    reads("3 / 0 1 1 / 1 0 0 / 1 0 0", "1-2 1-3")
    expect(reads("0 1 0 0 / 0 0 2 0 / 0 0 0 3 / 0 0 0 0", "1-2 2-3:2 3-4:3").directed, true)
    reads("1 0 0 1 / 0 1 1 0", "r1-c1 r1-c4 r2-c2 r2-c3")
    t.has(r.doubts(",p,q / p,0,1 / q,1,0 / Total,1,1", {}), "2 of its 3 rows")
    reads("0 5 / 5 0", "1-2:5", "format=matrix")
    t.has(r.refusal(r.file "0 1 1 / 1 0 / 1 0 0", "format=matrix"), "line 2", "2 cells")
end)

test("a label that a matrix has twice", function()
    t.has(doubts(",Ann,Ann,Bo / Ann,0,0,1 / Ann,0,0,0 / Bo,1,0,0", {}), "several of its columns", "`Ann`")
end)

test("a matrix wider than the sample", function()
    local rows, edges = {}, {}
    for i = 1, 400 do
        rows[i] = ("0 "):rep(i % 400) .. "1" .. (" 0"):rep(399 - i % 400)
        edges[i] = i .. "-" .. i % 400 + 1
    end
    reads(table.concat(rows, "\n"), table.concat(edges, " "))
end)

test("SIF", function()
    expect(reads("g1 pp g2 / g2 pd g3 / g7 pp g8", "g1-g2 g2-g3 g7-g8").format, "sif")
    reads("g1 pp g2 / g2 pd g3 / g7 pp g8", "g1-g2 g2-g3 g7-g8", "weight=off")
    expect(reads("g1\tpp\tg2\tg3 / g 9", "g1-g2 g1-g3").vertices, 4)
    reads("a binds b / b blocks c / a binds b / a blocks b", "a-b a-b b-c")
    reads("A 1 B / B -1 C", "A-B B-C")
    r.gives(r.file("a x b", ".sif"), "", "a-b")
end)

test("GraphZeppelin's text stream", function()
    local fed = reads("1000 3 / 0 0 1 / 0 1 2 / 1 1 2", "0-1")
    expect({ fed.format, fed.vertices, fed.deletions }, { "updates", 1000, 1 })
    t.has(r.refusal(r.file "9 3 / 0 0 1 / 0 1 2", "format=updates"), "declares 3")
end)

test("counts above the edges", function()
    for _, options in ipairs({ "", "header=on", "skip=2" }) do
        reads("4 / 3 / 0 1 0.5 / 1 2 0.25 / 2 3 0.75", "0-1:0.5 1-2:0.25 2-3:0.75", options)
    end
    expect(reads("6 3 / 0 1 5 / 1 2 4 / 2 3 7", "0-1:5 1-2:4 2-3:7").vertices, 6)
    reads("3 3 3 / 1 2 / 2 3 / 1 3", "1-2 2-3 1-3")
    reads("2 / a b / b c", "a-b b-c")
    t.has(t.warnings(r.gives(r.file "4 / 9 / 0 1 / 1 3", "", "0-1 1-3")), "declares 9 edges")
end)

test("row names, and other columns before the ends", function()
    local fed, g = reads('"from" "to" / "1" "a" "b" / "2" "b" "c" / "3" "x" "y"', "a-b b-c x-y")
    expect({ fed.vertices, g:components().count }, { 5, 2 })
    reads('"V1"\t"V2"\t"weight" / "1"\t7\t8\t2 / "2"\t8\t9\t3', "7-8:2 8-9:3")
    reads('"from","to" / "1",7,8 / "2",8,9', "7-8 8-9")
    reads("0,a,b / 1,b,c / 2,c,d", "a-b b-c c-d")
    reads("edge_id,u,v / 7,1,2 / 9,2,3", "1-2 2-3")
    reads("subject,predicate,object / a,likes,b / b,knows,c", "a-b b-c")
    reads("gene1 type gene2 / a pp b / b pp c", "a-b b-c")
    reads(",0,1 / 0,a,b / 1,b,c / 2,c,d", "a-b b-c c-d")
    reads("| from | to | / |---|:--:| / | a | b | / | b | c |", "a-b b-c")
    reads("Ann,Oslo,x1 / Bo,Oslo,x2 / Cy,Rome,x3 / Di,Oslo,x4", "Ann-Oslo Bo-Oslo Cy-Rome Di-Oslo", "weight=off")
    reads("1385982020 101 102 A A / 1385982040 101 102 A A / 1385982040 103 104 B B", "101-102 101-102 103-104")
    reads("2024-03-04 10:15:00 a b / 2024-03-04 10:16:00 b c", "a-b b-c")
    reads("time,ann,bob / 5,a,b / 6,b,c", "a-b b-c")
end)

test("the names of columns", function()
    local STRING = "#node1\tnode2\tid1\tid2\tcombined_score / GA\tGB\t1850001\t1850002\t0.9"
    doubts(STRING, { ["weight=5"] = "GA-GB:0.9" })
    r.gives(r.file(STRING), "", "GA-GB")
    reads(STRING, "GA-GB:0.9", "weight=combined_score")
    reads("# u v time weight / 1 2 2 7", "1-2:7")
    reads("# source target km / a b 5", "a-b:5")
    reads("# the weight of / a b 5", "a-b:5")
    reads("protein1 protein2 combined_score / A B 900", "A-B:900")

    local SPLINK = "match_weight,match_probability,unique_id_l,unique_id_r / 6.5,0.989,1,2 / 4.1,0.945,2,3"
    r.gives(r.file(SPLINK), "", "1-2 2-3")
    doubts(SPLINK, { ["weight=1"] = "1-2:6.5 2-3:4.1" })
    r.gives(r.file "gene_a,gene_b,paper_id / a,b,5 / b,c,7", "", "a-b b-c")
end)

test("NetworkX's dictionaries", function()
    local ROWS = "a b {'color': 'red', 'weight': 5} / a c {'color': '#f00, }', 'weight': 9} / b c {'weight': np.float64(1.0), 'km': 3}"
    reads(ROWS, "a-b:5 a-c:9 b-c:1")
    reads(ROWS:gsub("(%a) (%a) {", "%1,%2,{"), "a-b:5 a-c:9 b-c:1")
    reads(ROWS:gsub("(%a) (%a) {", "%1\t%2\t{"), "a-b:5 a-c:9 b-c:1")
    reads(ROWS, "a-b a-c b-c:3", "weight=km")
    reads("a b {} / b c {'weight': 2}", "a-b b-c:2")
end)

test("separators inside quotes and notes", function()
    reads('1,2,1,"x;y" / 2,3,1,"x;z" / 3,4,1,"y;z"', "1-2 2-3 3-4")
    reads("1,2,1,x;y / 2,3,1,x|z;w / 3,4,1,y;z", "1-2 2-3 3-4")
    reads('a b 2 "x, y" / b c 3 "y, z"', "a-b:2 b-c:3")
    reads("a b 2 x,y / b c 3 z,w", "a-b:2 b-c:3")
    reads("Smith, J;Doe, K / Roe, L;Poe, M", "Smith,_J-Doe,_K Roe,_L-Poe,_M")
end)

test("KONECT's kinds of weight", function()
    local _, g = reads("% sym dynamic / 1 2 1 100 / 2 3 1 200 / 1 2 -1 300", "2-3")
    expect(g:connected(1, 2).connected, false)
    reads("% sym positive / 1 2 3 / 2 3 1", "1-2 1-2 1-2 2-3")
    reads("% sym positive / 1 2 3 / 2 3 1", "1-2:3 2-3", "weight=3")
    reads("% bip multiweighted / 1 1 4", "r1-c1:4")
    t.has(r.refusal(r.file "% asym signed / 1 2 -1"), "abs=on")
end)

test("DIMACS with any problem", function()
    expect(reads("p tww 4 3 / 1 2 / 2 3 / 3 4", "1-2 2-3 3-4").vertices, 4)
    expect(reads("c x / p ocr 2 3 2 / 1 3 / 2 5", "1-3 2-5").vertices, 5)
    reads("p q 4 3 / q r 2 1", "p-q:4 q-r:2")
end)

test("each piece of advice gives the right graph", function()
    doubts("1 2 3 / 2 1 3 / 3 1 2", { ["format=adjlist"] = "1-2 2-3 1-3", ["format=edgelist"] = "1-2:3 1-2:3 1-3:2" })
    doubts("1 2 3 4 / 2 5 / 3 6 7", { ["format=adjlist"] = "1-2 1-3 1-4 2-5 3-6 3-7", ["format=edgelist"] = "1-2:3 2-5 3-6:7" })
    doubts("a b c d / b e", { ["format=adjlist"] = "a-b a-c a-d b-e" })
    doubts("3 3 / 0 1 2 / 0 2 1 / 1 2 1", { ["format=updates"] = "1-2", ["skip=1"] = "0-1:2 0-2:1 1-2:1" })
    doubts("3 1 / 1 2 5", { ["skip=1"] = "1-2:5", ["format=edgelist"] = "3-1 1-2:5" })
    doubts("4 3 / 1 2 / 2 3 / 3 4", { ["header=on"] = "1-2 2-3 3-4", ["header=off"] = "4-3 1-2 2-3 3-4" })
    doubts("from to / 1 5 7 / 2 5 8", { ["skip=1 source=2 target=3"] = "5-7 5-8", ["format=edgelist"] = "1-5 2-5" })
    doubts("0,a,b / 1,c,d", { ["source=2 target=3"] = "a-b c-d" })
    doubts("0.5 a b / 0.7 b c", { ["weight=1 source=2 target=3"] = "a-b:0.5 b-c:0.7" })
    doubts("1 -> 2 5 / 2 -> 3 4", { ["source=1 target=3 weight=4"] = "1-2:5 2-3:4" })
    doubts("a x b / c x d", { ["format=sif"] = "a-b c-d" })
    doubts(",a,b / e1,1,2 / e2,2,3", { ["format=matrix"] = "e1-a e1-b:2 e2-a:2 e2-b:3" })
    doubts("1900000000 1 2 / 1200000000 2 3", { ["format=edgelist"] = "1900000000-1:2 1200000000-2:3" })
    doubts("a,b,1,x;y / c,d,1,x;z", { ["sep=comma"] = "a-b c-d", ["sep=semicolon"] = "a,b,1,x-y c,d,1,x-z" })
    doubts("0,1 1,1 / 1,1 2,1", { ["sep=space"] = "0,1-1,1 1,1-2,1" })
    doubts("gene_a gene_b / TP53 MDM2 / MDM2 ATM", { ["header=on"] = "TP53-MDM2 MDM2-ATM" })
    doubts("x,y / 1,2 / 2,3", { ["header=off"] = "x-y 1-2 2-3" })
    doubts("u,v,grade / a,b,5 / b,c,7", { ["weight=3"] = "a-b:5 b-c:7", ["weight=off"] = "a-b b-c" })
    doubts("u,v,time / a,b,5 / b,c,7", { ["weight=3"] = "a-b:5 b-c:7", ["time=3"] = "a-b b-c" })
    doubts("user,item,target / a,b,x / b,c,y", { ["source=1 target=2"] = "a-b b-c" }, "header=on")
    doubts("a b 1,234 / b c 2", { ["decimal=point"] = "a-b:1234 b-c:2", ["decimal=comma"] = "a-b:1.234 b-c:2" })
    doubts("a b -3", { ["abs=on"] = "a-b:3", ["weight=off"] = "a-b" })
    doubts("1 2 1082040961 / 3 4 1082155839", { ["time=3"] = "1-2 3-4", ["weight=off"] = "1-2 3-4" })
    doubts("source,target / a,b / # c,d", { ["comments=off"] = "a-b #_c-d" })
    doubts("source,target / a,b / c,", { ["missing=skip"] = "a-b" })
    doubts('source\ttarget / "Big Al\tb / c\td / 12" Single\te / f\tg', { ["quotes=off"] = '"Big_Al-b c-d 12"_Single-e f-g' })
    doubts('source\ttarget / "Al\tb / c\td / 12"\te', { ["quotes=off"] = '"Al-b c-d 12"-e' })
    doubts("1 2 / 2 1 / 2 3 / 3 2", { ["dedupe=mirror"] = "1-2 2-3" })
    t.has(doubts("1 2 / 2 1 / 2 3 / 3 2 / 3 4 / 4 3 / 4 5", { ["dedupe=all"] = "1-2 2-3 3-4 4-5" }), "85%", "cuts count both", "`undo`")
    t.has(doubts("0.31 0.77 / 0.52 0.18", { ["format=edgelist"] = "0.31-0.77 0.52-0.18" }), "source=")
end)

test("labels that may be one vertex, or none", function()
    doubts("source,target / 1,2.0 / 2,3.0 / 3,4.0", { ["match=number"] = "1-2 2-3 3-4", ["match=exact"] = "1-2.0 2-3.0 3-4.0" })
    doubts("Zoë,Ann / Zoe\u{308},Bo", { ["match=text"] = "Zoë-Ann Zoë-Bo" })
    doubts("Oslo a / OSLO b / oslo c", { ["match=text"] = "Oslo-a Oslo-b Oslo-c" })
    reads("2e0 x / +2.00 y / 0.50 x / .5 y / 9007199254740993 x / 9007199254740992.0 y",
        "2-x 2-y 0.50-x 0.50-y 9007199254740993-x 9007199254740992-y", "match=number format=edgelist")
    reads("a A / 007 7 / 1.1 1.10 / 1.10 a", "a-A 007-7 1.1-1.10 1.10-a")

    local _, g = reads("Straße x", "Straße-x")
    g:feed(r.file "STRASSE y", { match = "text" })
    expect(g:connected("x", "y").connected, true)

    local GAPS = '"from","to" / "a","b" / "c",NA / "x","y" / "y",NA'
    doubts(GAPS, { ["missing=skip"] = "a-b x-y", ["missing=keep"] = "a-b c-NA x-y y-NA" })
    _, g = reads(GAPS, "a-b x-y", "missing=skip")
    expect(g:connected("c", "x").connected, false)
    reads("a b / \\N b / c null / nan nan", "a-b", "missing=skip")
end)

test("plain edge lists raise no doubt", function()
    reads("1 2 3 / 2 3 1 / 3 1 2", "1-2:3 2-3:1 1-3:2")
    reads("1 0 4 / 2 0 6 / 3 2 4 / 4 3 9 / 5 0 1 / 6 0 2 / 7 1 4 / 8 0 2 / 9 1 3 / 10 9 4 / 11 2 1 / 12 4 8 / 13 9 5",
        "1-0:4 2-0:6 3-2:4 4-3:9 5-0 6-0:2 7-1:4 8-0:2 9-1:3 10-9:4 11-2 12-4:8 13-9:5")

    local random = weir.random(15)
    for round = 1, 400 do
        local n, rows, edges, seen = random(8, ({ 12, 60, 5000 })[round % 3 + 1]), {}, {}, {}
        local prefix, separator = ({ "", "", "v" })[random(3)], ({ " ", "\t", "," })[random(3)]
        local weighted, sorted = random(2) == 1, random(2) == 1

        for _ = 1, random(8, 300) do
            local u, v = random(n), random(n)
            if u < v and not seen[u .. " " .. v] then edges[#edges + 1] = { u, v, weighted and random(9) or nil } end
            seen[u .. " " .. v] = true
        end
        if sorted then table.sort(edges, function(a, b) return a[1] * n + a[2] < b[1] * n + b[2] end) end
        for i, edge in ipairs(edges) do
            edge[1], edge[2] = prefix .. edge[1], prefix .. edge[2]
            rows[i] = table.concat(edge, separator)
        end

        local g = t.new()
        local fed = g:feed(r.file(table.concat(rows, "\n")), { header = false })
        expect(t.graph(g), t.canonical(edges))
        expect(#edges == 0 or fed.warnings == nil, true, table.concat(rows, " / ") .. t.warnings(fed))
    end
end)

test("formats that are not read are refused by name", function()
    for text, name in pairs({
        ["# a / b 2 / c / # b / c"] = "LGL", ["nodedef>name VARCHAR / a / edgedef>node1,node2"] = "GDF",
        ["DL n=3 / format = edgelist1 / data: / 1 2"] = "UCINET", ["dl / N = 2 / data: / 0 1 / 1 0"] = "UCINET",
        ["*node data / ID / a"] = "VNA", ["1 First / 2 Second / # / 1 2"] = "Trivial Graph", ["digraph G { / a -> b / }"] = "Graphviz",
        ["c x / p cnf 2 1 / 1 -2 0"] = "CNF", ["PAR1\x15\0"] = "Parquet", ["<?xml version='1.0'?> / <sbml/>"] = "XML",
    }) do
        t.has(r.refusal(r.file(text)), name)
    end
    reads("# friends / 1 2 / 2 3 / # foes / 3 4", "1-2 2-3 3-4")
end)
