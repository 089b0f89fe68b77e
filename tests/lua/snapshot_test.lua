-- Snapshots, forks and merges.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local MORE = "gen gnm n=40 m=300 seed=9 weights=1..7; add x 1 2"

test("an opened session goes on as if unbroken", function()
    for _, tape in ipairs({ true, false }) do
        local g = t.new({ seed = 5, tape = tape })
        g:exec(t.EVERYTHING .. "; feed samples/rail.csv; gen gnm n=30 m=400; add a b 0; save s.wsnap")
        for _, twin in ipairs({ weir.open("s.wsnap", { unique = true }), g:fork("twin", { unique = true }), g }) do twin:exec(MORE) end
        local sessions = weir.sessions().sessions
        for i = #sessions - 1, #sessions do expect(t.portrait(weir.session(sessions[i].name)), t.portrait(g)) end
    end
end)

test("only a new pass needs the files", function(g)
    g:exec("run forest; feed " .. t.write("gone.txt", "a b\nc d\n") .. "; save s.wsnap")
    os.remove("gone.txt")
    t.has(t.fault("open s.wsnap"), "already")
    expect(weir.exec("open s.wsnap as=back; add b c; components").count, 1)
    t.has(t.fault("dist a d"), "gone.txt")
end)

test("a paused, stale session keeps its place", function(g)
    g:exec("run forest sketch; feed samples/outage.txt; seek 11; save s.wsnap")
    local back = weir.open("s.wsnap", { as = "back" })
    expect({ back:components().count, back:exec("seek 9; components").using, back:exec("play; components").count }, { 2, "forest", 1 })
end)

test("damage is refused with its cause", function(g)
    g:exec("run forest; gen petersen; save s.wsnap")
    local whole = t.read("s.wsnap")
    local function refusal(bytes) return t.fault(weir.open, t.write("bad.wsnap", bytes), { as = "bad" }) end
    for length = 1, #whole - 1, 7 do t.has(refusal(whole:sub(1, length)), "cut off") end
    for at = 13, #whole - 16, 5 do t.has(refusal(whole:sub(1, at - 1) .. string.char(whole:byte(at) ~ 4) .. whole:sub(at + 1)), "checksum") end
    t.has(refusal(whole:sub(1, 8) .. "\3" .. whole:sub(10)), "newer")
    t.has(refusal("1 2\n"), "not a weir snapshot")
end)

local function open_fixture(name)
    local g = weir.open(t.root .. "/tests/fixtures/v1-" .. name .. ".wsnap")
    for summary, edges in pairs(dofile(t.root .. "/tests/fixtures/v1-" .. name .. ".lua")) do
        expect(t.canonical(g:edges(summary).edges), t.canonical(edges), summary)
    end
    return g
end

test("version 1 snapshots open, and go on", function()
    for _, name in ipairs({ "insertions", "deletions" }) do
        local g = open_fixture(name)
        local stored = g:edges("exact").edges
        expect(t.graph(g), t.canonical(stored), "a pass gives the same stream")
        for i = 1, #stored, 2 do g:del(table.unpack(stored[i])) end
        expect(g:verify().holds)
    end
    expect(open_fixture("file"):exec("add 5 1; components").count, 1)
end)

