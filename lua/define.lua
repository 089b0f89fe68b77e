-- `weir.algorithm` and `weir.command`: their tables are checked here, and registered in C.
local core = require "weir.core"
local format = require "weir.format"

local define = {}

local MAX_OPTIONS, MAX_ANSWERS, MAX_LINES = 20, 16, 40
local COMPLETIONS = { vertex = true, session = true, summary = true, algorithm = true, file = true }

---@param given any
---@param what string
---@param fields table<string, string> the types that each field may have
local function check_fields(given, what, fields)
    if type(given) ~= "table" then core.fail(what .. " takes a table") end
    for key in pairs(given) do
        if not fields[key] then
            local names = {}
            for name in pairs(fields) do names[#names + 1] = name end
            table.sort(names)
            core.fail(("%s has no field `%s`; it takes %s"):format(what, key, table.concat(names, ", ")))
        end
    end
    for key, types in pairs(fields) do
        if not types:find(type(given[key])) then
            core.fail(("%s: `%s` must be a %s"):format(what, key, types:gsub(" nil", ""):gsub(" ", " or a ")))
        end
    end
end

---@param number number
---@return string text that reads back as the same number
local function exact_text(number)
    local short = ("%.15g"):format(number)
    return tonumber(short) == number and short or ("%.17g"):format(number)
end

---An option's default gives its type.
---@param defaults? table<string, number|boolean|string>
---@return table[]
local function option_list(defaults)
    local list = {}
    for name, default in pairs(defaults or {}) do
        local kind = type(default)
        if type(name) ~= "string" or not name:match("^[%a_][%w_]*$") or name == "as"
            or not ("number boolean string"):find(kind) then
            core.fail("`options` gives each name a default: a number, a boolean or a string")
        end
        if kind == "boolean" then default = default and "on" or "off" end
        if kind == "number" then default = exact_text(default) end
        list[#list + 1] = { name = name, type = kind, default = default }
    end
    if #list > MAX_OPTIONS then core.fail("there can be at most " .. MAX_OPTIONS .. " options") end
    table.sort(list, function(a, b) return a.name < b.name end)
    return list
end

---@class weir.Promises What the kept edges H are claimed to preserve of the graph.
---@field components? boolean
---@field bipartite? boolean H has an odd cycle if the graph does
---@field kconnected? integer every cut keeps this many edges, or all of them
---@field stretch? number distances grow by at most this factor
---@field cuts? number every cut is within 1 ± this
---@field mst? number the lightest forest grows by at most this factor
---@field girth? integer H has no shorter cycle
---@field edges? number H has at most this many edges
---@field note? string shown by `status`

local PROMISES = {
    components = "boolean nil", bipartite = "boolean nil", kconnected = "number nil", stretch = "number nil",
    cuts = "number nil", mst = "number nil", girth = "number nil", edges = "number nil", note = "string nil",
}
local RANGES = {
    kconnected = { 1, 1e9 }, stretch = { 1, 1e300 }, cuts = { 1e-300, 1 - 1e-9 }, mst = { 1, 1e300 },
    girth = { 1, 1e9 }, edges = { -math.huge, math.huge },
}

---@param promises any
---@return weir.Promises
local function checked(promises)
    check_fields(promises, "`promises`", PROMISES)
    for key, range in pairs(RANGES) do
        local value = promises[key]
        if value and (value ~= value or value < range[1] or value > range[2]) then
            core.fail(("the promise %s = %s is out of range: `cuts` is between 0 and 1, and the others are 1 or more")
                :format(key, value))
        end
    end
    return promises
end

---@param name any
---@param what string
local function check_command_name(name, what)
    if type(name) ~= "string" or not name:match("^[%a_][%w_]*$") or (" name exec show "):find(" " .. name .. " ") then
        core.fail(("%s: `%s` will not do as a name; use letters, digits and _"):format(what, tostring(name)))
    end
end

---@param answers table<string, function>
---@return string[] names in order
local function query_names(answers)
    local names = {}
    for name, answer in pairs(answers) do
        check_command_name(name, "`answers`")
        if type(answer) ~= "function" then core.fail(("`answers`: `%s` must be a function"):format(name)) end
        names[#names + 1] = name
    end
    if #names > MAX_ANSWERS then core.fail("there can be at most " .. MAX_ANSWERS .. " answers") end

    table.sort(names)
    return names
end

---The columns are those given, or else every key of every row, in the order of the alphabet.
---@param rows any
---@param given? string[]
---@return string names with spaces between
local function column_names(rows, given)
    local SHAPE = "`rows` must be a list of records, whose keys are single words and whose values are no tables"
    if type(rows) ~= "table" then core.fail(SHAPE) end

    local names, seen = {}, {}
    for _, row in ipairs(rows) do
        if type(row) ~= "table" then core.fail(SHAPE) end
        for key, value in pairs(row) do
            if type(key) ~= "string" or not key:match("^%S+$") or type(value) == "table" then core.fail(SHAPE) end
            if not seen[key] then names[#names + 1] = key end
            seen[key] = true
        end
    end

    table.sort(names)
    return table.concat(type(given) == "table" and given or names, " ")
end

---@param value any what an answer returned
---@return table
local function fields_of(value)
    if type(value) ~= "table" or #value > 0 then return { value = value } end

    local fields = {}
    for key, field in pairs(value) do fields[key] = field end
    fields.columns = value.rows ~= nil and column_names(value.rows, value.columns) or nil
    return fields
end

---@param pseudocode table
---@return string[] lines a copy, as C points into it
local function lines_of(pseudocode)
    local lines = table.move(pseudocode, 1, #pseudocode, 1, {})
    for key, line in pairs(pseudocode) do
        if not lines[key] or type(line) ~= "string" then core.fail("`pseudocode` must be a list of strings") end
    end
    if #lines > MAX_LINES then core.fail("`pseudocode` can have at most " .. MAX_LINES .. " lines") end
    return lines
end

---@class weir.Algorithm
---@field name string
---@field help? string
---@field options? table<string, number|boolean|string> with their defaults
---@field deletions? boolean whether it follows them; if so it needs `edges`
---@field init? fun(options: table, seed: integer): any the state; by default the options
---@field update fun(state: any, u: string, v: string, weight: number, deletes: boolean): boolean?, string?, integer?
---@field pseudocode? string[] its lines, for slides; the third result of `update` is the number of the one to light
---@field edges? fun(state: any): weir.Edge[] by default those for which `update` returned true
---@field promises? weir.Promises|fun(state: any, n: integer): weir.Promises
---@field check? fun(state: any, kept: weir.Edge[], all: weir.Edge[]): string? a counterexample
---@field finish? fun(state: any, pass: integer): boolean? true asks for another pass
---@field answers? table<string, fun(state: any, ...: string): any> the fields of each query that it answers itself

---@param spec weir.Algorithm
---@param is_lent boolean
---@return fun() withdraw
local function register(spec, is_lent)
    check_fields(spec, "weir.algorithm", {
        name = "string", help = "string nil", options = "table nil", deletions = "boolean nil", init = "function nil",
        update = "function", edges = "function nil", promises = "table function nil", check = "function nil",
        finish = "function nil", answers = "table nil", pseudocode = "table nil",
    })
    if spec.deletions and not spec.edges and not spec.answers then
        core.fail("weir.algorithm: one that follows deletions needs `edges`, to list what it holds")
    end
    local claims, check = spec.promises, spec.check
    local fixed = type(claims) ~= "function" and checked(claims or {})
    local answers = spec.answers or {}
    local queries = query_names(answers)

    local withdraw = core.algorithm({
        name = spec.name,
        is_lent = is_lent,
        help = spec.help or "An algorithm written in Lua.",
        options = option_list(spec.options),
        deletions = spec.deletions,
        init = spec.init or function(options) return options end,
        update = spec.update,
        edges = spec.edges or spec.deletions and function() return {} end,
        finish = spec.finish,
        queries = queries,
        pseudocode = lines_of(spec.pseudocode or {}),
        answer = function(state, query, ...) return fields_of((answers[query](state, ...))) end,
        promises = function(state, n) return fixed or checked(claims(state, n)) end,
        check = check and function(...)
            local fault = check(...)
            if fault == true or fault == nil then return nil end
            return fault and fault ~= "" and tostring(fault) or "its `check` failed, without a counterexample"
        end,
    })
    for _, name in ipairs(queries) do core.methods[name] = nil end
    return withdraw
end

---Registers a streaming algorithm, or replaces the one of that name.
---@param spec weir.Algorithm
function define.algorithm(spec)
    register(spec, false)
end

---The same for a while. Commands that its `answers` make stay, so it should answer built-in queries only.
---@param spec weir.Algorithm
---@return fun() withdraw which brings back the algorithm that it replaced
function define.lent_algorithm(spec)
    return register(spec, true)
end

---@class weir.Command
---@field name string
---@field usage? string its arguments, with optional ones in brackets
---@field help? string
---@field example? string
---@field options? table<string, number|boolean|string> with their defaults
---@field complete? string[]|"vertex"|"session"|"summary"|"algorithm"|"file"
---@field run fun(session: weir.Session, arguments: string[], options: table): any

---@param value any what `run` returned
---@return table
local function result_of(value)
    if value == nil then return {} end
    if type(value) ~= "table" or #value > 0 then
        return { value = value, text = type(value) == "string" and value or format.value(value) }
    end
    local fields = { text = format.value(value) }
    for key, field in pairs(value) do fields[key] = field end
    return fields
end

---Adds a command, or replaces the one of that name.
---@param spec weir.Command
function define.command(spec)
    check_fields(spec, "weir.command", {
        name = "string", usage = "string nil", help = "string nil", example = "string nil", options = "table nil",
        complete = "table string nil", run = "function",
    })
    local name, usage, complete, run = spec.name, spec.usage or "", spec.complete, spec.run
    check_command_name(name, "weir.command")
    if type(complete) == "string" and not COMPLETIONS[complete] then
        core.fail("weir.command: `complete` is a list of words, or vertex, session, summary, algorithm or file")
    end
    core.command({
        name = name,
        usage = usage,
        required = select(2, usage:gsub("%b[]", ""):gsub("%S*=%S*", ""):gsub("%S+", "")),
        help = spec.help or "A command written in Lua.",
        example = spec.example,
        options = option_list(spec.options),
        kind = type(complete) == "table" and "word" or complete or "other",
        words = type(complete) == "table" and table.concat(complete, " ") or nil,
        run = function(...) return result_of((run(...))) end,
    })
    core.methods[name] = nil
end

return define
