-- Whole jobs on large files, beside md5sum and the peers.
local tools = require "tools"

local function number(output, field)
    return tonumber(output:match('.*"' .. field .. '":([%d.e+]+)'))
end

local function components(count)
    return function(output) return number(output, "count") == count, count .. " components" end
end

-- `truth` is the output of the same query with using=pass or using=exact.
local function within(field, kept_at_most)
    return function(output, truth)
        local kept, exact = number(output, "edges"), number(truth, field)
        return number(output, "low") <= exact and exact <= number(output, "high") and kept <= kept_at_most,
            tools.count(kept) .. " edges kept"
    end
end

local JOBS = {
    { "forest", "sparse.txt", "run forest; feed {}; components", components(8), 1.5, 64, peer = "igraph_peer components {}" },
    { "dense", "dense.bin", "run sketch; feed {}; components", components(4), 3.4, 256 },
    { "thin", "thin.bin", "run sketch; feed {}; components", components(4), 11, 160 },
    { "spanner", "span.txt", "run spanner; feed {}; dist 1 2; status", within("distance", 189736), 20, 48,
        truth = "dist 1 2 using=pass", peer = "igraph_peer spanner {}" },
    { "cluster", "span.txt", "run spanner method=cluster; feed {}; dist 1 2; status", within("distance", 2e6), 6, 64, truth = "dist 1 2 using=pass" },
    { "spanner2", "span2.txt", "run spanner; feed {}; dist 1 2; status", within("distance", 1769617), 90, 64,
        truth = "dist 1 2 using=pass", peer = "igraph_peer spanner {}" },
    { "sparsifier", "cut.txt", "run sparsifier eps=0.5; feed {}; mincut; status", within("value", 1e6), 25, 96, truth = "mincut using=exact" },
    { "mincut", "cut.txt", "feed {}; mincut using=exact", function(output) return number(output, "value") == 1872, "1872" end, 50, 256,
        peer = "lemon_peer {}" },
}

return function(settings)
    local runs, missed = settings.runs or 5, {}
    tools.head("Job", "Program", "Seconds", "× md5sum", "Peak MiB", "Target", "Answer")
    for _, job in ipairs(JOBS) do
        local name, file, commands, check, most_time, most_memory = table.unpack(job)
        local truth = job.truth and tools.once(tools.weir("feed " .. tools.stream(file) .. "; " .. job.truth)).output
        local unit = tools.median("md5sum " .. tools.stream(file), runs + 2).seconds
        local function report(program, run, target, answer)
            tools.row(name, program, ("%.2f"):format(run.seconds), ("%.1f"):format(run.seconds / unit), ("%.0f"):format(run.memory), target, answer)
        end
        local run = tools.median(tools.weir((commands:gsub("{}", file))), runs)
        local right, answer = check(run.output, truth)
        assert(right, name .. " gave a wrong answer: " .. run.output)
        report("weir", run, ("%g×, %d MiB"):format(most_time, most_memory), answer)
        if run.seconds > most_time * unit or run.memory > most_memory then missed[#missed + 1] = name end
        local peers = { job.peer }
        for _, peer in ipairs(settings.peers) do peers[#peers + 1] = peer.job == name and peer.command or nil end
        for _, command in ipairs(peers) do
            run = tools.once((command:gsub("{}", file)))
            report(command:match("^%S*"):match("[^/]*$"), run, "", run.output:match("Components:%s*(%d+)") or run.output:match("([^\n]*)\n*$"))
        end
    end
    assert(#missed == 0, "targets were missed: " .. table.concat(missed, ", "))
end
