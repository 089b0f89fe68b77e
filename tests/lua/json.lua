-- Reads the JSON that weir writes. A null becomes nil.
local json = {}

local ESCAPES = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local WORDS = { ["true"] = true, ["false"] = false }

local function read_string(text, at)
    local parts = {}
    while true do
        local plain, stop, after = text:match('^([^"\\]*)(.)()', at)
        parts[#parts + 1] = plain
        if stop == '"' then return table.concat(parts), after end

        local letter = text:sub(after, after)
        if letter == "u" then
            parts[#parts + 1] = utf8.char(tonumber(text:sub(after + 1, after + 4), 16))
            at = after + 5
        else
            parts[#parts + 1] = ESCAPES[letter] or letter
            at = after + 1
        end
    end
end

-- Gives the value that starts at this place, and the place after it.
local function read_value(text, at)
    local first = text:sub(at, at)
    if first == '"' then return read_string(text, at + 1) end

    if first ~= "{" and first ~= "[" then
        local word, after = text:match("^([%w.+-]+)()", at)
        assert(word and (word == "null" or WORDS[word] ~= nil or tonumber(word)), "not JSON: " .. text)
        return tonumber(word) or WORDS[word], after
    end

    local items, count, closer = {}, 0, first == "{" and "}" or "]"
    if text:sub(at + 1, at + 1) == closer then return items, at + 2 end
    repeat
        count = count + 1
        local key = count
        if first == "{" then key, at = read_string(text, at + 2) end
        items[key], at = read_value(text, at + 1)
    until text:sub(at, at) == closer
    return items, at + 1
end

-- The values of a text that has one on each line.
function json.lines(text)
    local values = {}
    for line in text:gmatch("[^\n]+") do
        local value, after = read_value(line, 1)
        assert(after == #line + 1, "not JSON: " .. line)
        values[#values + 1] = value
    end
    return values
end

return json
