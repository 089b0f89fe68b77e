-- What the slides say, read from the data in the page. pictures_test.lua plays them in a browser.
local json = require "json"
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

if not t.installed("neato") then t.skip("Graphviz is not installed") end

local function film(g, words)
    local html = g:exec("slides - " .. (words or "")).html
    return json.lines(html:match('<script type="application/json">(.-)</script>'))[1]
end

local function labels(data, vertices)
    local names = {}
    for i, vertex in ipairs(vertices) do names[i] = data.vertices[vertex + 1][1] end
    return table.concat(names, "-")
end

local function lit_lines(track, step)
    local lit = {}
    for number, line in ipairs(track.pseudocode) do
        local by_action = (" " .. line[2] .. " "):find(" " .. step.action .. " ", 1, true)
        if step.line == number or by_action then lit[#lit + 1] = line[1] end
    end
    return lit
end

test("every decision lights one line", function(g)
    g:exec([[run forest kforest spanner msf l0 sketch mstsketch recent reservoir exact matching relabel relabel_smaller
        run spanner method=cluster as=c; run sparsifier rho=1; run sparsifier rho=1 method=offline as=o
        run sparsifier rho=1 method=resample as=r; gen complete n=6; add 1 2 0.5; del 3 4]])

    for _, track in ipairs(film(g).summaries) do
        for i = 2, #track.steps do
            local step = track.steps[i]
            expect({ track.name, #lit_lines(track, step) }, { track.name, step.action == "stale" and 0 or 1 })
        end
    end
end)

test("an algorithm in Lua names its line, and any other third result is ignored", function(g)
    weir.algorithm {
        name = "picky",
        pseudocode = { "keep it", "drop it" },
        update = function(_, u) return u == "a", 7, ({ a = 1, b = 2, c = {} })[u] end,
    }
    g:exec("run picky; add a b; add b c; add c d")

    local track = film(g).summaries[1]
    expect(lit_lines(track, track.steps[2]), { "keep it" })
    expect(lit_lines(track, track.steps[3]), { "drop it" })
    expect(lit_lines(track, track.steps[4]), {})
    expect(track.steps[4].reason, "7")
end)

test("the marked way is the one that the reason names", function(g)
    g:exec("run spanner; gen gnm n=12 m=40")
    local data, detours = film(g), 0

    for _, step in ipairs(data.summaries[1].steps) do
        if step.action == "dropped" then
            t.has(step.reason, labels(data, step.ways[1]) .. " has length")
            detours = detours + 1
        end
    end
    expect(detours, 40 - #g:edges("spanner").edges)
end)

test("a reservoir's marked triangles are those that it counts", function(g)
    g:exec("run reservoir size=12; gen complete n=7 order=random")
    local total = 0

    for i, step in ipairs(film(g).summaries[1].steps) do
        local counted = i > 1 and tonumber(step.reason:match("closes (%d+) triangle")) or 0
        expect(#(step.ways or {}), counted, step.reason)
        total = total + counted
    end
    expect(total > 10)
end)

test("msf's cycle, and the edge that makes way", function(g)
    g:exec("run msf; add a b 1; add b c 9; add c d 2; add a d 3")
    local data = film(g)
    local step = data.summaries[1].steps[5]

    expect(labels(data, step.ways[1]), "a-b-c-d")
    expect(step.out, { "1 2 0 9 0" })
end)

test("the larger component keeps its colour, in slides and in drawings", function(g)
    g:exec("add a b; add c d; add d e; add x y; add b c; del b c")
    local shots = film(g).shots

    expect(shots[5].colours, { 1, 1, 2, 2, 2, 3, 3 })
    expect(shots[6].colours, { 2, 2, 2, 2, 2, 3, 3 })
    expect(shots[7].colours, { 1, 1, 2, 2, 2, 3, 3 })

    g:exec("seek 4; draw a.dot; seek 5; draw b.dot")
    local function fill(path, label) return t.read(path):match('label="' .. label .. '", fillcolor="(.-)"') end
    expect({ fill("b.dot", "a"), fill("b.dot", "x") }, { fill("a.dot", "c"), assert(fill("a.dot", "x")) })
end)

test("vertices share a cluster's colour just if they share its centre", function(g)
    g:exec("run spanner method=cluster; gen gnm n=14 m=40")
    local data, centre_of, colour_of = film(g), {}, {}
    local colours = data.summaries[1].steps[41].colours

    for i, row in ipairs(g:inspect("spanner").figures[1].rows) do
        local centre, colour = row.cells[1].text, colours[i]
        expect(row.head, data.vertices[i][1])
        expect(colour_of[centre] or colour, colour)
        if colour > 0 then expect(centre_of[colour] or centre, centre) end
        centre_of[colour], colour_of[centre] = centre, colour
    end
end)

test("times and origins are the stream's and the summary's own", function(g)
    g:exec("run sketch; add a b time=2024-03-01; add b c time=2024-03-05; draw a.dot")
    local data = film(g)

    t.has(data.updates[2][5], "2024-03-05")
    expect(data.summaries[1].steps[3].origin, "read from the lists")
    t.has(t.read("a.dot"), "read from the lists")
end)

test("rounds draw edges that leave, and end with the components", function()
    for seed = 1, 5 do
        local g = t.new({ seed = seed })
        g:exec("run sketch lists=off; gen gnm n=10 m=11")
        local frames, drawn = film(g, "components stream=off").frames, 0

        for _, frame in ipairs(frames) do
            if frame.action == "round" then
                local inside = {}
                for _, vertex in ipairs(frame.mark.vertices) do inside[vertex] = true end
                for _, edge in ipairs(frame.mark.edges) do
                    expect(inside[edge[1]] ~= inside[edge[2]], true)
                    drawn = drawn + 1
                end
            end
        end

        local counts, truth = frames[#frames].counts, g:exec("components using=pass").count
        expect({ counts[1], counts[#counts] }, { 10, truth })
        expect(drawn >= 10 - truth, true)
    end
end)

test("the double cover has rounds of its own, and an odd cycle joins its sides", function()
    for length, components in pairs({ [5] = 1, [6] = 2 }) do
        local g = t.new()
        g:exec("run sketch lists=off bipartite=on; gen cycle n=" .. length)
        local frames = film(g, "bipartite stream=off").frames

        for i = 1, #frames - 1 do
            expect(frames[i].cover, true)
            for _, edge in ipairs(frames[i].found) do
                expect(edge[1] % 2 ~= edge[2] % 2, true)
                expect(math.abs(edge[1] // 2 - edge[2] // 2) % (length - 2), 1)
            end
        end
        local counts = frames[#frames].counts
        expect({ counts[1], counts[#counts] }, { 2 * length, components })
    end
end)

test("later passes are shown as `step` tells them, and endless ones are cut short", function(g)
    weir.algorithm {
        name = "rereads",
        options = { passes = 3 },
        update = function(state, u) return false, u .. " after " .. (state.ended or 0) end,
        finish = function(state, pass)
            state.ended = pass
            return pass < state.passes
        end,
    }
    g:exec("run rereads forest; gen path n=4 paused=on")
    local data, told, shown = film(g), {}, {}

    for _, event in ipairs(g:step(100).events) do told[#told + 1] = event.summary == "rereads" and event.reason or nil end
    for _, step in ipairs(data.summaries[1].steps) do shown[#shown + 1] = step.reason end
    expect(shown, told)
    expect({ #data.shots, data.shots[7].pass, data.shots[7].at, #data.summaries[2].steps }, { 13, 2, 2, 13 })

    g:exec("run rereads passes=1e9")
    local shots = film(g).shots
    expect(shots[#shots].pass, 100)
end)

test("an answer on a slide claims no more than at the prompt", function(g)
    local function last_frame(query)
        local frames = film(g, query .. " stream=off").frames
        return frames[#frames]
    end

    g:exec("run spanner; run sparsifier rho=0.5; gen complete n=8")
    t.has(last_frame("dist 2 3 using=spanner").trust, "the true distance is 1 to 2")
    t.has(last_frame("mincut using=sparsifier").trust, "unchecked")
    expect(last_frame("components").trust, nil)
end)

test("a window's slides have the answers of seeking and asking", function(g)
    g:exec("run recent; gen gnm n=10 m=25")
    local shots = film(g, "components last=6").shots

    for position = 1, 25 do
        g:seek(position)
        expect(shots[position + 1].value, g:exec("components last=6").count)
        expect(shots[position + 1].window, math.max(0, position - 6))
    end
end)

test("refine has a slide for each pass, and the session is left alone", function(g)
    g:exec("run spanner; feed samples/karate.txt; dist 17 30")
    local passes = g:status().passes
    local data = film(g, "refine")
    expect(g:status().passes, passes)

    local refined = g:refine()
    expect(data.bounds, refined.rows)
    expect(#data.frames, #refined.rows)
    expect(labels(data, data.frames[#data.frames].mark.vertices), table.concat(refined.path, "-"))

    film(g, "mst")
    expect(#g:status().summaries, 1)
end)

test("what cannot be filmed is explained", function()
    t.has(t.fault("gen path n=4; slides a.html refine"), "no answer to refine")
    t.has(t.fault("slides a.html stream=off"), "add a query")
    t.has(t.fault("slides a.html status"), "no query")
    t.has(t.fault("slides a.html dist 1 9"), "no vertex `9`")
    t.has(t.fault("slides a.html components to=a.csv"), "to=")
    t.has(t.fault("slides a.html limt=3"), "limit")
    expect(io.open("a.html"), nil)
end)

test("each copy of an edge comes and goes under a key of its own", function(g)
    g:run("exact")
    for _ = 1, 12 do g:add("a", "b", 2) end
    g:del("a", "b", 2)

    local steps = film(g).summaries[1].steps
    for copy = 0, 11 do expect(steps[copy + 2]["in"], { "0 1 0 2 " .. copy }) end
    expect(steps[14].out, { "0 1 0 2 11" })
end)
