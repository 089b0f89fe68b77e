local lesson = require "weir.lesson"
local weir = require "weir"

-- The sketch in small, for vertices that are whole numbers. Unlike the real one it can be made to
-- use one column in every round. A cell is { count, sum of numbers, sum of fingerprints }.
local ROUNDS, LEVELS, BASE = 20, 12, 1 << 20

local SLOW_SEED = 167 -- under which the real sketch takes a ring of 12 to 6, 3 and 1 pieces

---@param state table
---@param number integer of an edge
---@return integer fingerprint, weir.Random levels
local function hash(state, number)
    local random = weir.random(state.seed * BASE * BASE + number)
    return random(1 << 40), random
end

---@param cells table<integer, integer[]> by level
---@param level integer
---@param cell integer[]
local function add_cell(cells, level, cell)
    local sum = cells[level] or { 0, 0, 0 }
    cells[level] = { sum[1] + cell[1], sum[2] + cell[2], sum[3] + cell[3] }
end

---The ends of the edge that the deepest cell holds, if it holds just one.
---@return integer? u, integer? v
local function decode(state, cells)
    for level = LEVELS, 0, -1 do
        local count, numbers, prints = table.unpack(cells[level] or { 0, 0, 0 })
        if prints ~= 0 then
            local number = count ~= 0 and numbers // count
            if not number or count * hash(state, number) ~= prints then return nil end
            return number // BASE, number % BASE
        end
    end
end

---One round of Boruvka's method. `piece` names the piece that each vertex is in.
---@return integer merges
local function merge_pieces(state, piece, column)
    local sums, merges = {}, 0
    for x, columns in pairs(state.columns) do
        sums[piece[x]] = sums[piece[x]] or {}
        for level, cell in pairs(columns[column]) do add_cell(sums[piece[x]], level, cell) end
    end

    for _, cells in pairs(sums) do
        local u, v = decode(state, cells)
        local from, to = piece[u], piece[v]
        merges = merges + (from ~= to and 1 or 0)
        for x, name in pairs(piece) do piece[x] = name == from and to or name end
    end
    return merges
end

