-- Each summary beside the two exact ways to the same answer. It prints the table of docs/choosing.md.
local json = require "json"
local tools = require "tools"

-- `field` holds the answer.
local ROWS = {
    { file = "social.txt", summary = "forest", query = "components", field = "count" },
    { file = "social.txt", summary = "kforest k=2", query = "mincut", field = "value" },
    { file = "social.txt", summary = "spanner method=cluster", query = "dist 1 2", field = "distance" },
    { file = "social.txt", summary = "sparsifier method=resample", query = "cut 1 2 3 4 5", field = "value" },
    { file = "social.txt", summary = "reservoir", query = "triangles", field = "count" },
    { file = "log.csv", summary = "msf", query = "mst", field = "weight" },
    { file = "log.csv", summary = "recent", query = "components last=7d", field = "count" },
    { file = "road.txt", summary = "spanner", query = "dist 0 3999999", field = "distance" },
    { file = "cut.txt", summary = "spanner", query = "dist 1 2", field = "distance" },
    { file = "cut.txt", summary = "sparsifier method=resample", query = "cut 1 2 3 4 5", field = "value" },
    { file = "cut.txt", summary = "reservoir size=10000", query = "triangles", field = "count" },
    { file = "thin.bin", summary = "sketch", query = "components", field = "count" },
    { file = "churn.bin", summary = "sketch", query = "components", field = "count" },
}

-- Dense enough for a sketch to fill, and small enough to store.
local WRITERS = { ["churn.bin"] = "make_stream 8192 8000000 2 2000000 2 binary" }

-- A whole process, with the result of each of its commands by name.
local function measure(commands, runs)
    local run = tools.median(tools.weir(commands), runs)
    for line in run.output:gmatch("%f[^\n\0]{[^\n]+") do
        local result = json.lines(line)[1]
        run[result.command] = result
    end
    return run
end

-- To two figures, or to a whole percent.
local function percent(share)
    return (math.abs(share) < 0.1 and "%.2g%%" or "%.0f%%"):format(100 * share)
end

local function cost(run)
    return ("%.1f s, %s MiB"):format(run.seconds, tools.count(math.ceil(run.memory)))
end

local function size(status)
    local summary = status.summaries[1]
    local bytes = ("%s MiB"):format(tools.count(math.ceil(summary.bytes / 2 ^ 20)))
    if summary.linear then return "sums, " .. bytes end
    return percent(summary.edges / status.edges) .. ", " .. bytes
end

local function verdict(answer, value, truth)
    if answer.low and answer.high and answer.guarantee == "bounded" then
        assert(answer.low <= truth and truth <= answer.high, "the truth is outside the bounds")
    end
    if math.abs(value - truth) <= 1e-9 * truth then return ("none (%s)"):format(answer.guarantee) end

    assert(answer.guarantee ~= "exact", "an exact answer is wrong")
    return ("%s%s (%s)"):format(value > truth and "+" or "", percent((value - truth) / truth), answer.guarantee)
end

local function compare(row, runs)
    local feed, name = "feed " .. tools.stream(row.file, WRITERS[row.file]), row.query:match("%S+")
    local summary = measure(("run %s as=it; %s; %s using=it; status"):format(row.summary, feed, row.query), runs)
    local stored = measure(("run exact; %s; %s using=exact"):format(feed, row.query), runs)
    local passes = measure(("%s; %s using=pass"):format(feed, row.query), runs)

    local truth = stored[name][row.field]
    assert(math.abs(passes[name][row.field] - truth) <= 1e-9 * truth, "the two exact ways disagree")

    tools.row(row.file, "`" .. row.query .. "`", "`" .. row.summary .. "`", size(summary.status),
        verdict(summary[name], summary[name][row.field], truth), cost(summary), cost(stored), cost(passes))
end

return function(settings)
    tools.head("File", "Question", "Summary", "Edges kept, and size", "Error", "With the summary", "Stored", "By passes")
    for _, row in ipairs(ROWS) do compare(row, settings.runs or 1) end
end
