-- GraphML, GEXF, GML, Pajek and JSON, as they are specified and as programs write them.
local weir = require "weir"
local t = require "support"
local r = require "reading"
local test, expect = t.test, weir.expect
local reads, file, refusal = r.reads, r.file, r.refusal

local function graphml(keys, body)
    return ('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">%s<graph edgedefault="undirected">%s</graph></graphml>'):format(keys, body)
end

local function key(id, name, type, domain, inner)
    return ('<key id="%s" for="%s" attr.name="%s" attr.type="%s">%s</key>'):format(id, domain or "edge", name, type, inner or "")
end

local function edge(u, v, id, value)
    return ('<edge source="%s" target="%s">%s</edge>'):format(u, v, id and ('<data key="%s">%s</data>'):format(id, value) or "")
end

test("mirror images are found in a graph that is called undirected", function()
    for _, text in ipairs({
        graphml("", edge(1, 2) .. edge(2, 1) .. edge(3, 2) .. edge(2, 3)),
        '{"links": [[1, 2], [2, 1], [3, 2], [2, 3]]}',
        "*Vertices 3 / *Arcs / 1 2 / 2 1 / 3 2 / 2 3 / *Edges",
    }) do
        r.doubts(text, { ["dedupe=mirror"] = "1-2 2-3" })
    end
    reads(graphml("", edge(1, 2) .. edge(1, 2)), "1-2 1-2")
    expect(reads("*Vertices 2 / *Arcs / 2 1 / *Edges", "1-2").directed, true)
end)

test("every pass takes the same attribute for the weights", function(g)
    local path = file(graphml("", edge("a", "b", "cost", 5) .. edge("b", "c", "weight", 7)))
    g:run("exact")
    t.has(g:feed(path).layout, "`cost`")
    expect(t.canonical(g:edges("exact").edges), t.graph(g))
end)

test("the ends in JSON are all ids, or all places", function()
    local nodes = '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": %s}'
    reads(nodes:format("[[0, 1], [1, 2]]"), "1-2 2-3")
    t.has(t.warnings(r.gives(file(nodes:format("[[0, 1], [2, 3]]")), "", "0-1 2-3")), "not among its nodes")
end)

test("GraphML's keys", function()
    local PATH = edge("a", "b", "d0", 3) .. edge("b", "c", "d1", 2.5)
    reads(graphml(key("d1", "length", "double") .. key("d0", "length", "long"), PATH), "a-b:3 b-c:2.5")
    reads(graphml(key("d0", "weight", "int") .. key("d1", "weight", "string"), PATH), "a-b:3 b-c:2.5")
    reads(graphml(key("d0", "weight", "double", "all"), edge("a", "b", "d0", " 1e-310 ")), "a-b:1e-310")
    reads(graphml(key("d0", "cost", "int", "edge", "<default>7</default>"), edge("a", "b") .. edge("b", "c", "d0", 2)), "a-b:7 b-c:2")
    reads(graphml(key("d0", "weight", "int") .. key("d1", "km", "double"), PATH), "a-b b-c:2.5", "weight=km")
    t.has(refusal(file(graphml(key("d0", "km", "int"), edge("a", "b", "d0", 1))), "weight=miles"), "miles", "km")
    t.has(refusal(file(graphml(key("d0", "weight", "string"), " / " .. edge("a", "b", "d0", "heavy")))), "line 2", "heavy")
end)

test("yEd's groups and labels", function()
    local function node(id, label, inner)
        return ('<node id="%s"><data key="g"><y:ShapeNode><y:NodeLabel>%s<y:Model/></y:NodeLabel></y:ShapeNode></data>%s</node>')
            :format(id, label, inner or "")
    end
    local GROUPS = graphml('<key id="g" for="node" yfiles.type="nodegraphics"/>',
        node("g", "Group", "<graph>" .. node("x", "Ann") .. node("y", "Bo") .. edge("x", "y") .. "</graph>") .. node("z", "Cy") .. edge("y", "z"))
    expect(reads(GROUPS, "x-y y-z").vertices, 4)
    reads(GROUPS, "Ann-Bo Bo-Cy", "label=label")
end)

