-- Values as readable text.
local format = {}

local LINE_WIDTH = 78

---@param value any
---@return string
local function scalar(value)
    if type(value) == "string" then return (("%q"):format(value):gsub("\\\n", "\\n")) end
    if math.type(value) == "float" and math.abs(value) >= 1e14 then return ("%.17g"):format(value) end
    return tostring(value)
end

---The keys that are not part of the list, in order.
---@param value table
---@return any[]
local function other_keys(value)
    local keys = {}
    for key in pairs(value) do
        if math.type(key) ~= "integer" or key < 1 or key > #value then keys[#keys + 1] = key end
    end
    table.sort(keys, function(a, b)
        if type(a) == "number" and type(b) == "number" then return a < b end
        return type(a) .. tostring(a) < type(b) .. tostring(b)
    end)
    return keys
end

---@param value any
---@param items number
---@param indent string? nil to stay on one line
---@param open table<table, boolean> the tables that this one is inside
---@return string
local function spell(value, items, indent, open)
    local events = getmetatable(value)
    if type(value) ~= "table" or (type(events) == "table" and events.__tostring) then
        return scalar(value)
    end
    if open[value] then return "<cycle>" end
    open[value] = true
    local inner, parts, keys = indent and indent .. "  ", {}, other_keys(value)
    for i = 1, math.min(#value, items) do parts[i] = spell(value[i], items, inner, open) end
    if #value > items then parts[#parts + 1] = ("... %d more"):format(#value - items) end
    for i, key in ipairs(keys) do
        if i > 3 * items then
            parts[#parts + 1] = ("... %d more"):format(#keys - i + 1)
            break
        end
        local is_name = type(key) == "string" and key:match("^[%a_][%w_]*$")
        parts[#parts + 1] = (is_name and key or "[" .. scalar(key) .. "]") .. " = "
            .. spell(value[key], items, inner, open)
    end
    open[value] = nil
    local line = #parts == 0 and "{}" or "{ " .. table.concat(parts, ", ") .. " }"
    if not indent or #indent + #line <= LINE_WIDTH then return line end
    if #keys == 0 and type(value[1]) ~= "table" then return line end
    return "{\n" .. inner .. table.concat(parts, ",\n" .. inner) .. "\n" .. indent .. "}"
end

---A value as `=` shows it.
---@param value any
---@param items? integer the most to show of a list; by default all
---@return string
function format.value(value, items)
    return spell(value, items or math.huge, "", {})
end

---A value on one line, for a message.
---@param value any
---@return string
function format.brief(value)
    return spell(value, 25, nil, {})
end

---A number for prose: 88,234 or 0.285.
---@param number number
---@return string
function format.number(number)
    if math.abs(number) < 100 and number % 1 ~= 0 then return ("%.3g"):format(number) end
    local grouped = ("%.0f"):format(number):reverse():gsub("%d%d%d", "%0,")
    return (grouped:reverse():gsub("^(%-?),", "%1"))
end

---Breaks each paragraph into lines that fit a projector. Indented ones stay as they are.
---@param text string
---@return string
function format.paragraphs(text)
    local margin = text:match("^ *")
    local blocks = {}
    for block in (("\n" .. text):gsub("\n" .. margin, "\n"):sub(2) .. "\n\n"):gmatch("(.-)\n%s*\n") do
        local lines = {}
        for word in block:gmatch("%S+") do
            if #lines > 0 and #lines[#lines] + #word < LINE_WIDTH then
                lines[#lines] = lines[#lines] .. " " .. word
            else
                lines[#lines + 1] = word
            end
        end
        blocks[#blocks + 1] = #lines > 0 and (block:match("^ ") and block or table.concat(lines, "\n")) or nil
    end
    return table.concat(blocks, "\n\n")
end

return format
