-- What should feel instant.
local weir = require "weir"
local tools = require "tools"

local function report(what, seconds)
    tools.row(what, seconds < 1e-3 and ("%.0f µs"):format(seconds * 1e6) or ("%.0f ms"):format(seconds * 1e3))
end

local function each_of(what, setup, count, action)
    local g = weir.new("timed")
    g:exec(setup)
    local start = os.clock()
    for i = 1, count do action(g, i) end
    report(what, (os.clock() - start) / count)
    weir.drop(g)
end

return function()
    tools.head("Action", "Time")
    report("Starting and leaving", tools.median("weir -e quit", 21).seconds)
    for _, algorithm in ipairs({ "forest", "sketch" }) do
        report("A million `g:add` calls with `" .. algorithm .. "`, as a whole process", tools.median(tools.weir("run " .. algorithm
            .. "; lua local g, random = main, math.random for _ = 1, 1000000 do g:add(random(100000), random(100000)) end"), 3).seconds)
    end
    each_of("`add` and then `connected`, on a forest of a million vertices", "run forest; gen gnm n=1e6 m=2e6", 1000, function(g, i)
        g:add(i, i + 7)
        g:connected(i, 2 * i)
    end)
    each_of("`add` and then a near `dist`, on a spanner of a million vertices", "run spanner; gen grid n=1e6; dist 1 2", 1000, function(g, i)
        g:add(i, i + 2000)
        g:dist(i, i + 3)
    end)
    each_of("`components` again, on a sketch", "run sketch; gen gnm n=1e5 m=1e6; components", 1000, function(g) g:components() end)
    each_of("`mincut` again, on a sparsifier", "run sparsifier; gen gnm n=2000 m=1e6; mincut", 1000, function(g) g:mincut() end)
    local stream = "run forest spanner sketch sparsifier; gen gnm n=2000 m=100000"
    each_of("The first `back` in 100,000 updates, with four summaries", stream, 1, function(g) g:back() end)
    each_of("Each further `back`", stream .. "; back", 50, function(g) g:back() end)
end
