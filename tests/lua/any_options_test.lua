-- Whatever `save` writes, `open` reads: every algorithm, with seeded options from the ends of their ranges.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local BANK = { lists = { "on", "off" }, rounds = { 1, 2, 3, 7, 256 }, n = { 2, 1e15 } }

local function with(options, more)
    for key, values in pairs(more) do options[key] = values end
    return options
end

local CHOICES = {
    forest = {}, msf = {}, exact = {}, recent = {},
    kforest = { k = { 1, 2, 1e9 } },
    spanner = { stretch = { 1, 1.5, 3, 4.2, 1e9 }, method = { "greedy", "cluster" } },
    sparsifier = {
        eps = { 1e-300, 0.3, 0.999999 }, rho = { 1e-300, 0.05, 1, 3, 3, 1e300, "paper" }, method = { "stream", "offline", "resample" },
        d = { 1e-300, 99 }, n = { 2, 1e15 }, m = { 1, 1e15 },
    },
    reservoir = { size = { 2, 3, 100, 1e9 } },
    l0 = { copies = { 1, 2, 15, 16, 300 } },
    sketch = with({ k = { 1, 2, 5 }, bipartite = { "on", "off" } }, BANK),
    mstsketch = with({ eps = { 1e-310, 1e-17, 0.1, 0.999999 } }, BANK),
}

local STREAMS = {
    "vertex a", "gen path n=3", "gen star n=400", "gen gnm n=6 m=1500 repeats=on", "gen complete n=30 order=random",
    "gen gnm n=30 m=150 weights=0..3", "gen gnm n=8 m=60 repeats=on weights=1e-310..2e-310", "gen gnm n=8 m=60 repeats=on weights=1e299..1e300",
    "gen cycle n=9; add a b 1e-310; add b 1 1e300; add a b 0; add a a", "gen gnm n=5 m=900 repeats=on churn=600",
}

local function sorted_keys(map)
    local keys = {}
    for key in pairs(map) do keys[#keys + 1] = key end
    table.sort(keys)
    return keys
end

local function random_run(name, random)
    local words = { "run", name, "as=it" }
    for _, key in ipairs(sorted_keys(CHOICES[name])) do
        local values = CHOICES[name][key]
        if random(4) > 1 then words[#words + 1] = key .. "=" .. values[random(#values)] end
    end
    return table.concat(words, " ")
end

-- A sketch of few rounds may fail to recover its edges. It must then fail alike everywhere.
local function state_of(g)
    return { pcall(function() return g:edges("it").edges end) }
end

local function round_trip(g)
    g:save("any.wsnap")
    return weir.open("any.wsnap", { unique = true, as = "opened" })
end

test("the list covers every algorithm", function()
    local names = {}
    for name in weir.exec("help algorithms").text:gmatch("%f[^\n%z](%l%w+)   ") do names[name] = true end
    names.relabel, names.matching = nil, nil -- These are in Lua, and so are never saved.
    expect(sorted_keys(names), sorted_keys(CHOICES))
end)

for _, name in ipairs(sorted_keys(CHOICES)) do
    test(name .. " goes on alike after save and open, fork, and merge", function()
        for seed = 1, #STREAMS * (1 + 2 * #sorted_keys(CHOICES[name])) // (t.sanitized and 3 or 1) do
            local random = weir.random(seed)
            local run, first, second = random_run(name, random), STREAMS[seed % #STREAMS + 1], STREAMS[random(#STREAMS)]
            local case = ("seed %d: %s; %s; %s"):format(seed, run, first, second)

            local g, other = t.new({ seed = seed }), t.new({ seed = seed })
            g:exec(run .. "; " .. first)
            other:exec(run .. "; " .. second)

            local opened, forked = round_trip(g), g:fork("forked")
            expect(state_of(opened), state_of(g), case)

            for _, each in ipairs({ g, opened, forked }) do
                each:exec(second)
                each:merge(each == g and other or round_trip(other))
            end
            expect({ state_of(opened), state_of(forked), state_of(round_trip(g)) }, { state_of(g), state_of(g), state_of(g) }, case)

            for _, session in ipairs(weir.sessions().sessions) do weir.drop(session.name) end
        end
    end)
end
