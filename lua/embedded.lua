-- What Lua has inside the program, and not when a stock interpreter loads the module.
local core = require "weir.core"

local embedded = {}

---@param ... any
local function print_safely(...)
    local parts = table.pack(...)
    for i = 1, parts.n do parts[i] = tostring(parts[i]) end
    core.write(table.concat(parts, "\t", 1, parts.n) .. "\n")
end

---Lua would look for modules in the working folder, where weir runs nothing unasked.
---@param path string
---@return string
local function without_working_folder(path)
    return (path:gsub("[^;]+;?", function(entry) return entry:match("^%./") and "" end))
end

function embedded.furnish()
    local weir = require "weir"
    _G.weir, _G.print = weir, print_safely
    package.path = without_working_folder(package.path)
    package.cpath = without_working_folder(package.cpath)
    math.randomseed(weir.set().settings.seed)
    setmetatable(_G, {
        __index = function(_, name)
            return type(name) == "string" and core.session(name, true) or nil
        end,
    })
end

return embedded