test("XML's encodings, entities and limits", function()
    reads('<?xml version="1.0" encoding="ISO-8859-2"?>' .. graphml("", edge("\xa3\xf3d\xbc", "b")), "Łódź-b")
    reads('<?xml version="1.0" encoding="ISO-8859-1"?>' .. graphml("", edge("Köln", "b")), "Köln-b")
    reads('<!DOCTYPE graphml [<!ENTITY e "Ann">]>' .. graphml("", edge("&e;", "&amp;#65;")), "Ann-&#65;")

    t.write("outside.txt", "5")
    local OUTSIDE = '<!DOCTYPE graphml [<!ENTITY e SYSTEM "outside.txt">]>'
    t.has(refusal(file(OUTSIDE .. graphml(key("w", "weight", "int"), edge("a", "b", "w", "&e;")))), "entity")
    t.has(refusal(file("<graphml>" .. ("<a>"):rep(300))), "200 deep")
    t.has(refusal(file(graphml("", edge("a", "b")):sub(1, -12))), "ends before")
    t.has(t.warnings(r.gives(file((graphml("", edge("a", "b") .. "</graph><graph>" .. edge("x", "y")))), "", "a-b")), "second graph")
end)

test("GEXF", function()
    local GEXF = [[<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
        <attributes class="edge"><attribute id="0" title="km" type="float"/></attributes>
        <nodes><node id="0" label="Ann"><nodes><node id="1" label="Bo"/></nodes></node><node id="2"/></nodes>
        <edges><edge source="0" target="1" start="4"><attvalues><attvalue for="0" value="9"/></attvalues></edge>
        <edge source="1" target="2" weight="2.5" start="6"/></edges></graph></gexf>]]
    local fed = reads(GEXF, "Ann-Bo Bo-2:2.5")
    expect({ fed.format, fed.directed }, { "gexf", true })
    reads(GEXF, "0-1:9 1-2", "weight=km label=id")
    expect(select(2, reads(GEXF, "Ann-Bo Bo-2:2.5", "time=start")):seek({ time = 5 }).position, 1)
    t.has(refusal(file((GEXF:gsub('target="2"', 'target="7"')))), "line 5", "`7`")
end)

test("GML", function()
    local function gml(nodes, values)
        return ("graph [ %s edge [ source 1 target 2 %s ] ]"):format(nodes or "node [ id 1 ] node [ id 2 ]", values or "")
    end
    reads('Creator "x" ' .. gml(), "1-2")
    reads(gml(nil, "weight 1.E-05 graphics [ weight 7 ]"), "1-2:1e-5")
    reads(gml('node [ id 2 ] node [ id 1 label "a" ]'), "a-2")
    reads(gml('node [ id 1 label "Z&uuml;rich" ] node [ label "&amp;#65;" id 2 ]'), "Zürich-&#65;")
    local mixed = "graph [ edge [ source 1 target 2 value 4 ] edge [ source 2 target 3 weight 5 ] node [ id 3 ] node [ id 2 ] node [ id 1 ] ]"
    t.has(t.warnings(r.gives(file(mixed), "", "1-2 2-3:5")), "others only `value`")
    t.has(t.warnings(r.gives(file(gml() .. " / graph [ node [ id 9 ] ]"), "", "1-2")), "line 2 starts a second graph")
    t.has(t.warnings(r.gives(file(gml('node [ id 1 label "a" ] node [ id 2 label "a" ]')), "", "1-2")), "ids")

    t.has(refusal(file(gml("node [ id 1 ] / "))), "line 2", "`2`")
    t.has(refusal(file(gml():sub(1, -3))), "ends before")
    t.has(refusal(file("graph [ " .. ("a [ "):rep(300))), "200 deep")
end)

test("Pajek", function()
    reads("*Vertices 3 / *Edges / 1 2 / 2 3 5", "1-2 2-3:5")
    reads('*Network n / *vertices 3 / 1 "a b" 0.1 0.2 box / 2 c 0.0 0.0 ellipse color red / *Arcs :1 "likes" / 1 2 2 c Blue / *Edgeslist / 3 1 2',
        "a_b-c:2 a_b-3 c-3")
    reads("*Vertices 3 1 / *Matrix / 0 4 / *Partition p / *Vertices 3 / 1 / 2 / 2", "1-3:4")
    t.has(refusal(file "*Vertices 3 / *Matrix / 0 1 0 / 1 0 0"), "9 cells", "cut off")
    t.has(refusal(file "*Vertices 2 / 1 New York"), "line 2", "quotes")
    t.has(refusal(file "*Vertices 2 / *Edges / 1 3"), "line 3", "1..2")
end)

