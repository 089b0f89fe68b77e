-- Examining one student's algorithm. This runs in a process of its own, which may be stopped at
-- any moment, so it reports before each stream and after each step of shrinking.
--
--     small streams   is the promise kept, within the bound on edges?
--     long streams    does its memory stop growing once its edges do?
local core = require "weir.core"
local format = require "weir.format"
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
---@field by_chance boolean
---@field cell function see script/classroom/cell.h
---@field judge fun(stream: weir.Stream, kept: weir.Edge[], seed: integer): string?, number, integer
---@field report fun(fields: table) `trying`; or `passed`, `reason`, `edges`, `bytes` and `replay`
---@field code string the student's file, compiled
---@field inside string what a cell starts from
---@field compiled table<string, string>
---@field name string of the student's algorithm
---@field declared table<string, boolean> its options

---@class weir.Attempt
---@field stream weir.Stream
---@field seed integer
---@field fault? string
---@field stopped? boolean the fault came before the judge, as an error does
---@field edges? integer
---@field most_edges? number
---@field bytes? integer the most that it was seen to hold

-- Far more instructions than a plain solution needs, and few enough to shrink a hang.
local STEPS, STEPS_PER_UPDATE, SHORT_STREAM = 3000000, 100000, 1000
local MOST_PASSES = 100

-- Lua tables are roomy. A forest kept as adjacency lists takes about 300 bytes for each vertex and each edge.
local BYTES, BYTES_PER_ITEM = 32768, 600
local GROWTH_BYTES, GROWTH_PER_EDGE, GROWTH, SKETCH_GROWTH = 4096, 400, 1.25, 2
local MEASUREMENTS = 24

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

---@param edges table[]
---@param stream weir.Stream
local function check_listed(edges, stream)
    local vertices = {}
    for _, update in ipairs(stream) do vertices[update[1]], vertices[update[2]] = true, true end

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
    local empty = is_long and cell:bytes()
    if not is_long then cell:allow(STEPS + STEPS_PER_UPDATE * #stream) end

    local spec = call(cell, "define", exam.code, attempt.seed)
    exam.name, exam.declared = spec.name, spec.options
    if exam.deletions and not (spec.deletions and spec.lists) then
        blame("the task has deletions, so it needs `deletions = true` and `edges`")
    end
    call(cell, "init", options_for_student(exam), attempt.seed)

    -- At random places, since a buffer that is emptied every so often could hide between even ones.
    local random, next_look = weir.random(attempt.seed), 1
    repeat
        for index, update in ipairs(stream) do
            local keeps = call(cell, "update", update[1], update[2], update[3], update[4] or false)
            if keeps and not spec.lists then kept[#kept + 1] = update end

            if is_long and (index == next_look or index == #stream) then
                attempt.bytes = math.max(attempt.bytes or 0, cell:bytes() - empty)
                next_look = index + random(2 * #stream // MEASUREMENTS)
            end
        end
        passes = passes + 1
    until not call(cell, "finish", passes) or passes == MOST_PASSES

    if spec.lists then
        kept = call(cell, "edges")
        check_listed(kept, stream)
    end

    local most_passes
    attempt.edges = #kept
    attempt.fault, attempt.most_edges, most_passes = exam.judge(stream, kept, attempt.seed)
    if passes > most_passes then blame(("it asks for pass %d"):format(most_passes + 1)) end
end

---@param exam weir.Exam
---@param stream weir.Stream
---@param seed integer
---@return weir.Attempt
local function try_once(exam, stream, seed)
    local attempt = { stream = stream, seed = seed }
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
    local LONGEST = 100
    if #attempt.stream > LONGEST or not (exam.name or ""):match("^[%w_][%w_.-]*$") then return nil end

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
    local words = {}

    for i, update in ipairs(replay and stream or {}) do
        local weight = exam.weighted and " (" .. update[3] .. ")" or ""
        words[i] = (update[4] and "delete " or "") .. update[1] .. "-" .. update[2] .. weight
    end
    local about = replay and table.concat(words, ", ") or ("%s updates"):format(format.number(#stream))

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

---@param bytes number
---@return string
local function size(bytes)
    return format.number(bytes // 1024) .. " KiB"
end

---A sketch has no edges to measure by, and its cells grow with the logarithm of the degrees.
---@param exam weir.Exam
---@param early weir.Attempt
---@param late weir.Attempt
---@param vertices integer
---@return string? fault
local function hoarding(exam, early, late, vertices)
    local more_edges = math.max(late.edges - early.edges, 0)
    local grown = (exam.linear and SKETCH_GROWTH or GROWTH) * early.bytes + GROWTH_BYTES + GROWTH_PER_EDGE * more_edges
    if late.bytes > grown then
        return ("it hoards: on %d vertices it holds %s after %s edges, and %s after %s"):format(vertices,
            size(early.bytes), format.number(#early.stream), size(late.bytes), format.number(#late.stream))
    end

    local enough = BYTES + BYTES_PER_ITEM * (vertices + late.most_edges)
    if not exam.linear and late.bytes > enough then
        return ("it hoards: it holds %s, and %s is ample for %d vertices and %s edges"):format(size(late.bytes),
            size(enough), vertices, format.number(late.most_edges))
    end
end

---@param exam weir.Exam
---@param path string
---@return string? fault
local function compile(exam, path)
    local chunk, fault = loadfile(path, "t", {})
    if not chunk then return fault end

    exam.code = string.dump(chunk)
    exam.inside = string.dump(core.load("mark/inside.lua"))
    exam.compiled = { random = string.dump(weir.random, true) }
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
    local fault = hoarding(exam, attempts[quarter], late, vertices)
    exam.report({
        passed = not fault,
        reason = fault or ("it kept the promise on %d streams"):format(#all),
        edges = late.edges,
        bytes = late.bytes,
    })
end

return mark
