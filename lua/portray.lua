-- A Lua algorithm's state in short texts, for `inspect` and the slides.
-- It reads tables raw, so that looking runs none of the user's code.
local portray = {}

local LONGEST_TEXT, INNER_ENTRIES, INNER_DEPTH = 40, 5, 2

---@alias weir.PortraitRow { head: string, [integer]: { text: string, lit: true? } }

---Numbers come first, in their order, and so do labels that are numbers.
---@param a string|number
---@param b string|number
---@return boolean
local function comes_before(a, b)
    local x, y = tonumber(a), tonumber(b)
    if x ~= y then return x ~= nil and (y == nil or x < y) end
    return tostring(a) < tostring(b)
end

---@param value table
---@param hides? boolean the keys that start with _
---@return (string|number)[]
local function keys_of(value, hides)
    local keys = {}

    for key, member in next, value do
        local is_named = type(key) == "number" or type(key) == "string" and not (hides and key:sub(1, 1) == "_")
        if is_named and type(member) ~= "function" then keys[#keys + 1] = key end
    end
    table.sort(keys, comes_before)
    return keys
end

---@param value any anything but a table
---@return string
local function word(value)
    if math.type(value) == "float" then return ("%.6g"):format(value) end
    if type(value) == "number" or type(value) == "boolean" then return tostring(value) end
    if type(value) ~= "string" then return type(value) end
    if value == "" then return '""' end
    if not utf8.len(value) or value:find("%c") then return ("(%d bytes)"):format(#value) end

    return utf8.len(value) > LONGEST_TEXT and value:sub(1, utf8.offset(value, LONGEST_TEXT) - 1) .. "…" or value
end

local brief

---A list shows its members alone, and a set its keys.
---@param owner table
---@param key string|number
---@param is_list boolean
---@param depth integer
---@return string
local function entry(owner, key, is_list, depth)
    local member = rawget(owner, key)
    if is_list then return brief(member, depth) end
    return member == true and word(key) or word(key) .. " → " .. brief(member, depth)
end

---@param keys (string|number)[] in order
---@return boolean
local function are_places(keys)
    return keys[1] == 1 and keys[#keys] == #keys
end

---@param value any
---@param depth integer the levels of tables to open
---@return string
function brief(value, depth)
    if type(value) ~= "table" then return word(value) end
    if depth == 0 then return "{…}" end

    local keys, parts = keys_of(value), {}
    for i = 1, math.min(#keys, INNER_ENTRIES) do parts[i] = entry(value, keys[i], are_places(keys), depth - 1) end
    if #keys > INNER_ENTRIES then parts[#parts + 1] = "…" end
    return "{" .. table.concat(parts, ", ") .. "}"
end

---The first few keys, and all that are in focus.
---@param keys (string|number)[]
---@param focus table<string, true>
---@param most integer
---@return (string|number)[]
local function chosen(keys, focus, most)
    local shown = {}

    for i, key in ipairs(keys) do
        if i <= most or focus[key] then shown[#shown + 1] = key end
    end
    return shown
end

---@param head string
---@param keys (string|number)[]
---@param focus table<string, true>
---@param most integer
---@param spell fun(key: string|number): string
---@return weir.PortraitRow
local function row_of(head, keys, focus, most, spell)
    local row, shown = { head = head }, chosen(keys, focus, most)

    for i, key in ipairs(shown) do row[i] = { text = spell(key), lit = focus[key] } end
    if #shown < #keys then row[#row + 1] = { text = ("and %d more"):format(#keys - #shown) } end
    if #keys == 0 then row[1] = { text = "none" } end
    return row
end

---One row for the state's plain values, and one for each of its tables.
---@param state any
---@param focus table<string, true> the labels to light
---@param most integer entries in a row
---@return weir.PortraitRow[]
function portray.rows(state, focus, most)
    if type(state) ~= "table" then return { { head = "", { text = word(state) } } } end

    local plain, tables, rows = {}, {}, {}
    for _, key in ipairs(keys_of(state, true)) do
        table.insert(type(rawget(state, key)) == "table" and tables or plain, key)
    end

    if #plain > 0 or #tables == 0 then
        rows[1] = row_of("", plain, focus, most, function(key)
            return word(key) .. " = " .. word(rawget(state, key))
        end)
    end

    local shown = chosen(tables, focus, math.max(most // 4, 1))
    for _, name in ipairs(shown) do
        local member = rawget(state, name)
        local keys = keys_of(member)

        rows[#rows + 1] = row_of(word(name), keys, focus, most, function(key)
            return entry(member, key, are_places(keys), INNER_DEPTH)
        end)
    end

    if #shown < #tables then rows[#rows + 1] = { head = "", { text = ("and %d more"):format(#tables - #shown) } } end
    return rows
end

return portray
