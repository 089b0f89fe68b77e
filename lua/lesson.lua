-- The classroom: what lessons, quizzes and stepped scenarios are made of.
local core = require "weir.core"
local define = require "weir.define"
local format = require "weir.format"
local weir = require "weir"

local lesson = {}

-- A name, a title, and the topics of the quiz on its page. The numbers are permanent.
local LESSONS = {
    { "forest", "Spanning forests, and why union-find", "forest" },
    { "kconnect", "k-connectivity from k forests", "kforest" },
    { "spanner", "Spanners and girth", "spanner" },
    { "l0", "L0 sampling: one edge out of a stream that deletes", "cell" },
    { "sketch", "Connectivity under deletions", "cancel", "sketch" },
    { "mst", "The weight of a spanning tree from component counts", "weight", "msf" },
    { "estimate", "Answers in sublinear time", "estimate" },
    { "sparsifier", "Strength and sparsifiers", "strength" },
    { "limits", "What cannot be done in small space", "limits" },
    { "passes", "Exact answers from a few passes", "passes" },
    { "windows", "Only the recent edges", "windows" },
    { "triangles", "Counting triangles from a sample", "triangles" },
}

local LEAVING = setmetatable({}, { __tostring = function() return "stopped before the end" end })

---@return boolean
local function has_terminal()
    return (core.context())
end

---@param prompt string
---@param suggestion? string
---@return string
local function read(prompt, suggestion)
    local line = core.read(prompt, suggestion)
    line = line and line:match("^%s*(.-)%s*$")
    if not line or line == "quit" or line == "exit" then error(LEAVING) end
    return line
end

---@param session weir.Session
local function drop(session)
    if core.session(session.name, true) == session then weir.drop(session) end
end

---@type table? the kind of class that is taught, if not the terminal's
local medium

---@type { home: weir.Session, session: weir.Session?, loans: fun()[]? }[]
local visits = {}

---Ends the visits after the first `depth`. Ctrl-C stops cleanups too, so C calls this again afterwards.
---@param depth? integer
function lesson.tidy(depth)
    if not depth then medium = nil end

    for i = #visits, (depth or 0) + 1, -1 do
        local loans = visits[i].loans or {}
        while #loans > 0 do table.remove(loans)() end

        if visits[i].session then pcall(drop, visits[i].session) end
        pcall(weir.use, visits[i].home)
        visits[i] = nil
    end
end

---A stay in a borrowed `session`, which is dropped when the visit is closed.
---@param fields table
---@return table
local function visit(fields)
    local depth = #visits
    fields.home, visits[depth + 1] = weir.session(), fields
    return setmetatable({}, { __close = function() lesson.tidy(depth) end })
end

---Reads until `accepts` takes a line. Any other is run on a copy of the session, so that
---trying things out cannot spoil what comes next. Without a session it is run for real.
---@param session weir.Session?
---@param prompt string
---@param suggestion string?
---@param accepts fun(line: string): boolean
---@return string
local function converse(session, prompt, suggestion, accepts)
    local aside = {}
    local _ <close> = session and visit(aside)
    while true do
        local line = read(prompt, suggestion)
        if accepts(line) then return line end
        aside.session = aside.session or session and weir.use(session:fork("copy", { unique = true }))
        local result = core.exec(line, "typed")
        if session and result and result.ok and result.command ~= "drop" and weir.session() == aside.session then
            core.say("(that ran on a copy of " .. session.name .. ")\n", "faint")
        end
    end
end

---Shows the command that comes next. At a terminal it waits there, to be run or varied.
---@param session weir.Session
---@param line string
function lesson.offer(session, line)
    local prompt = session.name .. "> "
    if not has_terminal() then
        core.say(prompt, "strong")
        return core.say(line .. "\n", "typed")
    end
    converse(session, prompt, line, function(typed) return typed == line or typed == "" end)
end

