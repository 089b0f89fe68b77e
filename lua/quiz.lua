-- Seeded questions. Each topic sets a small stream up, and a real summary gives the answer.
local core = require "weir.core"
local format = require "weir.format"
local lesson = require "weir.lesson"
local weir = require "weir"

local quiz = {}

local LETTERS = { "a", "b", "c", "d", "e", "f", "g" }

---@alias weir.Random fun(low?: integer, high?: integer): number

---Distinct random pairs.
---@param random weir.Random
---@param vertices integer
---@param count integer
---@param heaviest? integer
---@return weir.Edge[]
local function random_edges(random, vertices, count, heaviest)
    local all, edges = {}, {}
    for v = 2, vertices do
        for u = 1, v - 1 do all[#all + 1] = { LETTERS[u], LETTERS[v], heaviest and random(heaviest) } end
    end
    for i = 1, count do edges[i] = table.remove(all, random(#all)) end
    return edges
end

---@param edges weir.Edge[]
---@return string
local function spell(edges)
    local words = {}
    for i, edge in ipairs(edges) do
        local weight = edge[3] and " (" .. edge[3] .. ")" or ""
        words[i] = (edge.op and "delete " or "") .. edge[1] .. "-" .. edge[2] .. weight
    end
    return table.concat(words, ", ")
end

---"Is it kept?", drawn until the answer is the one that a coin chose, so that guessing does not pay.
---@param algorithm string
---@param vertices integer
---@param seen integer[] the least and most edges before the one in question
---@param heaviest? integer
---@return fun(class: weir.Class, random: weir.Random): string, boolean, string
local function is_it_kept(algorithm, vertices, seen, heaviest)
    return function(class, random)
        local wanted = random(2) == 1
        while true do
            local g = class:fresh()
            local edges = random_edges(random, vertices, random(seen[1], seen[2]) + 1, heaviest)
            g:exec("run " .. algorithm)
            g:feed(edges)
            g:back()
            local event = g:step().events[1]
            g:back()
            if (event.action ~= "dropped") == wanted then
                local last = table.remove(edges)
                local question = ("`%s` has seen %s. Is %s kept?"):format(algorithm, spell(edges), spell({ last }))
                return question, wanted, event.reason
            end
        end
    end
end

---@type table<string, fun(class: weir.Class, random: weir.Random): string, boolean|number, string>
local TOPICS = {
    forest = is_it_kept("forest", 7, { 4, 6 }),
    kforest = is_it_kept("kforest k=2", 5, { 6, 8 }),
    spanner = is_it_kept("spanner stretch=3", 7, { 5, 8 }),
    msf = is_it_kept("msf", 5, { 5, 6 }, 9),
}

function TOPICS.sketch(class, random)
    local g, updates = class:fresh(), random_edges(random, 7, 7)
    for i = 1, 3 do
        local gone = updates[2 * i - random(0, 1)]
        updates[#updates + 1] = { gone[1], gone[2], op = "-" }
    end
    g:run("sketch", { lists = false })
    g:feed(updates)
    local answer, forest = g:components(), g:edges().edges
    for _, edge in ipairs(forest) do edge[3] = nil end
    local question = "`sketch` has seen %s. How many components do these %d vertices form?"
    return question:format(spell(updates), g:status().vertices),
        answer.count, "the sums give back the forest " .. spell(forest)
end

function TOPICS.strength(class, random)
    local g, edges = class:fresh(), random_edges(random, 6, random(7, 12))
    local edge, reasons = edges[random(#edges)], {}
    g:feed(edges)
    g:run("exact")
    local answer = g:explain("strength", edge[1], edge[2])
    for i, step in ipairs(answer.working) do reasons[i] = step.reason end
    return ("A graph has the edges %s. What is the strength of %s?"):format(spell(edges), spell({ edge })),
        answer.strength, table.concat(reasons, "; ")
end

local ORDER = { "forest", "spanner", "kforest", "sketch", "msf", "strength" }
local OF_LESSON = { kconnect = "kforest", mst = "msf", sparsifier = "strength" }

---The `quiz` command.
---@param session weir.Session
---@param arguments string[]
---@param options { n: integer, seed: integer? }
---@return table
function quiz.command(session, arguments, options)
    local chosen, questions = OF_LESSON[arguments[1] or ""] or arguments[1], {}
    if chosen and not TOPICS[chosen] then
        core.fail(("there is no quiz on `%s`; there are: %s"):format(chosen, table.concat(ORDER, ", ")))
    end
    local seed = options.seed or session:status().seed
    local random = weir.random(seed)
    local title = ("Quiz %d; `quiz %sseed=%d` asks others"):format(seed, chosen and chosen .. " " or "", seed + 1)
    local score = lesson.teach(title, function(class)
        class.quiet = true
        for number = 1, options.n do
            local topic = chosen or ORDER[(number - 1) % #ORDER + 1]
            local question, answer, reason = TOPICS[topic](class, random)
            core.say("\n")
            local right = class:mark(class:ask(number .. ". " .. question), answer)
            core.say(format.paragraphs("Why: " .. reason .. ".") .. "\n")
            questions[number] = { topic = topic, question = question, answer = answer, reason = reason, right = right }
        end
    end)
    return { questions = questions, asked = score.asked, right = score.right }
end

return quiz
