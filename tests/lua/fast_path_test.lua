-- The fast paths give just what the careful path gives. Lines that end in a lone CR all go to the careful path, so it is the oracle.
local weir = require "weir"
local t = require "support"

local function pick(list) return list[math.random(#list)] end

local LABELS = { "1", "22", "007", "0", "4294967296", "12345678", "123456789", "ann", "Bo Li", "é", "x!", "a;b", "a,b", "-", "+", "#tag", "%", "{k",
    "source", "NA", "\xff", "a\"b", "-3", " ", "" }
local WEIGHTS = { "1", "2.5", "0.125", "12345678.5", "1e-3", "3.", ".5", "-2", "1,5", "NA", "" }
local EXTRAS = { "", "note", "7", "two words", "#", "{'a': 1}" }
local OPERATIONS = { "+", "1", "add", "+1", "insert", "maybe" }

-- Mostly the first few, which are the plain ones.
local function field(list, plain, oddness)
    local text = math.random() < oddness and pick(list) or list[math.random(plain)]
    local roll = math.random()
    if roll < 0.15 then text = '"' .. text:gsub('"', '""') .. '"' end
    if math.random() < oddness then text = pick({ " ", "  ", "\t", "" }) .. text .. pick({ " ", "  ", "" }) end
    return text
end

local COLUMNS = {
    source = function(oddness) return field(LABELS, 8, oddness) end,
    weight = function(oddness) return field(WEIGHTS, 4, oddness) end,
    extra = function(oddness) return field(EXTRAS, 3, oddness) end,
    op = function(oddness) return field(OPERATIONS, 5, oddness) end,
    time = function(oddness, row) return field({ ("2024-02-%02dT23:59:%02dZ"):format(row, row), "2024-02-30", "2024-03-01 1x:00:00" }, 1, oddness / 4) end,
}
COLUMNS.target = COLUMNS.source

local LAYOUTS = { { "source", "target" }, { "source", "target", "weight" }, { "source", "target", "extra" }, { "extra", "target", "source" },
    { "source", "target", "weight", "time", "extra" }, { "op", "source", "target" }, { "time", "source", "target", "weight" } }

local function random_table()
    local layout, separator, has_header = pick(LAYOUTS), pick({ ",", " ", "\t", ";" }), math.random() < 0.5
    local options = { format = "edgelist", sep = ({ [" "] = "space", ["\t"] = "tab" })[separator] or separator, header = has_header and "on" or "off",
        weight = "off", time = "off", missing = pick({ "keep", "skip" }), quotes = math.random() < 0.9 and "on" or "off" }
    for place, name in ipairs(layout) do options[name] = name ~= "extra" and tostring(place) or nil end

    local lines, oddness = { has_header and table.concat(layout, separator) or nil }, pick({ 0, 0.02, 0.15 })
    for row = 1, 12 do
        local fields = {}
        for place, name in ipairs(layout) do fields[place] = COLUMNS[name](oddness, row) end
        local start = math.random() < oddness and pick({ "+", "+ ", " +" }) .. separator or ""
        lines[#lines + 1] = start .. table.concat(fields, separator) .. (math.random() < oddness and pick({ separator, " " }) or "")
        if math.random() < 0.03 and not options.op then lines[#lines + 1] = "-" .. separator .. lines[#lines] end
    end
    return lines, options
end

-- The graph and the range of its times, or the error.
local function outcome(lines, ending, options)
    local g = t.new()
    t.write("rows.txt", table.concat(lines, ending) .. ending)
    local fed, result = pcall(g.feed, g, "rows.txt", options)
    if fed then result = ("%s %s %s %s"):format(result.vertices, result.first_time, result.last_time, table.concat(t.graph(g), "\n")) end
    g:drop()
    return tostring(result), fed
end

local function compare_on(make_file, count)
    local accepted = 0
    for _ = 1, count do
        local lines, options = make_file()
        local careful, fed = outcome(lines, "\r", options)
        weir.expect(outcome(lines, pick({ "\n", "\r\n" }), options), careful, table.concat(lines, "\n"))
        accepted = accepted + (fed and 1 or 0)
    end
    weir.expect(accepted > count / 3, true, "many of the files are read")
end

t.test("random untidy tables", function()
    math.randomseed(17)
    compare_on(random_table, t.sanitized and 120 or 600)
end)

local function random_signed_numbers()
    local separator, has_times, lines = pick({ " ", " ", "\t", "," }), math.random() < 0.3, {}
    local function gap() return math.random() < (separator == " " and 0.3 or 0.01) and pick({ " ", "\t", "\t", "  " }) or separator end

    for row = 1, 6 do
        local third = has_times and pick({ row, row + 0.5 }) or pick({ "", "", "2", "0.5" })
        local edge = math.random(9) .. gap() .. pick({ 10, 11, 12, "013", "4294967296" }) .. (third == "" and "" or gap() .. third)
        lines[#lines + 1] = pick({ "", "+" .. gap() }) .. edge
        if math.random() < 0.5 then lines[#lines + 1] = "-" .. gap() .. edge end
    end
    return lines, { format = "edgelist", header = "off", time = has_times and "3" or "off",
        sep = ({ [" "] = "space", ["\t"] = "tab" })[separator] or separator }
end

t.test("numbers after signs, between any mix of spaces and tabs", function()
    math.randomseed(19)
    compare_on(random_signed_numbers, t.sanitized and 60 or 300)
end)

local HEADS = { "p sp 9 8", "p edge 9 8", "%%MatrixMarket matrix coordinate real general", "%%MatrixMarket matrix coordinate pattern symmetric" }

local function random_numbered_file()
    local head = pick(HEADS)
    local is_matrix = head:find("Market")
    local lines, letter = { head, is_matrix and "9 9 8" or nil }, is_matrix and "" or pick({ "a ", "e\t", "" })
    local function rarely(usual, ...) return math.random() < 0.02 and pick({ ... }) or usual end

    for _ = 1, 8 do
        local weight = head:find("pattern") and "" or pick({ " 7", " 0.25", "  1.5e+01", " -2" })
        lines[#lines + 1] = rarely(letter, "e ", " ", "c ") .. rarely(math.random(9), "0", "03", "10") .. rarely(" ", "\t ", ",")
            .. rarely(math.random(9), "10", "2x") .. rarely(weight, "", " 1D2", " 3 4", " +3", " --3") .. rarely("", " ")
    end
    return lines, pick({ { abs = "on" }, { weight = "off" }, { abs = "on", strict = "off" }, {} })
end

t.test("random DIMACS and Matrix Market files", function()
    math.randomseed(18)
    compare_on(random_numbered_file, t.sanitized and 60 or 300)
end)

local function expect_same_updates(lines)
    for name, ending in pairs({ fast = "\n", careful = "\r" }) do
        t.new():exec(("feed %s; export %s.stream"):format(t.write("rows.txt", table.concat(lines, ending) .. ending), name))
    end
    weir.expect(t.read("fast.stream") == t.read("careful.stream"), true, lines[1])
end

t.test("long tables of words, with signs and optional weights", function()
    local WORDS = { "a", "Köln", "C#", "007", "12", "-3", "x.y", "40000000000", "source", "it's", "50%" }
    for _, layout in ipairs({ { " " }, { "\t", "New York" }, { ",", "a b", "source,target,weight,note" }, { ";", "a,b" } }) do
        local random, separator, lines = weir.random(7), layout[1], { layout[3] }
        WORDS[12] = layout[2] or "b"

        for i = 1, 10000 do
            local fields = { WORDS[random(12)] .. (i % 3 == 0 and i or ""), WORDS[random(12)], random(0, 9) / 4, "note" }
            for _, sign in ipairs(i % 50 == 0 and not layout[3] and { "+" .. separator, "-" .. separator } or { "" }) do
                lines[#lines + 1] = sign .. table.concat(fields, separator, 1, layout[3] and 4 or 2 + i % 3)
            end
        end
        expect_same_updates(lines)
    end
end)

t.test("numbers of every length", function()
    local random, lines = weir.random(5), {}
    for i = 1, 30000 do
        local u, v = ("0"):rep(i % 97 == 0 and 1 or 0) .. random(10 ^ random(18) // 1 | 0), random(0, 10 ^ random(7) // 1 | 0)
        lines[i] = u .. " " .. v .. ({ "", " 3", " 0.125", "\t17.5" })[random(4)]
    end
    expect_same_updates(lines)
end)
