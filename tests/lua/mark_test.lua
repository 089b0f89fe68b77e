-- `mark`, on right and faulty algorithms that were written for this test.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local UNION_FIND = [[
local function root(parent, x)
    while parent[x] do parent[x] = parent[parent[x] ] or parent[x]; x = parent[x] end
    return x
end
local function join(parent, u, v)
    local a, b = root(parent, u), root(parent, v)
    if a ~= b then parent[a] = b end
    return a ~= b
end
]]

-- A file whose `update` has this body, with `s` for its state.
local function student(name, body, before, fields)
    return t.write(name .. ".lua", ([[local weir = require "weir"
%s%s
weir.algorithm { name = "%s", init = function() return {} end, %s
    update = function(s, u, v, w, deletes) %s end }]]):format(UNION_FIND, before or "", name, fields or "", body))
end

local function marked(line)
    local rows = {}
    for _, row in ipairs(weir.exec("mark seconds=100 " .. line).rows) do rows[row.file:match("([%w_]+)%.lua$")] = row end
    return rows
end

local function fails(row, ...)
    expect(row.passed, false, row.file)
    t.has(row.reason, ...)
end

local function passes(row)
    expect(row.passed, true, row.file .. ": " .. row.reason)
end

test("right forests pass, whatever they promise, and with a trial of their own at the end", function()
    student("plain", "return join(s, u, v)")
    student("global", "return join(PARENT, u, v)", "PARENT = {}", "promises = { stretch = 1 },")
    student("lists", "if join(s, u, v) then kept[#kept + 1] = { tonumber(u) or u, v } end", "local kept = {}", "edges = function() return kept end,")
    t.write("tried.lua", t.read("plain.lua") .. '\nprint("hello")\nweir.expect(weir.show("run plain; gen path; verify").holds)')

    local rows = marked("forest plain.lua global.lua lists.lua tried.lua")
    for _, name in ipairs({ "plain", "global", "lists", "tried" }) do
        passes(rows[name])
        expect(rows[name].edges, 159)
    end
    t.has(rows.plain.reason, "it promises nothing itself")
    t.lacks(rows.global.reason, "promises nothing")
    expect(rows.plain.bytes < rows.lists.bytes)
    expect(weir.exec("help algorithms").text:find("plain") == nil, true, "nothing of theirs is defined here")
end)

test("faulty forests fail on a smallest stream, which replays", function()
    student("bad_all", "return true", nil, "promises = { components = true },")
    student("bad_nothing", "return false", nil, "promises = {},")
    student("bad_fresh", "local known = s[u] and s[v]; s[u], s[v] = true, true; return not known")
    student("bad_link", "if root(s, u) == root(s, v) then return false end s[u] = v; return true")
    student("bad_late", "count = count + 1; return count <= 30 and join(s, u, v)", "local count = 0")
    student("bad_invents", "if join(s, u, v) then kept[#kept + 1] = { root(s, u), u } end", "local kept = {}", "edges = function() return kept end,")

    local rows = marked("forest bad_*.lua")
    fails(rows.bad_all, "after a-b, a-b: it keeps 2 edges, and the bound for 2 vertices is 1")
    fails(rows.bad_nothing, "after a-b: a and b share an edge")
    fails(rows.bad_invents, "which the graph does not have")
    for name, updates in pairs({ bad_fresh = 3, bad_link = 3, bad_late = 31 }) do
        expect(select(2, rows[name].replay:gsub("add ", "")), updates, name)
    end

    t.has(t.must("weir -e " .. t.quote(rows.bad_fresh.replay .. "; step 3; edges bad_fresh")), "dropped", "2 edges")
    t.has(t.must("weir -e 'mark forest bad_all.lua to=marks.csv'"), "0 of 1 file passed")
    t.has(t.read("marks.csv"), "file,passed,reason,edges,bytes,seconds", "bad_all.lua,false")
end)

