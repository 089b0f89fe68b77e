-- Times on updates: where they come from, and all that must keep them.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

-- The edges whose time is in the range, as a pass finds them.
local function between(g, range)
    local part = g:select("part", { unique = true, times = range })
    local edges = t.graph(part)
    weir.drop(part)
    weir.use(g.name)
    return edges
end

test("an update without a time has that of the one before, or else its position", function(g)
    g:exec("add a b; add b c; add c d time=10; add d e; del a b; add e f time=12.5")
    g:feed({ { "f", "g" }, { "g", "h", time = 20 }, { "h", "i" } })
    g:exec("gen path n=2")

    expect(between(g, "..2"), { "b|c|1" })
    expect(between(g, "10"), { "c|d|1", "d|e|1" })
    expect(between(g, "12.5"), { "e|f|1", "f|g|1" })
    expect(between(g, "20"), { "1|2|1", "g|h|1", "h|i|1" })
end)

test("a time that goes back is refused, and nothing changes", function(g)
    g:exec("add a b time=2024-03-04T10:00:00+01:00")
    t.has(t.fault("add b c time=2024-03-04T08:59"), "before 2024-03-04", "order=time")
    t.has(t.fault("add b c time=soon"), "not a time")
    t.has(t.fault(g.feed, g, { { "b", "c", time = "2024-03-05" }, { "c", "d", time = "2024-03-04" } }), "update 2", "before")
    t.has(t.fault("gen path times=2020-01-01..2020-01-02"), "before")
    expect({ g:status().updates, g:status().vertices }, { 1, 2 })

    g:exec("add b c time=1709542800")
    expect(#between(g, "2024-03-04T09:00"), 2, "Unix seconds are the same date")
    t.has(t.fault("new plain; gen path; add a b time=3"), "position")
    t.has(t.warnings(weir.exec("add a b time=2024-01-01")), "11 earlier updates", "1970")
end)

test("a generator spreads its updates evenly", function(g)
    g:exec("gen path n=100001 times=0..1000")
    for _ = 1, 2 do expect({ #between(g, "0"), #between(g, "500..501"), between(g, "1000") }, { 100, 200, { "100000|100001|1" } }) end
    t.has(t.fault("gen path times=2000.."), "both ends")
end)

test("snapshots, forks, going back and undo keep the times", function(g)
    g:exec("add a b; add b c time=5; gen star n=4 times=6..8; add c d; add d e time=9")
    local ranges = { "1", "5", "7", "8", "9" }
    local function times_of(session)
        local edges = {}
        for i, range in ipairs(ranges) do edges[i] = between(session, range) end
        return edges
    end

    local before = times_of(g)
    g:exec("add x y time=99; undo; seek 1; step 2; play; save s.wsnap")
    for _, twin in ipairs({ g, g:fork("twin"), weir.open("s.wsnap", { as = "back" }) }) do
        expect(times_of(twin), before)
        t.has(t.fault(twin.add, twin, "p", "q", { time = 8 }), "before 9")
        twin:add("p", "q", { time = 9 })
    end
end)

test("a merge keeps times, and select puts them in order", function(g)
    local other = t.new()
    g:exec("add a b time=1; add b c time=5")
    other:exec("add x y time=3; add y z time=4")
    g:merge(other)
    expect(between(g, "3..4"), { "x|y|1", "y|z|1" })
    t.has(t.fault(g.add, g, "p", "q", { time = 4.5 }), "before 5")

    t.has(t.fault(g.seek, g, { time = 3 }), "`select")

    local sorted = g:select("sorted")
    sorted:seek(2)
    expect(t.graph(sorted), { "a|b|1", "x|y|1" })

    local plain = t.new()
    plain:add("m", "n")
    g:merge(plain)
    expect(between(g, "5"), { "b|c|1", "m|n|1" })
end)

test("seek goes to just after the last update at or before a time", function()
    for seed = 1, 30 do
        local random, g, times = weir.random(seed), t.new(), {}
        for _ = 1, 8 do
            local rows, timed = {}, random(3) > 1
            for i = 1, random(6) do
                local stamped = timed and random(4) > 1
                times.carry = stamped and (times[#times] or -3) + random(0, 3) or times.carry
                times[#times + 1] = times.carry or #times + 1
                rows[i] = { random(5), random(5), time = stamped and times.carry or nil }
            end
            g:feed(rows)
        end

        for time = -4, times[#times] + 1, 0.5 do
            local position = 0
            while times[position + 1] and times[position + 1] <= time do position = position + 1 end
            expect(g:seek({ time = time }).position, position, ("seed %d, time %s"):format(seed, time))
        end

        g:seek(0)
        for i, step in ipairs(g:step(#times).steps) do expect(step.time, times.carry and times[i]) end
    end
end)

test("seeking a time in a long stream is the same from the source and from the cache", function(g)
    g:exec("gen path n=300001 times=0..3000")
    for _, time in ipairs({ 2999, 0, 1234.5, 3000, 2999, 1 }) do
        expect(g:seek({ time = time }).position, math.min(math.ceil((math.floor(time) + 1) * 299999 / 3000), 300000), time)
    end
end)

test("now is the time that was sought, until the position moves", function(g)
    g:exec("add a b time=10; add b c time=20")
    expect({ g:seek({ time = 15 }).time, g:seek(1).time, g:seek({ time = 99 }).time }, { 15, 10, 99 })
    expect(g:exec("add c d; play").time, 20)
    expect(weir.exec("new pipe tape=off; add a b time=3; seek time=7").time, 7)

    t.has(t.fault("seek time=1"), "tape=off")
    t.has(t.fault("seek"), "seek time=T")
    t.has(t.fault("new plain; add a b; seek time=2024-01-01"), "no times")
    t.has(t.must("weir -e 'add a b time=2024-03-04; back; step; play'"), "add a-b  at 2024-03-04", "time 2024-03-04")
end)

test("order=time gives what the sorted file gives, across files and under a low cap", function(g)
    local random, rows = weir.random(3), {}
    for i = 1, 60000 do rows[i] = { place = i, time = random(5000), text = ("v%d v%d "):format(random(i), random(i)) } end
    local function write(path, first, last)
        local lines = {}
        for i = first, last do lines[#lines + 1] = rows[i].text .. rows[i].time .. "\n" end
        return t.write(path, table.concat(lines))
    end

    write("mixed-1", 1, 25000)
    write("mixed-2", 25001, #rows)
    table.sort(rows, function(a, b) return a.time < b.time or a.time == b.time and a.place < b.place end)
    g:feed(write("sorted", 1, #rows), { time = 3 })

    t.has(t.fault(g.feed, t.new(), "mixed-1", { time = 3 }), "mixed-1, line", "order=time")
    t.must("weir --max-memory 6M -e 'feed mixed-* time=3 order=time; save s.wsnap'; rm mixed-*")
    local sorted = weir.open("s.wsnap", { as = "back" })
    expect(t.stream(sorted) == t.stream(g))
    expect(sorted:seek({ time = 100 }), g:seek({ time = 100 }), "vertices come with their first update")
end)

test("order=time puts a deletion after its insertion, and needs times", function(g)
    t.write("ops.csv", "source,target,op,time\na,b,-1,9\na,b,1,2\nb,c,1,4\n")
    expect(g:feed("ops.csv", { op = "op", order = "time" }).edges, 1)
    t.write("early.csv", "source,target,op,time\nx,y,1,19\nx,y,-1,12\n")
    t.has(t.fault("feed early.csv op=op order=time"), "the update at 12", "no edge x-y")
    t.has(t.fault("feed samples/karate.txt order=time"), "time=")
    expect(g:status().vertices, 3)
end)

test("a column that was found unasked is left out, however late it goes back", function(g)
    local lines = { "source,target,time\n" }
    for i = 1, 150000 do lines[i + 1] = ("%d,%d,%d\n"):format(i, i + 1, i < 150000 and 2 * i or 7) end
    g:run("recent")
    t.has(t.warnings(g:feed(t.write("late.csv", table.concat(lines)))), "time")

    expect({ g:status().updates, g:status().last_time }, { 150000, nil })
    expect(g:components({ last = 10, using = "recent" }).largest, 11, "the times are positions")
    expect(#between(g, "1..10"), 10)

    local begun = t.new()
    begun:gen("path")
    t.has(t.warnings(begun:feed(t.write("small.csv", "source,target,time\na,b,1\nb,c,2\n"))), "times are left out")
    expect(between(begun, "12"), { "a|b|1" })
end)

test("a merge keeps what match= made of a file's labels", function(g)
    local other = t.new()
    other:exec("add Oslo Rome; feed " .. t.write("cases.txt", "OSLO Bern\n") .. " match=text")
    g:exec("add OSLO Riga")
    g:merge(other)
    expect(t.graph(g), { "Bern|Oslo|1", "OSLO|Riga|1", "Oslo|Rome|1" })
end)
