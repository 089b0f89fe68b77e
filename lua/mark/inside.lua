-- What runs in a cell before a student's file. It shuts the ways out, and stands in for `weir`.
-- The student can change any library table afterwards. That can spoil only their own edges, which
-- are judged outside.
local compiled = ... ---@type table<string, string> some of weir's own Lua, by module
local load, pcall, error, type, tostring, tonumber, next = load, pcall, error, type, tostring, tonumber, next
local seed_random = math.randomseed

local NOT_NOW = {} -- raised by a command, which ends the part of the file that is marked

local spec, state, loading

---The same bits as base/random.h, so that a seed means here what it means at the prompt.
---@param x integer
---@return integer
local function mix(x)
    x = (x ~ x >> 30) * 0xbf58476d1ce4e5b9
    x = (x ~ x >> 27) * 0x94d049bb133111eb
    return x ~ x >> 31
end

local function ignore() end

local core = {
    methods = {},
    algorithm = ignore,
    fail = function(message) error(message, 0) end,
    random = function(seed, index) return mix(mix(seed + 0x9e3779b97f4a7c15) ~ index) >> 1 end,
}

local modules = { ["weir.core"] = core }

local function own_module(name)
    modules[name] = modules[name] or load(compiled[name], name, "b", setmetatable({ require = own_module }, {
        __index = _G,
    }))()
    return modules[name]
end

local define = own_module "weir.define"

local weir = setmetatable({
    format = own_module("weir.format").value,
    expect = own_module "weir.expect",
    random = load(compiled.random, "random", "b", core), -- its one upvalue is the core
    command = ignore,
    algorithm = function(given)
        define.algorithm(given)
        spec = given
    end,
}, {
    __index = function(_, name)
        if loading and spec then error(NOT_NOW) end
        error("weir." .. tostring(name) .. " cannot be used while marking", 2)
    end,
})

local count_bits = load(compiled.bits, "bits", "b")(debug)

compiled = nil

local offered = { weir = weir, math = math, string = string, table = table, utf8 = utf8, coroutine = coroutine }

_G.weir, _G.arg, _G.print = weir, {}, ignore
_G.dofile, _G.loadfile, _G.debug = nil, nil, nil

function _G.require(name)
    return offered[name] or error("`" .. tostring(name) .. "` cannot be required while marking", 2)
end

-- Compiled code could break out of the interpreter.
function _G.load(chunk, name, _, ...)
    return load(chunk, name, "t", ...)
end

local inside = {}

---@param code string the student's file, as compiled outside
---@param seed integer
---@return { name: string, deletions: boolean, lists: boolean, options: table, answers: table }
function inside.define(code, seed)
    seed_random(seed)
    loading = true
    local finished, fault = pcall(load(code, "student", "b"))
    loading = false

    if not finished and fault ~= NOT_NOW then error(fault, 0) end
    if not spec then error("it never calls weir.algorithm", 0) end

    local declared, answered = {}, {}
    for name in next, spec.answers or {} do answered[tostring(name)] = true end
    for name in next, spec.options or {} do declared[tostring(name)] = true end
    return {
        name = tostring(spec.name),
        deletions = not not spec.deletions,
        lists = not not spec.edges,
        options = declared,
        answers = answered,
    }
end

---@param given table<string, any> the task's options, which go before the file's defaults
---@param seed integer
function inside.init(given, seed)
    local options = {}
    for name, default in next, spec.options or {} do options[name] = default end
    for name, value in next, given do options[name] = value end

    state = options
    if spec.init then state = spec.init(options, seed) end
end

---@return boolean kept
function inside.update(u, v, weight, deletes)
    return not not spec.update(state, u, v, weight, deletes)
end

---@param pass integer
---@return boolean again
function inside.finish(pass)
    return not not (spec.finish and spec.finish(state, pass))
end

---@return integer
function inside.bits()
    return count_bits({ spec, _G, state })
end

---@param vertices integer
---@return boolean whether it claims anything for its edges
function inside.promises(vertices)
    local claims = spec.promises or {}
    if type(claims) == "function" then claims = claims(state, vertices) end

    for name, claim in next, type(claims) == "table" and claims or {} do
        if claim and name ~= "note" then return true end
    end
    return spec.check ~= nil
end

---@param query string
---@param field string
---@param ... string
---@return any value of that field, or else the answer's plain value
function inside.answer(query, field, ...)
    local answer = spec.answers[query](state, ...)
    if type(answer) ~= "table" then return answer end

    if answer[field] == nil then return answer.value end
    return answer[field]
end

---@param value any
---@return string|false
local function label(value)
    local whole = type(value) == "number" and math.tointeger(value)
    return type(value) == "string" and value or whole and tostring(whole) or false
end

---@return table[] edges with false for a part that is of the wrong type
function inside.edges()
    local listed, edges = spec.edges(state), {}
    if type(listed) ~= "table" then error("its `edges` must return a list", 0) end

    for i, edge in ipairs(listed) do
        edge = type(edge) == "table" and edge or {}
        edges[i] = { label(edge[1]), label(edge[2]), tonumber(edge[3] or 1) or false }
    end
    return edges
end

return inside