t.long_test("hoarding fails, wherever the hoard is", function()
    student("hoard_state", "s[#s + 1] = { u, v }; return join(s, u, v)")
    student("hoard_upvalue", "seen[u] = (seen[u] or '') .. string.char(#v); return join(s, u, v)", "local seen = {}")
    student("hoard_library", "string[u .. ' ' .. v] = true; return join(s, u, v)")
    student("hoard_coroutine", "keep(u); return join(s, u, v)",
        "local keep = coroutine.wrap(function() local all = {} while true do all[#all + 1] = coroutine.yield() end end)")
    student("hoard_ahead", "at = at + 1; room[at] = u; return join(s, u, v)", "local room, at = {}, 0 for i = 1, 20000 do room[i] = false end")
    local PLACE = [=[local ids, n, matrix = {}, 0, {} for i = 0, 1023 do matrix[i] = %d end
        local function turn(u, v)
            for _, x in ipairs({ u, v }) do if not ids[x] then ids[x], n = n, n + 1 end end
            local place = ids[u] * 256 + ids[v]
            matrix[place >> 6] = matrix[place >> 6] ~ 1 << place %% 64
        end]=]
    student("hoard_bits", "turn(u, v); return join(s, u, v)", PLACE:format(0))
    student("hoard_cleared", "turn(u, v); return join(s, u, v)", PLACE:format(-1))
    student("hoard_bytes", [=[local row, at = ROWS[u] or ("0"):rep(160), tonumber(v) or 1
        ROWS[u] = row:sub(1, at - 1) .. "1" .. row:sub(at + 1); return join(s, u, v)]=], "ROWS = {}")
    student("hoard_passes", "return join(s, u, v)", nil, "finish = function(_, pass) return pass < 2 end,")

    local rows = marked("forest hoard_*.lua")
    for _, name in ipairs({ "state", "upvalue", "library", "coroutine", "ahead" }) do fails(rows["hoard_" .. name], "it hoards") end
    for _, name in ipairs({ "bits", "cleared", "bytes" }) do fails(rows["hoard_" .. name], "it hoards", "bits of its state") end
    fails(rows.hoard_passes, "pass 2")
end)

t.long_test("its own answers must be right too, and counters are no hoard", function()
    local COUNTING = "for _, x in ipairs({ u, v }) do n, degree[x] = n + (degree[x] and 0 or 1), (degree[x] or 0) + 1 end "
        .. "if join(s, u, v) then n = n - 1; return true end"
    local ANSWERS = "answers = { components = function() return { count = %s } end, connected = function(s, u, v) return %s end },"
    student("says_right", COUNTING, "local n, degree = 0, {}", ANSWERS:format("n", "root(s, u) == root(s, v)"))
    student("says_one", COUNTING, "local n, degree = 0, {}", ANSWERS:format("1", "root(s, u) == root(s, v)"))
    student("says_parent", COUNTING, "local n, degree = 0, {}", ANSWERS:format("n", "(s[u] or u) == (s[v] or v)"))

    local rows = marked("forest says_*.lua")
    passes(rows.says_right)
    fails(rows.says_one, "after a-b, c-d: its `components` gives the count 1, and the truth is 2")
    fails(rows.says_parent, "its `connected", "gives false, and the truth is true")
end)

test("hanging, exiting and errors fail that file alone", function()
    student("odd_loop", "while s[u] do pcall(function() while true do end end) end return join(s, v, u)")
    student("odd_exit", "os.exit(0)")
    student("odd_memory", "while true do s[#s + 1] = ('x'):rep(1 << 20) end")
    student("odd_error", "error({})")
    t.write("odd_syntax.lua", "local = 1")
    t.write("odd_empty.lua", "")

    local rows = marked("forest memory=8M odd_*.lua missing.lua")
    fails(rows.odd_loop, "after a-b, b-", "for ever")
    fails(rows.odd_exit, "odd_exit.lua:", "there is no `os`")
    fails(rows.odd_memory, "more than 8")
    fails(rows.odd_error, "no message")
    fails(rows.odd_syntax, "odd_syntax.lua:1:")
    fails(rows.odd_empty, "never calls weir.algorithm")
    fails(rows.missing, "cannot open")

    student("pattern", "return ('a'):rep(200):find(('a*'):rep(20) .. 'b')")
    fails(marked("forest seconds=0.3 pattern.lua").pattern, "still running after 0.3 s")
end)

test("a file has no way out of its interpreter", function()
    local ways = {
        "io.open('escaped', 'w')", "require('io')", "package.loaded.os.exit()", "debug.getregistry()", "dofile('plain.lua')",
        "assert(loadfile('plain.lua'))", "load('return io')().open('escaped', 'w')", "assert(load(string.dump(root)))",
        "weir.exec('export escaped')", "require('weir.core').exec('export escaped', 'silent')",
    }
    for i, way in ipairs(ways) do student("way" .. i, way .. "; return join(s, u, v)") end

    local rows = marked("forest way*.lua")
    for i = 1, #ways do fails(rows["way" .. i], "way" .. i .. ".lua:") end
    expect(io.open("escaped"), nil)
end)

test("seeds mean the same while marking", function()
    student("seeded", ("assert(weir.random(7)(1 << 40) == %d); return join(s, u, v)"):format(weir.random(7)(1 << 40)))
    passes(marked("forest seeded.lua").seeded)
end)

t.long_test("the task's options reach the student, and set the promise", function()
    local function forests(name, count)
        t.write(name .. ".lua", UNION_FIND .. ([[weir.algorithm { name = "mine", options = { k = 1 },
            update = function(s, u, v) for i = 1, %s do s[i] = s[i] or {}; if join(s[i], u, v) then return true end end end }]]):format(count))
    end
    forests("exact_k", "s.k")
    forests("fewer", "s.k - 1")
    forests("more", "s.k + 1")

    local rows = marked("kforest k=3 exact_k.lua fewer.lua more.lua")
    passes(rows.exact_k)
    fails(rows.fewer, "after a-b, a-b, a-b:")
    fails(rows.more, "the bound")
    t.has(rows.fewer.replay, "run mine k=3")
end)

