-- The program without a terminal, in good times and hard ones.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local function status_of(command)
    return (select(3, t.shell(command)))
end

local function count(text, pattern)
    return (select(2, text:gsub(pattern, "")))
end

test("exit statuses", function()
    for command, status in pairs({
        ["weir -e status"] = 0, ["weir --help"] = 0, ["weir --version"] = 0, ["weir -e nonsense"] = 1, ["weir missing.txt"] = 1,
        ["weir missing.lua"] = 1, ["echo nonsense | weir"] = 1, ["weir -e '= weir.expect(1, 2)'"] = 1, ["weir --nonsense"] = 2,
        ["weir -e"] = 2, ["weir --threads 0"] = 2, ["weir --max-memory lots"] = 2, ["weir --color=pink"] = 2,
        ["weir -e status > /dev/full"] = 1, ["weir -e 'quit; nonsense'"] = 0,
    }) do
        expect(status_of(command), status, command)
    end
end)

test("an error ends a script, unless it is to keep going", function()
    local out, errors, status = t.shell("printf 'add a b\\nnonsense\\ncomponents\\n' | weir")
    expect({ out, status }, { "", 1 })
    t.has(errors, "line 2")
    local all, _, later = t.shell("printf 'add a b\\nnonsense\\ncomponents\\n' | weir --keep-going")
    expect({ count(all, "1 component"), later }, { 1, 1 })
end)

test("arguments work left to right", function()
    t.write("a.txt", "a b\n")
    t.write("more.weir", "\xef\xbb\xbfadd b c\r\nsave s.wsnap\r\n")
    t.write("ask.lua", "print(main:dist(arg[1], arg[2]).distance, main:status().seed, main:status().passes)")
    t.has(t.must("weir -e 'run spanner' a.txt more.weir ask.lua --seed=4 -- a c"), "2\t4\t0")
    t.has(t.must("echo components | weir s.wsnap"), "3 vertices (exact")
    t.has(t.must("cat a.txt | weir -e 'feed -; run msf; mst'"), "weight 1")
    t.has(select(2, t.shell("echo 'feed -' | weir")), "-e")
end)

test("--json gives one line for each command, and nothing else", function()
    local out, errors = t.shell([[weir --json --keep-going -e 'add 1 "a\x1b" 0.1; edges; dist 1 9; lesson' -e 'lua print(1) io.write(2)']])
    expect(count(out, "\n"), 5)
    expect(count(out, '{"ok":%a+,"command":"%a+"[^\n]*}\n'), 5)
    t.has(out, '[["1","a\\u001B",0.1]]', '"ok":false,"command":"dist","error":"')
    t.has(errors, "error:")
end)

test("colour is for terminals", function()
    t.lacks(t.must("weir -e 'gen petersen; mincut; help; status'"), "\27")
    t.has(t.must("weir --color=always -e status"), "\27[1m")
end)

test("control characters are spelled out", function()
    t.write("odd.txt", "a\27[2J b\n")
    local out, errors = t.shell("weir --keep-going odd.txt -e 'run spanner; seek 0; step; edges; mincut; dist a b; feed \"\\x1b\"'")
    t.has(out, "\\x1b[2J")
    t.lacks(out .. errors, "\27")
end)

test("nothing is run from the working folder unasked", function()
    t.must("mkdir -p trap/weir; for f in weir weir/lesson init helper; do echo 'print(\"sprung\")' > trap/$f.lua; done")
    t.lacks(t.must("cd trap; weir -e lesson -e 'lua pcall(require, \"helper\")'"), "sprung")
end)

