-- Examining one student's algorithm. This runs in a process of its own, which may be stopped at
-- any moment, so it reports before each stream and after each step of shrinking.
--
--     small streams   is the promise kept, within the bound on edges, and are its own answers right?
--     long streams    does its memory stop growing once its edges do?
local answers = require "weir.mark.answers"
local core = require "weir.core"
local format = require "weir.format"
local hoarding = require "weir.mark.hoarding"
local shrink = require "weir.mark.shrink"
local streams = require "weir.mark.streams"
local weir = require "weir"

local mark = {}

---@class weir.Exam From script/classroom/examine.c.
---@field options table<string, any> the task's
---@field seed integer
---@field most_bytes integer
---@field weighted boolean
---@field deletions boolean
---@field linear boolean the task is a sketch
---@field cuts boolean the task is a sparsifier
---@field components boolean the task keeps them
---@field by_chance boolean
---@field cell function see script/classroom/cell.h
---@field judge fun(stream: weir.Stream, kept: weir.Edge[], seed: integer): string?, number, integer
---@field report fun(fields: table) `trying`; or `passed`, `reason`, `edges`, `bytes` and `replay`
---@field code string the student's file, compiled
---@field inside string what a cell starts from
---@field compiled table<string, string>
---@field name string of the student's algorithm
---@field declared table<string, boolean> its options
---@field has_promised boolean on some stream so far

---@class weir.Attempt: weir.Holdings which are watched on a long stream
---@field stream weir.Stream
---@field seed integer
---@field fault? string
---@field stopped? boolean the fault came before the judge, as an error does

-- Far more instructions than a plain solution needs, and few enough to shrink a hang.
local STEPS, STEPS_PER_UPDATE, SHORT_STREAM = 3000000, 100000, 1000
local MOST_PASSES, LONGEST_REPLAY, LONGEST_SPELLED = 100, 500, 100

---The student's fault, as against one of weir's.
---@param message string
local function blame(message)
    local library = message:match("global '(%a+)'")
    local is_shut = library and (" io os debug package dofile loadfile "):find(" " .. library .. " ")
    error({ fault = message:sub(1, 400) .. (is_shut and "; there is no `" .. library .. "` while marking" or "") })
end

---@param cell userdata
---@return any result
local function call(cell, ...)
    local finished, result = cell:call(...)
    if not finished then blame(result) end
    return result
end

---The task's numbers and switches. Its words, such as a `method`, mean nothing to the student's code.
---@param exam weir.Exam
---@return table<string, number|boolean>
local function options_for_student(exam)
    local options = {}
    for name, value in pairs(exam.options) do
        if type(value) ~= "string" then options[name] = value end
    end
    return options
end

---@param stream weir.Stream
---@return table<string, true> labels, integer count
local function vertices_of(stream)
    local vertices, count = {}, 0

    for _, update in ipairs(stream) do vertices[update[1]], vertices[update[2]] = true, true end
    for _ in pairs(vertices) do count = count + 1 end
    return vertices, count
end

---@param edges table[]
---@param vertices table<string, true>
local function check_listed(edges, vertices)
    for _, edge in ipairs(edges) do
        local u, v, weight = edge[1], edge[2], edge[3]
        if not (vertices[u] and vertices[v] and u ~= v and weight and weight >= 0 and weight < math.huge) then
            blame("its `edges` must list { U, V, WEIGHT } for vertices of the stream, without loops")
        end
        edge[3] = math.abs(weight)
    end
end

