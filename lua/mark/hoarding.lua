-- Whether an algorithm holds more than its edges call for. It is watched over a long stream, and over a quarter of
-- that stream, on the same vertices.
local format = require "weir.format"
local weir = require "weir"

local hoarding = {}

-- Lua tables are roomy. A forest kept as adjacency lists takes about 300 bytes for each vertex and each edge.
local BYTES, BYTES_PER_ITEM = 32768, 600
local GROWTH_BYTES, GROWTH_PER_EDGE, GROWTH, SKETCH_GROWTH = 4096, 400, 1.25, 2
local MEASUREMENTS = 24
local SPARE_BITS, BITS_PER_EDGE = 1024, 32

---@class weir.Holdings What an algorithm was seen to hold during one stream.
---@field updates integer
---@field edges integer at the end
---@field most_edges number that the task allows
---@field bytes integer the most
---@field fewest_bits? integer that were set, from a quarter of the way on
---@field most_bits? integer
---@field last_bits? integer

---Gives a function to call after each update, with its number.
---@param cell userdata that has none of the student's code yet
---@param held weir.Holdings with `updates`; the function fills in the bytes and bits
---@param seed integer
---@param counts_bits_throughout boolean and not just at the end
---@return fun(index: integer)
function hoarding.watcher(cell, held, seed, counts_bits_throughout)
    local empty, random, next_look = cell:bytes(), weir.random(seed), 1
    local first_count = counts_bits_throughout and held.updates // 4 or held.updates

    -- At random places, since a buffer that is emptied every so often could hide between even ones.
    return function(index)
        if index < next_look and index ~= first_count and index ~= held.updates then return end
        next_look = index + random(2 * held.updates // MEASUREMENTS)
        held.bytes = math.max(held.bytes or 0, cell:bytes() - empty)
        if index < first_count then return end

        -- Counting takes memory too. Without enough for that, the bytes must tell.
        local has_counted, bits = cell:call("bits")
        if not has_counted then return end
        held.last_bits = bits
        held.fewest_bits = math.min(held.fewest_bits or bits, bits)
        held.most_bits = math.max(held.most_bits or bits, bits)
    end
end

---@param bytes number
---@return string
local function size(bytes)
    return format.number(bytes // 1024) .. " KiB"
end

---A sketch has no edges to measure by, and its cells grow with the logarithm of the degrees.
---@param exam weir.Exam
---@param early weir.Holdings
---@param late weir.Holdings
---@param vertices integer
---@return string? fault
local function too_large(exam, early, late, vertices)
    local more_edges = math.max(late.edges - early.edges, 0)
    local grown = (exam.linear and SKETCH_GROWTH or GROWTH) * early.bytes + GROWTH_BYTES + GROWTH_PER_EDGE * more_edges
    if late.bytes > grown then
        return ("it hoards: on %d vertices it holds %s after %s edges, and %s after %s"):format(vertices,
            size(early.bytes), format.number(early.updates), size(late.bytes), format.number(late.updates))
    end

    local enough = BYTES + BYTES_PER_ITEM * (vertices + late.most_edges)
    if not exam.linear and late.bytes > enough then
        return ("it hoards: it holds %s, and %s is ample for %d vertices and %s edges"):format(size(late.bytes),
            size(enough), vertices, format.number(late.most_edges))
    end
end

---The early range of bits is seen while the edges grow fourfold, and then they grow fourfold again. Counters and a
---sketch's cells move as far again, and a buffer stays within the range. A note of each edge moves four times as far.
---@param early weir.Holdings
---@param late weir.Holdings
---@param vertices integer
---@return string? fault
local function too_well_informed(early, late, vertices)
    if not (early.most_bits and late.last_bits) then return nil end

    local moved = math.max(late.last_bits - early.most_bits, early.fewest_bits - late.last_bits)
    local for_edges = BITS_PER_EDGE * math.max(late.edges - early.edges, 0)
    if moved <= 2 * (early.most_bits - early.fewest_bits) + SPARE_BITS + for_edges then return nil end

    return ("it hoards: on %d vertices, %s more edges turn %s bits of its state, so it notes edges that it does not "
        .. "keep"):format(vertices, format.number(late.updates - early.updates), format.number(moved))
end

---@param exam weir.Exam
---@param early weir.Holdings of the quarter
---@param late weir.Holdings of the whole
---@param vertices integer
---@return string? fault
function hoarding.fault(exam, early, late, vertices)
    return too_large(exam, early, late, vertices) or too_well_informed(early, late, vertices)
end

return hoarding
