-- Brute force on a list of updates { U, V, WEIGHT, op = "-", time = T }, as an oracle for sessions.
local model = {}

local function same_edge(a, b)
    return a[3] == b[3] and (a[1] == b[1] and a[2] == b[2] or a[1] == b[2] and a[2] == b[1])
end

-- The edges after the first `count` updates. A deletion cancels the oldest equal insertion.
function model.edges_at(updates, count)
    local edges = {}
    for i = 1, count do
        local update = updates[i]
        if not update.op and update[1] ~= update[2] then edges[#edges + 1] = update end

        for j = 1, update.op and #edges or 0 do
            if same_edge(edges[j], update) then
                table.remove(edges, j)
                break
            end
        end
    end
    return edges
end

-- By vertex, for those that can be reached. With `hops` every edge has length 1.
function model.distances_from(source, edges, hops)
    local distance, changed = { [source] = 0 }, true
    while changed do
        changed = false
        for _, edge in ipairs(edges) do
            for side = 1, 2 do
                local through = (distance[edge[side]] or math.huge) + (hops and 1 or edge[3])
                if through < (distance[edge[3 - side]] or math.huge) then distance[edge[3 - side]], changed = through, true end
            end
        end
    end
    return distance
end

-- Bit v - 1 of `side` is set for each vertex v inside.
function model.cut(edges, side)
    local sum = 0.0
    for _, edge in ipairs(edges) do sum = sum + ((side >> edge[1] - 1 ~ side >> edge[2] - 1) & 1) * edge[3] end
    return sum
end

function model.lightest_cut(edges, vertices)
    local lightest = math.huge
    for side = 1, (1 << vertices - 1) - 1 do lightest = math.min(lightest, model.cut(edges, side)) end
    return lightest
end

function model.lightest_forest(edges)
    local sorted, forest, sum = table.move(edges, 1, #edges, 1, {}), {}, 0.0
    table.sort(sorted, function(a, b) return a[3] < b[3] end)

    for _, edge in ipairs(sorted) do
        if not model.distances_from(edge[1], forest, true)[edge[2]] then
            forest[#forest + 1] = edge
            sum = sum + edge[3]
        end
    end
    return sum
end

function model.filter(list, keeps)
    local kept = {}
    for _, item in ipairs(list) do
        if keeps(item) then kept[#kept + 1] = item end
    end
    return kept
end

return model
