-- Writes first inputs for the fuzz target in arg[1] into the working folder.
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

if arg[1] == "graph_file" then
    local files = {
        "p edge 3 2\ne 1 2\ne 2 3\n", "c x\np max 2 1\nn 1 s\na 1 2 3\n", "% bip unweighted\n% 1 1 1\n1 1\n", "3 2 111 2\n1 1 1 2 5\n",
        'Title\nSource;Target;Weight\n"a ""b""";c;1.234,5\n', "a b {'weight': 2}\n", "\xff\xfe1\0 \0002\0", "1 2 +1\n1 2 -1\n",
        "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 1\n3 0\n",
        ",p,q\np,0,1\nq,1,0\n", "p 0 1 0\nq 1 0 4\nr 0 4 0\n", "1 2 3\n2 1\n3 1\n4\n", "a: b, c\nb:\n", "1 2,5 3,7\n", "a pp b c\nd\n",
        "9 2\n0 0 1\n1 0 1\n", "4\n2\n0 1 0.5\n1 2 1\n", '"from" "to"\n"1" "a" "b"\n', "% sym dynamic\n1 2 1 100\n1 2 -1 300\n",
        "time a_l a_r\n2024-03-04 10:15 x y\n", "a,b,13/4/99 1:05 PM\nZoë,2.0,Mar 4 2024\nNA,OSLO,2024-W10-1\n",
        'Creator "x" graph [ directed 1 node [ id 1 label "&uuml;" g [ x 1 ] ] node [ id 2 ] edge [ source 1 target 2 value 1.E-5 ] ]',
        '*Vertices 3 1\n1 "a b" 0.1\n*Arcs :1\n1 2 3\n*Edgeslist\n1 2 3\n*Matrix\n0 1\n*Vector\n', '{"u": "\\u00e9", "v": [1], "ts": 5}\n["a", "b"]\n',
        '{"elements": [{"data": {"id": 1, "name": "a"}}, {"data": {"source": 1, "target": 0}}]}',
        '<graphml><key id="w" attr.name="weight"><default>2</default></key><graph><node id="a"><data><NodeLabel>x</NodeLabel></data>'
            .. '<graph><edge source="a" target="b"/></graph></node></graph></graphml>',
    }
    weir.exec("gen gnm n=5 m=6 churn=1")
    for _, extension in ipairs({ "txt", "csv", "tsv", "mtx", "graph", "stream", "bin", "graphml", "gexf", "json" }) do
        files[#files + 1] = taken(weir.export("g." .. extension).file)
    end
    for _, file in ipairs(files) do
        for options = 0, 31 do seed(string.char(options) .. file) end
    end
elseif arg[1] == "command_line" then
    for _, name in ipairs(weir.help().commands) do seed("gen gnm n=6 m=9 weights=0..2; " .. weir.help(name).example) end
    seed("run forest kforest spanner method=cluster sparsifier rho=1 msf l0 sketch lists=off mstsketch exact; gen grid churn=2; back; verify")
else
    for _, algorithm in ipairs({ "forest", "kforest", "spanner", "spanner method=cluster", "sparsifier rho=1", "sparsifier method=offline",
        "msf", "l0", "sketch bipartite=on", "sketch lists=off rounds=2", "mstsketch", "exact" }) do
        weir.new("s", { unique = true }):exec("run " .. algorithm .. "; gen gnm n=4 m=5 weights=1..2; add a 1; save s.wsnap")
        seed(taken("s.wsnap"))
    end
end
