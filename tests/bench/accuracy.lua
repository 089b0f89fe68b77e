-- The long versions of the seeded tests. Their figures do not depend on the machine.
local weir = require "weir"
local families = require "families"
local tools = require "tools"

local accuracy = {}

local function against_true_strengths()
    tools.head("Edges kept with `strength=estimate`, over those with `exact`", table.unpack(families.ORDERS))
    for _, stream in ipairs({ "complete n=120", "gnm n=150 m=7000", "barbell n=160", "planted n=210 m=6000 blocks=3 bridges=8", "rmat n=128 m=6000",
        "gnm n=120 m=5000 weights=0.1..100", "gnm n=12 m=5000 repeats=on" }) do
        local cells = { "`" .. stream .. "`" }
        for i, order in ipairs(families.ORDERS) do
            cells[i + 1] = ("%.2f"):format(families.sparsify(stream, order, 1, "trials=1 rho=12")
                / families.sparsify(stream, order, 1, "trials=1 strength=exact rho=12"))
        end
        tools.row(table.unpack(cells))
    end
end

local EVERY_FAMILY = table.move(families.RINGS, 1, #families.RINGS, #families.DENSE + 1, { table.unpack(families.DENSE) })

-- Small enough for strength=exact.
local SMALL = {
    { "complete", "complete n=50" }, { "weighted", "gnm n=50 m=1100 weights=0.1..100" }, { "multigraph", "gnm n=12 m=1500 repeats=on" },
}

-- Dense enough for eps=0.1.
local HEAVY = { families.DENSE[7], { "heavy", "gnm n=100 m=200000 repeats=on" }, families.RINGS[2] }

-- The mean share of edges kept, the worst error, and the runs whose error was within each of the limits.
local function measure(stream, orders, runs, options, limits)
    local kept, worst, within = 0, 0, { 0, 0 }
    for seed = 1, runs do
        local share, error = families.sparsify(stream, orders[seed % #orders + 1], seed, "trials=8 " .. options)
        kept, worst = kept + share / runs, math.max(worst, error)
        for i, limit in ipairs(limits) do within[i] = within[i] + (error <= limit and 1 or 0) end
    end
    return kept, worst, table.unpack(within)
end

function accuracy.by_order(method, eps, runs, chosen)
    tools.head(("`%s`, eps=%g"):format(method, eps), table.unpack(families.ORDERS))
    for _, family in ipairs(chosen or EVERY_FAMILY) do
        local cells = { family[1] }
        for i, order in ipairs(families.ORDERS) do
            local kept, worst, within = measure(family[2], { order }, runs, ("method=%s eps=%g"):format(method, eps), { eps })
            cells[i + 1] = ("%.0f%%; %.2f; %d"):format(100 * kept, worst, within)
            assert(within >= 0.99 * runs, "eps was missed too often: " .. table.concat(cells, " "))
        end
        tools.row(table.unpack(cells))
    end
end

-- Each has its options, the error that weir claims for them, and the families to try.
local OTHER_OPTIONS = {
    { "method=offline eps=0.5", 0.75, EVERY_FAMILY }, { "method=offline eps=0.3", 0.45, EVERY_FAMILY },
    { "method=offline eps=0.5 rho=126", 0.5, EVERY_FAMILY },
    { "method=stream eps=0.95", 0.95, EVERY_FAMILY }, { "method=resample eps=0.95", 0.95, EVERY_FAMILY },
    { "method=stream eps=0.1", 0.1, HEAVY }, { "method=resample eps=0.1", 0.1, HEAVY }, { "method=offline eps=0.1", 0.15, HEAVY },
    { "method=stream strength=exact eps=0.65", 0.65, SMALL }, { "method=offline strength=exact eps=0.65", 0.975, SMALL },
}

function accuracy.other_options(runs)
    tools.head("Options", "Families", "Error claimed", "Worst error", "Fewest runs within eps", "Fewest within the claim")
    for _, case in ipairs(OTHER_OPTIONS) do
        local options, claimed, chosen = table.unpack(case)
        local eps, worst, least_within, least_claimed = tonumber(options:match("eps=(%S+)")), 0, runs, runs
        for _, family in ipairs(chosen) do
            local _, error, within, as_claimed = measure(family[2], families.ORDERS, runs, options, { eps, claimed })
            worst, least_within, least_claimed = math.max(worst, error), math.min(least_within, within), math.min(least_claimed, as_claimed)
        end
        tools.row("`" .. options .. "`", #chosen, claimed, ("%.2f"):format(worst), least_within, least_claimed)
        assert(least_claimed >= 0.99 * runs, "the claim was missed too often: " .. options)
    end
end

function accuracy.sparsifier(settings)
    local runs = settings.runs or 100
    against_true_strengths()
    for _, method in ipairs({ "stream", "resample" }) do
        for _, eps in ipairs({ 0.5, 0.3 }) do accuracy.by_order(method, eps, runs) end
    end
    accuracy.other_options(runs)
end

local function sketch_row(options, streams, runs, may_fail, try)
    local outcomes = { right = 0, wrong = 0, failed = 0 }
    for seed = 1, runs do
        local outcome = try(seed)
        outcomes[outcome] = outcomes[outcome] + 1
    end
    tools.row("`" .. options .. "`", streams, tools.count(runs), outcomes.wrong, tools.count(outcomes.failed))
    assert(outcomes.wrong == 0 and (may_fail or outcomes.failed <= runs / 1000), "the sketch misses its promise")
end

function accuracy.sketch_failures(runs)
    local function shapes(most, options)
        return function(seed) return families.sketch(families.SHAPES[seed % #families.SHAPES + 1], seed, most, options) end
    end
    tools.head("Sketch", "Streams", "Runs", "Wrong", "Declared failures")
    sketch_row("lists=on", "mixed", runs // 30, false, function(seed) return families.mixed_sketch(seed, {}) end)
    sketch_row("lists=off rounds=2", "up to 300 vertices", runs // 5, true, shapes(300, { lists = false, rounds = 2 }))
    sketch_row("lists=off", "up to 300 vertices", runs, false, shapes(300, { lists = false }))
    sketch_row("lists=off", "up to 65,536 vertices", runs // 100, false, shapes(65536, { lists = false }))
end

function accuracy.sketch(settings)
    accuracy.sketch_failures(settings.runs or 30000)
    tools.head("Edges on 8,192 vertices", "Sketch", "A plain list of the edges")
    for _, edges in ipairs({ 6e5, 6e6, 6e7 }) do
        local status = weir.new("sized"):exec(("run sketch; gen gnm n=8192 m=%d repeats=on; status"):format(edges))
        tools.row(tools.count(edges), ("%.1f MiB"):format(status.summaries[1].bytes / 2 ^ 20), ("%.0f MiB"):format(status.graph_bytes / 2 ^ 20))
        weir.drop("sized")
    end
end

local TRIANGLE_STREAMS = {
    { "gnm n=400 m=8000" }, { "gnm n=400 m=8000", deletes = true }, { "complete n=130 order=sorted" }, { "complete n=130 order=arrival" },
    { "planted n=2000 m=8000 blocks=200 order=sorted" }, { "rmat n=2048 m=10000" }, { "rmat n=2048 m=10000", deletes = true },
}

function accuracy.reservoir(settings)
    local runs, sizes = settings.runs or 200, { 100, 500, 2000 }
    tools.head("Stream", "`size=100`", "`size=500`", "`size=2000`")
    for _, stream in ipairs(TRIANGLE_STREAMS) do
        local error, width, held = { 0, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 }
        for seed = 1, runs do
            local answers, truth = families.triangles(stream[1], stream.deletes, seed, sizes)
            for i, answer in ipairs(answers) do
                error[i] = error[i] + math.abs(answer.count / truth - 1) / runs
                width[i] = width[i] + (answer.high - answer.low) / truth / runs
                held[i] = held[i] + (answer.low <= truth and truth <= answer.high and 1 or 0)
            end
        end

        local cells = { "`" .. stream[1] .. "`" .. (stream.deletes and ", with deletions" or "") }
        for i in ipairs(sizes) do cells[i + 1] = ("%.1f%%; %.0f%%; %d"):format(100 * error[i], 100 * width[i], held[i]) end
        tools.row(table.unpack(cells))
        assert(math.min(table.unpack(held)) >= 0.98 * runs, "the bounds were missed too often")
    end
end

function accuracy.probes()
    tools.head("Vertices", "`estimate components eps=0.1`: probes", "Error, as a share of n", "`estimate mst eps=0.3`: probes", "Relative error")
    for _, n in ipairs({ 4e4, 4e5, 4e6 }) do
        local sparse, grid = weir.new("sparse"), weir.new("grid")
        local count = sparse:exec(("run exact; gen gnm n=%d m=%d; estimate components eps=0.1"):format(n, n / 2))
        local weight = grid:exec(("run exact; gen grid n=%d weights=1..3; estimate mst eps=0.3"):format(n))
        tools.row(tools.count(n), tools.count(count.probes), ("%.3f"):format(math.abs(count.value - sparse:components().count) / n),
            tools.count(weight.probes), ("%.3f"):format(math.abs(weight.value / grid:mst().weight - 1)))
        weir.exec("drop sparse; drop grid")
    end
end

return accuracy