---Waits at the next line of a file of commands. What is typed in its place runs first.
---@param prompt string
---@param line string
function lesson.offer_in_place(prompt, line)
    converse(nil, prompt, line, function(typed) return typed == line:match("^%s*(.-)%s*$") or typed == "" end)
end

---@class weir.Class
---@field title string
---@field session weir.Session where its commands run
---@field asked integer
---@field right integer
---@field passed integer
---@field loans fun()[] each withdraws one of its algorithms
---@field quiet? boolean it does not announce new sessions
local Class = {}
Class.__index = Class
lesson.Class = Class

---Says some paragraphs. Each %s is replaced by an argument, and numbers are made readable.
---@param text string
---@param ... any
function Class:say(text, ...)
    local values, used = { ... }, 0

    self:narrate(format.paragraphs((text:gsub("%%s", function()
        used = used + 1
        local value = values[used]
        return type(value) == "number" and format.number(value) or value ~= nil and tostring(value)
    end))))
end

---@param paragraphs string
function Class.narrate(_, paragraphs)
    core.say("\n" .. paragraphs .. "\n\n")
end

---Starts a part of the lesson, which on its page is a slide.
---@param title string
function Class.section(_, title)
    core.say("\n" .. title .. "\n", "strong")
end

---On the lesson's page, shows what a line of `inspect` or `slides -` draws. A terminal shows nothing.
---@type fun(self: weir.Class, line: string)
function Class.picture() end

---As `weir.algorithm`, but only until the lesson ends.
---@param spec weir.Algorithm
function Class:algorithm(spec)
    table.insert(self.loans, define.lent_algorithm(spec))
end

---Starts over in an empty session.
---@param options? table as for `new`
---@return weir.Session
function Class:fresh(options)
    if self.session then drop(self.session) end
    if self.session and not self.quiet then core.say("(a new, empty session)\n", "faint") end
    self.session = weir.new("class", { unique = true }, options)
    return self.session
end

---Shows a command, lets the learner vary it, and runs it.
---@param line string
---@return table result
function Class:run(line)
    lesson.offer(self.session, line)
    return self.session:show(line)
end

---Waits for Enter. The learner can use the prompt meanwhile.
function Class:pause()
    if has_terminal() then
        converse(self.session, "(Enter, or a command) ", nil, function(line) return line == "" end)
    end
end

local YES_OR_NO = { y = true, yes = true, ["true"] = true, n = false, no = false, ["false"] = false }

---@param line string
---@return number|boolean|nil
local function guess_in(line)
    line = line:lower():gsub("[.!]$", "")
    if YES_OR_NO[line] ~= nil then return YES_OR_NO[line] end
    return tonumber((line:gsub(",(%d%d%d)", "%1"):gsub("k$", "e3"):gsub("m$", "e6")))
end

---Asks for a number, or a yes or no.
---@param question string
---@return number|boolean|nil guess nil if the learner passes, or there is no terminal
function Class:ask(question)
    core.say(format.paragraphs(question) .. "\n", "notable")
    while has_terminal() do
        local line = converse(self.session, "your answer (Enter passes): ", nil, function(typed)
            return not core.bind(typed:match("^=") or typed:match("^[%w_]*"))
        end)
        if line == "" or guess_in(line) ~= nil then return guess_in(line) end
        core.say("Answer with a plain number, or with yes or no.\n", "faint")
    end
end

---Marks a guess.
---@param guess number|boolean|nil
---@param truth number|boolean
---@param slack? number the share by which a number may be off
---@return boolean right
function Class:mark(guess, truth, slack)
    if type(truth) ~= "number" and type(truth) ~= "boolean" then
        core.fail("an answer is a number or a boolean, and this is " .. type(truth) .. "; check the field's name")
    end
    if type(guess) ~= type(truth) then guess = nil end
    local told = type(truth) == "number" and format.number(truth) or truth and "yes" or "no"
    local near = type(guess) == "number" and type(truth) == "number"
        and math.abs(guess - truth) <= (slack or 1e-9) * math.abs(truth)
    local right = guess == truth or near

    self.asked, self.right = self.asked + 1, self.right + (right and 1 or 0)
    self.passed = self.passed + (guess == nil and 1 or 0)
    local verdict = guess == nil and "" or guess == truth and "Right. " or near and "Close enough. " or "Not quite. "
    self:reveal(verdict .. "The answer is " .. told .. ".", right, truth, slack)
    return right
