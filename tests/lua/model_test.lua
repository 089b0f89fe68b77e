-- The rules of docs/model.md.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

test("labels are kept exactly", function(g)
    g:exec("add 7 007; add 7.0 99999999999999999999999; add -0 +7")
    expect(g:status().vertices, 6)
    expect(g:component(7).members, { "7", "007" })
    expect(g:dist("7.0", "99999999999999999999999").path, { "7.0", "99999999999999999999999" })
    t.has(t.fault("dist 7 0007"), "0007")
end)

test("parallel edges count, and loops do not", function(g)
    g:exec("add a b; add b a; add c c; add b c 5")
    expect({ g:status().edges, g:status().loops, g:cut("a").value }, { 3, 1, 2 })
    g:del("a", "b")
    expect(g:mincut().value, 1)
    g:exec("del a b")
    expect({ g:components().count, g:status().vertices }, { 2, 3 })
end)

test("a deletion must find its edge", function(g)
    g:exec("add a b 2; add a b 3; add b c 4")
    t.has(t.fault("del a c"), "a-c")
    t.has(t.fault("del a b"), "weight")
    t.has(t.fault("del b c 5"), "b-c")
    t.fault("del x y")
    expect({ g:status().updates, g:status().vertices }, { 3, 3 })
    g:exec("del c b; del a b 3; del a b")
    expect(g:status().edges, 0)
end)

test("past 100,000 updates an absent edge is found later", function(g)
    g:exec("run sketch; gen path n=100002")
    t.has(t.warnings(g:feed({ { "-", 1, 3 } })), "1 deletion went unchecked")
    t.has(t.fault("components"), "1-3")
    t.has(t.fault("verify"), "1-3")
    local checked = t.new()
    checked:exec("run exact; gen path n=100002")
    t.has(t.fault("del 1 3"), "1-3")
end)

test("bad weights are refused", function(g)
    for _, weight in ipairs({ "-1", "inf", "nan", "1e999", "heavy" }) do t.has(t.fault("add a b " .. weight), "weight") end
    expect(g:status().vertices, 0)
end)

test("weights that overflow are an error, not a wrong answer", function(g)
    g:exec("add a b 1e308; add a b 1e308; add b c 1e308")
    for _, line in ipairs({ "mincut", "mincut using=exact", "mincut a c", "strength a b", "dist a c", "dist a c using=pass", "mst", "cut a", "cut a using=pass",
        "run sparsifier method=offline" }) do
        t.has(t.fault(line), "too large")
    end
end)

test("a stale summary never answers, and revives", function(g)
    g:exec("run forest; gen cycle n=5")
    t.has(t.warnings(g:del(1, 2)), "forest is stale")
    t.has(t.fault("components using=forest"), "stale")
    local answer = g:components()
    expect({ answer.using, answer.guarantee }, { "sketch", "whp" })
    t.has(t.warnings(answer), "follow deletions")
    g:back()
    expect(g:components().using, "forest")
end)

test("queries start the first fitting algorithm", function(g)
    g:gen("petersen")
    for _, case in ipairs({ { "components", "forest" }, { "kconnected 5", "kforest" }, { "dist 1 8", "spanner" },
        { "cut 1", "pass" }, { "mst", "msf" }, { "sample 20", "l0" }, { "strength 1 2", "exact" }, { "dist 1 8", "exact" } }) do
        expect(g:exec(case[1]).using, case[2], case[1])
    end
    expect(g:status().summaries[2].options.k, 5)
    expect(t.new():exec("gen petersen; mincut").using, "sparsifier")
    expect(t.new():exec("gen petersen; del 1 2; mincut").using, "exact")
end)

test("a pass is counted, and watching costs none", function(g)
    g:exec("run forest; gen grid")
    expect(g:run("spanner", "msf").passes, 1)
    g:exec("components; dist 1 12; mst")
    expect(g:status().passes, 1)
end)

test("using=pass is exact", function()
    for seed = 1, 40 do
        local g = t.new({ seed = seed })
        g:gen("gnm", { n = 20, m = 30 }, seed % 2 == 0 and { churn = 10 } or { weights = "0..5" })
        for v = 2, 20, 3 do
            expect(g:dist(1, v, { using = "pass" }).distance, g:dist(1, v, { using = "exact" }).distance)
            expect(g:cut(1, v, { using = "pass" }).value, g:cut(1, v, { using = "exact" }).value)
        end
    end
end)

