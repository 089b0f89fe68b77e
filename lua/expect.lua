-- `weir.expect`, which makes a scenario check its own answers.
local core = require "weir.core"
local format = require "weir.format"

-- Sums of real weights may differ in their last digits.
local TOLERANCE = 1e-12

---@param a any
---@param b any
---@return boolean
local function same(a, b)
    if a == b then return true end
    if type(a) == "number" and type(b) == "number" then
        return (a % 1 ~= 0 or b % 1 ~= 0) and math.abs(a - b) < TOLERANCE * math.abs(a + b)
    end
    if type(a) ~= "table" or type(b) ~= "table" then return false end
    for key, value in pairs(a) do
        if not same(value, b[key]) then return false end
    end
    for key in pairs(b) do
        if a[key] == nil then return false end
    end
    return true
end

---Raises an error unless the two are equal, tables by their contents. With one argument it must be true.
---@param actual any
---@param ... any the expected value, and a label for the message
---@return any actual
return function(actual, ...)
    local expected, label = ...
    if select("#", ...) == 0 then expected = actual or true end
    if same(actual, expected) then return actual end
    return core.fail(("%sexpected %s, got %s"):format(label and tostring(label) .. ": " or "",
        format.brief(expected), format.brief(actual)))
end
