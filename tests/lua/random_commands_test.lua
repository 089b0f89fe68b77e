-- Seeded random commands, against a model that is just the list of updates and a position.
-- Each seed has its own mix of hardships: extreme weights, unusual options, times, a long stream,
-- a tight memory cap, and files that grow or move. SEEDS=FIRST-LAST runs other seeds.
local weir = require "weir"
local t = require "support"
local brute = require "graph_model"
local expect = weir.expect

local VERTICES = 9
local LONG = 100010 -- updates before the model's own: past what the ledger's log holds

local USUAL = { "forest", "kforest k=3", "spanner", "spanner method=cluster", "sparsifier", "msf", "l0", "sketch k=2",
    "sketch lists=off bipartite=on", "mstsketch", "exact", "relabel", "recent", "sparsifier method=resample" }
local UNUSUAL = { "kforest k=1", "kforest k=40", "spanner stretch=1", "spanner stretch=99", "spanner method=cluster stretch=9",
    "sparsifier rho=0.05", "sparsifier eps=0.99", "sparsifier eps=0.01 method=offline", "sparsifier rho=0.5 strength=exact",
    "l0 copies=1", "sketch rounds=1", "sketch rounds=2 lists=off", "sketch k=5 rounds=3", "mstsketch eps=0.9",
    "sparsifier method=resample rho=0.1" }

local SMALL = { 0, 1, 2, 3 }
local EXTREME = { 0, 1e-310, 3e-308, 1e-20, 0.1, 1, 1e12, 1e20, 1e300 }

