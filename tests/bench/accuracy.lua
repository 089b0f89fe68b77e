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

function accuracy.sparsifier(settings)
    local runs = settings.runs or 100
    against_true_strengths()
    for _, eps in ipairs({ 0.5, 0.3 }) do
        tools.head(("eps=%g: edges kept; worst error; runs within eps"):format(eps), table.unpack(families.ORDERS))
        for _, family in ipairs(families.DENSE) do
            local cells = { family[1] }
            for i, order in ipairs(families.ORDERS) do
                local kept, worst, within = 0, 0, 0
                for seed = 1, runs do
                    local share, error = families.sparsify(family[2], order, seed, "trials=8 eps=" .. eps)
                    kept, worst, within = kept + share / runs, math.max(worst, error), within + (error <= eps and 1 or 0)
                end
                cells[i + 1] = ("%.0f%%; %.2f; %d"):format(100 * kept, worst, within)
                assert(within >= 0.99 * runs, "eps was missed too often: " .. table.concat(cells, " "))
            end
            tools.row(table.unpack(cells))
        end
    end
end

function accuracy.sketch(settings)
    tools.head("Sketch", "Most vertices", "Streams", "Wrong", "Declared failures")
    for _, case in ipairs({ { "off", 300, settings.runs or 30000 }, { "on", 3000, 6000 }, { "off", 65536, 300 } }) do
        local lists, most, runs = table.unpack(case)
        local outcomes = { right = 0, wrong = 0, failed = 0 }
        for seed = 1, runs do
            local outcome = families.sketch(families.SHAPES[seed % #families.SHAPES + 1], seed, most, { lists = lists })
            outcomes[outcome] = outcomes[outcome] + 1
        end
        tools.row("`lists=" .. lists .. "`", tools.count(most), tools.count(runs), outcomes.wrong, outcomes.failed)
        assert(outcomes.wrong == 0 and outcomes.failed <= runs / 1000, "the sketch misses its promise")
    end
    tools.head("Edges on 8,192 vertices", "Sketch", "All edges")
    for _, edges in ipairs({ 6e5, 6e6, 6e7 }) do
        local status = weir.new("sized"):exec(("run sketch; gen gnm n=8192 m=%d repeats=on; status"):format(edges))
        tools.row(tools.count(edges), ("%.1f MiB"):format(status.summaries[1].bytes / 2 ^ 20), ("%.0f MiB"):format(status.graph_bytes / 2 ^ 20))
        weir.drop("sized")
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
