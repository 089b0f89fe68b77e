-- The `quiz` command: seeded questions, asked at a terminal or printed as a sheet.
local core = require "weir.core"
local format = require "weir.format"
local lesson = require "weir.lesson"
local TOPICS = require "weir.quiz.topics"
local weir = require "weir"

local quiz = {}

-- What a quiz without a topic goes through. A seed's questions depend on it, so it cannot grow.
local MIXED = { "forest", "spanner", "kforest", "sketch", "msf", "strength" }
local OF_LESSON = { kconnect = "kforest", l0 = "cell", mst = "msf", sparsifier = "strength" }

---@class weir.Question
---@field topic string
---@field question string
---@field answer? boolean|number
---@field reason? string
---@field right? boolean

---Makes a question. It leaves the class an empty session, where no command gives the answer away.
---@param class weir.Class
---@param topic string
---@param random weir.Random
---@return weir.Question question, number? slack
function quiz.draw(class, topic, random)
    local question, answer, reason, slack = TOPICS[topic](class, random)

    class:fresh()
    return { topic = topic, question = question, answer = answer, reason = reason }, slack
end

---@param name? string
---@return string[]
local function topics_for(name)
    local topic = OF_LESSON[name] or name
    if not topic or TOPICS[topic] then return topic and { topic } or MIXED end

    local names = {}
    for known in pairs(TOPICS) do names[#names + 1] = known end
    table.sort(names)
    return core.fail(("there is no quiz on `%s`; there are: %s"):format(name, table.concat(names, ", ")))
end

---@param session weir.Session
---@param arguments string[]
---@param options { n: integer, seed: integer?, answers: boolean }
---@return table
function quiz.command(session, arguments, options)
    local topics, questions = topics_for(arguments[1]), {}
    local seed = options.seed or session:status().seed
    local random = weir.random(seed)

    -- The seed would lead a student to the answers, so a sheet leaves it out.
    local others = ("quiz %sseed=%d"):format(#topics == 1 and topics[1] .. " " or "", seed + 1)
    local title = options.answers and ("Quiz %d; `%s` asks others"):format(seed, others) or "Quiz"

    local score = lesson.teach(title, function(class)
        class.quiet = true
        for number = 1, options.n do
            local drawn, slack = quiz.draw(class, topics[(number - 1) % #topics + 1], random)
            local wording = number .. ". " .. drawn.question
            core.say("\n")

            if options.answers then
                drawn.right = class:mark(class:ask(wording), drawn.answer, slack)
                core.say(format.paragraphs("Why: " .. drawn.reason .. ".") .. "\n")
            else
                drawn.answer, drawn.reason = nil, nil
                core.say(format.paragraphs(wording) .. "\n\nAnswer: ________\n")
            end
            questions[number] = drawn
        end
    end, not options.answers)
    return { questions = questions, asked = score.asked, right = score.right }
end

return quiz
