-- docs/tutorial.md is typed from start to end, and its tables are held against the file's own rows.
local weir = require "weir"
local t = require "support"
local replay = require "transcript"
local test, expect = t.test, weir.expect

if not t.installed("gnuplot") then t.skip("the tutorial's plot needs gnuplot") end

local PAGE = t.read(t.root .. "/docs/tutorial.md")
local FREIGHT = t.read(t.root .. "/samples/freight.csv")

local function blocks(language)
    local found = {}
    for block in PAGE:gmatch("```" .. language .. "\n(.-)```") do found[#found + 1] = block end
    return found
end

-- Days since the first of January. The half day absorbs a change to summer time.
local function day_number(year, month, day)
    return (os.time({ year = year, month = month, day = day }) - os.time({ year = 2024, month = 1, day = 1 }) + 43200) // 86400
end

-- The number of components among the rows of the fourteen days before that one, and the size of the largest.
local function fortnight_before(today)
    local group = {}
    for day, month, from, to in FREIGHT:gsub("Ö", "ö"):lower():gmatch("(%d+)/(%d+)/2024 [%d:]+;(.-);(.-);") do
        local age = today - day_number(2024, month, day)
        if to ~= "na" and age >= 1 and age <= 14 then
            group[from], group[to] = group[from] or from, group[to] or to
            local old, new = group[from], group[to]
            for depot, name in pairs(group) do group[depot] = name == old and new or name end
        end
    end

    local sizes, count, largest = {}, 0, 0
    for _, name in pairs(group) do sizes[name] = (sizes[name] or 0) + 1 end
    for _, size in pairs(sizes) do count, largest = count + 1, math.max(largest, size) end
    return { count, largest }
end

test("the prompt says what the page says", function()
    replay(table.concat(blocks("console")))

    local sample, groups = table.unpack(blocks("text"))
    expect(FREIGHT:sub(1, #sample), sample)
    expect(t.read("groups.csv"):sub(1, #groups), groups)
    expect(t.read("fortnights.png"):sub(2, 4), "PNG")
end)

test("the timeline is right, and has the outage that the page tells of", function()
    local rows, split = 0, {}
    for year, month, day, count, largest in t.read("fortnights.csv"):gmatch("(%d+)-(%d+)-(%d+)T.-,%d+,%d+,(%d+),(%d+)") do
        expect({ tonumber(count), tonumber(largest) }, fortnight_before(day_number(year, month, day)), month .. "-" .. day)
        if month ~= "01" and count == "3" then split[#split + 1] = month .. "-" .. day end
        rows = rows + 1
    end
    expect({ rows, split[1], split[#split], #split }, { 91, "02-19", "03-05", 16 })
end)

test("the shell command writes the same tables", function()
    t.must("mkdir again && cd again && " .. blocks("sh")[1])
    for _, name in ipairs({ "groups.csv", "fortnights.csv" }) do expect(t.read("again/" .. name), t.read(name)) end
end)
