-- Running the code of `lua`, `=` and `source`.
local core = require "weir.core"
local format = require "weir.format"

local evaluate = {}

---@param code string
---@return function? chunk, string code, string? fault
local function as_statement(code)
    local lasting = code:match("^local%s+(.*)") or code
    local chunk = load(lasting, "=prompt", "t")
    if chunk then return chunk, lasting end
    local fault
    chunk, fault = load(code, "=prompt", "t")
    return chunk, code, fault
end

---@param code string
---@param items integer the most to show of a list
---@param expression_first boolean
---@return table? fields nil if the code goes on in the next line
local function run(code, items, expression_first)
    local statement, lasting, statement_fault = as_statement(code)
    local expression, expression_fault = load("return " .. code, "=prompt", "t")
    if not statement and not expression then
        if statement_fault:match("<eof>$") or expression_fault:match("<eof>$") then return nil end
        local meant_statement = expression_fault:match("near '[=%a]+'$") or not expression_first
        error(meant_statement and statement_fault or expression_fault, 0)
    end
    local is_expression = expression ~= nil and (expression_first or not statement)
    local values = table.pack((is_expression and expression or statement)())
    local texts = {}
    for i = 1, values.n do
        texts[i] = type(values[i]) == "string" and values[i] or format.value(values[i], items)
    end
    if values[1] == nil and code:match("^%a+$") and core.bind(code) then
        texts[1] = ("nil (in Lua the command is weir.%s(); `exit` leaves Lua mode)"):format(code)
    end
    return {
        code = is_expression and code or lasting,
        expression = is_expression,
        value = values[1],
        text = values.n > 0 and table.concat(texts, "\t") or nil,
    }
end

---@param code string
---@param items integer
---@return table?
function evaluate.statement(code, items)
    return run(code, items, false)
end

---@param code string
---@param items integer
---@return table?
function evaluate.expression(code, items)
    return run(code, items, true)
end

---Runs a scenario, which can `require` the modules beside it.
---@param path string
function evaluate.file(path)
    local chunk, fault = loadfile(path, "t")
    if not chunk then error(fault, 0) end
    local usual = package.path
    local _ <close> = setmetatable({}, { __close = function() package.path = usual end })
    package.path = usual .. ";" .. (select(2, core.context()) or "") .. "?.lua"
    local arguments = rawget(_G, "arg") or {}
    arguments[0] = arguments[0] or path
    chunk(table.unpack(arguments))
end

return evaluate
