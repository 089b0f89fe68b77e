-- The large jobs. `{}` stands for the file. A target is a multiple of md5sum's time on `unit` (or else on the file), and MiB.
-- `check` gets the results of the commands and that of `truth`, and returns whether they are right, and how to show them.
local weir = require "weir"
local tools = require "tools"

local function last(results, field)
    for i = #results, 1, -1 do
        if results[i][field] then return results[i][field] end
    end
end

local function gives(field, expected, noun)
    return function(results) return last(results, field) == expected, tools.count(expected) .. (noun or "") end
end

local function kept_edges(results)
    return last(results, "summaries")[1].edges
end

-- The bounds hold the truth, and no more than this many edges are kept.
local function bounds(field, kept_at_most)
    return function(results, truth)
        local kept, exact = kept_edges(results), truth[field]
        return last(results, "low") <= exact and exact <= last(results, "high") and kept <= kept_at_most, tools.count(kept) .. " edges kept"
    end
end

local function three_answers(results)
    return results[2].distance == 3 and results[3].value == 1 and results[4].count == 2, "3, 1 and 2"
end

local function timeline_sums(results)
    local rows, sum = last(results, "rows"), 0
    for _, row in ipairs(rows) do sum = sum + row.count end
    return #rows == 367 and sum == 20286430, "367 rows that sum to " .. tools.count(sum)
end

local function greedy_spanner(results)
    return kept_edges(results) == 11223204, tools.count(kept_edges(results)) .. " edges kept"
end

local function resampled(results, truth)
    local right, shown = bounds("value", 240000)(results, truth)
    return right and last(results, "value") == 1872, "1872; " .. shown
end

local function scipy(arguments)
    return { "pandas and SciPy", "/usr/bin/python3 " .. tools.quote(weir.path("scipy_peer.py")) .. " " .. arguments }
end

local function igraph(arguments)
    return { "igraph", "igraph_peer " .. arguments }
end

local REAL = {
    { name = "names", file = "log.csv", commands = "run forest; feed {}; components to=components.csv",
        check = gives("count", 1, " component"), target = { 1.4, 128 }, peer = scipy("components {}") },
    { name = "gzip", file = "social.txt.gz", unit = "social.txt", commands = "run forest; feed {}; components",
        check = gives("count", 1, " component"), target = { 1.8, 64 }, peer = { "igzip, unpacking only", "igzip -t {}" } },
    { name = "hops", file = "social.txt", flags = "--exact", commands = "feed {}; dist 1 2",
        check = gives("distance", 3), target = { 3, 200 }, peer = igraph("dist {} 1 2") },
    { name = "road", file = "road.txt", flags = "--exact", commands = "feed {}; dist 0 3999999",
        check = gives("distance", 93023), target = { 6, 320 }, peer = scipy("dist {} 0 3999999") },
    { name = "capped", file = "social.txt", flags = "--exact --max-memory 128M", commands = "feed {}; dist 1 2; mincut; bridges",
        check = three_answers, target = { 10, 144 }, peer = { "igraph, bridges only", "igraph_peer bridges {}" } },
    { name = "passes", file = "log.csv", commands = "feed {}; dist acct-5c903a08d11e38d3 acct-a998618f4dad8cc1 using=pass",
        check = function(results) return math.abs(last(results, "distance") - 151.75) < 1e-9, "151.75" end, target = { 6, 200 } },
    { name = "triangles", file = "social.txt", commands = "feed {}; triangles",
        check = gives("count", 14271728), target = { 12, 300 }, peer = igraph("triangles {}") },
    { name = "timeline", file = "log.csv", commands = "feed {}; timeline components every=1d last=7d",
        check = timeline_sums, target = { 4, 200 }, peer = scipy("timeline {}") },
    { name = "hubs", file = "social.txt", commands = "run spanner; feed {}; status", check = greedy_spanner, target = { 50, 400 } },
}

local UNIFORM = {
    { name = "forest", file = "sparse.txt", commands = "run forest; feed {}; components",
        check = gives("count", 8, " components"), target = { 0.9, 64 }, peer = igraph("components {}") },
    { name = "dense", file = "dense.bin", commands = "run sketch; feed {}; components",
        check = gives("count", 4, " components"), target = { 2.6, 256 } },
    { name = "avx2", file = "dense.bin", environment = "WEIR_NO_AVX512=1", commands = "run sketch; feed {}; components",
        check = gives("count", 4, " components"), target = { 3.2, 256 } },
    { name = "thin", file = "thin.bin", commands = "run sketch; feed {}; components",
        check = gives("count", 4, " components"), target = { 9, 128 } },
    { name = "spanner", file = "span.txt", commands = "run spanner; feed {}; dist 1 2; status", truth = "dist 1 2 using=pass",
        check = bounds("distance", 189736), target = { 9, 48 }, peer = igraph("spanner {}") },
    { name = "cluster", file = "span.txt", commands = "run spanner method=cluster; feed {}; dist 1 2; status", truth = "dist 1 2 using=pass",
        check = bounds("distance", 2e6), target = { 5, 64 } },
    { name = "spanner2", file = "span2.txt", commands = "run spanner; feed {}; dist 1 2; status", truth = "dist 1 2 using=pass",
        check = bounds("distance", 1769617), target = { 66, 64 }, peer = igraph("spanner {}") },
    { name = "sparsifier", file = "cut.txt", commands = "run sparsifier eps=0.5; feed {}; mincut; status", truth = "mincut using=exact",
        check = bounds("value", 1e6), target = { 22, 96 } },
    { name = "resample", file = "cut.txt", commands = "run sparsifier eps=0.5 method=resample; feed {}; mincut; status",
        truth = "mincut using=exact", check = resampled, target = { 22, 48 } },
    { name = "mincut", file = "cut.txt", commands = "feed {}; mincut using=exact",
        check = gives("value", 1872), target = { 9, 128 }, peer = { "LEMON", "lemon_peer {}" } },
}

return { REAL, UNIFORM }
