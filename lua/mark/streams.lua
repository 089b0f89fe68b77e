-- The streams that `mark` tries: many families of graphs, each in several sizes and orders.
local weir = require "weir"

local streams = {}

---@alias weir.Update { [1]: string, [2]: string, [3]: number, [4]: boolean? } the last is true for a deletion
---@alias weir.Stream { about: string, is_quarter: true?, [integer]: weir.Update }
---@alias weir.Link fun(u: integer, v: integer)

---Links each pair of the vertices 1..n that `wanted` takes.
---@param n integer
---@param link weir.Link
---@param wanted fun(u: integer, v: integer): boolean
local function link_pairs(n, link, wanted)
    for u = 1, n do
        for v = u + 1, n do
            if wanted(u, v) then link(u, v) end
        end
    end
end

---@param n integer
---@param link weir.Link
---@param random weir.Random
---@param count integer
local function link_at_random(n, link, random, count)
    for _ = 1, count do
        local u = random(n)
        link(u, (u + random(n - 1) - 1) % n + 1)
    end
end

local function cycle(n, link)
    for u = 1, n do link(u, u % n + 1) end
end

local function complete(n, link)
    link_pairs(n, link, function() return true end)
end

---@type { [1]: string, [2]: fun(n: integer, link: weir.Link, random: weir.Random) }[]
local FAMILIES = {
    { "a path", function(n, link) link_pairs(n, link, function(u, v) return v == u + 1 end) end },
    { "a cycle", cycle },
    { "a wheel", function(n, link) link_pairs(n, link, function(u, v) return u == 1 or v == u + 1 end) end },
    { "a complete graph", complete },
    { "a bipartite graph", function(n, link) link_pairs(n, link, function(u, v) return (u + v) % 2 == 1 end) end },
    { "a barbell", function(n, link)
        link_pairs(n, link, function(u, v) return v <= n // 2 or u > n // 2 or v == u + 1 end)
    end },
    { "a grid", function(n, link)
        link_pairs(n, link, function(u, v) return v == u + 3 or v == u + 1 and u % 3 ~= 0 end)
    end },
    { "a tree of equal merges", function(n, link)
        for power = 0, math.floor(math.log(n, 2)) do
            for v = (1 << power) + 1, n, 2 << power do link(v - 1, math.min(v + (1 << power) - 1, n)) end
        end
    end },
    { "a sparse random graph", function(n, link, random) link_at_random(n, link, random, n + n // 3) end },
    { "a dense random graph", function(n, link, random)
        link_pairs(n, link, function() return random() < 0.6 end)
    end },
    { "a multigraph", function(n, link, random) link_at_random(n // 3 + 1, link, random, 4 * n) end },
}

local SIZES = { 3, 4, 5, 6, 7, 9, 12, 40 }

---@param list table
---@param random weir.Random
local function shuffle(list, random)
    for i = #list, 2, -1 do
        local other = random(i)
        list[i], list[other] = list[other], list[i]
    end
end

---@type { [1]: string, [2]: fun(stream: weir.Stream, random: weir.Random) }[]
local ORDERS = {
    { "in its natural order", function() end },
    { "backwards", function(stream)
        for i = 1, #stream // 2 do stream[i], stream[#stream + 1 - i] = stream[#stream + 1 - i], stream[i] end
    end },
    { "in random order", shuffle },
    { "in random order, with its ends swapped at random", function(stream, random)
        shuffle(stream, random)
        for _, update in ipairs(stream) do
            if random(2) == 1 then update[1], update[2] = update[2], update[1] end
        end
    end },
}

---Deletes some edges at a later place, named from their other end, and brings a few of those back.
---@param stream weir.Stream
---@param random weir.Random
---@param share number
local function churn(stream, random, share)
    for i = #stream, 1, -1 do
        if random() < share then
            local u, v, weight = table.unpack(stream[i])
            table.insert(stream, random(i + 1, #stream + 1), { v, u, weight, true })
            if random(5) == 1 then stream[#stream + 1] = { u, v, weight } end
        end
    end
end

---@param exam weir.Exam
---@param random weir.Random
---@param build fun(link: weir.Link)
---@param prefix string of each label, as labels need not be numbers
---@return weir.Stream
local function gather(exam, random, build, prefix)
    local stream = {}
    build(function(u, v)
        stream[#stream + 1] = { prefix .. u, prefix .. v, exam.weighted and random(12) or 1 }
    end)
    return stream
end

---The small streams, the fewest vertices first.
---@param exam weir.Exam
---@return weir.Stream[]
function streams.small(exam)
    local random, all = weir.random(exam.seed), {}

    for _, n in ipairs(SIZES) do
        for _, family in ipairs(FAMILIES) do
            for number, order in ipairs(ORDERS) do
                local prefix = number == #ORDERS and "v" or ""
                local stream = gather(exam, random, function(link) family[2](n, link, random) end, prefix)

                order[2](stream, random)
                if exam.deletions and number > 1 then churn(stream, random, random()) end
                stream.about = ("%s of size %d, %s"):format(family[1], n, order[1])
                all[#all + 1] = #stream > 0 and stream or nil
            end
        end
    end
    return all
end

---A stream with far more edges than a summary needs, and its first quarter, on the same vertices.
---It starts with a cycle, so that what is set up for each vertex, at either end of an edge, is there early.
---A sparsifier rightly keeps all of so small a graph, unless it has parallel edges.
---@param exam weir.Exam
---@return weir.Stream whole, weir.Stream quarter, integer vertices
function streams.long(exam)
    local random, n = weir.random(exam.seed), exam.cuts and 12 or 160
    local whole = gather(exam, random, function(link) cycle(n, link) end, "")
    local rest = gather(exam, random, function(link)
        if exam.cuts then return link_at_random(n, link, random, 40000 - n) end
        link_pairs(n, link, function(u, v) return v > u + 1 and v - u < n - 1 end)
    end, "")

    shuffle(whole, random)
    shuffle(rest, random)
    table.move(rest, 1, #rest, n + 1, whole)

    local quarter = table.move(whole, 1, #whole // 4, 1, {})
    quarter.is_quarter = true
    whole.about = ("a stream of %d edges on %d vertices"):format(#whole, n)
    quarter.about = ("a stream of %d edges on %d vertices"):format(#quarter, n)
    return whole, quarter, n
end

return streams