test("past the memory cap a command stops, and the session survives", function()
    local out, errors = t.shell("weir --max-memory 8M --keep-going -e 'run forest; gen gnm n=2000 m=1000000 weights=0.5..9; run exact; components' "
        .. "-e 'lua local x = {} for i = 1, 1e9 do x[i] = i end' -e 'connected 1 2'")
    expect(count(errors, "out of memory[^\n]*%-%-max%-memory"), 2)
    t.has(out, "1 component", "connected (exact")
    local freed = t.shell([[weir --max-memory 4M --keep-going -e 'lua x = nil while true do x = { x } end' -e 'add a b; status' \
        -e 'lua x = nil' -e '= 6 * 7']])
    t.has(freed, "42")
end)

test("over a full cap there is always a way out", function()
    local FULL = "run exact sketch; gen gnm n=10000 m=200000; add a b; set max-memory 2M"
    local ESCAPE = "status; sessions; help save; save full.wsnap; set max-memory 1M; stop sketch; set max-memory 1G; dist a b; "
        .. "set max-memory 1M; drop main; quit"

    t.write("escape.weir", (FULL .. "; " .. ESCAPE):gsub("; ", "\n"))
    for _, way in ipairs({ ("-e '%s' -e '%s'"):format(FULL, ESCAPE), "escape.weir", "< escape.weir" }) do
        os.remove("full.wsnap")
        local out, errors = t.must("weir " .. way)
        t.has(errors, "over this cap")
        t.has(out, "1 (exact")
        t.has(t.must("weir full.wsnap -e status"), "200,001 edges", "sketch")
    end
    t.has(select(2, t.shell(("weir -e '%s; run forest'"):format(FULL))), "out of memory")
end)

test("a recording on a disk that fills keeps its whole commands, and stops none", function()
    t.write("long.weir", "record long.lua\n" .. ("add a b; components\n"):rep(200) .. "add x y; = main:status().edges\n")
    for blocks = 1, 4 do
        local out = t.must(("(ulimit -f %d; weir < long.weir 2>&1) | tail -n 500"):format(blocks))
        t.has(out, "the recording has ended", "\n201\n")
        t.has(t.read("long.lua"), "main:components()")
        t.must("weir long.lua")
    end
    t.has(t.must([[(ulimit -f 1; weir -e 'lua for i = 1, 500 do main:add(i, 0) end' -e 'record late.lua; status' 2>&1) | cat]]),
        "the recording has ended", "500 edges")
    t.must("weir late.lua")
end)

test("key=value words after a file are its options", function()
    t.write("costs.csv", "from,to,toll,km\nx,y,1,40\n")
    t.write("weight=km", "p q 2\n")
    t.has(t.must("weir costs.csv weight=toll sep=, costs.csv source=to target=from weight=4 -e 'cut x; save two.wsnap'"), "41 (exact")
    t.has(t.must("weir two.wsnap as=other -e sessions"), "other")
    t.has(t.must("weir samples/karate.txt weight=km -e 'cut p'"), "2 (exact")
    t.has(select(2, t.shell("weir costs.csv wieght=km")), "did you mean `weight`")
    expect(status_of("weir samples/tour.lua n=3"), 2)
end)

test("a guess names the right command", function()
    for guess, command in pairs({ load = "feed", import = "feed", info = "describe", degree = "degrees", neighbours = "neighbors",
        path = "dist", ls = "sessions", top = "degrees", reset = "drop", LOAD = "feed", rm = "del", filter = "select" }) do
        t.has(t.fault(guess .. " x"), "no command `" .. guess .. "`", "`" .. command)
        t.has(t.fault("help " .. guess), "`" .. command)
        expect(weir.help(command).example ~= nil)
    end
    t.has(t.fault("componets"), "did you mean `components`")
end)

test("text before a table on standard output goes elsewhere", function()
    local out, errors = t.must("echo a b | weir - -e 'status' -e 'components to=-'")
    expect(out, "vertex,component,size\na,1,2\nb,1,2\n")
    t.has(errors, "2 vertices")
    expect(t.must("weir -e 'gen path n=2; export - format=edgelist header=off'"), "1 2\n")
end)

