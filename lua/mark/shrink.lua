-- Making a failing stream small, by delta debugging (Zeller, Hildebrandt 2002).
--
--     drop stretches of updates, from halves down to single ones
--     merge two vertices, which shortens a path or a cycle where no edge can go
--     lower the weights
--     until none of these leaves a stream that still fails

---@alias weir.Fails fun(stream: weir.Stream): boolean? nil once it is time to give up

-- The updates of all tries together. It ends the shrinking of a fault that needs thousands.
local EFFORT = 200000

---Builds a stream from what `change` makes of each update. It leaves out loops, and deletions that
---have lost their edge.
---@param stream weir.Stream
---@param change fun(index: integer, u: string, v: string, weight: number): string?, string?, number?
---@return weir.Stream
local function rewrite(stream, change)
    local changed, copies = {}, {}

    for index, update in ipairs(stream) do
        local u, v, weight = change(index, update[1], update[2], update[3])
        if u ~= v then
            local edge = (u < v and u .. " " .. v or v .. " " .. u) .. " " .. weight
            local left = (copies[edge] or 0) + (update[4] and -1 or 1)
            if left >= 0 then
                copies[edge] = left
                changed[#changed + 1] = { u, v, weight, update[4] }
            end
        end
    end
    return changed
end

---@param stream weir.Stream
---@return string[] labels in the order of their first updates
local function vertices_of(stream)
    local labels, seen = {}, {}

    for _, update in ipairs(stream) do
        for side = 1, 2 do
            if not seen[update[side]] then labels[#labels + 1] = update[side] end
            seen[update[side]] = true
        end
    end
    return labels
end

---@param stream weir.Stream
---@param names table<string, string>
---@return weir.Stream
local function renamed(stream, names)
    return rewrite(stream, function(_, u, v, weight) return names[u] or u, names[v] or v, weight end)
end

---@param stream weir.Stream
---@param fails weir.Fails
---@return weir.Stream
local function drop_stretches(stream, fails)
    local length = #stream

    repeat
        length = (length + 1) // 2
        local first = 1
        while first <= #stream do
            local shorter = rewrite(stream, function(index, ...)
                if index < first or index >= first + length then return ... end
            end)
            local verdict = fails(shorter)

            if verdict == nil then return stream end
            if verdict then stream = shorter else first = first + length end
        end
    until length <= 1
    return stream
end

---@param stream weir.Stream
---@param fails weir.Fails
---@return weir.Stream? merged
local function merge_vertices(stream, fails)
    local MOST = 24 -- every pair is tried
    local labels = vertices_of(stream)

    for later = #labels <= MOST and #labels or 0, 2, -1 do
        for earlier = later - 1, 1, -1 do
            local merged = renamed(stream, { [labels[later]] = labels[earlier] })
            if fails(merged) then return merged end
        end
    end
end

---@param stream weir.Stream
---@param fails weir.Fails
---@return weir.Stream? lighter
local function lower_weight(stream, fails)
    for _, update in ipairs(stream) do
        for lower = 1, update[3] - 1 do
            local lighter = rewrite(stream, function(_, u, v, weight)
                return u, v, weight == update[3] and lower or weight
            end)
            if fails(lighter) then return lighter end
        end
    end
end

---Gives a stream that fails too, and from which no one update can go, unless it is very long.
---@param stream weir.Stream
---@param still_fails weir.Fails
---@return weir.Stream
return function(stream, still_fails)
    local spent = 0
    local function fails(candidate)
        spent = spent + #candidate
        if spent > EFFORT then return nil end
        return #candidate > 0 and still_fails(candidate)
    end

    repeat
        local length = #stream
        stream = drop_stretches(stream, fails)
        if spent > EFFORT then return stream end

        local simpler = merge_vertices(stream, fails) or lower_weight(stream, fails)
        stream = simpler or stream
    until not simpler and #stream == length

    local letters = {}
    for i, label in ipairs(vertices_of(stream)) do
        letters[label] = i <= 26 and string.char(96 + i) or "v" .. i
    end
    local lettered = renamed(stream, letters)
    stream = fails(lettered) and lettered or stream

    local ordered = rewrite(stream, function(_, u, v, weight) return u < v and u or v, u < v and v or u, weight end)
    return fails(ordered) and ordered or stream
end
