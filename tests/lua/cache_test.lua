-- The pass cache saves time, and changes nothing else.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local EDGES = 120000

local function cached(g)
    return g:status().cache_bytes
end

-- Over 1 MiB, with names, weights, and deletions whose weights are looked up.
do
    local random, lines = weir.random(1), { "+ a b 2.5\n- a b\n" }
    for i = 2, EDGES do lines[i] = ("+ v%d v%d %s\n"):format(random(900), random(900), random(999) / 10) end
    t.write("big.txt", table.concat(lines))
end

test("deletions are netted once, and again after they are undone", function(g)
    g:exec("gen gnm n=500 m=50000 churn=10000; add a b; add b c; add a c; del a b")
    local first, again = g:exec("neighbors a using=pass"), g:exec("neighbors a using=pass")
    expect({ first.passes > 1, again.passes, again.row_count }, { true, 1, 1 })

    g:exec("undo; del a c")
    expect(g:exec("neighbors a using=pass").rows[1].vertex, "b")
end)

test("a source is cached at its first pass, and gives the same stream", function(g)
    g:exec("set cache off; run l0; feed big.txt; gen gnm n=500 m=70000 weights=1..9; add a z")
    local parsed = t.stream(g)
    expect(cached(g), 0)

    weir.exec("set cache auto")
    expect(t.stream(g) == parsed)
    expect(cached(g) > 0 and cached(g) < 12 * (EDGES + 70000))
    expect(t.stream(g) == parsed)

    local whole = cached(g)
    g:exec("undo; undo")
    expect(cached(g) > 0 and cached(g) < whole, true, "what is undone gives its room back")
    weir.exec("set cache off")
    expect(cached(g), 0)
    weir.exec("set cache auto")
end)

test("a file is cached at once only if no summary is watching", function(g)
    expect(g:exec("feed big.txt; status").cache_bytes > 0)
    expect(t.new():exec("run l0; feed big.txt; status").cache_bytes, 0)
    expect(g:exec("save s.wsnap; open s.wsnap as=back; status").cache_bytes, 0)
end)

test("a cache that has a part of a file goes on from there", function(g)
    g:exec("run l0; feed big.txt; stop l0; set cache off")
    local parsed = t.stream(g)
    g:exec("set cache auto; seek 30000; seek 100000; play")
    for _ = 1, 2 do expect(t.stream(g) == parsed) end
end)

test("without room, passes parse the file", function(g)
    weir.exec("set cache 300K")
    g:feed("big.txt")
    local cut = g:cut("v1").value
    expect(cached(g), 0)
    weir.exec("set cache auto")
    expect({ g:cut("v1").value, cached(g) > 0 }, { cut, true }, "a higher cap gives it another try")

    local line = "weir -e 'feed big.txt; cut v1; cut v1'"
    local roomy = t.must(line)
    expect({ t.must("ulimit -f 200; " .. line) }, { roomy, "" })
    expect({ t.must("TMPDIR=/nowhere " .. line) }, { roomy, "" })
end)

test("a cached file may grow, but not change", function(g)
    t.must("cp big.txt log.txt")
    local cut = g:exec("feed log.txt; cut v1").value
    t.must("echo '+ v1 v2 7' >>log.txt")
    expect(g:cut("v1").value, cut)

    t.write("log.txt", "+ a c" .. t.read("log.txt"):sub(6))
    t.has(t.fault("cut v1"), "log.txt has changed")
end)
