-- Stepping, explaining, lessons and quizzes.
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
