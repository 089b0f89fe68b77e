-- The Lua interface.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

test("commands are methods", function()
    local g = weir.new("ring", { seed = 7 })
    g:run("spanner", { stretch = 3 })
    for i = 1, 4 do g:add(i, i % 4 + 1) end
    g:feed({ { "a", "b", 2.5 }, { "b", "c" } })
    local answer = g:dist(4, 1.0)
    expect({ answer.distance, answer.low, answer.high, answer.guarantee, answer.path }, { 3, 1, 3, "bounded", { "4", "3", "2", "1" } })
    expect({ weir.exec("status").seed, weir.session("ring") == g, g.name, rawget(_G, "ring"), _G.ring == g }, { 7, true, "ring", nil, true })
    expect(g:cut(g:component("a").members).value, 0)
    expect(#g:sweep("spanner", { stretch = { 1, 3 } }).rows, 2)
end)

test("the short way to add gives what the long way does", function(g)
    local twin = t.new()
    for _, each in ipairs({ g, twin }) do each:run("forest") end
    expect(g:add(1, 2, 3), twin:add(1, 2, "3"))
    expect(g:del(1, 2), twin:del({ 1, 2 }))
    t.has(t.fault(g.add, g, 1, 2, -1), "weight")
    t.has(t.fault(g.add, g, 1), "too few")
    t.has(t.fault(g.add, g, "a\0b", 1), "NUL")
    t.has(t.fault(g.add, 1, 2), "colon")
end)

test("feed takes lists and iterators", function(g)
    local i = 0
    expect(g:feed(function()
        i = i + 1
        if i <= 5000 then return i, i + 1, 2 end
    end).edges, 5000)
    expect(g:feed(coroutine.wrap(function() coroutine.yield({ "-", 1, 2 }) end)).edges, 4999)
    expect(g:feed({}).updates, 0)
    expect(t.new():feed({ { 1, 2, weight = 3 } }) and weir.mst().weight, 3)
    weir.use(g)
    t.has(t.fault(g.feed, g, { { "x", "y" }, { "z" } }), "update 2")
    t.has(t.fault(g.feed, g, { { "x", "y" }, { 1, 2, op = "-" } }), "update 2")
    t.has(t.fault(g.feed, g, { { "x", "y" } }, "more.csv"), "not both", "more.csv")
    t.has(t.fault(g.feed, g, { header = true }, "more.csv"), "put the options after it")
    t.has(t.fault(g.feed, g, function() g:add(1, 2) end), "middle of a command")
    t.has(t.fault(g.feed, g, function() weir.drop(g) end), "middle of a command")
    expect(g:status().vertices, 5001)
end)

test("a dropped session's handle raises an error", function(g)
    g:drop()
    weir.new(g.name)
    t.has(t.fault(g.add, g, 1, 2), "dropped")
    t.has(t.fault(g.status, g), "dropped")
    t.has(tostring(g), "dropped")
end)

test("errors give file and line", function(g)
    t.has(t.fault(function() g:dist("a", "b") end), "lua_test.lua:")
    t.has(t.fault(function() g:compnents() end), "did you mean `components`")
    t.has(t.fault(weir.source, t.write("bad.lua", "\nweir.expect({ 1, 2 }, { 1, 3 }, 'pair')")), "bad.lua:2: pair: expected { 1, 3 }, got { 1, 2 }")
    t.has(t.fault(weir.source, t.write("bad.weir", "status\nnonsense\n")), "bad.weir, line 2")
    t.has(t.fault(weir.source, t.write("loop.weir", "source loop.weir")), "nested")
end)

test("expect tells values apart", function()
    for _, pair in ipairs({ { 1, "1" }, { 1, 1.001 }, { {}, { 1 } }, { { a = 1 }, {} }, { 1e15, 1e15 + 1 }, { math.huge, 1.5 }, { false, nil } }) do
        t.has(t.fault(expect, pair[1], pair[2]), "expected")
    end
    t.has(t.fault(expect, nil), "expected true")
    expect(0.1 + 0.2, 0.3)
end)

test("= shows values", function()
    expect(weir.exec("= 1 + 1").value, 2)
    expect(weir.exec("= { 1, 'a', b = { c = true } }").text, '{ 1, "a", b = { c = true } }')
    t.has(weir.exec("= (function() local x = {} x.x = x return x end)()").text, "<cycle>")
    expect(weir.exec("lua local lasting = 3\n= lasting").value, 3)
    t.has(t.fault("= 1 +"), "middle of Lua")
end)

test("an algorithm in Lua steps beside a built-in one", function(g)
    g:exec("run forest relabel relabel_smaller matching; gen gnm n=30 m=60 paused=on")
    local events = g:step(60).events
    for i = 1, #events, 4 do expect({ events[i + 1].action, events[i + 2].action }, { events[i].action, events[i].action }) end
    local answer = g:components({ using = "relabel" })
    expect({ answer.count, answer.guarantee, g:verify().holds }, { g:components().count, "unchecked", true })
end)

test("verify finds a counterexample to a false claim", function(g)
    weir.algorithm({
        name = "every_other", options = { period = 2 }, promises = { stretch = 3 },
        update = function(state)
            state.seen = (state.seen or 0) + 1
            return state.seen % state.period == 0
        end,
    })
    weir.algorithm({ name = "boastful", update = function() end, check = function(_, _, all) return "it missed " .. all[1][1] end })
    g:exec("run every_other period=1 as=all every_other boastful; gen cycle n=6")
    expect(g:verify("all").holds)
    t.has(t.fault("verify every_other"), "1 and 2")
    t.has(t.fault("verify boastful"), "it missed 1")
end)

test("an algorithm in Lua can follow deletions", function(g)
    weir.algorithm({
        name = "set", deletions = true, promises = { stretch = 1 }, init = function() return {} end,
        update = function(held, u, v, weight, deletes) held[u .. " " .. v] = not deletes and { u, v, weight } or nil end,
        edges = function(held)
            local edges = {}
            for _, edge in pairs(held) do edges[#edges + 1] = edge end
            return edges
        end,
    })
    expect(g:exec("run set; gen cycle n=6; del 1 2; dist 1 2").distance, 5)
end)

test("an error in an algorithm leaves the session usable", function(g)
    weir.algorithm({ name = "touchy", update = function(_, u) return assert(u ~= "bad", "no!") end })
    g:exec("run forest touchy; add a b")
    t.has(t.fault("add bad c"), "touchy", "no!")
    expect({ g:exec("add b c; status").vertices, g:edges("touchy").count, g:components().count }, { 3, 2, 1 })
    weir.algorithm({ name = "meddler", update = function() g:stop("forest") end })
    t.has(t.fault("run meddler"), "middle of a command")
    t.has(t.fault(weir.algorithm, { name = "forest", update = print }), "built in")
    t.has(t.fault(weir.algorithm, { name = "x", update = print, promises = { strech = 3 } }), "strech")
end)

test("a command in Lua has help, options and a method", function(g)
    weir.command({
        name = "degree", usage = "V", help = "Weigh a vertex's edges.", complete = "vertex", options = { times = 1 },
        run = function(session, arguments, options) return { degree = options.times * session:cut(arguments[1]).value } end,
    })
    expect({ g:exec("gen star n=5; degree 1 times=2").degree, g:degree(2).degree }, { 8, 1 })
    t.has(weir.help("degree").text, "Weigh a vertex's edges.", "times=1")
    t.has(t.fault("degree"), "degree V")
    t.has(t.fault(weir.command, { name = "add", run = print }), "weir's own")
end)

test("an option's default keeps all its digits", function()
    local defaults, given = { third = 1 / 3, tenth = 0.1, large = (1 << 53) - 1 }, nil
    weir.command({ name = "digits", options = defaults, run = function(_, _, options) given = options end })
    weir.digits()

    for name, default in pairs(defaults) do expect(given[name] == default, true, name) end
    t.has(weir.help("digits").text, "tenth=0.1 ")
end)

test("stock Lua loads the module", function()
    if t.sanitized or not t.installed("lua5.4") then return end
    t.write("stock.lua", 'local g = require("weir").new("g") g:run("matching") g:gen("petersen") print(g:mincut().value)')
    expect(t.must('LUA_CPATH="$WEIR_BUILD/lua/?.so" lua5.4 stock.lua'), "3\n")
end)
