-- Counting the bits that are set in all that a student's code can reach. It runs inside a cell.
--
-- A matrix of bits takes its memory at once, and on a graph that can be tried in a moment it takes less than a
-- forest does. So its size hides it. But each edge that it notes turns one more bit, and that shows.
local debug = ... ---@type debuglib which the student does not get
local next, type, byte, pack, number_type = next, type, string.byte, string.pack, math.type

local ONES = { [0] = 0 }
for value = 1, 255 do ONES[value] = ONES[value >> 1] + (value & 1) end

---@param text string
---@return integer
local function ones_in_text(text)
    local ones = 0
    for i = 1, #text do ones = ones + ONES[byte(text, i)] end
    return ones
end

---@param number number
---@return integer
local function ones_in_number(number)
    if number_type(number) == "float" then return ones_in_text(pack("d", number)) end

    local ones, left = 0, number
    while left ~= 0 do ones, left = ones + ONES[left & 255], left >> 8 end
    return ones
end

---@param thread thread
---@param reach fun(value: any)
local function reach_locals(thread, reach)
    local level = 0

    while debug.getinfo(thread, level, "f") do
        local index = 1
        reach(debug.getinfo(thread, level, "f").func)

        while debug.getlocal(thread, level, index) do
            local _, value = debug.getlocal(thread, level, index)
            reach(value)
            index = index + 1
        end
        level = level + 1
    end
end

---@param value table|function|thread
---@param reach fun(value: any)
local function reach_inside(value, reach)
    if type(value) == "thread" then return reach_locals(value, reach) end

    if type(value) == "table" then
        reach(debug.getmetatable(value))
        for key, member in next, value do
            if type(key) ~= "number" then reach(key) end
            reach(member)
        end
        return
    end

    for index = 1, debug.getinfo(value, "u").nups do
        local _, upvalue = debug.getupvalue(value, index)
        reach(upvalue)
    end
end

---A value that is neither a number nor false counts one for each place that holds it, and its contents count once.
---@param roots any[]
---@return integer
return function(roots)
    local seen, waiting, ones = {}, { roots }, 0

    local function reach(value)
        local kind = type(value)
        ones = ones + (kind == "number" and ones_in_number(value) or value and 1 or 0)
        if not value or kind == "number" or kind == "boolean" or kind == "userdata" or seen[value] then return end

        seen[value] = true
        if kind == "string" then ones = ones + ones_in_text(value) else waiting[#waiting + 1] = value end
    end

    while #waiting > 0 do
        local value = waiting[#waiting]
        waiting[#waiting] = nil
        reach_inside(value, reach)
    end
    return ones
end
