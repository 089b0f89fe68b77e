-- Writes first inputs for the fuzz target in arg[1], and the format in arg[2], into the working folder.
local weir = require "weir"

local count = 0
local function seed(bytes)
    count = count + 1
    local file <close> = assert(io.open("seed" .. count, "wb"))
    file:write(bytes)
end

local function taken(path)
    local file <close> = assert(io.open(path, "rb"))
    os.remove(path)
    return file:read("a")
end

-- In the order of graph_file.c, which also has this many sets of options.
local FORMATS = { "any", "metis", "mtx", "dimacs", "binary", "matrix", "adjlist", "sif", "updates", "gml", "graphml", "gexf", "pajek",
    "json", "jsonl" }
local OPTION_SETS = 19

local FILES = {
    any = {
        "% bip unweighted\n% 1 1 1\n1 1\n", 'Title\nSource;Target;Weight\n"a ""b""";c;1.234,5\n', "a b {'weight': 2}\n",
        "\xff\xfe1\0 \0002\0", "1 2 +1\n1 2 -1\n", "4\n2\n0 1 0.5\n1 2 1\n", '"from" "to"\n"1" "a" "b"\n',
        "% sym dynamic\n1 2 1 100\n1 2 -1 300\n", "time a_l a_r\n2024-03-04 10:15 x y\n",
        "a,b,13/4/99 1:05 PM\nZoë,2.0,Mar 4 2024\nNA,OSLO,2024-W10-1\n", "+---+---+\n|src|dst|\n+---+---+\n|  1|  2|\n+---+---+\n",
        " u | v\n---+---\n 1 | 2\n(1 row)\n", "start,end,u,v\n1,5,a,b\n", "userId,movieId,rating,date\n1,1,4,45355.5\n",
    },
    metis = { "3 2 111 2\n1 1 1 2 5\n" },
    mtx = { "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 1\n3 0\n" },
    dimacs = { "p edge 3 2\ne 1 2\ne 2 3\n", "c x\np max 2 1\nn 1 s\na 1 2 3\n" },
    matrix = { ",p,q\np,0,1\nq,1,0\n", "p 0 1 0\nq 1 0 4\nr 0 4 0\n", "id;1;2\n1;NA;2,5\n2;-;0\n", '"V1" "V2"\n"1" 0 1\n"2" 1 0\n', "1 0 1\n0 1 1\n" },
    adjlist = { "1 2 3\n2 1\n3 1\n4\n", 'a: [b, "c d"]\nb:\n', "1 2,5 3,7\n", "1\t2,3\n2\t1\n", "a -> b,c\n", "a 2\nb {'weight': 2}\nc {}\nb 0\n" },
    sif = { "a pp b c\nd\n", 'a b\tpd\t"c"\tNA\n' },
    updates = { "9 2\n0 0 1\n1 0 1\n" },
    gml = { 'Creator "x" graph [ directed 1 node [ id 1 label "&uuml;" g [ x 1 ] ] node [ id 2 ] edge [ source 1 target 2 value 1.E-5 time 3 ] ]' },
    graphml = {
        '<graphml><key id="w" attr.name="weight"><default>2</default></key><graph><node id="a"><data><NodeLabel>x</NodeLabel></data>'
            .. '<graph><edge source="a" target="b"/></graph></node></graph></graphml>',
    },
    gexf = {
        '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="time"><default>1</default></attribute>'
            .. '</attributes><nodes><node id="a" label="x"><nodes><node id="b"/></nodes></node></nodes><edges><edge source="a" target="b" '
            .. 'start="2"><attvalues><attvalue for="0" value="5"/></attvalues></edge></edges></graph></gexf>',
    },
    pajek = { '*Vertices 3 1\n1 "a b" 0.1\n*Arcs :1\n1 2 3\n*Edgeslist\n1 2 3\n*Matrix\n0 1\n*Vector\n' },
    json = { '{"elements": [{"data": {"id": 1, "name": "a"}}, {"data": {"source": 1, "target": 0}}]}', '[[1, 2, null], [2, 3, {"w": NaN}]]' },
    jsonl = { '{"u": "\\u00e9", "v": [1], "ts": 5}\n["a", "b"]\n' },
    binary = {},
}

local EXPORTED = { txt = "any", csv = "any", tsv = "any", stream = "any", mtx = "mtx", graph = "metis", bin = "binary", graphml = "graphml",
    gexf = "gexf", json = "json" }

-- `aim` is the one format that is wanted, or nil.
local function seed_graph_files(aim)
    weir.exec("gen gnm n=5 m=6 churn=1")
    for extension, format in pairs(EXPORTED) do table.insert(FILES[format], taken(weir.export("g." .. extension).file)) end

    for place, format in ipairs(FORMATS) do
        for _, file in ipairs(FILES[format]) do
            for options = 0, OPTION_SETS - 1 do
                if not aim or aim == format then seed(string.char(place - 1, options) .. file) end
            end
            if not aim or aim == "any" then seed("\0\0" .. file) end
        end
    end
    assert(count > 0, "the formats are: " .. table.concat(FORMATS, " "))
end

if arg[1] == "graph_file" then
    seed_graph_files(arg[2])
elseif arg[1] == "command_line" then
    for _, name in ipairs(weir.help().commands) do seed("gen gnm n=6 m=9 weights=0..2; " .. weir.help(name).example) end
    seed("run forest kforest spanner method=cluster sparsifier rho=1 msf l0 sketch lists=off mstsketch exact; gen grid churn=2; back; verify")
else
    for _, algorithm in ipairs({ "forest", "kforest", "spanner", "spanner method=cluster", "sparsifier rho=1", "sparsifier method=offline",
        "msf", "l0", "sketch bipartite=on", "sketch lists=off rounds=2", "mstsketch", "exact", "recent", "reservoir size=3",
        "sparsifier rho=1 method=resample", "l0 copies=16" }) do
        weir.new("s", { unique = true }):exec("run " .. algorithm .. "; gen gnm n=4 m=5 weights=1..2; add a 1; save s.wsnap")
        seed(taken("s.wsnap"))
    end
end
