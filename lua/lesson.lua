-- The classroom: what lessons, quizzes and stepped scenarios are made of.
local core = require "weir.core"
local format = require "weir.format"
local weir = require "weir"

local lesson = {}

local LESSONS = {
    { "forest", "Spanning forests, and why union-find" },
    { "kconnect", "k-connectivity from k forests" },
    { "spanner", "Spanners and girth" },
    { "l0", "L0 sampling: one edge out of a stream that deletes" },
    { "sketch", "Connectivity under deletions" },
    { "mst", "The weight of a spanning tree from component counts" },
    { "estimate", "Answers in sublinear time" },
    { "sparsifier", "Strength and sparsifiers" },
    { "limits", "What cannot be done in small space" },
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

---Reads until `accepts` takes a line. Any other is run on a copy of the session, so that
---trying things out cannot spoil what comes next.
---@param session weir.Session
---@param prompt string
---@param suggestion string?
---@param accepts fun(line: string): boolean
---@return string
local function converse(session, prompt, suggestion, accepts)
    local home, copy = weir.session(), nil
    local _ <close> = setmetatable({}, { __close = function()
        pcall(weir.use, home)
        if copy then pcall(drop, copy) end
    end })
    while true do
        local line = read(prompt, suggestion)
        if accepts(line) then return line end
        copy = copy or weir.use(session:fork("copy", { unique = true }))
        core.exec(line, "typed")
        if suggestion then core.say("(that was on a copy; Enter goes on, and Ctrl-U clears the line)\n", "faint") end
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

---@class weir.Class
---@field session weir.Session where its commands run
---@field asked integer
---@field right integer
local Class = {}
Class.__index = Class

---Says some paragraphs. Each %s is replaced by an argument, and numbers are made readable.
---@param text string
---@param ... any
function Class.say(_, text, ...)
    local values = table.pack(...)
    for i = 1, values.n do
        if type(values[i]) == "number" then values[i] = format.number(values[i]) end
    end
    core.say("\n" .. format.paragraphs(values.n > 0 and text:format(table.unpack(values)) or text) .. "\n\n")
end

---Starts over in an empty session.
---@param options? table as for `new`
---@return weir.Session
function Class:fresh(options)
    if self.session then drop(self.session) end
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

local YES_OR_NO = { y = true, yes = true, n = false, no = false }

---@param line string
---@return number|boolean|nil
local function guess_in(line)
    local said = YES_OR_NO[line:lower()]
    if said ~= nil then return said end
    return tonumber((line:gsub("(%d),(%d%d%d)", "%1%2"):gsub("%s*%%$", "")))
end

---Asks for a number, or a yes or no.
---@param question string
---@return number|boolean|nil guess nil if the learner passes, or there is no terminal
function Class:ask(question)
    core.say(format.paragraphs(question) .. "\n", "notable")
    if not has_terminal() then return nil end
    return guess_in(converse(self.session, "your answer (Enter passes): ", nil, function(line)
        if line == "" or guess_in(line) ~= nil then return true end
        if not core.bind(line:match("^[%w_]*")) then core.say("Answer with a number, or yes or no.\n", "faint") end
        return false
    end))
end

---Marks a guess.
---@param guess number|boolean|nil
---@param truth number|boolean
---@param slack? number the share by which a number may be off
---@return boolean right
function Class:mark(guess, truth, slack)
    local told = type(truth) == "number" and format.number(truth) or truth and "yes" or "no"
    local near = type(guess) == "number" and type(truth) == "number"
        and math.abs(guess - truth) <= (slack or 1e-9) * math.abs(truth)
    local right = guess == truth or near
    self.asked, self.right = self.asked + 1, self.right + (right and 1 or 0)
    local verdict = guess == nil and "" or guess == truth and "Right. " or near and "Close enough. " or "Not quite. "
    core.say(verdict .. "The answer is " .. told .. ".\n", right and "good" or "notable")
    return right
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
---@return { asked: integer, right: integer }
function lesson.teach(title, body)
    local home, class = weir.session(), setmetatable({ asked = 0, right = 0 }, Class)
    local _ <close> = setmetatable({}, { __close = function()
        pcall(drop, class.session)
        pcall(weir.use, home)
    end })
    core.say(title .. "\n", "strong")
    if has_terminal() then
        core.say("Enter goes on. Edit a command, or type your own, to try things. Ctrl-D leaves.\n", "faint")
    end
    class:fresh()
    local finished, fault = pcall(body, class)
    if not finished and fault ~= LEAVING then error(fault, 0) end
    if has_terminal() and class.asked > 0 then
        core.say(("%d of %d right.\n"):format(class.right, class.asked), "strong")
    end
    lesson.score = { asked = class.asked, right = class.right }
    return lesson.score
end

---@return table
local function list_lessons()
    local names = {}
    for i, entry in ipairs(LESSONS) do
        names[i] = entry[1]
        core.say(("  %d  %-11s"):format(i, entry[1]), "typed")
        core.say(entry[2] .. "\n")
    end
    core.say("Each takes about ten minutes. Start with `lesson forest`; `quiz` tests you afterwards.\n")
    return { lessons = names }
end

---The `lesson` command.
---@param arguments string[]
---@return table
function lesson.command(_, arguments)
    local name, names = arguments[1], {}
    if not name then return list_lessons() end
    lesson.score = {}
    if name:match("%.lua$") then
        weir.source(name)
        return { name = name, asked = lesson.score.asked, right = lesson.score.right }
    end
    for i, entry in ipairs(LESSONS) do
        if name == entry[1] or name == tostring(i) then
            core.load("lessons/" .. entry[1] .. ".lua")()
            if LESSONS[i + 1] then core.say("Next: lesson " .. LESSONS[i + 1][1] .. "\n", "faint") end
            return { name = entry[1], asked = lesson.score.asked, right = lesson.score.right }
        end
        names[i] = entry[1]
    end
    return core.fail(("there is no lesson `%s`; there are: %s"):format(name, table.concat(names, ", ")))
end

return lesson
