-- The module `weir`. Commands become its functions, and methods of a session, when first used.
local core = require "weir.core"

table.insert(package.searchers, 2, function(name)
    local path = name:match("^weir%.(.+)")
    return path and core.load(path:gsub("%.", "/") .. ".lua")
end)

---@class weir.Session A handle. Every command is a method of it.
---@field name string
---@field [string] fun(self: weir.Session, ...: any): table

---@alias weir.Edge { [1]: string, [2]: string, [3]: number }

local weir = { version = core.version }
package.loaded.weir = weir

local format = require "weir.format"
local define = require "weir.define"

weir.format = format.value
weir.expect = require "weir.expect"
weir.algorithm = define.algorithm
weir.command = define.command

---Finds a session, by default the current one.
---@param name? string
---@return weir.Session
function weir.session(name)
    return core.session(name)
end

---Runs a command line, and returns the result of its last command.
---@param line string
---@return table
function weir.exec(line)
    return core.exec(line, "silent")
end

---As `weir.exec`, and shows the results as the prompt would.
---@param line string
---@return table
function weir.show(line)
    return core.exec(line, "shown")
end

---The path of a file beside the script being run.
---@param name string
---@return string
function weir.path(name)
    local _, folder = core.context()
    return name:sub(1, 1) == "/" and name or (folder or "") .. name
end

---A generator that is called like `math.random`, and gives the same numbers on every machine.
---@param seed integer
---@return fun(low?: integer, high?: integer): number
function weir.random(seed)
    local draws = 0
    return function(low, high)
        draws = draws + 1
        local bits = core.random(seed, draws)
        if not low then return (bits >> 10) * 2.0 ^ -53 end
        if not high then low, high = 1, low end
        if high < low then core.fail("the range of a random number is empty") end
        return low + bits % (high - low + 1)
    end
end

local methods = core.methods

---@param line string
---@return table
function methods:exec(line)
    return core.exec(line, "silent", self)
end

---@param line string
---@return table
function methods:show(line)
    return core.exec(line, "shown", self)
end

setmetatable(methods, {
    __index = function(_, name)
        local method, why_not = core.bind(name, true)
        methods[name] = method or core.fail(why_not)
        return method
    end,
})

setmetatable(weir, {
    __index = function(_, name)
        return type(name) == "string" and core.bind(name, false) or nil
    end,
})

for _, example in ipairs({ "relabel", "relabel_smaller", "matching" }) do
    require("weir.algorithms." .. example)
end

return weir
