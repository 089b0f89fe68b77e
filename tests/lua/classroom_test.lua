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

local pages = {}

-- What a lesson says and shows: on its page, or without Graphviz at the prompt.
local function words_of(number)
    if not t.installed("neato") then return t.must(("weir -e 'lesson %d' 2>&1"):format(number)) end

    local made = weir.lesson(number, { slides = "page.html" })
    local page = t.read("page.html")
    pages[made.name] = page
    expect(select(2, page:gsub('<section class="lesson%-slide"', "")), made.slides, made.name)
    t.has(page, '<ol class="lesson-quiz">', "<svg", "default-src 'none'")
    expect(page:gsub("http://www.w3.org/", ""):find("https?://"), nil, made.name)

    return (page:gsub("<script.-</script>", ""):gsub("<style.-</style>", ""):gsub("</?code>", "`"):gsub("<.->", ""):gsub("&#34;", '"'))
end

test("every lesson runs, keeps its number, and makes a page with a picture and a quiz", function(g)
    local names = weir.lesson().lessons
    expect(table.concat(names, " "), "forest kconnect spanner l0 sketch mst estimate sparsifier limits passes windows triangles")

    weir.algorithm { name = "toy_relax", help = "The learner's own.", update = print }
    local algorithms, texts = weir.exec("help algorithms").text, {}
    for number, name in ipairs(names) do
        texts[name] = words_of(number):gsub("%s+", " ")
        t.has(texts[name], "The answer is")
        t.lacks(texts[name], "%%")
        t.lacks(texts[name], "%s")
    end

    expect(weir.exec("help algorithms").text, algorithms, "the lessons' algorithms are gone, and the learner's is back")

    -- The experiments show what the words around them say.
    t.has(texts.limits, '`exact` spell "streams!"')
    t.lacks(texts.limits, 'spanner spells "streams!"')
    t.has(texts.sparsifier, "200 of 200 trials", "trials mincut 0 of 200 trials")
    t.has(texts.sketch, "n=100 0 of 100 trials", "100 of 100 trials")
    if pages.sketch then t.has(pages.sketch, '"counts":[12,6,3,1]') end
    t.has(texts.windows, "oldest edge b-c makes way")
    t.has(texts.passes, "after 100 passes", "r = 1, so from")
    local single, median = texts.estimate:match("(%d+) of 200 trials came.- (%d+) of 200 trials came")
    expect({ tonumber(single) < 180, tonumber(median) > 195 }, { true, true })

    expect(weir.lesson("windows").asked > 0)
    expect({ weir.session() == g, #weir.sessions().sessions }, { true, 2 })
end)

test("a teacher's page keeps text as text, and a fault leaves no page", function()
    t.write("own.lua", [[require("weir.lesson").teach("<b>Mine", function(class)
        class:say "Is 1 < 2?"
        class:predict("how many?", "add '</pre><script>' @TITLE@; edges; components", "count") end)]])
    local out, errors = t.must("weir -e 'lesson own.lua slides=own.html'")
    expect({ out:match("^wrote 1 slide "), errors }, { "wrote 1 slide ", "" })

    local page = t.read("own.html")
    t.has(page, "&#60;b&#62;Mine", "1 &#60; 2", "&#60;/pre&#62;&#60;script&#62;-@TITLE@", 'data-truth="1"', "note: started")
    t.lacks(page, "</pre><script>")

    t.write("broken.lua", 'require("weir.lesson").teach("Mine", function(class) class:run "nonsense" end)')
    out, errors = t.shell("weir --keep-going -e 'lesson broken.lua slides=broken.html' -e 'lesson own.lua'")
    t.has(errors, "broken.lua:1", "nonsense")
    t.has(out, "Is 1 < 2?")
    expect(io.open("broken.html"), nil)
    t.has(t.fault("lesson forest slides=own.lua"), ".html")
    t.has(t.fault("lesson slides=x.html"), "name the lesson")
end)

test("a sweep gives a sketch's share of the graph's bytes, and not of its edges", function(g)
    local row = g:exec("gen gnm n=40 m=300; sweep sketch lists=off k=1,2").rows[1]
    local text = t.must("weir -e 'gen gnm n=40 m=300; sweep sketch lists=off k=1,2'")

    expect(row.bytes > g:status().graph_bytes, true)
    t.has(text, "of the graph's size", (" %.1f%% "):format(100 * row.bytes / g:status().graph_bytes))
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

local function edges_in(text)
    local edges = {}
    for u, v, weight in text:gmatch("%f[%w](%l)%-(%l)%f[%W] ?%(?(%d?)") do edges[#edges + 1] = { u, v, tonumber(weight) } end
    return edges
end

test("the rule for ties is the one that marks", function()
    local ties = 0
    for _, asked in ipairs(weir.quiz("msf", { n = 60, seed = 5 }).questions) do
        local edges = edges_in(asked.question)
        local last = table.remove(edges)
        local function joined(heaviest)
            local reached = { [last[1]] = true }
            for _ = 1, #edges do
                for _, edge in ipairs(edges) do
                    if edge[3] <= heaviest and (reached[edge[1]] or reached[edge[2]]) then reached[edge[1]], reached[edge[2]] = true, true end
                end
            end
            return reached[last[2]] == true
        end

        t.has(asked.question, "the earlier one stays")
        expect(asked.answer, not joined(last[3]), asked.question)
        ties = ties + (joined(last[3]) ~= joined(last[3] - 1) and 1 or 0)
    end
    expect(ties > 0)
end)

test("a cell's answer is what trying every edge gives", function()
    for _, asked in ipairs(weir.quiz("cell", { n = 30 }).questions) do
        local count, sum, squares = asked.question:match("count (%d+), the sum (%d+) .- sum (%d+)")
        local single = 0
        for number = 1, 30 do
            if count * number == tonumber(sum) and count * number * number == tonumber(squares) then single = number end
        end
        expect(asked.answer, single, asked.question)
    end
end)

test("a sheet has the questions of its seed, and no answers", function()
    for topic in ("forest cell cancel weight estimate limits passes windows triangles l0"):gmatch("%S+") do
        local key, sheet = weir.quiz(topic, { n = 8, seed = 9 }).questions, weir.quiz(topic, { n = 8, seed = 9, answers = false }).questions
        for i, asked in ipairs(key) do expect(sheet[i], { topic = asked.topic, question = asked.question }) end
    end

    local text = t.must("weir -e 'quiz seed=77 answers=off' 2>&1")
    for _, secret in ipairs({ "The answer", "Why", "77", "78" }) do t.lacks(text, secret) end
end)

test("while a question is open, there is nothing to step through", function()
    require("weir.lesson").teach("Quiz", function(class)
        require("weir.quiz").draw(class, "spanner", weir.random(1))
        expect(class.session:status().updates, 0)
    end)
end)
