-- A cap far below the graph's size changes the passes, and not the answers.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local function ask(cap, commands)
    return t.must(("weir --exact --max-memory %s -e '%s'"):format(cap, commands))
end

test("when sees through deletions without holding the graph", function()
    -- The vertex a hangs on the graph for two short whiles, and only the second overlaps that of b.
    t.write("late.txt", "+ a 1\n- a 1\n+ b 2\n+ c c\n- b 2\n+ a 3\n+ b 4\n- a 3\n+ c d\n")
    local answers = ask("5M", "gen gnm n=1000 m=200000; feed late.txt; when a b; when a c")

    t.has(answers, "first connected by update 200,007 ", "never connected")
    expect(tonumber(answers:match("200,007 %(exact[^;]*; (%d+) passes")) > 4)
end)

test("the minimum cut of a dense graph is that of the stored graph", function()
    for _, stream in ipairs { "gnm n=3000 m=400000", "planted n=3000 m=400000 bridges=12" } do
        local commands = ("gen %s repeats=on; mincut"):format(stream)
        expect(ask("4500K", commands):match("minimum cut %d+"), assert(ask("1G", commands):match("minimum cut %d+")))
    end
end)