test("before or after, stepped or in bulk, there and back: the same", function()
    for seed, stream in ipairs({ "gnm n=30 m=400", "rmat n=40 m=300 weights=1..50", "gnm n=25 m=200 churn=40 weights=0.5..2" }) do
        local early, late, stepped = t.new({ seed = seed }), t.new({ seed = seed }), t.new({ seed = seed })
        early:exec(t.EVERYTHING .. "; gen " .. stream)
        late:exec("gen " .. stream .. "; " .. t.EVERYTHING)
        stepped:exec(t.EVERYTHING .. "; gen " .. stream .. " paused=on")
        local first = stepped:step(150).events
        expect(#first, 150 * 12, "one event for each summary")
        t.portrait(stepped)
        stepped:seek(0)
        expect(stepped:step(150).events, first)
        stepped:exec("back 70; play")
        expect(t.portrait(late), t.portrait(early))
        expect(t.portrait(stepped), t.portrait(early))
    end
end)

test("going back past a checkpoint is exact", function(g)
    g:exec(t.EVERYTHING .. "; gen gnm n=150 m=7000 paused=on; seek 4100")
    local there = t.portrait(g)
    g:exec("play; back; seek 4101; back")
    expect(t.portrait(g), there)
end)

test("updates wait while paused", function(g)
    g:exec("gen path n=4 paused=on; step")
    expect(g:add("x", "y").waiting, 3)
    expect({ g:status().edges, g:play().edges }, { 1, 4 })
end)

test("a bad line undoes the whole feed", function(g)
    g:exec(t.EVERYTHING .. "; gen gnm n=30 m=100")
    local before = t.portrait(g)
    t.write("good.txt", "p q\n")
    t.write("bad.txt", ("1 new\n"):rep(70000) .. "1 2 heavy\n")
    t.has(t.fault("feed good.txt bad.txt"), "bad.txt, line 70001", "heavy", "weight=off")
    expect(t.portrait(g), before)
end)

test("tape=off keeps what came before a fault, and refuses passes", function()
    local g = t.new({ tape = false })
    g:run("forest")
    t.has(t.fault("feed " .. t.write("bad.txt", "1 2\n2 3\n3 4 x\n")), "line 3")
    expect(g:components().largest, 3)
    for _, line in ipairs({ "run spanner", "dist 1 2", "cut 1", "back", "verify" }) do t.has(t.fault(line), "tape=off") end
end)

test("a file that has changed or gone is named", function(g)
    g:exec("run forest; feed " .. t.write("edges.txt", "1 2\n2 3\n"))
    t.write("edges.txt", "1 2\n1 3\n")
    t.has(t.fault("run spanner"), "edges.txt", "changed")
    os.remove("edges.txt")
    t.has(t.fault("cut 1"), "edges.txt", "gone")
    expect(g:components().count, 1)
end)

test("sessions have names", function(g)
    t.has(t.fault("new " .. g.name .. "; add a b; new " .. g.name), "already")
    t.has(t.fault("new club; use clbu"), "did you mean `club`")
    t.has(t.fault("run forrest"), "did you mean `forest`")
    t.has(t.fault("run spanner strech=3"), "did you mean `stretch`")
    t.has(t.fault("run sparsifier eps=1"), "above 0 and below 1")
    expect(weir.exec("run spanner stretch=5; run spanner; status").summaries[1].options.stretch, 3)
    expect(weir.exec("stop spanner; status").summaries, {})
end)

test("generators have the shapes that they are named for", function()
    for line, shape in pairs({ ["path n=9"] = { 8, 1 }, ["cycle n=9"] = { 9, 2 }, ["star n=9"] = { 8, 1 }, ["complete n=9"] = { 36, 8 },
        ["grid n=9"] = { 12, 2 }, ["petersen"] = { 15, 3 }, ["barbell n=12 bridges=2"] = { 32, 2 }, ["gnm n=9 m=36 churn=9"] = { 36, 8 },
        ["planted n=40 m=300 bridges=2"] = { 302, 2 } }) do
        local natural = t.new()
        expect({ natural:exec("gen " .. line).edges, natural:mincut({ using = "exact" }).value }, shape, line)
        for _, order in ipairs({ "random", "sorted", "arrival" }) do
            local g = t.new()
            g:exec("gen " .. line .. " order=" .. order)
            expect(t.graph(g), t.graph(natural), line)
        end
    end
end)

test("of a log that grows, the part that was fed is read again", function(g)
    g:feed(t.write("log.txt", "1 2 5\n2 3 7"))
    t.write("log.txt", "1 2 5\n2 3 70\n3 4 1\n")
    expect({ g:mst().weight, g:status().vertices }, { 12, 3 })
    t.write("log.txt", "1 2 5\n")
    t.has(t.fault("cut 1"), "log.txt", "changed")
end)

test("past 100,000 updates a typed deletion is checked by a pass, if there is a tape", function(g)
    g:exec("gen path n=100002 weights=1..9")
    t.has(t.fault("del 1 5"), "no edge 1-5")
    expect(t.warnings(g:del(1, 2)), "", "its weight is looked up")
    t.has(t.fault("del 2 1"), "no edge 2-1")
    expect(g:cut(1).value, 0)

    local pipe = t.new({ tape = false })
    pipe:exec("run sketch; gen path n=100002 churn=5")
    t.has(t.warnings(pipe:del(1, 5)), "1 deletion went unchecked")
end)

test("undo takes back one command after another", function(g)
    local portraits = {}
    g:exec(t.EVERYTHING)
    for i, line in ipairs({ "vertex lone", "gen gnm n=30 m=3000 repeats=on", "add new 1 2", "feed samples/rail.csv", "vertex lone too",
        "del new 1", "gen path n=50" }) do
        portraits[i] = t.portrait(g)
        g:exec(line)
    end
    t.fault("feed missing.txt")

    for i = #portraits, 1, -1 do
        g:undo()
        expect(t.portrait(g), portraits[i], i)
    end
    t.has(t.fault("undo"), "nothing to undo")
    t.has(t.fault("new pipe tape=off; add a b; undo"), "tape=off")
end)

test("undo takes back the marks of an answer about what it removed", function(g)
    if not t.installed("neato") then t.skip("Graphviz is not installed") end
    local function drawn(commands)
        g:exec(commands .. "; draw undone.dot")
        return t.read("undone.dot")
    end

    t.has(drawn("add a b; dist a b using=pass; add c d; undo"), "the last path")
    t.lacks(drawn("add c d; dist c d using=pass; undo; add e f"), "the last path")
    t.lacks(drawn("vertex z; mincut using=pass; undo"), "the last cut")
end)

test("without a tape, a command that fails at once does not speak of what it kept", function()
    local _, errors = t.shell("weir -e 'new pipe tape=off; feed absent.txt'")
    t.has(errors, "absent.txt")
    t.lacks(errors, "kept")
end)

test("undo leaves a position that is before the command", function(g)
    g:exec("run forest; gen path n=5000; seek 3000; gen star n=6000; undo")
    expect({ g:status().position, g:status().updates }, { 3000, 4999 })
    g:exec("gen star n=6000; play; back; undo")
    expect({ g:status().position, g:status().vertices, g:components().count }, { 4999, 5000, 1 })
end)

test("a file that is fed twice is warned of, and undo frees it", function(g)
    t.write("twice.txt", "1 2\n2 3\n")
    expect(t.warnings(g:feed("twice.txt")), "")
    t.has(t.warnings(g:feed("./twice.txt")), "fed before", "`undo`")
    expect(g:undo().edges, 2)
    local _, errors = t.shell("weir -e 'feed twice.txt; feed twice.txt missing.txt'")
    t.has(errors, "fed before")
    t.lacks(errors, "undo")
    g:exec("undo; add a b; export twice.txt")

    local other = t.new()
    t.write("parts.txt", "1 2\n2 3\n3 4\n")
    expect(t.warnings(other:exec("feed parts.txt part=1/2; feed parts.txt part=2/2")), "")
    other:feed(t.write("batch.txt", "1 5\n"))
    expect(t.warnings(other:feed(t.write("batch.txt", "1 6\n"))), "", "it has other edges now")
end)

test("vertex says what it created", function()
    t.has(t.must("weir -e 'vertex a; vertex a b c'"), "created 1 vertex\n", "created 2 vertices; 1 was there already")
end)

test("wildcards match files, in the order of their numbers", function(g)
    t.must("mkdir -p 'day[s]/d-folder'")
    for _, day in ipairs({ 10, 2, 1 }) do t.write("day[s]/d-" .. day, ("hub %d\n"):format(day)) end
    expect(g:feed("day[s]/d-*").files, 3)
    expect(g:exec("seek 2; run exact; edges exact").edges, { { "hub", "1", 1 }, { "hub", "2", 1 } })

    expect(t.new():feed("day[s]/d-?").updates, 2)
    expect(t.new():feed("samples/kar*.txt").edges, 78)
    t.write("x1", "a b\n")
    expect(t.new():feed(t.write("x?", "a b\nb c\n")).updates, 2, "a file of that very name comes first")
    t.has(t.fault("feed none-*.txt"), "no file matches none-*.txt")
end)