local function pick(random, list)
    return list[random(#list)]
end

local function edges_of(model)
    return brute.edges_at(model.updates, model.position)
end

local function latest_time(model)
    return #model.updates > 0 and model.updates[#model.updates].time or model.start
end

local function append(model, updates, paused)
    local follows = model.position == #model.updates and not paused
    if not model.reopened then table.insert(model.history, #model.updates) end
    table.move(updates, 1, #updates, #model.updates + 1, model.updates)
    if follows then model.position = #model.updates end
end

local function random_edge(model, random, after)
    local time = model.timed and (after or latest_time(model)) + random(0, 3) or nil
    return { random(VERTICES), random(VERTICES), pick(random, model.weights), time = time }
end

local function as_line(edge)
    return ("%d %d %.17g %s\n"):format(edge[1], edge[2], edge[3], edge.time or "")
end

local function replace_session(model, session)
    weir.drop(model.g)
    model.g, model.history = session, {}
end

-- Under a tight cap a command may fail, but only for memory, and then it changes nothing. Either way
-- the session can be saved. The cap would stop this script too, so another weir runs the command.
local function try(model, random, line)
    model.reopened = model.tight and line ~= "undo" and random(3) == 1
    if not model.reopened then return model.g:exec(line) end

    model.g:save("tight.wsnap")
    local ballast = ("new ballast; run exact; gen gnm n=400 m=%d"):format(random(30000))
    local _, errors = t.shell(("weir --keep-going -e '%s; open tight.wsnap as=tight; set max-memory %dK' -e '%s' -e 'save after.wsnap'")
        :format(ballast, random(1024, 2000), line))

    replace_session(model, weir.open("after.wsnap", { unique = true }))
    os.remove("after.wsnap")
    local fault = errors:match("error: [^\n]*")
    if fault then t.has(fault, "memory") end
    return not fault
end

local function at_most(a, b)
    return a <= b or a - b <= 1e-9 * b
end

-- An answer may be refused, or be wrong within what it says. It may never claim too much.
local function check_claim(model, line, field, truth)
    local ok, answer = pcall(model.g.exec, model.g, line)
    if not ok then return expect(model.unusual or model.weights == EXTREME and answer:find("classes") ~= nil, true, answer) end
    if answer.guarantee == "unchecked" then return expect(model.unusual, true, line .. " is unchecked") end

    local value = answer[field] or math.huge
    if not (at_most(answer.low or value, truth) and at_most(truth, answer.high or value)) then
        error(("%s: %s says %s (%s), and the truth is %s"):format(line, answer.using, value, answer.guarantee, truth))
    end
end

local MOVES = {}

function MOVES.add(model, random)
    local edge = random_edge(model, random)
    local line = ("add %d %d %.17g %s"):format(edge[1], edge[2], edge[3], edge.time and "time=" .. edge.time or "")
    if try(model, random, line) then append(model, { edge }) end
end

function MOVES.delete(model, random)
    local edges = brute.edges_at(model.updates, #model.updates)
    if #edges == 0 or not model.deletes then return t.fault(model.g.del, model.g, 1, 2, 99) end

    local edge = pick(random, edges)
    if try(model, random, ("del %d %d %.17g"):format(edge[2], edge[1], edge[3])) then
        append(model, { { edge[1], edge[2], edge[3], op = "-", time = latest_time(model) } })
    end
end

function MOVES.feed(model, random)
    local edges, lines, paused = {}, {}, random(4) == 1
    for i = 1, random(5) do
        edges[i] = random_edge(model, random, i > 1 and edges[i - 1].time or nil)
        lines[i] = as_line(edges[i])
    end

    model.files = model.files + 1
    local text, path = table.concat(lines), ("%s/part%d"):format(model.folder, model.files)
    local line = ("feed %s format=edgelist source=1 target=2 weight=3 %s"):format(path, model.timed and "time=4" or "")
    t.write(path, text .. "1 new heavy\n")
    t.fault(model.g.exec, model.g, line)

    t.write(path, text)
    if try(model, random, line .. (paused and " paused=on" or "")) then append(model, edges, paused) end
end

function MOVES.undo(model, random)
    if #model.history == 0 or not try(model, random, "undo") then return end

    local length = table.remove(model.history)
    for i = #model.updates, length + 1, -1 do model.updates[i] = nil end
    model.position = math.min(model.position, length)
end

function MOVES.seek(model, random)
    local position = random(2) == 1 and #model.updates or random(0, #model.updates)
    if try(model, random, "seek " .. model.offset + position) then model.position = position end
end

function MOVES.step(model, random)
    local count = random(3)
    if try(model, random, "step " .. count) then model.position = math.min(model.position + count, #model.updates) end
end

function MOVES.run(model, random)
    try(model, random, "run " .. pick(random, model.unusual and random(2) == 1 and UNUSUAL or USUAL))
end

function MOVES.stop(model, random)
    local live = model.g:status().summaries
    if #live > 0 then model.g:stop(pick(random, live).name) end
end

function MOVES.grow(model, random)
    if model.files == 0 then return end
    local file <close> = assert(io.open(("%s/part%d"):format(model.folder, random(model.files)), "a"))
    file:write("1 later 7\n")
end

function MOVES.fork(model)
    replace_session(model, model.g:fork("copy", { unique = true }))
end

function MOVES.save_and_move(model, random)
    model.g:save(model.folder .. "/model.wsnap")
    if random(2) == 1 then
        assert(os.rename(model.folder, model.folder .. "m"))
        model.folder = model.folder .. "m"
    end
    replace_session(model, weir.open(model.folder .. "/model.wsnap", { unique = true }))
end

function MOVES.merge(model, random)
    if model.position < #model.updates then return end
    local other, edge = t.new({ seed = model.g:status().seed }), random_edge(model, random)
    other:exec("run " .. pick(random, { "forest as=theirs", "msf", "exact" }))
    other:add(edge[1], edge[2], edge[3], { time = edge.time })

    model.g:merge(other)
    append(model, { edge })
    model.history = {}
    weir.drop(other)
end

function MOVES.select(model, random)
    local lightest, from = pick(random, model.weights), model.timed and random(model.start, latest_time(model))
    local kept = brute.filter(edges_of(model), function(edge) return edge[3] >= lightest and (not from or edge.time >= from) end)

    local part = model.g:select("part", { unique = true, weights = ("%.17g.."):format(lightest), times = from and from .. ".." or nil })
    expect(t.graph(part), t.canonical(kept))
    weir.drop(part)
end

function MOVES.ask(model, random)
    local edges, u, v = edges_of(model), random(VERTICES), random(VERTICES)
    local distance = brute.distances_from(u, edges)[v] or math.huge
    local lightest_cut = brute.lightest_cut(edges, VERTICES)

    for _, using in ipairs({ "", " using=pass" }) do
        check_claim(model, ("dist %d %d%s"):format(u, v, using), "distance", distance)
        check_claim(model, ("cut %d%s"):format(u, using), "value", brute.cut(edges, 1 << u - 1))
        check_claim(model, "mincut" .. using, "value", lightest_cut)
        check_claim(model, "mst" .. using, "weight", brute.lightest_forest(edges))
    end
    if model.unusual then return end

    expect(model.g:connected(u, v).connected, distance < math.huge)
    expect(model.g:verify().holds)
end

local NAMES = {}
for name in pairs(MOVES) do NAMES[#NAMES + 1] = name end
table.sort(NAMES)

-- The long start leaves no edge: it is loops, or edges that are deleted again.
local function start(seed)
    local model = { g = t.new({ seed = seed }), updates = {}, position = 0, history = {}, files = 0, folder = "seed" .. seed,
        deletes = seed % 2 == 0, weights = seed % 3 == 0 and EXTREME or SMALL, unusual = seed % 5 < 2, timed = seed % 7 < 3,
        tight = seed % 4 == 3, offset = seed % 11 < 2 and LONG or 0 }
    model.start = model.offset

    t.must("mkdir " .. model.folder)
    for v = 1, VERTICES do model.g:vertex(v) end
    if model.offset > 0 then
        local pair = model.deletes and "+ 1 2 5\n- 1 2 5\n" or "1 1\n2 2\n"
        model.g:feed(t.write(model.folder .. "/long", pair:rep(LONG // 2)), { format = "edgelist" })
    end
    return model
end

local first, last = (os.getenv("SEEDS") or t.sanitized and "1-6" or "1-33"):match("(%d+)-(%d+)")
for seed = tonumber(first), tonumber(last) do
    t.test("seed " .. seed, function()
        local random, model = weir.random(seed), start(seed)
        for _ = 1, 80 do
            MOVES[random(4) == 1 and pick(random, { "add", "feed" }) or pick(random, NAMES)](model, random)
            expect(model.g:status().position, model.offset + model.position)
            expect(t.graph(model.g), t.canonical(edges_of(model)))
        end
    end)
end