test("JSON", function()
    local fed = reads('{"links": [{"source": "a", "target": 2, "weight": 2.5}], "nodes": [{"id": "a"}, {"id": 2}, {"id": "z"}]}', "a-2:2.5")
    expect({ fed.format, fed.vertices }, { "json", 3 })
    reads('{"nodes": [{"name": "Ann"}, {"name": "Bo"}], "links": [{"source": 1, "target": 0, "value": 3}]}', "Ann-Bo:3")
    reads('{"elements": {"nodes": [{"data": {"id": "7", "name": "Ann"}}, {"data": {"id": "8", "name": "Bo"}}], / '
        .. '"edges": [{"data": {"id": "9", "source": "7", "target": "8"}}]}}', "Ann-Bo")
    reads('[{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b"}}]', "a-b")
    reads('{"edges": [{"from": "\\u00e9\\ud83d\\ude00", "to": [0, 1]}]}', "é😀-0,1")
    reads('[["a", "b", 2], ["b", "c", {"weight": 3}]]', "a-b:2 b-c:3")
    t.has(refusal(file '{"nodes": [], "adjacency": []}'), "node_link_data")
    t.has(refusal(file '{"links": [ / {"source": 1 "target": 2}]}'), "line 2", "comma")
    t.has(refusal(file('{"a": ' .. ("["):rep(300)), "format=json"), "200 deep")
end)

test("JSON Lines", function()
    local fed, g = reads('{"src": "a", "dst": "b", "ts": 5} / {"dst": "c", "src": "b", "weight": 2, "ts": 7}', "a-b b-c:2")
    expect({ fed.format, g:seek({ time = 6 }).position }, { "jsonl", 1 })
    reads('["a", "b"] / ["b", "c", 2]', "a-b b-c:2")
    reads('{"payer": "a", "payee": "b"}', "a-b", "source=payer target=payee")
    t.has(refusal(file '{"payer": "a", "payee": "b"}'), "source=")
    r.doubts('{"u": "a", "v": "b"} / {"u": "c", "v": null}', { ["missing=skip"] = "a-b" })
end)

local PYTHON = "/usr/bin/python3"
if select(3, t.shell(PYTHON .. " -c 'import networkx, igraph'")) ~= 0 then return print("NetworkX or igraph is absent") end

test("NetworkX and igraph agree with what weir reads and writes", function(g)
    local random, NAMES = weir.random(4), { "Zoë", "a&b", "<x>", "two words", "007", "日本", "it's", "n1", "n2", "n3" }
    for _ = 1, 30 do
        local u = random(#NAMES - 1)
        g:add(NAMES[u], NAMES[random(u + 1, #NAMES)], random(2) == 1 and random(9) or random(99) / 8)
    end
    g:exec("vertex lone; export w.graphml.gz; export w.gexf; export w.json; export w.csv")
    t.new():exec("add a b 2; add b c 0.5; export w.txt header=off")

    t.must(PYTHON .. " " .. t.quote(t.root .. "/tests/lua/other_tools.py"))
    for _, path in ipairs({ "nx.graphml", "nx.gexf", "nx.gml", "nx.net", "nx.json", "nx.cyjs", "ig.graphml label=name", "ig.gml", "ig.net" }) do
        local back = t.new()
        local fed = back:exec("feed " .. path)
        expect({ t.graph(back), fed.vertices, fed.warnings }, { t.graph(g), #NAMES + 1 }, path)
    end
end)

test("edges that call their weights by different names get one warning", function()
    local function warnings(path, text, options)
        t.write(path, text)
        return t.warnings(t.new():exec("feed " .. path .. " " .. (options or "")))
    end
    local weighed, valued = '{"source":"a","target":"b","weight":2}', '{"source":"b","target":"c","value":5}'
    local both, bare = '{"source":"c","target":"d","value":5,"weight":3}', '{"source":"d","target":"e"}'

    t.has(warnings("1.jsonl", weighed .. "\n" .. valued .. "\n"), "by line 2, some edges have `weight` and others only `value`")
    t.has(warnings("2.jsonl", valued .. "\n" .. weighed .. "\n"), "some edges have `value` and others only `weight`")
    t.has(warnings("3.json", "[" .. valued .. "," .. weighed .. "]"), "some edges have `weight` and others only `value`")
    expect(select(2, warnings("4.jsonl", weighed .. "\n" .. (valued .. "\n"):rep(3)):gsub("others only", "")), 1)

    expect(warnings("5.jsonl", both .. "\n" .. weighed .. "\n" .. both .. "\n" .. bare .. "\n"), "")
    expect(warnings("6.jsonl", weighed .. "\n" .. valued .. "\n", "weight=value"), "")
end)
