-- The questions of `quiz`. Each topic sets a small stream up, and where it can a real summary gives the answer.
-- A seed must go on giving the same questions, so a topic never changes how it draws.

local LETTERS = { "a", "b", "c", "d", "e", "f", "g" }

---@alias weir.Random fun(low?: integer, high?: integer): number
---@alias weir.Topic fun(class: weir.Class, random: weir.Random): string, boolean|number, string, number?
---       the question, its answer, the reason, and the share by which a number may be off

---Distinct random pairs.
---@param random weir.Random
---@param vertices integer
---@param count integer
---@param heaviest? integer
---@return weir.Edge[]
local function random_edges(random, vertices, count, heaviest)
    local all, edges = {}, {}
    for v = 2, vertices do
        for u = 1, v - 1 do all[#all + 1] = { LETTERS[u], LETTERS[v], heaviest and random(heaviest) } end
    end
    for i = 1, count do edges[i] = table.remove(all, random(#all)) end
    return edges
end

---@param edges weir.Edge[]
---@return string
local function spell(edges)
    local words = {}
    for i, edge in ipairs(edges) do
        local weight = edge[3] and " (" .. edge[3] .. ")" or ""
        words[i] = (edge.op and "delete " or "") .. edge[1] .. "-" .. edge[2] .. weight
    end
    return table.concat(words, ", ")
end

---"Is it kept?", drawn until the answer is the one that a coin chose, so that guessing does not pay.
---@param algorithm string
---@param vertices integer
---@param seen integer[] the least and most edges before the one in question
---@param rule? string for ties
---@param heaviest? integer
---@return weir.Topic
local function is_it_kept(algorithm, vertices, seen, rule, heaviest)
    return function(class, random)
        local wanted = random(2) == 1
        while true do
            local g = class:fresh()
            local edges = random_edges(random, vertices, random(seen[1], seen[2]) + 1, heaviest)
            g:exec("run " .. algorithm)
            g:feed(edges)
            g:back()
            local event = g:step().events[1]

            if (event.action ~= "dropped") == wanted then
                local last = table.remove(edges)
                local question = ("`%s` has seen %s. Is %s kept?"):format(algorithm, spell(edges), spell({ last }))
                return question .. (rule and " " .. rule or ""), wanted, event.reason
            end
        end
    end
end

---@type table<string, weir.Topic>
local TOPICS = {
    forest = is_it_kept("forest", 7, { 4, 6 }),
    kforest = is_it_kept("kforest k=2", 5, { 6, 8 }, "An edge joins the first forest that it fits."),
    spanner = is_it_kept("spanner stretch=3", 7, { 5, 8 }, "A detour of exactly 3 edges is short enough."),
    msf = is_it_kept("msf", 5, { 5, 6 }, "Of edges that weigh the same, the earlier one stays.", 9),
}

function TOPICS.sketch(class, random)
    local g, updates = class:fresh(), random_edges(random, 7, 7)
    for i = 1, 3 do
        local gone = updates[2 * i - random(0, 1)]
        updates[#updates + 1] = { gone[1], gone[2], op = "-" }
    end
    g:run("sketch", { lists = false })
    g:feed(updates)
    local answer, forest = g:components(), g:edges().edges
    for _, edge in ipairs(forest) do edge[3] = nil end
    local question = "`sketch` has seen %s. How many components do these %d vertices form?"
    return question:format(spell(updates), g:status().vertices),
        answer.count, "the sums give back the forest " .. spell(forest)
end

function TOPICS.strength(class, random)
    local g, edges = class:fresh(), random_edges(random, 6, random(7, 12))
    local edge, reasons = edges[random(#edges)], {}
    g:feed(edges)
    g:run("exact")
    local answer = g:explain("strength", edge[1], edge[2])
    for i, step in ipairs(answer.working) do reasons[i] = step.reason end
    return ("A graph has the edges %s. What is the strength of %s?"):format(spell(edges), spell({ edge })),
        answer.strength, table.concat(reasons, "; ")
end

---Distinct vertices of the edges, in the order of the alphabet.
---@param random weir.Random
---@param edges weir.Edge[]
---@param count integer
---@return string[]
local function some_vertices(random, edges, count)
    local all, seen, chosen = {}, {}, {}
    for _, edge in ipairs(edges) do
        for side = 1, 2 do
            all[#all + 1] = not seen[edge[side]] and edge[side] or nil
            seen[edge[side]] = true
        end
    end

    for i = 1, count do chosen[i] = table.remove(all, random(#all)) end
    table.sort(chosen)
    return chosen
end

-- Half of the mixed cells divide evenly, so that only the fingerprint shows them up.
function TOPICS.cell(_, random)
    local number, copies, kind = random(5, 25), random(2, 3), random(4)
    local count, sum, squares = copies, copies * number, copies * number * number

    if kind > 2 then
        local low, high = number - 2, number + kind - 2
        count, sum, squares = 2, low + high, low * low + high * high
    end

    local question = ("Each edge has a number, and here its fingerprint is the square of that. A cell has the "
        .. "count %d, the sum %d and the fingerprints' sum %d. If it holds copies of one edge, what is that edge's "
        .. "number? If not, answer 0."):format(count, sum, squares)
    if sum % count ~= 0 then return question, 0, ("%d / %d is no whole number"):format(sum, count) end

    local guess = sum // count
    return question, count * guess * guess == squares and guess or 0,
        ("%d / %d = %d, and %d copies of that edge give the fingerprints' sum %d"):format(sum, count, guess, count,
            count * guess * guess)
end

function TOPICS.cancel(class, random)
    local g, edges = class:fresh(), random_edges(random, 6, 8)
    local set, left = some_vertices(random, edges, 3), {}
    g:feed(edges)
    for i, row in ipairs(g:cut(set, { using = "pass", rows = "all" }).rows) do left[i] = { row.source, row.target } end

    local question = "A graph has the edges %s. The signed vectors of %s are added up. How many edges do not cancel?"
    return question:format(spell(edges), table.concat(set, ", ")), #left,
        "an edge with both ends in the set comes as +1 and as -1, which leaves " .. (left[1] and spell(left) or "none")
end

function TOPICS.weight(class, random)
    local edges, counts, terms = random_edges(random, 6, 11, 4), {}, {}

    for heaviest = 0, 4 do
        local g = class:fresh()
        g:run("forest")
        g:vertex(table.unpack(LETTERS, 1, 6))
        for _, edge in ipairs(edges) do
            if edge[3] <= heaviest then g:add(table.unpack(edge)) end
        end
        counts[heaviest + 1] = g:components().count
        terms[heaviest + 1] = counts[heaviest + 1] - 1
    end

    local question = "Among the edges of weight up to 0, 1, 2, 3 and 4, a graph has %s components. The weights are "
        .. "whole. What does its lightest spanning tree weigh?"
    return question:format(table.concat(counts, ", ")), class.session:mst({ using = "pass" }).weight,
        "each count less one adds up to " .. table.concat(terms, " + ")
end

function TOPICS.estimate(class, random)
    local g, edges = class:fresh(), random_edges(random, 7, 3)
    local starts, shares, total = {}, {}, 0
    g:run("forest")
    g:vertex(LETTERS)
    g:feed(edges)

    for i = 1, 3 do
        starts[i] = LETTERS[random(#LETTERS)]
        local size = g:component(starts[i]).size
        shares[i], total = "1/" .. size, total + 1 / size
    end

    local question = "A graph on the vertices a to g has the edges %s. The sample is %s, and no search is cut short. "
        .. "How many components does it suggest, to one decimal place?"
    return question:format(spell(edges), table.concat(starts, ", ")), #LETTERS * total / 3,
        ("it is n times the mean share, 7 x (%s) / 3"):format(table.concat(shares, " + ")), 0.03
end

function TOPICS.limits(class, random)
    local g, rows = class:fresh(), {}
    g:vertex("a1", "a2", "a3", "b1", "b2", "b3")

    for row = 1, 3 do
        rows[row] = ""
        for column = 1, 3 do
            local bit = random(0, 1)
            rows[row] = rows[row] .. bit
            if bit == 1 then g:add("a" .. row, "b" .. column) end
        end
    end

    local i, j = random(3), random(3)
    g:add("s", "a" .. i)
    g:add("t", "b" .. j)
    local found = g:dist("s", "t", { using = "pass" })

    local question = "Alice's rows of bits are %s, and bit j of row i is the edge ai-bj. Bob adds s-a%d and t-b%d. "
        .. "What is the distance from s to t? If there is no path, answer 0."
    return question:format(table.concat(rows, ", "), i, j), found.distance or 0,
        ("that bit is %s, and %s"):format(rows[i]:sub(j, j),
            found.distance and "a shortest path is " .. table.concat(found.path, "-") or "no path goes round")
end

function TOPICS.passes(_, random)
    local waiting, edges, reached, ends = { 1, 2, 3, 4, 5 }, {}, 1, {}
    for i = 1, 5 do
        local from = table.remove(waiting, random(#waiting))
        edges[i] = { LETTERS[from], LETTERS[from + 1] }
    end

    while reached < 6 do
        for _, edge in ipairs(edges) do reached = reached + (edge[1] == LETTERS[reached] and 1 or 0) end
        ends[#ends + 1] = LETTERS[reached]
    end

    local question = "A stream is %s. Each vertex keeps its best distance from a, and an edge improves that at once. "
        .. "In which pass is f first reached?"
    return question:format(spell(edges)), #ends, "the passes get as far as " .. table.concat(ends, ", ")
end

function TOPICS.windows(class, random)
    local g, edges, last = class:fresh(), random_edges(random, 7, 8), random(2, 4)
    g:run("recent")
    g:feed(edges)

    local question = "`recent` has seen %s. How many components do the last %d edges form? Count only the vertices "
        .. "that they touch."
    return question:format(spell(edges), last), g:components({ last = last }).count,
        "the window has " .. spell({ table.unpack(edges, #edges - last + 1) })
end

function TOPICS.triangles(class, random)
    local g, edges, one_in = class:fresh(), random_edges(random, 5, 8), random(2, 4)
    local arriving = table.remove(edges)
    g:feed(edges)

    local before = g:triangles({ using = "pass" }).count
    g:add(arriving[1], arriving[2])
    local closed = g:triangles({ using = "pass" }).count - before

    local question = "Each edge so far was kept with probability 1/%d, independently, and the kept ones are %s. "
        .. "Now %s comes. How much must it add to the count of triangles, for that to be right on average?"
    return question:format(one_in, spell(edges), spell({ arriving })), closed * one_in * one_in,
        ("it closes %d, and a triangle is found with probability 1/%d"):format(closed, one_in * one_in)
end

return TOPICS