test("--help after a command is its help, unless it is a label", function()
    for line, topic in pairs({ ["feed --help"] = "feed", ["dist --help"] = "dist", ["run spanner --help"] = "spanner",
        ["save x --help"] = "save" }) do
        expect(weir.exec(line).text, weir.help(topic).text, line)
    end
    expect(weir.exec("add a --help; component --help").size, 2)
    t.has(weir.help("algorithms").text, "relabel_smaller  For")
end)

test("scripts fall back on summaries unless told, and lessons always do", function()
    t.write("own.lua", [[require("weir.lesson").teach("Mine", function() print("in class", weir.set().settings.fallback) end)]])
    expect(t.must("weir -e '= weir.set().settings.fallback'"), "summary\n")
    t.has(t.must("weir --exact -e 'lesson own.lua; set fallback'"), "in class\tsummary", "fallback  exact")
end)

test("the cache is automatic, off or a size", function()
    for word, shown in pairs({ off = "off", ["2M"] = 2 << 20, auto = "auto" }) do expect(weir.set("cache", word).settings.cache, shown) end
    t.has(t.fault("set cache lots"), "auto, off, or a size")
    weir.set("cache", "auto")
end)

test("a full disk leaves the old file whole", function()
    for path, command in pairs({ ["old.wsnap"] = "save", ["old.csv"] = "export" }) do
        local precious = command == "save" and "\x89WEIR\r\n\x1aprecious" or "precious"
        t.write(path, precious)
        local _, errors, status = t.shell(("ulimit -f 64; weir -e 'run exact; gen gnm n=1000 m=50000; %s %s'"):format(command, path))
        expect({ status, t.read(path), (t.must("ls -A | grep -c " .. path)) }, { 1, precious, "1\n" })
        t.has(errors, path, "space")
    end
    local out, errors = t.shell("ulimit -f 64; yes '1 2' | head -n 3000000 | weir --keep-going -e 'run forest; add a b; feed -; status'")
    t.has(errors, "space")
    t.has(out, "2 vertices, 1 edge")
end)

test("a kill in the middle of a save leaves a whole file", function()
    t.must("mkdir killed; weir -e 'gen path; save killed/s.wsnap'")
    for _, delay in ipairs({ "0.01", "0.03", "0.1" }) do
        t.shell([["$WEIR" -e 'run exact; gen gnm n=2000 m=500000' -e 'lua io.open("ready", "w"):close() while true do main:save("killed/s.wsnap") end' &
            until [ -e ready ]; do sleep 0.01; done; sleep ]] .. delay .. "; kill -9 $!; wait; rm ready")
        t.must("weir killed/s.wsnap -e components")
    end
end)

test("a closed output pipe ends weir quietly", function()
    local out, errors = t.must("weir -e 'lua for i = 1, 1e12 do print(i) end' | head -n 1; weir -e 'set items 1e9; gen path n=1e5; edges' | head -n 0")
    expect({ out, errors }, { "1\n", "" })
end)

test("checking deletions gives way to the memory cap", function()
    local rows = {}
    for i = 1, 60000 do rows[i] = ("+ %d %d %d.5\n"):format(i % 300, 300 + i // 300, i) end
    t.write("churn.txt", table.concat(rows) .. "- 1 300 1.5\n")

    local ASK = "churn.txt -e 'del 2 300; cut 300 using=pass; del 1 2'"
    local out, errors = t.shell("weir --max-memory 4M " .. ASK)
    t.has(errors, "1 deletion went unchecked, as checking would pass the memory cap", "there is no edge 1-2")
    t.has(out, "44995.5 (exact")

    local roomy, roomy_errors = t.shell("weir " .. ASK)
    t.lacks(roomy_errors, "unchecked")
    t.has(roomy, "44995.5 (exact")
end)

test("a short stream needs no more memory than a long one", function()
    t.has(t.must("weir --max-memory 1M -e 'run forest; gen gnm n=500 m=90000; components'"), "1 component")
end)