end

---@param verdict string
---@param right boolean
function Class.reveal(_, verdict, right)
    core.say(verdict .. "\n", right and "good" or "notable")
end

---Asks for a prediction, runs a command, and marks the prediction against its result.
---@param question string
---@param line string
---@param answer string|fun(result: table): (number|boolean) a field of the result, or how to find it
---@param slack? number
---@return table result
function Class:predict(question, line, answer, slack)
    local guess = self:ask("Predict: " .. question)
    local result = self:run(line)
    if type(answer) == "string" then
        self:mark(guess, result[answer], slack)
    else
        self:mark(guess, answer(result), slack)
    end
    return result
end

---Teaches in sessions of its own, and returns to the learner's.
---@param title string
---@param body fun(class: weir.Class)
---@param never_waits? boolean so there is no need to say which keys go on
---@return { asked: integer, right: integer }
function lesson.teach(title, body, never_waits)
    local class = setmetatable({ title = title, asked = 0, right = 0, passed = 0, loans = {} }, medium or Class)
    local _ <close> = visit(class)
    core.say(title .. "\n", "strong")
    if has_terminal() and not never_waits then
        core.say("Enter goes on. Edit a command, or press Ctrl-U and type your own. Ctrl-D leaves.\n", "faint")
    end
    class:fresh()
    local finished, fault = pcall(body, class)
    if not finished and fault ~= LEAVING then error(fault, 0) end
    if class.asked > class.passed then
        core.say(("%d of %d right.\n"):format(class.right, class.asked - class.passed), "strong")
    end
    if not finished then core.say("You have left; your own sessions are back.\n", "faint") end
    lesson.score = { asked = class.asked, right = class.right, finished = finished }
    return lesson.score
end

---@return table
local function list_lessons()
    local names = {}
    for i, entry in ipairs(LESSONS) do
        names[i] = entry[1]
        core.say(("  %2d  %-11s"):format(i, entry[1]), "typed")
        core.say(entry[2] .. "\n")
    end
    core.say("Each takes about ten minutes. Start with `lesson forest`; `quiz` tests you afterwards.\n")
    return { lessons = names }
end

---@param name string
---@return integer number
local function number_of(name)
    local names = {}

    for number, entry in ipairs(LESSONS) do
        if name == entry[1] or name == tostring(number) then return number end
        names[number] = entry[1]
    end
    return core.fail(("there is no lesson `%s`; there are: %s"):format(name, table.concat(names, ", ")))
end

---Gives a lesson.
---@param name string a lesson's name or number, or a teacher's file
---@param class_type? table in the place of the terminal's
---@return table result, string[] topics of its quiz
function lesson.give(name, class_type)
    local number = not name:match("%.lua$") and number_of(name)
    local entry = LESSONS[number] or { name }
    local outer = medium
    local _ <close> = setmetatable({}, { __close = function() medium = outer end })

    medium, lesson.score = class_type, {}
    if number then core.load("lessons/" .. entry[1] .. ".lua")() else weir.source(name) end

    if number and lesson.score.finished then
        local following = LESSONS[number + 1] and "; then lesson " .. LESSONS[number + 1][1] or ""
        core.say("Next: quiz " .. entry[3] .. following .. "\n", "faint")
    end
    return { name = entry[1], asked = lesson.score.asked, right = lesson.score.right }, { table.unpack(entry, 3) }
end

---The `lesson` command.
---@param arguments string[]
---@return table
function lesson.command(_, arguments)
    return arguments[1] and lesson.give(arguments[1]) or list_lessons()
end

return lesson
