-- `trials`, and the methods of `estimate`.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

test("a row is what a session with that seed answers", function(g)
    local GRAPH = "gen gnm n=60 m=1500 seed=9"
    g:exec(GRAPH .. "; run sparsifier eps=0.9")
    local before = t.portrait(g)
    local trials = g:exec("trials cut 1 2 n=6 seed=40")
    expect(t.portrait(g), before)
    expect(trials.truth, g:exec("cut 1 2 using=pass").value)

    local within = 0
    for i, row in ipairs(trials.rows) do
        local answer = t.new({ seed = 39 + i }):exec(GRAPH .. "; run sparsifier eps=0.9; cut 1 2")
        expect({ row.seed, row.value, row.low, row.high }, { 39 + i, answer.value, answer.low, answer.high })
        within = within + (answer.low <= trials.truth and trials.truth <= answer.high and 1 or 0)
    end
    expect({ #trials.rows, trials.within, trials.deviation > 0 }, { 6, within, true })
end)

test("it leaves nothing started, and finds the band", function(g)
    g:exec("gen gnm n=2000 m=1000")
    local trials = g:exec("trials estimate components eps=0.2 n=20")
    expect(#g:status().summaries, 0)
    expect(trials.truth, g:components().count)
    expect({ trials.band_low, trials.band_high }, { trials.truth - 400, trials.truth + 400 })
end)

test("broken promises and declared failures are counted", function(g)
    weir.algorithm {
        name = "gambler",
        init = function(_, seed) return seed end,
        update = function(seed) return seed % 4 > 0 end,
        promises = { components = true },
    }
    expect(g:exec("gen path n=5; run gambler; trials components n=40").within, 30)
    expect(g:exec("trials components n=40 error=4").within, 40)

    local trials = t.new():exec("gen cycle n=30; run sketch lists=off rounds=3; trials components n=60")
    expect({ trials.failed > 0, trials.within + trials.failed }, { true, 60 })
end)

test("the histogram shows the truth, and goes to a file", function(g)
    local line = "gen gnm n=2000 m=1000; trials estimate components eps=0.2 n=30 to=trials.csv"
    t.has(t.must("weir -e " .. t.quote(line)), "30 of 30 trials kept the promise", "<- the truth", "|█")
    t.has(t.read("trials.csv"), "seed,value,low,high,within\n1,")
    if t.installed("gnuplot") then
        g:exec(line .. " plot=trials.svg")
        t.has(t.read("trials.svg"), "the truth", "the band")
    end
end)

test("what cannot be tried is refused", function(g)
    g:exec("gen path")
    t.has(t.fault("trials sample"), "no one number")
    t.has(t.fault("trials status"), "no query")
    t.has(t.fault("new pipe tape=off; run forest; gen path; trials components"), "tape=off")
    t.has(t.fault("estimate components repeats=2"), "odd")
end)

test("searches cut at 1/eps keep their promise, and a median misses less", function(g)
    g:exec("run exact; gen gnm n=3000 m=1800")
    local function within(repeats) return g:exec("trials estimate components method=cutoff eps=0.2 n=60 error=0.15 repeats=" .. repeats) end
    local single, median = within(1), within(15)
    expect(median.deviation < single.deviation / 2)
    expect(g:exec("trials estimate components method=cutoff eps=0.2 n=30").within, 30)

    -- Three runs miss if two or all do.
    expect(g:exec("estimate components method=cutoff repeats=3").failure, 3 * 0.25 ^ 2 * 0.75 + 0.25 ^ 3)
    expect(t.new():exec("gen grid n=2500 weights=1..3; trials estimate mst method=cutoff eps=0.4 n=10").within, 10)
    expect(t.new():exec("gen path n=30; trials estimate MST n=2").truth, 29)
end)

test("a search is cut, whatever the size of the component", function(g)
    local probes = g:exec("gen cycle n=5000; estimate components method=cutoff eps=0.1 repeats=1").probes
    expect(probes <= 400 * 3 * 10)
    expect(t.new():exec("gen cycle n=50000; estimate components method=cutoff eps=0.1 repeats=1").probes, probes)
end)

test("an algorithm's own query is tried by its one number, with no truth", function(g)
    weir.algorithm {
        name = "dice",
        init = function(_, seed) return seed end,
        update = function() end,
        answers = { roll = function(seed) return { pips = seed } end, pair = function() return { a = 1, b = 2 } end },
    }
    local trials = g:exec("add a b; trials roll n=5")
    expect({ trials.mean, trials.truth, trials.within }, { 3 })
    t.has(t.fault("trials pair"), "gives 2 numbers")
end)
