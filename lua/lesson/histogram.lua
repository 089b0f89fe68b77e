-- The result of `trials` as a picture for a lesson's page. It needs no gnuplot, and reads on a phone.
local format = require "weir.format"

local WIDTH, HEIGHT, SIDE, TOP, FLOOR, BINS = 560, 136, 52, 22, 112, 36

---@param trials table
---@return number least, number greatest
local function range_of(trials)
    local least, greatest = trials.truth or trials.mean, trials.truth or trials.mean

    for _, row in ipairs(trials.rows) do
        least = math.min(least, row.value or least, trials.band_low or least)
        greatest = math.max(greatest, row.value or greatest, trials.band_high or greatest)
    end
    if least == greatest then return least - 1, greatest + 1 end
    return least, greatest
end

---@param x number
---@param y number
---@param text string with no markup
---@param colour string
---@return string
local function label(x, y, text, colour)
    return ('<text x="%.1f" y="%.1f" fill="%s">%s</text>'):format(x, y, colour, text)
end

---@param left number
---@param right number
---@param top number
---@param colour string
---@return string
local function column(left, right, top, colour)
    return ('<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>'):format(left, top, right - left,
        FLOOR - top, colour)
end

---@param trials table a result with all its rows, and a `mean`
---@param earlier? table such a result. If its range holds this one's, it is used, so that the two can be compared.
---@return string svg
return function(trials, earlier)
    local least, greatest = range_of(trials)
    local earlier_least, earlier_greatest = range_of(earlier or trials)
    if earlier_least <= least and greatest <= earlier_greatest then
        least, greatest = earlier_least, earlier_greatest
    end

    local step, parts = (WIDTH - 2 * SIDE) / BINS, {}
    local function place(value) return SIDE + (value - least) / (greatest - least) * (WIDTH - 2 * SIDE) end
    local function add(part) parts[#parts + 1] = part end

    local counts, misses, tallest, is_whole = {}, {}, 0, true
    for _, row in ipairs(trials.rows) do
        local bin = row.value and math.floor((place(row.value) - SIDE) / step + 0.5)
        if bin then
            counts[bin], misses[bin] = (counts[bin] or 0) + 1, (misses[bin] or 0) + (row.within == false and 1 or 0)
            tallest = math.max(tallest, counts[bin])
            is_whole = is_whole and row.value % 1 == 0
        end
    end

    local has_band = trials.band_low and trials.band_low < trials.band_high
    if has_band then add(column(place(trials.band_low), place(trials.band_high), TOP, "#dff2e9")) end

    local unit = (FLOOR - TOP - 8) / tallest
    add(('<path d="M%d %.1fH%d" stroke="#bbb" stroke-dasharray="3 4"/>'):format(SIDE - 14, TOP + 8, WIDTH))
    add(label((SIDE - 16) / 2, TOP + 13, format.number(tallest), "#333"))

    for bin = 0, BINS do
        local x, count = SIDE + bin * step, counts[bin] or 0
        if count > 0 then
            add(column(x - 0.43 * step, x + 0.43 * step, FLOOR - count * unit, "#0072b2"))
            add(column(x - 0.43 * step, x + 0.43 * step, FLOOR - misses[bin] * unit, "#d55e00"))
        end
    end

    if trials.truth then
        add(column(place(trials.truth) - 1, place(trials.truth) + 1, TOP - 4, "#111"))
        add(label(place(trials.truth), TOP - 9, "the truth", "#111"))
    end

    add(column(0, WIDTH, FLOOR - 1, "#777"))
    for tick = 0, 4 do
        local value = least + tick * (greatest - least) / 4
        if is_whole then value = math.floor(value + 0.5) end
        add(label(place(value), FLOOR + 19, format.number(value), "#333"))
    end

    local caption = "Trials by their answer. Orange ones missed" .. (has_band and " the green band." or ".")
    return ('<figure class="lesson-histogram"><svg viewBox="0 0 %d %d" role="img" aria-label="A histogram">%s</svg>'
        .. "<figcaption>%s</figcaption></figure>"):format(WIDTH, HEIGHT, table.concat(parts), caption)
end
