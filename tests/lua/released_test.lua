-- What earlier releases wrote still opens, and what they answered is still the answer. See fixtures/README.
local weir = require "weir"
local t = require "support"
local json = require "json"
local test, expect = t.test, weir.expect

local FIXTURES = t.root .. "/tests/fixtures/"
t.must('cp "$WEIR_ROOT"/tests/fixtures/v1-files/* "$WEIR_ROOT"/tests/fixtures/v2-results/pairs.csv .')

local function set_of(words)
    local set = {}
    for word in words:gmatch("%S+") do set[word] = true end
    return set
end

-- Fields that must be there, but whose wording or size may change.
local FREE = set_of("text reason terms note bound example layout question chosen bytes graph_bytes seconds "
    .. "sentence chart figures memory_bytes cache_bytes")

-- Lists that may gain items anywhere.
local GROWING = set_of("commands lessons")

-- Effort, which may fall.
local COSTS = set_of("passes searches")

local compare

-- Whose results are being compared: "v1" or "v2".
local release

-- Release 1 explained a sketch by rounds even where its lists had given the answer.
local function is_from_lists(working)
    for _, step in ipairs(working) do
        if step.action == "lists" then return true end
    end
    return false
end

local function compare_field(key, now, released, place)
    if key == "warnings" then return end
    if now == nil then error(place .. " has gone", 0) end
    if key == "working" and is_from_lists(now) then return end

    if FREE[key] then
        expect(type(now), type(released), place)
    elseif COSTS[key] then
        expect(now <= released, true, place .. " has not grown")
    elseif key == "file" or key == "source" then
        expect(now:match("[^/]*$"), released:match("[^/]*$"), place)
    elseif GROWING[key] and type(released) == "table" then
        local names = set_of(table.concat(now, " "))
        for _, name in ipairs(released) do expect(names[name], true, place .. " has " .. name) end
    else
        compare(now, released, place)
    end
end

-- Release 1 claimed a measurement for some answers that had none, for some that were exact, and
-- for some bounds that were too narrow.
local function is_corrected(now, released)
    if release ~= "v1" or released.guarantee ~= "empirical" then return false end
    if now.guarantee == "unchecked" or now.guarantee == "exact" then return true end
    return now.guarantee == "empirical" and released.low and now.low <= released.low and now.high >= released.high
end

local CLAIMS = set_of("guarantee low high terms note")

-- Records may gain fields. Lists keep their length.
function compare(now, released, place)
    if type(released) ~= "table" or type(now) ~= "table" then return expect(now, released, place) end

    expect(#now, #released, place .. "'s length")
    for key, value in pairs(released) do
        local widened = key == "promised" and released.summary == "offline" and now.promised >= value
        local corrected = widened or CLAIMS[key] and is_corrected(now, released)
        if not corrected then compare_field(key, now[key], value, place .. "." .. key) end
    end
end

local function answers_as_released(name, version)
    release = version or "v1"
    local stem = ("%s%s-results/%s"):format(FIXTURES, release, name)
    local now = json.lines(t.must("weir --threads 2 --json < " .. t.quote(stem .. ".weir")))
    local released = json.lines(t.read(stem .. ".jsonl"))

    for line, result in ipairs(released) do
        compare(now[line], result, ("%s-results/%s.jsonl:%d: %s"):format(release, name, line, result.command))
    end
    expect(#now, #released)
end

test("every command gives its fields and seeded answers", function()
    answers_as_released("commands")
end)

test("a file of each format gives the same updates", function()
    answers_as_released("feeds")
end)

test("snapshots open, and go on", function()
    answers_as_released("snapshots")
end)

test("their files are found beside them, and give the same stream", function()
    answers_as_released("passes")
end)

test("a snapshot that release 1 wrote and could not open", function()
    local g, fresh = weir.open("rounds.wsnap", { as = "rounds" }), t.new()
    fresh:exec("run sketch rounds=2; gen complete n=200")
    expect(t.graph(g), t.graph(fresh))
    expect({ g:status().summaries[1].options.rounds, g:fork("twin"):status().edges }, { 2, 19900 })
end)

test("recordings replay", function()
    t.must("weir recording.lua")
    t.must("weir " .. t.quote(FIXTURES .. "v1-recording.lua"))
end)

test("a script keeps its own names", function()
    t.must("weir " .. t.quote(FIXTURES .. "v1-script.lua"))
end)

test("C programs run with today's library", function()
    for _, version in ipairs({ "v1", "v2" }) do
        local printed = t.read(FIXTURES .. version .. "-program.txt")
        expect(t.must(('"$WEIR_BUILD/tests/released_%s"'):format(version)), printed)
        expect(t.must(('"$WEIR_BUILD/tests/released_%s_rebuilt"'):format(version)), printed)
    end
end)

test("no command, option, default, field, flag, lesson or Lua name has gone", function()
    local today = {}
    for _, name in ipairs(require("public_names")()) do today[name] = true end
    for _, list in ipairs({ "names.txt", "more-names.txt" }) do
        for name in io.lines(FIXTURES .. "v2-results/" .. list) do expect(today[name], true, name) end
    end
end)

test("the commands for times, tables and exact answers give their fields and answers", function()
    answers_as_released("commands", "v2")
end)

test("their recording replays, and so does one that is made of them today", function()
    t.must([[mkdir recorded && cd recorded && cp "$WEIR_ROOT"/tests/fixtures/v2-results/* . &&
        cp "$WEIR_ROOT"/tests/fixtures/v2-snapshots/lines.jsonl "$WEIR_ROOT"/tests/fixtures/v2-snapshots/untidy.csv.gz . &&
        weir recording.lua && rm recording.lua && weir session.weir && weir recording.lua]])
end)

test("two-sided tables, a spreadsheet's dates and `edges last=` give their answers, also from a snapshot", function()
    t.must('cp "$WEIR_ROOT"/tests/fixtures/v2-results/ratings.* .')
    answers_as_released("ratings", "v2")
end)

test("snapshots of selections, merges, newer formats and tape=off go on as the unbroken sessions did", function()
    local probe = dofile(FIXTURES .. "v2-files/probe.lua")

    for name in ("formats guessed selected untaped asked joined hub"):gmatch("%S+") do
        local stem = FIXTURES .. "v2-snapshots/" .. name
        local said = probe(weir.open(stem .. ".wsnap")):gmatch("[^\n]+")

        for line in io.lines(stem .. ".txt") do expect(said(), line, name) end
        expect(said(), nil, name)
    end
end)

test("a snapshot's adjacency lists are read again in the styles that it stored", function()
    local edges = { { "a", "b" }, { "a", "'c'" }, { "b", "c" }, { 1, 2, 80 }, { 1, 3, 7.5 } }
    local g = weir.open(FIXTURES .. "v2-lists/lists.wsnap")

    expect(t.graph(g), t.canonical(edges))
    expect(g:cut("a", "1", { using = "pass" }).value, 89.5)
end)