---Shows the stream to the student's algorithm, in a new cell, and fills in what came of it.
---@param exam weir.Exam
---@param attempt weir.Attempt
local function run(exam, attempt)
    local stream, kept, passes = attempt.stream, {}, 0
    local cell <close> = exam.cell(exam.inside, exam.most_bytes, exam.compiled)
    local is_long = #stream > SHORT_STREAM
    local watch = is_long and hoarding.watcher(cell, attempt, attempt.seed, stream.is_quarter)
    if not is_long then cell:allow(STEPS + STEPS_PER_UPDATE * #stream) end

    local spec = call(cell, "define", exam.code, attempt.seed)
    exam.name, exam.declared = spec.name, spec.options
    if exam.deletions and not (spec.deletions and spec.lists) then
        blame("the task has deletions, so it needs `deletions = true` and `edges`")
    end
    call(cell, "init", options_for_student(exam), attempt.seed)

    repeat
        for index, update in ipairs(stream) do
            local keeps = call(cell, "update", update[1], update[2], update[3], update[4] or false)
            if keeps and not spec.lists then kept[#kept + 1] = update end
            if watch then watch(index) end
        end
        passes = passes + 1
    until not call(cell, "finish", passes) or passes == MOST_PASSES

    local vertices, vertex_count = vertices_of(stream)
    if spec.lists then
        kept = call(cell, "edges")
        check_listed(kept, vertices)
    end

    local most_passes
    attempt.edges = #kept
    attempt.fault, attempt.most_edges, most_passes = exam.judge(stream, kept, attempt.seed)
    if passes > most_passes then blame(("it asks for pass %d"):format(most_passes + 1)) end

    exam.has_promised = exam.has_promised or call(cell, "promises", vertex_count)
    if attempt.fault or not exam.components then return end
    attempt.fault = answers.fault(stream, spec.answers, function(...) return call(cell, "answer", ...) end)
end

---@param exam weir.Exam
---@param stream weir.Stream
---@param seed integer
---@return weir.Attempt
local function try_once(exam, stream, seed)
    local attempt = { stream = stream, updates = #stream, seed = seed }
    local finished, fault = pcall(run, exam, attempt)

    if not finished and type(fault) ~= "table" then error(fault, 0) end
    if not finished then attempt.fault, attempt.stopped = fault.fault, true end
    return attempt
end

---Where a right algorithm may be unlucky, a failure counts only if three of four more seeds fail too.
---@param exam weir.Exam
---@param stream weir.Stream
---@param seed integer
---@return weir.Attempt
local function try(exam, stream, seed)
    local attempt, successes = try_once(exam, stream, seed), 0

    for retry = 1, attempt.fault and exam.by_chance and 4 or 0 do
        local again = try_once(exam, stream, seed + 1000 * retry)
        successes = successes + (again.fault and 0 or 1)
        if successes == 2 then return again end
    end
    return attempt
end

---@param exam weir.Exam
---@param attempt weir.Attempt
---@return string? commands
local function replay_of(exam, attempt)
    if #attempt.stream > LONGEST_REPLAY or not (exam.name or ""):match("^[%w_][%w_.-]*$") then return nil end

    local settings = {}
    for name, value in pairs(options_for_student(exam)) do
        if type(value) == "boolean" then value = value and "on" or "off" end
        if exam.declared[name] then settings[#settings + 1] = (" %s=%s"):format(name, value) end
    end
    table.sort(settings)

    local commands = { ("new failure seed=%d"):format(attempt.seed) }
    for _, update in ipairs(attempt.stream) do
        local weight = exam.weighted and " " .. update[3] or ""
        commands[#commands + 1] = ("%s %s %s%s"):format(update[4] and "del" or "add", update[1], update[2], weight)
    end
    return ("%s; seek 0; run %s%s"):format(table.concat(commands, "; "), exam.name, table.concat(settings))
end

---@param exam weir.Exam
---@param attempt weir.Attempt
local function report_failure(exam, attempt)
    local replay, stream = replay_of(exam, attempt), attempt.stream
    local is_spelled, words = replay and #stream <= LONGEST_SPELLED, {}

    for i, update in ipairs(is_spelled and stream or {}) do
        local weight = exam.weighted and " (" .. update[3] .. ")" or ""
        words[i] = (update[4] and "delete " or "") .. update[1] .. "-" .. update[2] .. weight
    end
    local about = is_spelled and table.concat(words, ", ") or ("%s updates"):format(format.number(#stream))

    exam.report({
        reason = exam.name and ("after %s: %s"):format(about, attempt.fault) or attempt.fault,
        replay = replay,
        edges = attempt.edges,
        bytes = attempt.bytes,
    })
end

---Reports the failure, and each smaller one of the same kind that it leads to.
---@param exam weir.Exam
---@param failure weir.Attempt
local function fail(exam, failure)
    report_failure(exam, failure)
    if not exam.name then return end

    shrink(failure.stream, function(stream)
        local attempt = try(exam, stream, failure.seed)
        local fails_alike = attempt.fault ~= nil and attempt.stopped == failure.stopped

        if fails_alike then report_failure(exam, attempt) end
        return fails_alike
    end)
end

---@param exam weir.Exam
---@param path string
---@return string? fault
local function compile(exam, path)
    local chunk, fault = loadfile(path, "t", {})
    if not chunk then return fault end

    exam.code = string.dump(chunk)
    exam.inside = string.dump(core.load("mark/inside.lua"))
    exam.compiled = { random = string.dump(weir.random, true), bits = string.dump(core.load("mark/bits.lua"), true) }
    for _, module in ipairs({ "define", "format", "expect" }) do
        exam.compiled["weir." .. module] = string.dump(core.load(module .. ".lua"), true)
    end
end

---@param path string
---@param exam weir.Exam
function mark.examine(path, exam)
    local unreadable = compile(exam, path)
    if unreadable then return exam.report({ reason = unreadable }) end

    local all, whole, quarter, vertices = streams.small(exam), streams.long(exam)
    table.move({ quarter, whole }, 1, 2, #all + 1, all)

    local attempts = {}
    for number, stream in ipairs(all) do
        exam.report({ trying = stream.about })
        attempts[stream] = try(exam, stream, exam.seed + number - 1)
        if attempts[stream].fault then return fail(exam, attempts[stream]) end
    end

    local late = attempts[whole]
    local fault = hoarding.fault(exam, attempts[quarter], late, vertices)
    local remark = exam.has_promised and "" or "; but it promises nothing itself, so no query will use its edges"
    exam.report({
        passed = not fault,
        reason = fault or ("it kept the promise on %d streams%s"):format(#all, remark),
        edges = late.edges,
        bytes = late.bytes,
    })
end

return mark
