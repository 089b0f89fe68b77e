-- Tables as other programs and courses write them. Each is read rightly, or its doubt is told.
local weir = require "weir"
local t = require "support"
local r = require "reading"
local test, expect = t.test, weir.expect
local reads, doubts = r.reads, r.doubts

local PATH, WEIGHTED, NUMBERED = "a-b b-c c-d", "a-b:2 b-c:3 c-d:5", "1-2 2-3 3-4"

local function all_read(edges, texts)
    for _, text in ipairs(texts) do reads(text, edges) end
end

-- The graph is right, though a warning may ask about a column that was left out.
local function gives(text, edges)
    r.gives(r.file(text), "", edges)
end

local function refused(text, ...)
    t.has(r.refusal(r.file(text)), ...)
end

local function warns(text, ...)
    local said, was_read = doubts(text, {})
    expect(was_read, true, said)
    t.has(said, ...)
end

test("marks in a later column make no lists", function()
    for _, notes in ipairs({ { "4 Mar 2024 13:35", "5 Mar 2024 06:05", "6 Mar 2024 19:15" }, { "1 box 2 kg 3", "4 bags 5 kg 6", "7 cans 8 kg 9" } }) do
        local rows = ("a,b,%s / b,c,%s / c,d,%s"):format(table.unpack(notes))
        gives("source,target,note / " .. rows, PATH)
        gives("Sender,Receiver,When / " .. rows, PATH)
    end
end)

test("neighbours with marks between them", function()
    all_read("1-2 1-3 1-4 2-3", {
        "1\t2,3,4 / 2\t1,3 / 3\t1,2 / 4\t1", "1\t2,3,4 / 2\t3", "1 [2, 3, 4] / 2 [3]", "1\t{2,3,4} / 2\t{3} / 3\t{}", "1:2 3 4 / 2:3",
        "1 <-> 2, 3, 4 / 2 <-> 1, 3", 'node,neighbors / 1,"[2, 3, 4]" / 2,[3] / 3,[]', "node neighbours / 1 2 3 4 / 2 3",
    })
    all_read("a-b a-c b-c", {
        "a: b c / b: c / c:", "a -> b,c / b -> c", "a: ['b', 'c'] / b: [\"c\"] # last", "a\tb c / b\ta c / c\ta b", "a:b,c / b:a,c / c:a",
        'id,friends / a,"b,c" / b,c', 'a,"[""b"", ""c""]" / b,"[""c""]"', "a\tb|c / b\ta|c / c\ta",
    })
    reads("Ann Lee: Bo Li, Paris (TX) / Bo Li: Ann Lee", "Ann_Lee-Bo_Li Ann_Lee-Paris_(TX)")
    reads("Li, A\tWu, B;Xu, C / Wu, B\tLi, A / Xu, C\tLi, A", "Li,_A-Wu,_B Li,_A-Xu,_C")
    local g = t.new()
    g:feed(r.file "GO:1\tGO:2,GO:3 / GO:2\tGO:1 / GO:3\tGO:1")
    expect(t.graph(g), t.canonical({ { "GO:1", "GO:2" }, { "GO:1", "GO:3" } }))

    doubts("1\t2,3 / 2\t3,4 / 3\t4,5", { ["format=adjlist"] = "1-2 1-3 2-3 2-4 3-4 3-5", ["format=edgelist"] = "1-2,3 2-3,4 3-4,5" })
    doubts("a -> b; / a -> c;", { ["format=adjlist"] = "a-b a-c" })
    warns("from,to,date / a,b,2024-03-04 / a,b;c,2024-03-05", "`b;c`", "a row for each")
end)

test("neighbours with weights", function()
    all_read("A-B:10 A-C:5", {
        "A B,10 C,5 / B A,10", "A: B(10), C(5) / B: A(10)", "A: B:10, C:5", "A: {'B': 10, 'C': 5} / B: {}", "A B 10 C 5 / B A 10 / C A 5",
    })
    all_read("1-2:10 1-3:5", { "1\t2,10\t3,5 / 2\t1,10 / 3\t1,5", "1: (2, 10) (3, 5) / 2: (1, 10)", "1 2:10 3:5" })
    doubts("1\t2,80 / 2\t3,75", { ["format=adjlist"] = "1-2:80 2-3:75" })
    t.has(r.refusal(r.file(("1 2,5 3,7\n"):rep(200) .. "2 4"), "format=adjlist"), "line 201", "`4` has no weight")
end)

