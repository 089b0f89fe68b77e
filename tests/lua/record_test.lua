-- Recording commands, and replaying them.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local function record(before, during)
    t.write("session.weir", before .. "\nrecord talk/replay.lua\n" .. during .. "\nrecord off\n")
    t.shell("mkdir -p talk; weir --seed 11 --keep-going < session.weir")
    t.must('here=$PWD; cd / && weir "$here/talk/replay.lua"')
    t.must("weir --step talk/replay.lua")
    return t.read("talk/replay.lua")
end

test("a recording replays from anywhere, with its set-up", function()
    t.write("g.txt", "1 2\n2 3\n")
    local scenario = record("run spanner l0; feed g.txt samples/karate.txt; add '\"]]' - 2; add - x 2; gen gnm n=40 m=50; back 5",
        "sample; step 2; dist 1 34; nonsense; new other; gen cycle; del 1 2; mst; fork end; use end; components; drop other; "
        .. "use main; play; mincut; sweep spanner stretch=1,3; verify; export out.csv\nlua x = main:mst().weight\n= x\n")
    t.has(scenario, "seed = 11", "main:dist(1, 34)", "weir.expect(answer.distance")
    t.write("talk/replay.lua", (scenario:gsub("answer.distance, %d+", "answer.distance, 99")))
    local _, errors, status = t.shell("weir talk/replay.lua")
    expect(status, 1)
    expect(errors:match("replay.lua:%d+: distance: expected 99, got %d") ~= nil)
end)

test("a recording carries definitions, and sessions that commands cannot rebuild", function()
    t.write("mine.lua", 'weir.algorithm({ name = "mine", update = function() return true end })')
    t.has(record("source mine.lua\nlua weir.command({ name = 'hi', run = function() return 'hi' end })\nrun mine; gen path", "edges mine; hi"), "mine.lua")
    t.has(record("new pipe tape=off; run forest; gen grid", "components; add x y; components"), ".wsnap")
end)

test("a recording checks what Lua asks, and replaces only a recording", function()
    local scenario = record("lua function ring(n) for i = 1, n do main:add(i, i % n + 1) end end\n"
        .. "lua weir.command({ name = 'size', run = function(g) return { size = g:status().edges } end })",
        "lua ring(5)\n= main:mincut().value\n= main:mst()\nsize\n" .. ("new s; add a b; drop s\n"):rep(210))
    t.has(scenario, "weir.expect(answer, 2)", "weir.expect(answer.weight, 4", "weir.expect(answer.size, 5")
    t.has(t.fault("record " .. t.write("precious.lua", "print(1)")), "will not be replaced")
end)

test("a recording says what to fall back on", function()
    local scenario = record("feed samples/karate.txt", "set fallback exact; dist 17 30; status; set fallback summary; dist 17 30; status")
    expect(scenario:match('"fallback", "exact".-dist.-"fallback", "summary".-dist') ~= nil)
    t.must("weir --exact talk/replay.lua")
end)

test("a recording has the seeds that `set` and --seed gave", function()
    t.has(record("", "new later; set seed 5; gen gnm n=20 m=15; edges"), "seed = 5")
    t.has(record("", 'lua weir.new("scripted"):gen("gnm", { n = 20, m = 15 })\nuse scripted; edges'), '"seed", 11')
end)

test("a recording keeps times", function()
    local scenario = record("add a b; add b c time=2024-03-01T10:00:00.25; add c d; add d e time=2024-03-02", "export timed.stream")
    t.has(scenario, '{ "a", "b" }', 'time = "2024-03-01T10:00:00.250Z"')
    t.must("rm timed.stream; weir talk/replay.lua; mv timed.stream replayed.stream; weir --keep-going < session.weir")
    expect(t.read("replayed.stream"), t.read("timed.stream"))
end)

test("a recording has what came through a pipe, however much, and with no tape too", function()
    for _, case in ipairs({ { 5, "on", "{ 5, 0 }" }, { 5, "off", ".wsnap" }, { 5000, "on", ".wsnap" } }) do
        local rows, tape, trace = table.unpack(case)
        t.must(("seq %d | sed 's/$/ 0/' | weir -e 'new p tape=%s; run forest; record piped.lua; add a b; feed -; components'"):format(rows, tape))
        t.has(t.read("piped.lua"), trace, "answer.largest, " .. rows + 1)
        t.must("weir piped.lua")
    end
end)

test("a recording undoes what was typed before it began", function()
    local scenario = record("add a b; add b c; vertex z; add c d; vertex a", "add d e; undo; undo; undo; components; undo; undo; add p q; undo; status")
    t.has(scenario, "main:undo()", "answer.count, 2", "answer.vertices, 2")
end)

test("a recording checks the first rows of a table, and writes its files beside itself", function()
    local scenario = record("feed samples/rail.csv", "components rows=all; mst to=talk/tree.csv; mincut rows=1; edges to=-")
    t.has(scenario, "answer.rows[5].component, 1", 'to = weir.path("tree.csv")', 'to = "-"')
end)

test("a recording can begin with `refine`", function()
    t.has(record("run spanner; gen cycle n=9; dist 1 9", "refine"), "dist 1 9 using=spanner", "answer.distance, 1")
end)

test("random sessions replay, wherever the recording begins", function()
    local COMMANDS = {
        "add U V", "add U V 3", "add U V time=T", "del U V", "vertex U", "gen cycle n=5", "undo", "undo", "back 2", "step", "play",
        "seek time=T", "run forest", "run sketch", "run recent", "stop forest", "components", "components last=9 rows=all", "dist U V",
        "mincut", "refine", "describe", "degrees", "neighbors U", "bridges", "mst rows=3", "timeline components every=20", "when U V",
        "select part giant=on", "use main", "drop part", "set fallback exact", "set fallback summary", "watch mst every=7", "status",
    }
    for _, seed in ipairs({ 1, 2, 3, 18, 23, 86, 111 }) do
        local random, lines = weir.random(seed), {}
        for i = 1, 70 do
            lines[i] = COMMANDS[random(#COMMANDS)]:gsub("%u", { U = random(6), V = random(6), T = 100 + 3 * i })
        end

        local start = random(25)
        t.write("random.weir", table.concat(lines, "\n", 1, start) .. "\nrecord random.lua\n" .. table.concat(lines, "\n", start + 1))
        t.lacks(select(2, t.shell("weir --keep-going random.weir")), "the recording has ended")
        local _, errors, status = t.shell("weir random.lua")
        expect(status, 0, ("seed %d: %s"):format(seed, errors:match("error:.*")))
    end
end)