test("a summary written in Lua is left out, with a warning", function(g)
    t.has(t.warnings(g:exec("run matching forest; gen path; save s.wsnap")), "matching", "Lua")
    expect(#weir.open("s.wsnap", { as = "back" }):status().summaries, 1)
    expect(t.portrait(g:fork("twin")), t.portrait(g))
end)

test("every summary merges, with or without a tape", function()
    local fair = t.EVERYTHING:gsub("rho=3", "eps=0.6")
    for seed = 1, 4 do
        local tape, whole = seed % 2 == 0, t.new()
        local a, b = t.new({ seed = seed, tape = tape }), t.new({ seed = seed, tape = tape })
        for i, g in ipairs({ a, b }) do
            g:exec(fair)
            for _, each in ipairs({ g, whole }) do
                each:exec(("add only%d %d 2; gen gnm n=%d m=3000 repeats=on seed=%d"):format(i, i, 10 * i + 10, seed + i))
            end
        end
        local other = t.portrait(b)
        a:merge(b)
        expect(t.portrait(b), other)
        expect(t.canonical(a:edges("exact").edges), t.graph(whole))
        expect(a:verify().holds)
    end
end)

test("a deletion in one shard cancels an insertion in another", function()
    for _, lists in ipairs({ "on", "off" }) do
        local a, b = t.new({ tape = false }), t.new({ shard = true, tape = false })
        a:exec("run sketch lists=" .. lists .. " l0 mstsketch; add p q 2; add q r 3")
        b:exec("run sketch lists=" .. lists .. " l0 mstsketch; del r q 3")
        a:merge(b)
        expect({ a:components().count, a:sample().edges[1][3], a:mst().weight }, { 2, 2, 2 })
    end
end)

test("what does not fit is refused, and nothing changes", function(g)
    g:exec("run sketch kforest; gen path")
    local before, seeded, shaped = t.portrait(g), t.new({ seed = 2 }), t.new()
    seeded:exec("run sketch; add x y")
    shaped:exec("run kforest k=3; add x y")
    t.has(t.fault(g.merge, g, seeded), "seed")
    t.has(t.fault(g.merge, g, shaped), "k=3")
    t.has(t.fault(g.merge, g, g), "itself")
    expect(t.portrait(g), before)
end)

test("files are found when their folder has moved, or been copied", function(g)
    t.must("mkdir -p old/data old/saved")
    g:exec("feed " .. t.write("old/data/e.txt", "a b 2\nb c 3\n") .. "; save old/saved/s.wsnap")
    t.must("cp -r old copy && mv old moved")
    expect(weir.open("moved/saved/s.wsnap", { as = "moved" }):mst().weight, 5)
    t.has(t.fault("export moved/data/e.txt"), "part of the stream")

    t.must("mkdir -p old/data; echo 'a b 7' >old/data/e.txt")
    expect(weir.open("copy/saved/s.wsnap", { as = "copy" }):mst().weight, 5, "another file has taken the old place")

    t.must("mkdir alone; cp copy/saved/s.wsnap alone; cp copy/data/e.txt old/data; cp copy/data/e.txt alone; echo 'x y' >alone/e.txt")
    expect(weir.open("alone/s.wsnap", { as = "alone" }):mst().weight, 5, "only the snapshot has moved")
end)

test("with tape=off a snapshot holds none of a long stream, and still guards its files", function()
    local g = t.new({ tape = false })
    g:exec("run forest; feed " .. t.write("long.txt", ("1 2\n"):rep(100001)))
    expect(g:save("s.wsnap").bytes < 1000)
    weir.drop(g)
    t.has(t.fault("open s.wsnap; export long.txt"), "part of the stream")
end)

test("where release 1 misread a file, its summaries answer, and a pass says why it cannot be made", function()
    local g = weir.open(t.root .. "/tests/fixtures/v1-misread.wsnap", { as = "old" })
    g:save("again.wsnap")
    for _, session in ipairs({ g, weir.open("again.wsnap", { as = "again" }) }) do
        expect(session:components().count, 2)
        t.has(t.fault(session.cut, session, 1), "v1-misread.txt", "feed", "new session")
    end
end)

test("version 2 snapshots open, find their files, and go on as the unbroken sessions did", function()
    local folder = t.root .. "/tests/fixtures/v2-files/"
    local probe = dofile(folder .. "probe.lua")

    for _, name in ipairs({ "dates", "paused", "merged", "tapeless" }) do
        local said = probe(weir.open(folder .. name .. ".wsnap")):gmatch("[^\n]+")
        for line in t.read(folder .. name .. ".txt"):gmatch("[^\n]+") do expect(said(), line, name) end
        expect(said(), nil, name)
    end
end)

test("labels of every length up to the limit come back", function(g)
    for length = 4096, 1, -37 do g:add(("x"):rep(length), length) end
    for v = 1, 1500 do g:add(v, "v" .. v) end
    g:save("labels.wsnap")
    expect(t.graph(weir.open("labels.wsnap", { as = "labels" })), t.graph(g))
end)
