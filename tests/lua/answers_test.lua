-- Algorithms that answer for themselves, and that ask for more passes.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

-- The first pass finds the vertex of highest degree, and the second lists its neighbours.
weir.algorithm {
    name = "hub",
    deletions = true,
    init = function() return { degree = {}, around = {} } end,
    update = function(state, u, v, _, deletes)
        if state.hub then
            local other = u == state.hub and v or v == state.hub and u
            if other then state.around[other] = (state.around[other] or 0) + (deletes and -1 or 1) end
            return other, other and "it is at the hub" or "it is elsewhere"
        end
        for _, x in ipairs({ u, v }) do state.degree[x] = (state.degree[x] or 0) + (deletes and -1 or 1) end
        return false, "counted"
    end,
    finish = function(state, pass)
        for x, degree in pairs(pass == 1 and state.degree or {}) do
            local best = state.degree[state.hub] or -1
            if degree > best or (degree == best and x < state.hub) then state.hub = x end
        end
        return pass == 1
    end,
    answers = {
        busiest = function(state, prefix)
            local rows = {}
            for x, copies in pairs(state.around) do
                if copies > 0 then rows[#rows + 1] = { vertex = (prefix or "") .. x, copies = copies } end
            end
            table.sort(rows, function(a, b) return a.vertex < b.vertex end)
            return { hub = state.hub, value = #rows, nested = { 1, { 2 } }, rows = rows, columns = { "vertex", "copies" } }
        end,
    },
}

test("a new query becomes a command, and starts its algorithm", function(g)
    g:exec("add a b; add b c; add b c; add b d; add d d; del b d")
    local result = g:busiest("n_")
    expect({ result.hub, result.value, result.nested }, { "b", 2, { 1, { 2 } } })
    expect({ result.started, result.guarantee, result.passes }, { "hub", "unchecked", 2 })
    expect(result.rows, { { vertex = "n_a", copies = 1 }, { vertex = "n_c", copies = 2 } })
    expect(g:busiest().passes, 0, "it has finished")

    g:busiest({ to = "b.csv" })
    expect(t.read("b.csv"), "vertex,copies\na,1\nc,2\n")
    t.has(weir.help("busiest").text, "to=")
end)

test("run before the stream, it takes one pass less; a new update starts it again", function(g)
    g:exec("run hub; add a b; add b c")
    expect({ g:busiest().hub, g:status().passes }, { "b", 1 })
    g:exec("add c d; add c e")
    expect({ g:busiest().hub, g:busiest().value }, { "c", 3 })
    g:seek(2)
    expect({ g:busiest().hub, g:busiest().value }, { "b", 2 })
    expect(g:fork("twin"):busiest().hub, "b")
end)

test("stepping shows each pass", function(g)
    g:exec("run hub forest; add a b; add c a; seek 0")
    local seen = {}
    for _ = 1, 6 do
        for _, event in ipairs(g:step().events) do
            if event.summary == "hub" then seen[#seen + 1] = ("%d:%d %s"):format(event.pass or 1, event.position, event.action) end
        end
    end
    expect(seen, { "1:1 dropped", "1:2 dropped", "1:2 again", "2:1 kept", "2:2 kept", "2:2 finished" })
    expect({ g:busiest().passes, g:busiest().value }, { 0, 2 })

    g:exec("seek 0; step 3")
    expect(g:busiest().value, 2, "a query finishes a pass that was stepped into")
    g:seek(0)
    expect(g:step(100).moved, 4)
end)

test("without a tape another pass is refused", function()
    local g = t.new({ tape = false })
    g:exec("run hub; add a b")
    t.has(t.fault(g.busiest, g), "asks for pass 2", "tape=off")
end)

test("an algorithm can answer a built-in query, and ranks below any that is proved", function(g)
    weir.algorithm { name = "guess", update = function() end, answers = { components = function() return { count = 42, largest = 1 } end } }
    g:exec("run guess; add a b")
    expect({ g:components().count, g:components().guarantee }, { 42, "unchecked" })
    t.has(t.fault(g.components, g, { to = "ids.csv" }), "no rows")
    expect(g:refine().count, 1)
    g:run("forest")
    expect(g:components().count, 1)
end)

test("faults in an answer or in `finish` leave the session usable", function(g)
    local broken = true
    weir.algorithm {
        name = "shaky",
        update = function() end,
        finish = function() assert(not broken, "not yet") end,
        answers = { plain = function() return 7 end, bad_rows = function() return { rows = { 1 } } end,
            twice = function() return { rows = { { a = 1 } }, columns = { "a", "a" } } end },
    }
    g:exec("run shaky; add a b")
    t.has(t.fault(g.plain, g), "shaky failed", "not yet")
    broken = false
    expect(g:plain().value, 7)
    t.has(t.fault(g.bad_rows, g), "list of records")
    t.has(t.fault(g.twice, g), "two columns named `a`")

    local function define(answers) weir.algorithm { name = "x", update = print, answers = answers } end
    t.has(t.fault(define, { early = print, feed = print }), "command of weir's own")
    expect(weir.early, nil, "a refused algorithm leaves no command behind")
    t.has(t.fault(define, { ["two words"] = print }), "will not do as a name")
    t.has(t.fault(define, { x = 1 }), "must be a function")
end)

test("the size of a state in Lua is near what Lua allocated", function()
    local hoards = {
        function(state, u, v, weight) state[#state + 1] = { u, v, weight } end,
        function(state, u, v) state[u .. "-" .. v] = true end,
        function(state, u, v)
            state[u] = state[u] or {}
            state[u][v] = 1
        end,
    }
    for _, hoard in ipairs(hoards) do
        weir.algorithm { name = "hoard", init = function() return {} end, update = function(...) hoard(...) end }
        local g = t.new()
        g:exec("run hoard; gen gnm n=2000 m=30000")
        local shown = g:status().summaries[1].bytes
        collectgarbage()
        local before = collectgarbage("count")
        g:stop("hoard")
        collectgarbage()

        -- Lua's count leaves out the 16 bytes that weir's allocator adds to each block.
        local ratio = shown / ((before - collectgarbage("count")) * 1024)
        expect(ratio > 0.8 and ratio < 1.35, true, "ratio " .. ratio)
    end
end)

test("Lua's warn is heard", function()
    local _, errors = t.must([[weir -e 'lua warn("one ", "piece"); warn("@off"); warn("muted")']])
    expect(errors, "warning: one piece\n")
end)
