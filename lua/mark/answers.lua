-- Checking the answers that a student's algorithm gives itself. At the prompt they take the place of
-- those that its edges would give, so right edges are not enough.
local answers = {}

local MOST_PAIRS = 6

---The components at the end of the stream.
---@param stream weir.Stream
---@return string[] labels, table<string, string> first the first label of each one's component, integer count
local function components_of(stream)
    local labels, copies, first, count = {}, {}, {}, 0

    for _, update in ipairs(stream) do
        for side = 1, 2 do
            local from, to = update[side], update[3 - side]
            if not copies[from] then labels[#labels + 1], copies[from] = from, {} end
            copies[from][to] = (copies[from][to] or 0) + (update[4] and -1 or 1)
        end
    end

    local function spread(label, name)
        first[label] = name
        for other, left in pairs(copies[label]) do
            if left > 0 and not first[other] then spread(other, name) end
        end
    end

    for _, label in ipairs(labels) do
        if not first[label] then
            count = count + 1
            spread(label, label)
        end
    end
    return labels, first, count
end

---@param stream weir.Stream
---@param given table<string, true> the queries that it answers itself
---@param ask fun(query: string, field: string, ...: string): any
---@return string? fault
function answers.fault(stream, given, ask)
    if not (given.components or given.connected) then return nil end
    local labels, first, count = components_of(stream)

    local counted = given.components and ask("components", "count")
    if given.components and counted ~= count then
        return ("its `components` gives the count %s, and the truth is %d"):format(tostring(counted), count)
    end

    for i = 1, given.connected and math.min(#labels - 1, MOST_PAIRS) or 0 do
        local u, v = labels[(i + 1) // 2], labels[#labels - i // 2]
        local said, truth = ask("connected", "connected", u, v), first[u] == first[v]
        if said ~= truth then
            return ("its `connected %s %s` gives %s, and the truth is %s"):format(u, v, tostring(said), tostring(truth))
        end
    end
end

return answers
