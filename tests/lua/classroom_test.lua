-- Stepping, explaining, lessons, quizzes and recording.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local function reasons(steps)
    local texts = {}
    for i, step in ipairs(steps) do texts[i] = step.action .. ": " .. step.reason end
    return table.concat(texts, "\n")
end

test("a step says what and why", function(g)
    local step = g:exec("run spanner kforest sketch lists=off sparsifier rho=1 strength=exact; add a b; add b c; add a c; back; step")
    expect(step.events[1].update, { "a", "c", 1 })
    t.has(reasons(step.events), "dropped: a-b-c has length 2, within 3", "forest 2 takes it", "levels", "strength 2", "probability 0.5")
end)

test("explain shows the working, and the same answer", function(g)
    g:exec("run sketch lists=off l0 mstsketch; gen barbell n=8; del 1 2")
    for query, working in pairs({ components = "cancel", sample = "level", mst = "K = ", ["dist 1 2"] = "1-", ["cut 1 2"] = "crosses",
        mincut = "4-5", ["connected 1 8"] = "draws", ["strength 5 6"] = "holds the edge" }) do
        local twin = g:fork("twin", { unique = true })
        local explained, plain = twin:exec("explain " .. query), twin:exec(query)
        t.has(reasons(explained.working), working)
        for _, field in ipairs({ "count", "edges", "weight", "distance", "value" }) do expect(explained[field], plain[field], query) end
    end
end)

test("every lesson runs straight through", function(g)
    local names = weir.lesson().lessons
    expect(#names, 9)
    for _, name in ipairs(names) do expect(weir.lesson(name).asked > 0, true, name) end
    expect({ weir.session() == g, #weir.sessions().sessions }, { true, 2 })
end)

test("a teacher can write a lesson", function()
    t.write("own.lua", [[require("weir.lesson").teach("Mine", function(class)
        class:say("It is %s.", class:predict("the cut?", "gen complete n=1201; cut 1", "value").value) end)]])
    t.has(t.must("weir -e 'lesson own.lua'"), "Mine", "class> gen complete", "It is 1,200.")
end)

test("a quiz is seeded, and asks both ways", function()
    local questions, kept = weir.quiz({ n = 36, seed = 3 }).questions, {}
    expect(weir.quiz({ n = 36, seed = 3 }).questions, questions)
    expect(weir.quiz({ n = 1, seed = 4 }).questions[1].question ~= questions[1].question)
    for _, question in ipairs(questions) do kept[question.answer] = true end
    expect({ kept[true], kept[false] }, { true, true })
end)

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

test("a recording keeps times", function()
    local scenario = record("add a b; add b c time=2024-03-01T10:00:00.25; add c d; add d e time=2024-03-02", "export timed.stream")
    t.has(scenario, '{ "a", "b" }', 'time = "2024-03-01T10:00:00.250Z"')
    local replayed = t.read("timed.stream")
    t.must("weir --keep-going < session.weir")
    expect(replayed, t.read("timed.stream"))
end)

test("a recording has what came through a pipe, however much, and with no tape too", function()
    for _, case in ipairs({ { 5, "on", "{ 5, 0 }" }, { 5, "off", ".wsnap" }, { 5000, "on", ".wsnap" } }) do
        local rows, tape, trace = table.unpack(case)
        t.must(("seq %d | sed 's/$/ 0/' | weir -e 'new p tape=%s; run forest; record piped.lua; add a b; feed -; components'"):format(rows, tape))
        t.has(t.read("piped.lua"), trace, "answer.largest, " .. rows + 1)
        t.must("weir piped.lua")
    end
end)
