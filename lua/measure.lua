-- The memory that a value holds, for the size of a summary that is written in Lua.
-- Lua does not tell the size of one value, so this adds up the parts as Lua 5.4 lays them out.
local measure = {}

local BLOCK = 16 -- what weir's allocator adds to each allocation
local TABLE, LIST_SLOT, HASH_SLOT, STRING, CLOSURE, UPVALUE = 56, 16, 24, 25, 32, 48

---Lua doubles each part of a table as it grows.
---@param count integer
---@param slot integer the bytes of each
---@return integer
local function part_bytes(count, slot)
    if count == 0 then return 0 end

    local room = 1
    while room < count do room = room * 2 end
    return BLOCK + room * slot
end

---@param value table
---@param reach fun(value: any)
---@return integer
local function table_bytes(value, reach)
    local length, listed, others = rawlen(value), 0, 0

    for key, member in next, value do
        if math.type(key) == "integer" and key >= 1 and key <= length then
            listed = listed + 1
        else
            others = others + 1
            reach(key)
        end
        reach(member)
    end

    -- A short list is mostly written out, and then has no spare room.
    local list = listed <= 4 and listed > 0 and BLOCK + listed * LIST_SLOT or part_bytes(listed, LIST_SLOT)
    return BLOCK + TABLE + list + part_bytes(others, HASH_SLOT)
end

---@param value function
---@param reach fun(value: any)
---@return integer
local function closure_bytes(value, reach)
    local count = debug.getinfo(value, "u").nups
    for index = 1, count do reach((select(2, debug.getupvalue(value, index)))) end
    return BLOCK + CLOSURE + count * UPVALUE
end

---All that can be reached from `root`, each thing once, but for the globals and loaded modules.
---@param root any
---@return integer
function measure.bytes(root)
    local seen, waiting, total = { [_G] = true }, {}, 0
    for _, module in pairs(package.loaded) do seen[module] = true end

    local function reach(value)
        local kind = type(value)
        if (kind == "string" or kind == "table" or kind == "function") and not seen[value] then
            seen[value] = true
            waiting[#waiting + 1] = value
        end
    end

    reach(root)
    while #waiting > 0 do
        local value = table.remove(waiting)
        if type(value) == "string" then
            total = total + BLOCK + STRING + #value
        else
            total = total + (type(value) == "table" and table_bytes or closure_bytes)(value, reach)
        end
    end
    return total
end

return measure
