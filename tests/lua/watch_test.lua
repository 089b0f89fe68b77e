-- `watch` against brute force, and `follow` away from the prompt.
local weir = require "weir"
local t = require "support"
local json = require "json"
local test, expect = t.test, weir.expect

local function reports_of(command)
    local reports = {}
    local out, errors = t.must(command)
    for _, line in ipairs(json.lines(out)) do
        if line.command == "watch" and line.query then reports[#reports + 1] = line end
    end
    return reports, errors
end

local function times_and_counts(reports)
    local rows = {}
    for i, report in ipairs(reports) do rows[i] = { report.time, report.count, report.largest } end
    return rows
end

-- Rows of u, v, time and sign, with ties and long gaps.
local function make_stream(seed, deletes)
    local random, rows, present, time = weir.random(seed), {}, {}, 100
    for i = 1, 120 do
        time = time + ({ 0, 0, 0, 1, 2, 5, 5, 70 })[random(8)]
        if deletes and #present > 0 and random(4) == 1 then
            local gone = table.remove(present, random(#present))
            rows[i] = { gone[1], gone[2], time, -1 }
        else
            local u = random(40)
            rows[i] = { u, (u + random(39) - 1) % 40 + 1, time, 1 }
            present[#present + 1] = rows[i]
        end
    end
    return rows
end

-- The components of the rows in (after, upto]: their number, and the size of the largest.
local function components(rows, after, upto)
    local copies, label = {}, {}
    for _, row in ipairs(rows) do
        if row[3] > after and row[3] <= upto then
            local key = row[1] * 100 + row[2]
            copies[key], label[row[1]], label[row[2]] = (copies[key] or 0) + row[4], row[1], row[2]
        end
    end
    for key, left in pairs(copies) do
        local from, to = label[key // 100], label[key % 100]
        for vertex, own in pairs(label) do
            if left > 0 and own == from then label[vertex] = to end
        end
    end

    local sizes, count, largest = {}, 0, 0
    for _, own in pairs(label) do
        count = count + (sizes[own] and 0 or 1)
        sizes[own] = (sizes[own] or 0) + 1
        largest = math.max(largest, sizes[own])
    end
    return count, largest
end

local function changes(rows, every, last)
    local found = {}
    for k = math.ceil(rows[1][3] / every), math.ceil(rows[#rows][3] / every) do
        local count, largest = components(rows, k * every - (last or math.huge), k * every)
        local before = found[#found]
        if not before or before[2] ~= count or before[3] ~= largest then found[#found + 1] = { k * every, count, largest } end
    end
    return found
end

local function write_typed(rows)
    local lines = {}
    for i, row in ipairs(rows) do lines[i] = ("%s %d %d time=%d\n"):format(row[4] > 0 and "add" or "del", row[1], row[2], row[3]) end
    return table.concat(lines)
end

test("typed updates are watched as they come, with or without a tape", function()
    for seed = 3, 6 do
        local rows, every = make_stream(seed, seed > 4), ({ 1, 7, 25, 1000 })[seed % 4 + 1]
        local start = ("new w tape=%s; run exact; watch components every=%d\n"):format(seed % 2 == 0 and "on" or "off", every)
        t.write("typed.weir", start .. write_typed(rows) .. "add 1 2 time=1e6")
        expect(times_and_counts(reports_of("weir --json typed.weir")), changes(rows, every), "seed " .. seed)
    end
end)

test("what is played is watched, and the session ends where it would have", function()
    local rows = make_stream(9, true)
    t.write("typed.weir", write_typed(rows))
    local command = "weir --json typed.weir -e 'seek 0; watch components every=10; step 30; back 9; step 40; play; status'"
    expect(times_and_counts(reports_of(command)), changes(rows, 10))
    expect(table.remove(json.lines(t.must(command))).position, #rows)
end)

test("without times it counts updates", function()
    local reports = reports_of("weir --json -e 'vertex 1 2 3 4 5 6 7; watch components every=2; gen path n=6; add 6 7'")
    expect(times_and_counts(reports), { { 2, 5, 3 }, { 4, 3, 5 }, { 6, 2, 6 }, { 6, 1, 7 } })
    t.has(t.must("weir -e 'watch components every=2; add a b; add c d'"), "[update 2] components: 2 components")
end)

test("it goes back with `undo`, and its times are the decimals that were typed", function()
    local reports = reports_of("weir --json -e 'watch components every=2; gen path n=3; undo; gen cycle n=4'")
    expect(times_and_counts(reports), { { 2, 1, 3 }, { 2, 2, 3 }, { 4, 1, 4 } })

    reports = reports_of("weir --json -e 'watch components every=0.1; add a b time=0.3; add c d time=0.7; add e f time=0.9'")
    expect({ #reports, reports[1].time == 0.3, reports[2].time == 0.7 }, { 2, true, true })
end)

test("a later time that was refused, or only sought, does not silence it", function()
    local updates = "; add c d time=2; add e f time=3; add g h time=4"
    for _, start in ipairs({ "watch components every=1; add a b time=1; del x y time=1000",
        "add a b time=1; seek time=1000; watch components every=1" }) do
        local reports = reports_of("weir --json --keep-going -e '" .. start .. updates .. "'; true")
        expect(times_and_counts(reports), { { 1, 1, 2 }, { 2, 2, 2 }, { 3, 3, 2 } }, start)
    end
end)

test("several watches speak in order of time, until they are ended", function()
    local reports, errors = reports_of([[weir --json -e 'watch connected a z every=1m; watch mst every=1h; add a b time=2024-05-01T09:58
        add y z time=2024-05-01T10:30; add b y time=2024-05-01T11:30; add b c time=2025-01-01; watch off; add p q time=2026-01-01']])
    local said = {}
    for i, report in ipairs(reports) do said[i] = { os.date("!%H:%M", report.time), report.watch, report.weight or report.connected } end
    expect(said, { { "10:00", "mst", 1 }, { "10:30", "connected a z", false }, { "11:00", "mst", 2 }, { "11:30", "connected a z", true },
        { "12:00", "mst", 3 } })
    expect(select(2, errors:gsub("no vertex `z`", "")), 1)
end)

test("a watch belongs to its session, and bad ones are refused", function(g)
    expect(g:exec("watch dist 'New York' b every=5; watch").watching, { 'dist "New York" b every=5' })
    expect(t.new():watch().watching, {})
    expect(g:watch("off").ended, 1)

    t.has(t.fault("watch components"), "every=")
    t.has(t.fault("watch status every=1"), "no query")
    t.has(t.fault("watch components every=0"), "`0` is not a length")
    t.has(t.fault("watch components every=1 to=x.csv"), "timeline")
    t.has(t.fault("add a b; watch components every=1h"), "no times")
    t.has(select(2, t.must("weir -e 'watch components every=1h; add a b'")), "has ended")
    t.has(select(2, t.must("weir -e 'new t tape=off; run forest; watch components every=2; gen path'")), "missed", "follow")
end)

local function write_log(rows)
    local lines = {}
    for i, row in ipairs(rows) do lines[i] = ("%s %d %d %d\n"):format(row[4] > 0 and "+" or "-", row[1], row[2], row[3]) end
    return t.write("log.txt", table.concat(lines))
end

test("a followed pipe is watched on the way, and a fed file afterwards", function()
    for seed = 13, 16 do
        local rows, every = make_stream(seed, seed > 14), ({ 1, 7, 25, 1000 })[seed % 4 + 1]
        local watch = ("watch components every=%d"):format(every)
        write_log(rows)
        for _, command in ipairs({
            "cat log.txt | weir --json -e 'new w tape=off; run exact; %s; follow - time=3'",
            "while read -r row; do echo \"$row\"; done < log.txt | weir --json -e '%s; follow - time=3'",
            "weir --json -e '%s; feed log.txt time=3'",
        }) do
            expect(times_and_counts(reports_of(command:format(watch))), changes(rows, every), seed .. ": " .. command)
        end
    end
end)

test("windows slide, also over silences, with and without `recent`", function()
    for seed = 21, 24 do
        local rows, every, last = make_stream(seed), ({ 1, 4, 30 })[seed % 3 + 1], ({ 3, 20 })[seed % 2 + 1]
        write_log(rows)
        for _, start in ipairs({ "new w tape=off; run recent", "new w" }) do
            local command = "weir --json -e '%s; watch components last=%d every=%d; follow - time=3' < log.txt"
            expect(times_and_counts(reports_of(command:format(start, last, every))), changes(rows, every, last), seed .. ": " .. start)
        end
    end
end)

test("from Lua the reports come as the updates do", function()
    t.write("watching.lua", [[main:watch("components", { every = 1 }); main:add(1, 2); print("between"); main:feed({ { 3, 4 } }); print("after")]])
    expect(t.must("weir watching.lua"):match("1 component.*between.*2 components.*after") ~= nil)
end)

test("a report comes while the pipe is still open", function()
    t.must([[mkfifo slow; weir --json -e 'watch components every=10; follow slow time=3' > said &
        exec 3> slow; printf 'a b 5\nc d 11\ne' >&3
        for try in $(seq 200); do grep -q '"time":10' said && break; sleep 0.05; done
        cp said early; printf 'e f 12' >&3; exec 3>&-; wait $!]])
    t.has(t.read("early"), '"time":10')
    t.lacks(t.read("early"), '"command":"follow"')
    t.has(t.read("said"), '"time":20', '"following":false,"updates":3', '"vertices":6')
end)

test("bad rows are skipped, and leave no vertex behind", function()
    t.write("bad.txt", "+ a b 1\n+ p q nonsense\n- x y 1\n- a b 7\n+ b c 2\n- r s 1\n- t u 1\n+ c d 3")
    for _, tape in ipairs({ "on", "off" }) do
        local out, errors = t.must(("weir --json -e 'new s tape=%s; run exact; follow -; mst' < bad.txt"):format(tape))
        local results = json.lines(out)
        t.has(errors, "line 2", "x and y was skipped", "(4 so far)")
        expect({ results[3].updates, results[3].vertices, results[4].weight }, { 3, 4, 6 })
    end
end)

test("a followed file runs until Ctrl-C", function()
    t.write("grows.txt", "a b\n")
    local out, _, status = t.shell([[
        timeout --foreground 100 "$WEIR" -e 'watch components every=1; follow grows.txt' > heard &
        hear() { until grep -qs "$1" heard || ! kill -0 $!; do sleep 0.02; done; }
        hear '1 component'; echo c d >> grows.txt; hear '2 components'
        kill -INT $!; wait $!; status=$?; cat heard; exit $status]])
    t.has(out, "2 updates", "4 vertices")
    expect(status, 130)
end)

test("what was followed can be recorded, undone and read again", function()
    t.must([[printf 'a b 5\nb c 6\n' | weir -e 'add x y time=1; record f.lua; follow - time=3; dist a c using=pass; undo; components']])
    t.has(t.read("f.lua"), '{ "b", "c", time = 6 }', "answer.distance, 2", "answer.largest, 2")
    t.must("weir f.lua")
end)

test("what cannot be followed is refused", function()
    t.has(t.fault("follow absent.txt"), "absent.txt")
    t.has(t.fault("follow samples/karate.txt paused=on"), "feed")
    t.has(select(2, t.shell("gzip < bad.txt | weir -e 'follow -'")), "packed", "feed")
    t.has(select(2, t.shell("echo 'follow -' | weir")), "-e")
end)