---@type weir.Algorithm
local TOY_SKETCH = {
    name = "toy_sketch",
    help = "From `lesson sketch`. A small connectivity sketch; with fresh=off every round uses the same column.",
    options = { fresh = true },
    deletions = true,
    init = function(options, seed) return { fresh = options.fresh, seed = seed % BASE, columns = {} } end,
    update = function(state, u, v, _, deletes)
        local low, high = math.min(tonumber(u), tonumber(v)), math.max(tonumber(u), tonumber(v))
        local number = low * BASE + high
        local fingerprint, random = hash(state, number)

        for column = 1, ROUNDS do
            local level = math.min(math.floor(-math.log(1 - random(), 2)), LEVELS)
            for x, sign in pairs({ [low] = 1, [high] = -1 }) do
                local columns, count = state.columns[x] or {}, deletes and -sign or sign
                state.columns[x], columns[column] = columns, columns[column] or {}
                add_cell(columns[column], level, { count, count * number, count * fingerprint })
            end
        end
    end,
    answers = {
        components = function(state)
            local piece, counts = {}, { 0 }
            for x in pairs(state.columns) do piece[x], counts[1] = x, counts[1] + 1 end

            for round = 1, ROUNDS do
                counts[round + 1] = counts[round] - merge_pieces(state, piece, state.fresh and round or 1)
            end
            while counts[#counts] == counts[#counts - 1] do counts[#counts] = nil end
            return { count = counts[#counts], text = "pieces, round by round: " .. table.concat(counts, ", ") }
        end,
    },
}

lesson.teach("Connectivity under deletions", function(class)
    class:algorithm(TOY_SKETCH)

    class:section "A forgotten edge may be needed"
    class:say [[
        A spanning forest forgets edges because it has detours for them. What if the detour is
        deleted later?]]
    class:run "run forest; add a b; add b c; add a c; edges forest"
    class:run "del a b"
    class:say [[
        The graph is still connected, through a-c, but the forest forgot that edge. Keeping every
        edge is safe. Forgetting any is not, as deletions can leave it the only link between its
        ends. To be small and safe we need sums, as in the lesson on L0 sampling.]]

    class:section "Each vertex has a signed vector"
    class:say [[
        Give each vertex a vector with a place for every possible edge. An edge counts +1 at its
        smaller end, and -1 at its larger.

        The vector is too long to store. The vertex keeps only a sampler of it: cells of sums, as
        before. All vertices use the same hashes, so an edge is at the same level for both its ends.

        Here are two triangles with a bridge 3-4, and the vector of vertex 3.]]
    class:fresh()
    class:run "run sketch lists=off; gen barbell n=6"
    class:run "inspect sketch 3 columns=1"

    class:section "Inner edges cancel"
    class:say [[
        Add up the vectors of a set of vertices. An edge inside the set is there twice, as +1 and
        -1, and cancels. What remains are the edges that leave the set.

        Cells are sums too. So adding the vertices' cells, level by level, gives a sampler of just
        those edges. Find a cell with one edge in it, divide by its count, and you have a way out.]]
    class:mark(class:ask "Predict: how many edges are left in the sum for 1, 2 and 3?",
        class.session:exec("cut 1 2 3 using=pass").value)
    class:run "inspect sketch 1 2 3 columns=1"

    class:section "Reading the way out"
    class:say [[
        When several edges leave, the levels part them. Here 3 and 4 are added up, and four edges
        leave. A cell is count | sum of smaller ends, sum of larger ends, all with their signs.

        Divide a cell of the sum by its count. If the fingerprint fits that edge, it is one that
        leaves. If not, the cell holds several, and another level or another column must do.]]
    class:run "inspect sketch 3 4 columns=1"

    class:section "Boruvka's rounds"
    class:say [[
        Start with each vertex as a piece of its own. In each round, every piece adds up its
        vertices' cells in one column, and merges along each edge that it can read there. Unlike a
        uniform draw, this may use any cell that holds a single edge.

        A piece whose sum is zero has no way out, so it is a whole component. A count is given only
        when all are.]]
    class:run "explain components"
    class:picture "slides - components stream=off"

    class:section "A deletion is a subtraction"
    class:say "Deleting an edge takes it out of the cells of its two ends. Nothing else changes."
    class:predict("the bridge 3-4 is deleted. How many components are there?", "del 3 4; components", "count")
    class:run "inspect sketch 1 2 3 columns=1"

    class:section "The surplus halves"
    class:say [[
        The surplus is the number of pieces, less that of the true components. If every piece that
        has a way out finds one, each merges with at least one other, so the surplus at least halves.

        A column fails for a piece at most one time in three, which slows that only by a constant.
        So O(log n) rounds do, with high probability. `toy_sketch` is all this in a page of Lua.]]
    class:fresh()
    class:run "run toy_sketch; gen cycle n=200; components"

    class:section "Halving, round by round"
    class:say [[
        The real sketch reads every cell, so a small graph mostly merges in a round or two. Here is
        a slower seed, under which a ring goes from 12 pieces to 6, 3 and 1.]]
    class:fresh({ seed = SLOW_SEED })
    class:run "run sketch lists=off; gen cycle n=12; components"
    class:picture "slides - components stream=off"

    class:section "Each round needs fresh randomness"
    class:say [[
        "One time in three" is true of a set that was chosen without a look at the hashes. After a
        round the pieces depend on that round's column, so the next round takes a new one.

        What if it did not? `trials` asks again under many seeds.]]
    class:fresh()
    class:run "gen cycle n=16; run toy_sketch fresh=off"
    class:predict("with one column for all 20 rounds, how many of 100 trials count right?",
        "trials components n=100", "within", 0.4)
    class:say "A column that fails on a cut fails on it every time, so the pieces get stuck."

    class:section "A new column for each round"
    class:say "Now a piece that finds nothing has another chance in the next round."
    class:run "run toy_sketch fresh=on; trials components n=100"

    class:section "What it costs"
    class:say "A vertex needs O(log n) columns of O(log n) cells, however many edges it has."
    class:fresh()
    local before = class:run "run sketch lists=off; gen gnm n=1000 m=40000 churn=10000; status"

    class:section "Ten times the edges"
    class:say("The sketch takes %s KiB so far.", before.summaries[1].bytes // 1024)
    local after = class:predict("with ten times the edges, by what factor does the sketch grow?",
        "gen gnm n=1000 m=360000 seed=2; status", function(result)
            return result.summaries[1].bytes / before.summaries[1].bytes
        end, 0.35)
    class:say([[
        The graph grew by a factor of %s. The sketch only opened a few deeper levels. For a sparse
        graph it is larger than the edges themselves, which is why, by default, a vertex keeps a
        plain list until its sketch would be smaller.]], after.edges / before.edges)
end)