test("lists below a header with unfamiliar names", function()
    reads('gene,partners / 1,"2,3,4" / 2,3', "1-2 1-3 1-4 2-3")
    reads('gene,partners / a,"[b, c]" / b,[c]', "a-b a-c b-c")
    reads("x: y / a: b, c / b: a / c: a / d: a", "x-y a-b a-c a-d")
    warns("a pp b / c\u{a0}pp\u{a0}d", "line 2", "no-break")
    refused("1 2 2 3 / 2 2 1 3 / 3 3 1 2 4 / 4 1 3", "remove the second column")
end)

test("large graphs, of which the sample shows little", function()
    local random, lists, edges = weir.random(3), {}, {}
    for u = 1, 300 do lists[u] = {} end
    for u = 1, 290 do
        for v = u + 1, 300 do
            if random(300) <= 8 then
                local weight = random(20)
                edges[#edges + 1] = { u, v, weight }
                table.insert(lists[u], { v, weight })
                table.insert(lists[v], { u, weight })
            end
        end
    end

    local function check(lines, options, prefix, weighted)
        local g, wanted = t.new(), {}
        for i, edge in ipairs(edges) do wanted[i] = { prefix .. edge[1], prefix .. edge[2], weighted and edge[3] or 1 } end
        local path = r.file(table.concat(lines, "\n"))
        if options ~= "" then t.has(t.warnings(t.new():feed(path)), options) end
        expect({ g:exec("feed " .. path .. " " .. options).warnings or "none", t.graph(g) }, { "none", t.canonical(wanted) }, lines[1])
    end

    for _, form in ipairs({ { "%d\t", "%d", "," }, { "%d,", "%d", ";" }, { "n%d\t", "n%d", "," }, { "%d ", "%d %d", " " }, { "n%d ", "n%d %d", " " } }) do
        local lines = {}
        for u, list in ipairs(lists) do
            local entries = {}
            for i, entry in ipairs(list) do entries[i] = form[2]:format(entry[1], entry[2]) end
            lines[#lines + 1] = #list > 0 and form[1]:format(u) .. table.concat(entries, form[3]) or nil
        end
        check(lines, "", form[1]:match("n?"), form[2]:find(" "))
    end

    local indexed, related = {}, {}
    for i, edge in ipairs(edges) do
        indexed[i] = ("%d,%d,%d"):format(i - 1, edge[1], edge[2])
        related[i] = ("%d\trel%d\t%d"):format(edge[1], edge[3] % 3, edge[2])
    end
    check(indexed, "source=2 target=3", "")
    check(related, "source=1 target=3", "")
end)

test("labels with marks in them are left whole", function()
    local FORMS = { "Li, N%d", "GO:%d", "http://x.org/%d", "h%d:80", "0%d:1b:4c", "Heat %d (1995)", "0,%d", "sp|P%d|X", "Room %d", "f%d::g()", "[n%d]" }
    for _, form in ipairs(FORMS) do
        for _, separator in ipairs({ "\t", "," }) do
            local rows, edges = {}, {}
            for i = 1, 4 do
                edges[i] = { form:format(i), form:format(i % 4 + 1) }
                rows[i] = (form:find(separator) and '"%s"%s"%s"' or "%s%s%s"):format(edges[i][1], separator, edges[i][2])
            end
            local g = t.new()
            local fed = g:feed(r.file(table.concat(rows, "\n")))
            expect({ t.graph(g), fed.warnings }, { t.canonical(edges) }, rows[1])
        end
    end
end)

test("matrices whose labels are numbers, or are respelled by R", function()
    all_read("1-2 2-3", { "id,1,2,3 / 1,0,1,0 / 2,1,0,1 / 3,0,1,0", "node 1 2 3 / 1 0 1 0 / 2 1 0 1 / 3 0 1 0", "1,2,3 / 0,1,0 / 1,0,1 / 0,1,0" })
    reads("id,1,2,3 / 1,0,4,0 / 2,0,0,2 / 3,7,0,0", "1-2:4 2-3:2 1-3:7")
    reads('"","X7","Bo.Li","c" / "7",0,1,0 / "Bo Li",1,0,1 / "c",0,1,0', "7-Bo_Li Bo_Li-c")
    reads(",ANN,BO / Ann,0,2 / Bo,2,0", "Ann-Bo:2")
    reads(",p,q / p,0,2 / q,2,0 / ,, / ,,", "p-q:2")
    reads("1 0.5 0.2 / 0.5 1 0.3 / 0.2 0.3 1", "1-2:0.5 1-3:0.2 2-3:0.3")
    refused("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "matrix in brackets")
    reads("[[0, 1, 5], [1, 2, 4], [2, 0, 3]]", "0-1:5 1-2:4 2-0:3")
    doubts("a,a,0 / a,b,2 / a,c,0 / b,c,1", { ["weight=3"] = "a-b:2 a-c:0 b-c" })
end)

test("R and pandas", function()
    all_read(PATH, {
        '"","V1","V2" / "1","a","b" / "2","b","c" / "3","c","d"', '"V1" "V2" / "a" "b" / "b" "c" / "c" "d"', "0,1 / a,b / b,c / c,d",
        ",Unnamed: 0,gene,partner / 0,0,a,b / 1,1,b,c / 2,2,c,d", "|    | x | y | / |---:|:--|:--| / |  0 | a | b | / |  1 | b | c | / |  2 | c | d |",
    })
    all_read(NUMBERED, {
        '"1" 1 2 / "2" 2 3 / "3" 3 4', "   source  target / 0       1       2 / 1       2       3 / 2       3       4",
        "from to weight / 1 1 2 1 / 2 2 3 1 / 3 3 4 1",
    })
    gives("index,x,y / 0,5,6 / 1,6,7 / 2,7,9", "5-6 6-7 7-9")
    reads("V1 V2 / V3 V4 / V4 V5", "V1-V2 V3-V4 V4-V5")
    doubts("from to / 3 1 2 / 7 2 3 / 9 3 4", { ["skip=1 source=2 target=3"] = NUMBERED })
    doubts("0,5,6 / 1,6,7 / 2,7,9 / 3,5,9", { ["source=2 target=3"] = "5-6 6-7 7-9 5-9" })
    doubts("1.000000e+00 2.000000e+00", { ["match=number"] = "1-2" })
end)

test("tables as the shells of databases draw them", function()
    all_read(PATH, {
        " src | dst / -----+----- /  a   | b /  b   | c /  c   | d / (3 rows) / ", "src|dst / a|b / b|c / c|d / (3 rows)",
        "+---+---+ / |src|dst| / +---+---+ / |  a|  b| / |  b|  c| / |  c|  d| / +---+---+", "SRC DST / --- --- / a b / b c / c d / 3 rows selected.",
    })
    all_read(NUMBERED, {
        "+---+---+ / | u | v | / +---+---+ / | 1 | 2 | / | 2 | 3 | / | 3 | 4 | / +---+---+ / 3 rows in set (0.00 sec)",
        "u  v / -- -- / 1 2 / 2 3 / 3 4", "src dst / --- --- / 1 2 / 2 3 / 3 4 / (3 rows)",
    })
    refused("|   | a | b | / |---|---|---| / | a | 0 | 1 | / | b | 1 | 0 |", "matrix", "CSV")
    refused("┌───┬───┐ / │ u │ v │", "drawn in boxes")
end)

test("ends that their names show", function()
    for _, text in ipairs({
        "start,end,u,v / 1,5,a,b / 2,6,b,c / 3,9,c,d", "start,end / a,b / b,c / c,d", "Origen;Destino / a;b / b;c / c;d",
        "ts\tuid\tid.orig_h\tid.orig_p\tid.resp_h / 1331901000\tC1\ta\t80\tb / 1331901001\tC2\tb\t81\tc / 1331901002\tC3\tc\t82\td",
        "Src IP,Src Port,Dst IP,Dst Port / a,80,b,22 / b,81,c,22 / c,82,d,22", "season,week,winner,loser / 2020,1,a,b / 2020,1,b,c / 2020,2,c,d",
    }) do gives(text, PATH) end
    for _, text in ipairs({
        "start,end,u,v / 10,50,1,2 / 20,60,2,3 / 30,90,3,4", "start,end / 1,2 / 2,3 / 3,4", "onset,terminus,tail,head / 1,5,1,2 / 2,6,2,3 / 3,9,3,4",
        "year,citing,cited / 2001,1,2 / 2001,2,3 / 2002,3,4", "id,follower_id,followee_id / 7,1,2 / 9,2,3 / 12,3,4",
        ":START_ID(P),since:int,:END_ID(P) / 1,1999,2 / 2,2001,3 / 3,2001,4", "t i j / 20 1 2 / 40 2 3 / 60 3 4",
    }) do gives(text, NUMBERED) end

    reads("hash,block,from_address,to_address,value / 0x1,7,a,b,2 / 0x2,7,b,c,3 / 0x3,8,c,d,5", WEIGHTED)
    reads("Von;Nach;Gewicht / a;b;2,5 / b;c;3", "a-b:2.5 b-c:3")
    doubts("u;v;km / a;b;2,5 / b;c;1.234,5", { ["weight=3"] = "a-b:2.5 b-c:1234.5" })
    doubts("home_team,away_team,home_score,away_score / a,b,2,0 / b,c,3,1", { ["weight=off"] = "a-b b-c" })
end)

test("ends that their labels show", function()
    doubts("1,Ann,2,Bo / 2,Bo,3,Cy / 3,Cy,4,Di", { ["source=1 target=3"] = NUMBERED })
    doubts("id,name,manager / 2,Ann,1 / 3,Bo,2 / 4,Cy,3", { ["source=1 target=3"] = NUMBERED })
    doubts("a to b = 2 / b to c = 3 / c to d = 5", { ["source=1 target=3 weight=5"] = WEIGHTED })
    doubts("      2 a b /       5 c d /       3 b c", { ["weight=1 source=2 target=3"] = WEIGHTED })
    doubts("e 1 2 / e 2 3 / e 3 4", { ["source=2 target=3"] = NUMBERED })
    doubts("20\t1\t2 / 40\t2\t3 / 40\t3\t4", { ["time=1 source=2 target=3"] = NUMBERED })
    doubts("0 1 2 0.25 / 1 2 3 0.75 / 2 3 4 0.5 / 3 1 4 2", { ["source=2 target=3 weight=4"] = "1-2:0.25 2-3:0.75 3-4:0.5 1-4:2" })
    doubts("1::7::5::978300760 / 2::8::3::978302109", { ["sep=: source=1 target=3 weight=5"] = "1-7:5 2-8:3" })
end)

test("two kinds of vertex that are both numbered from 1", function()
    local RATINGS = "userId,movieId,rating / 1,1,4 / 1,2,3 / 2,1,5"
    doubts(RATINGS, { ["bipartite=on"] = "r1-c1:4 r1-c2:3 r2-c1:5", ["bipartite=off"] = "1-2:3 1-2:5" })
    reads("1 1 / 1 2", "r1-c1 r1-c2", "bipartite=on")
    reads("% bip unweighted / 1 2", "1-2", "bipartite=off")
    reads("user,item / 1,101 / 2,101", "1-101 2-101")
end)

test("a spreadsheet's dates and long ids", function()
    local DAYS = "source;target;date / a;b;45355 / b;c;45356,75"
    doubts(DAYS, { ["dates=excel"] = "a-b b-c", ["dates=off"] = "a-b b-c" })
    local rows = t.new():feed(r.file(DAYS), { dates = "excel", preview = true }).rows
    expect({ rows[1].time, rows[2].time }, { 1709510400, 1709510400 + 42 * 3600 }) -- 4 March 2024, and 6 pm on the 5th

    local lines = { "source,target,date" }
    for i = 1, 300 do lines[i + 1] = ("%d,%d,%d"):format(i, i + 1, 45354 + i) end
    local g = t.new()
    g:feed(r.file(table.concat(lines, "\n")), { dates = "excel" })
    expect(g:seek({ time = "2024-12-01T12:00" }).position, 273)

    warns("source,target / 1.23457E+17,1.23458E+17", "rounded", "as text")
end)

test("a header that is not at the top", function()
    doubts("a,b / b,c / source,target / c,d", { ["skip=2"] = "c-d" })
    doubts("x y 2 / source target weight / c d 5", { ["skip=1"] = "c-d:5" })
    reads("Class 3, May 2024 / By, Ann /  / source,target / a,b", "a-b")
    doubts("1,2 / 2,3 / source,target", { ["header=off"] = "1-2 2-3 source-target" })
    reads("1 2 / source 1 / 2 target / source target", "1-2 source-1 2-target source-target")

    local lines = {}
    for i = 1, 300 do lines[i] = i .. "," .. i + 1 end
    lines[290] = "gene,partner"
    warns(table.concat(lines, "\n"), "`gene`", "remove its line")
    expect(t.new():feed(r.file(table.concat(lines, "\n")), { format = "edgelist" }).warnings, nil)
end)

test("counts with more around them", function()
    warns("4 3 / 1 2 2 / 2 3 7 / 3 4 5 / 1 4", "remove the rows after the 3 edges")
    doubts("4 3 1 / 1 2 2 / 2 3 7 / 3 4 5", { ["header=on"] = "1-2:2 2-3:7 3-4:5" })
end)

test("tables that are not of edges", function()
    refused("id,name / 1,Ann / 2,Bo", "vertices and their names")
    refused("Id,Label,modularity_class / a,Ann,0 / b,Bo,1", "vertices and their names")
    doubts("1 Ann / 2 Bo / 3 Cy", { ["format=edgelist"] = "1-Ann 2-Bo 3-Cy" })
    warns("vendor,passenger_count / 1,1 / 2,4", "measurements")
    warns("0,0,1,2,4,5 / 1,2,2,3,3,4", "an edge in each column")
    warns("a-b 2 / b-c 3 / c-d 5", "both ends in its first column")
    for _, text in ipairs({ "edge(a,b). / edge(b,c).", "Row(src='a', dst='b')", "(0, 0) (1, 0) {}" }) do refused(text, "brackets") end
    refused("Ann Lee Bo Li / Bo Li Cy Wu", "quote labels")
end)

test("more formats are refused by name", function()
    for text, name in pairs({
        ["#x.py / # GMT Mon Jan  1 00:00:00 2024 / #  / a 2 / b {'weight': 2} / c {} / b 0"] = "read_multiline_adjlist",
        ["0,2 / 1,{} / 2,{} / 1,1 / 2,{}"] = "multiline", ["# 0 / 1 5 / 2 7 / # 1 / 2 4"] = "LGL",
        ["t # 0 / v 0 1 / v 1 1 / e 0 1 1"] = "`v` and `e`", ["graph TD / a --> b"] = "Mermaid",
        ["IGRAPH U--- 3 2 --"] = "write_graphml", ["<NUMBER OF ZONES> 4"] = "TNTP", ["a Ann / b Bo / # / a b"] = "Trivial Graph",
    }) do refused(text, name) end
    reads("# 2001 / 1 2 / # 2002 / 2 3", "1-2 2-3")
    reads("# source:BGP / 1|2|1 / 2|3|1", "1-2 2-3")
end)

test("weights that JSON lacks", function()
    doubts('[{"u": "a", "v": "b", "weight": 2}, {"u": "b", "v": "c", "weight": null}]', { ["weight=off"] = "a-b b-c" })
    warns('["a", "b", 2] / ["b", "c", NaN]', "line 2", "NaN", "weigh 1")
    reads('{"u": "a", "v": "b", "weight": 2, "value": null}', "a-b:2")
    doubts('[{"u": "a", "v": "b", "score": 2}]', { ["weight=score"] = "a-b:2", ["weight=off"] = "a-b" })
end)

test("an error in a file of pairs advises no option of feed", function(g)
    g:exec("add a b")
    for _, text in ipairs({ "a b\nb\n", 'a,b\n"a,b\n', "0,1 1,1\n", "a\0b\0\0\0\0x" }) do
        local message = t.fault(g.distances, g, { pairs = r.saved(text) })
        t.has(message, "two vertices a line")
        t.lacks(message:gsub("pairs=", ""), "=")
    end
    t.has(t.fault(g.distances, g, { pairs = r.file "a b / a x=1" }), "line 2", "x=1")
end)

test("a file of pairs may have R's names for its rows", function(g)
    g:exec("add 1 5; add 5 6 2; add 6 2")
    local rows = g:distances({ pairs = r.file '"from" "to" / "1" 5 6 / "2" 1 2' }).rows
    expect({ rows[1].distance, rows[2].distance }, { 2, 4 })
end)