t.long_test("a spanner is held to its stretch, and a spanning tree to its weight", function()
    local NEAR = [[local function near(s, u, v, hops)
        if s[u][v] then return true end
        for x in pairs(hops > 1 and s[u] or {}) do if near(s, x, v, hops - 1) then return true end end
    end]]
    local GREEDY = "s[u], s[v] = s[u] or {}, s[v] or {}; if near(s, u, v, %d) then return false end s[u][v], s[v][u] = 1, 1; return true"
    student("three", GREEDY:format(3), NEAR)
    student("four", GREEDY:format(4), NEAR)
    local rows = marked("spanner stretch=3 three.lua four.lua")
    passes(rows.three)
    expect(select(2, rows.four.replay:gsub("add ", "")), 5, "a pentagon")

    student("buffered", "all[#all + 1] = { u, v, w }; if #all > 700 then reduce() end", [[local all = {}
        local function reduce()
            local parent, kept = {}, {}
            table.sort(all, function(a, b) return a[3] < b[3] end)
            for _, edge in ipairs(all) do kept[#kept + 1] = join(parent, edge[1], edge[2]) and edge or nil end
            all = kept
            return kept
        end]], "edges = reduce,")
    rows = marked("msf buffered.lua plain.lua")
    passes(rows.buffered)
    fails(rows.plain, "after a-b (2), a-b (1): its forest weighs 2, and the lightest 1")
end)

t.long_test("under deletions a sampler passes, and a stored graph does not", function()
    t.write("sampler.lua", [[weir.algorithm { name = "sampler", deletions = true,
        init = function(_, seed) return { random = weir.random(seed), salts = {}, number = {}, label = {}, cells = {} } end,
        update = function(s, u, v, _, deletes)
            for _, x in ipairs({ u, v }) do
                if not s.number[x] then s.label[#s.label + 1] = x; s.number[x] = #s.label end
            end
            local id, sign = math.min(s.number[u], s.number[v]) << 16 | math.max(s.number[u], s.number[v]), deletes and -1 or 1
            for column = 1, 8 do
                s.salts[column] = s.salts[column] or s.random(1 << 62)
                local hash = (id ~ s.salts[column]) * 0x9e3779b97f4a7c15
                hash = (hash ~ hash >> 32) * 0xbf58476d1ce4e5b9
                local place = column * 100 + math.floor(math.log((hash >> 20) + 1, 2))
                local cell = s.cells[place] or { 0, 0, 0 }
                s.cells[place], cell[1], cell[2], cell[3] = cell, cell[1] + sign, cell[2] + sign * id, cell[3] + sign * id * id
            end
        end,
        edges = function(s)
            for _, cell in pairs(s.cells) do
                local id = cell[1] > 0 and cell[2] // cell[1]
                if id and cell[3] == cell[1] * id * id then return { { s.label[id >> 16], s.label[id & 0xffff] } } end
            end
            return {}
        end }]])
    student("stored", "local key = u < v and u .. ' ' .. v or v .. ' ' .. u; s[key] = (s[key] or 0) + (deletes and -1 or 1)", nil,
        "deletions = true, edges = function(s) for key, copies in pairs(s) do if copies > 0 then return { { key:match('(.*) (.*)') } } end end return {} end,")

    local rows = marked("l0 sampler.lua stored.lua plain.lua")
    passes(rows.sampler)
    fails(rows.stored, "it hoards")
    fails(rows.plain, "deletions = true")
end)

test("a teacher's algorithm is a task, with its own check", function()
    t.write("task.lua", (t.read(t.root .. "/lua/algorithms/matching.lua"):gsub('"matching"', '"pairing"')))
    student("maximal", "if s[u] or s[v] then return false end s[u], s[v] = true, true; return true")
    student("lazy", "if next(s) then return false end s[u] = true; return true")

    local rows = marked("task.lua maximal.lua lazy.lua")
    passes(rows.maximal)
    fails(rows.lazy, "after a-b, c-d: c-d could be added")

    t.has(t.fault("mark exact plain.lua"), "no task")
    t.has(t.fault("mark odd_empty.lua plain.lua"), "defines 0 algorithms")
    t.has(t.fault("mark forest k=2 plain.lua"), "no option `k`")
    t.has(t.fault("mark forest memory=lots plain.lua"), "memory=lots")
end)

test("a task is a scenario: it has the modules beside it, and may drop sessions", function()
    t.must("mkdir -p teacher")
    t.write("model.lua", "error('the file of a student has run unconfined')")
    t.write("teacher/model.lua", t.read("task.lua"))
    t.write("teacher/task.lua", 'require "model"; weir.drop(weir.session())')

    fails(marked("teacher/task.lua lazy.lua").lazy, "c-d could be added")
end)
