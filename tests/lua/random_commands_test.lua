-- Seeded random commands, against a model that is just the list of updates and a position.
local weir = require "weir"
local t = require "support"
local expect = weir.expect

local VERTICES = 9
local ALGORITHMS = { "forest", "kforest k=3", "spanner", "spanner method=cluster", "sparsifier", "msf", "l0", "sketch k=2",
    "sketch lists=off bipartite=on", "mstsketch", "exact", "relabel" }

local function edges_at(updates, position)
    local edges = {}
    for i = 1, position do
        local update = updates[i]
        if not update.op and update[1] ~= update[2] then edges[#edges + 1] = update end
        for j = update.op and #edges or 0, 1, -1 do
            if t.canonical({ edges[j] })[1] == t.canonical({ update })[1] then
                table.remove(edges, j)
                break
            end
        end
    end
    return edges
end

local function distances_from(source, edges)
    local distance = { [source] = 0 }
    for _ = 1, VERTICES do
        for _, edge in ipairs(edges) do
            for side = 1, 2 do
                local through = (distance[edge[side]] or math.huge) + edge[3]
                if through < (distance[edge[3 - side]] or math.huge) then distance[edge[3 - side]] = through end
            end
        end
    end
    return distance
end

local function lightest_cut(edges)
    local lightest = math.huge
    for side = 1, (1 << VERTICES - 1) - 1 do
        local sum = 0
        for _, edge in ipairs(edges) do sum = sum + ((side >> edge[1] - 1 ~ side >> edge[2] - 1) & 1) * edge[3] end
        lightest = math.min(lightest, sum)
    end
    return lightest
end

local function append(model, updates, paused)
    local follows = model.position == #model.updates and not paused
    table.move(updates, 1, #updates, #model.updates + 1, model.updates)
    if follows then model.position = #model.updates end
end

local function random_edge(random)
    return { random(VERTICES), random(VERTICES), random(0, 3) }
end

local MOVES = {
    function(model, random)
        local edge = random_edge(random)
        model.g:add(table.unpack(edge))
        append(model, { edge })
    end,
    function(model, random)
        local edges = edges_at(model.updates, #model.updates)
        if #edges == 0 or not model.deletes then return t.fault(model.g.del, model.g, 1, 2, 99) end
        local edge = edges[random(#edges)]
        model.g:del(edge[2], edge[1], edge[3])
        append(model, { { edge[1], edge[2], edge[3], op = "-" } })
    end,
    function(model, random)
        local edges, lines, paused = {}, {}, random(4) == 1
        for i = 1, random(5) do
            edges[i] = random_edge(random)
            lines[i] = table.concat(edges[i], " ") .. "\n"
        end
        model.files = model.files + 1
        local text, path = table.concat(lines), "part" .. model.files
        t.fault(model.g.feed, model.g, t.write(path, text .. "- 1 new 1\n"), { format = "edgelist" })
        model.g:feed(t.write(path, text), { paused = paused, format = "edgelist" })
        append(model, edges, paused)
    end,
    function(model, random)
        model.position = random(2) == 1 and #model.updates or random(0, #model.updates)
        model.g:seek(model.position)
    end,
    function(model, random)
        local count = random(3)
        model.g:step(count)
        model.position = math.min(model.position + count, #model.updates)
    end,
    function(model, random)
        model.g:exec("run " .. ALGORITHMS[random(#ALGORITHMS)])
    end,
    function(model, random)
        local live = model.g:status().summaries
        if #live > 0 then model.g:stop(live[random(#live)].name) end
    end,
    function(model, random)
        local old = model.g
        old:save("model.wsnap")
        model.g = random(2) == 1 and weir.open("model.wsnap", { unique = true }) or old:fork("copy", { unique = true })
        weir.drop(old)
    end,
    function(model, random)
        if model.position < #model.updates then return end
        local other, edge = t.new({ seed = model.g:status().seed }), random_edge(random)
        other:exec("run " .. ({ "forest", "msf", "exact", "l0" })[random(4)])
        other:add(table.unpack(edge))
        model.g:merge(other)
        append(model, { edge })
        weir.drop(other)
    end,
    function(model, random)
        local edges, u, v = edges_at(model.updates, model.position), random(VERTICES), random(VERTICES)
        local truth, answer = distances_from(u, edges)[v], model.g:dist(u, v)
        expect({ answer.reachable, model.g:connected(u, v).connected }, { truth ~= nil, truth ~= nil })
        expect(not truth or (answer.low or answer.distance) <= truth and truth <= answer.distance)
        expect(model.g:mincut().value, lightest_cut(edges))
        expect(model.g:verify().holds)
    end,
}

for seed = 1, t.sanitized and 20 or 60 do
    t.test("seed " .. seed, function()
        local random = weir.random(seed)
        local model = { g = t.new({ seed = seed }), updates = {}, position = 0, files = 0, deletes = seed % 2 == 0 }
        for v = 1, VERTICES do model.g:vertex(v) end
        for _ = 1, 70 do
            MOVES[random(#MOVES)](model, random)
            expect(model.g:status().position, model.position)
            expect(t.graph(model.g), t.canonical(edges_at(model.updates, model.position)))
        end
    end)
end
