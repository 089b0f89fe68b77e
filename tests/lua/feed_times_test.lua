-- The times of a file's rows.
local weir = require "weir"
local t = require "support"
local r = require "reading"
local test, expect = t.test, weir.expect

local MARCH_4 = 1709510400

-- The time of each update, as later passes find it.
local function times_of(g)
    local times = {}
    g:export("times.stream")
    for time in t.read("times.stream"):gmatch("\n[+-] [^\n]* (%S+)") do times[#times + 1] = time end
    return table.concat(times, " ")
end

local function timed(text, options, times, edges)
    local _, g = r.reads(text, edges or "a-b b-c", options)
    expect(times_of(g), times, text)
end

local DAYS = "2024-03-04T00:00:00Z 2024-03-14T00:00:00Z"
local MINUTES = "2024-03-04T10:15:00Z 2024-03-04T22:16:00Z"

test("a column of times, asked for or found", function()
    timed("a b 5 / b c 7.5", "time=3", "5 7.5")
    timed("source;target;time / a;b;1,5 / b;c;2,5", "", "1.5 2.5")
    timed("when,from,to,weight / 5,a,b,2 / 7,b,c,3", "time=When", "5 7", "a-b:2 b-c:3")
    timed("from,to,Date / a,b,2024-03-04 / b,c,2024-03-14", "", DAYS)
    timed("a b 2024-03-04 / b c 2024-03-14", "", DAYS)
    timed("u v timestamp / a b 1709510400 / b c 1710374400", "", DAYS)
    timed("% sym posweighted / a b 2 1709510400 / b c 1 1710374400", "", DAYS, "a-b:2 b-c")
    timed("+ a b 1 / + b c 2 / + c d 3 / - c d 4", "time=3", "1 2 3 4")
    t.lacks(r.reads("from,to,date / a,b,x / b,c,y", "a-b b-c", "time=off").layout, "time")
end)

test("times as people write them", function()
    timed("a b 1709510400000 / b c 1710374400000", "time=3", DAYS)
    timed("a b 1709510400 / b c 1710374400", "time=3 dates=off", "1709510400 1710374400")
    timed("a b 20240304 / b c 20240314", "time=3", DAYS)
    timed("a,b,04/03/2024 / b,c,14/03/2024", "time=3", DAYS)
    timed("a,b,3/4/24 / b,c,3/14/24", "time=3", DAYS)
    timed('a,b,"March 4, 2024" / b,c,14 Mar 2024', "time=3", DAYS)
    timed("a b 2024-03-04T11:15:00+01:00 / b c 2024-03-04T22:16Z", "time=3", MINUTES)
    timed("a b 2024-03-04 10:15 AM / b c 2024-03-04 10:16 PM", "time=3", MINUTES)
    timed("time from to / 2024-03-04 10:15:00 a b / 2024-03-04 22:16:00 b c", "", MINUTES)
    timed("from;to;date;time / a;b;04.03.2024;10:15 / b;c;04.03.2024;22:16", "", MINUTES)
end)

test("among dates, typed digits are a date too", function()
    local _, g = r.reads("src,dst,date / a,b,20240301 / b,c,20240302 / c,d,20240310", "a-b b-c c-d")
    expect(g:seek({ time = "20240302" }).position, 2)
    t.has(t.fault(g.seek, g, { time = "2024" }), "2024-01-01")
end)

test("a row far down settles which is the day", function()
    local path = r.file(("a,b,04/03/2024\n"):rep(20000) .. "b,c,14/03/2024")
    t.must("gzip -k " .. path)
    for _, name in ipairs({ path, path .. ".gz" }) do
        local g = t.new()
        t.has(g:feed(name, { time = 3 }).layout, "dates=dmy")
        expect(g:seek({ time = MARCH_4 }).position, 20000)
    end
end)

test("a bad time that was asked for is an error with its line and remedy", function()
    local function refusal(text) return r.refusal(r.file(text), "time=3") end
    t.has(refusal("a b 5 / b c soon"), "line 2", "`soon` is not a time")
    t.has(refusal("a b 5 / b c"), "line 2", "missing")
    t.has(refusal("a b 5 / b c 2024-03-04"), "line 2", "plain numbers")
    t.has(refusal("a b 14/03/2024 / b c 03/15/2024"), "line 2", "dates=")
    t.has(refusal("p edge 2 1 / e 1 2"), "no times")
    t.has(r.refusal(r.file "a b", "order=time"), "time=")
    t.has(r.doubts("a b 7 / b c 5", { ["order=time"] = "a-b b-c" }, "time=3"), "line 2", "from 7 to 5")
    r.doubts("a b 03/04/2024 / b c 04/04/2024", { ["dates=dmy"] = "a-b b-c", ["dates=mdy"] = "a-b b-c" }, "time=3")
    r.doubts("a b 20240331 / b c 20240332", { ["dates=off"] = "a-b b-c" }, "time=3")

    local _, g = r.reads("a b 7", "a-b", "time=3")
    t.has(t.fault(g.feed, g, r.file "b c 5", { time = 3 }), "line 1", "backwards")
end)

test("bad times that were not asked for are dropped, however late they come", function()
    for last, why in pairs({ ["2024-03-03"] = "order=time", never = "not a time" }) do
        local g = t.new()
        local fed = g:feed(r.file("from,to,date\n" .. ("a,b,2024-03-04\n"):rep(70000) .. "b,c," .. last))
        t.has(t.warnings(fed), "line 70,002", "without the times", why)
        expect({ fed.updates, g:edges({ using = "pass" }).count, g:seek({ time = 5 }).position }, { 70001, 70001, 5 })
    end
end)

test("where bad times come too late to drop the earlier ones, the later ones still count", function()
    t.write("late.csv", "from,to,date\n" .. ("a,b,2024-03-04\n"):rep(140000) .. "b,c,2020-01-01\nc,d,2024-03-09\nd,e,soon\ne,f,2024-03-20\n")
    local ASK = "print(s:status().last_time, s:components({ last = 12 * 86400 }).largest)"

    for _, way in ipairs({ "cat late.csv | weir -e 'new s; feed -'", "weir -e 'new s tape=off; run recent; feed late.csv'" }) do
        local out, errors = t.must(("%s -e 'lua %s'"):format(way, ASK))
        t.has(errors, "gets the time of the row before", "line 140,002", "2 rows had a bad time")
        t.has(out, ("%d\t4\n"):format(MARCH_4 + 16 * 86400))
    end
    t.has(select(2, t.must("weir late.csv")), "as with time=off")
end)

test("the fast paths read the times that the careful one does", function()
    for _, form in ipairs({ "%d %d 2.5 %s", "v%d v%d 2.5 %s" }) do
        for _, spelling in ipairs({ "!%Y-%m-%dT%H:%M:%SZ", "!%m/%d/%Y %H:%M:%S", "seconds" }) do
            local random, time, plain, quoted = weir.random(3), MARCH_4, {}, {}
            for i = 1, not form:find("v") and spelling == "seconds" and 70000 or 2000 do
                time = time + random(0, 3000)
                plain[i] = form:format(random(99), random(100, 999), spelling == "seconds" and time or os.date(spelling, time))
                quoted[i] = plain[i]:gsub("^%S+", '"%0"')
            end

            local fast, careful = t.new(), t.new()
            fast:feed(r.saved(table.concat(plain, "\n")), { time = 4 })
            careful:feed(r.saved(table.concat(quoted, "\n")), { time = 4 })
            local times = times_of(fast)
            expect(times == times_of(careful), true, spelling)
            expect(times:match("%S+$"), os.date("!%Y-%m-%dT%H:%M:%SZ", time))
        end
    end
end)
