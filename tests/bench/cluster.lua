-- weir-mpi on one machine, where ranks talk through shared memory: the bytes that its ranks send, and its time beside one process that saves the same summary.
local tools = require "tools"

local JOBS = { { "forest", "sparse.txt" }, { "sketch", "dense.bin" }, { "sketch", "thin.bin" } }
local RUNS = 9

local function on_ranks(ranks, algorithm, file)
    return ("env OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun -n %d --oversubscribe --mca plm isolated "
        .. "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo "
        .. "weir-mpi --json --run %s --save merged.wsnap %s"):format(ranks, algorithm, file)
end

local function bytes_sent()
    tools.head("Job", "Ranks", "MiB sent by each rank from 1 on")
    for _, job in ipairs(JOBS) do
        for _, ranks in ipairs({ 2, 4 }) do
            local run = tools.once(on_ranks(ranks, job[1], tools.stream(job[2])))
            local sent = run.output:match('"bytes_sent":%[0,(.-)%]'):gsub("%d+", function(bytes) return (" %.0f"):format(bytes / 2 ^ 20) end)
            tools.row(("`%s` on %s"):format(job[1], job[2]), ranks, sent:sub(2))
        end
    end
end

-- The median seconds of each. Taking turns, both meet the same state of the machine.
local function take_turns(first, second)
    local firsts, seconds = {}, {}
    for i = 1, RUNS do firsts[i], seconds[i] = tools.once(first).seconds, tools.once(second).seconds end
    return tools.middle(firsts), tools.middle(seconds)
end

local function times()
    tools.head("Job, with saving", "Seconds for one process", "For two ranks", "Ratio")
    for _, job in ipairs(JOBS) do
        local file = tools.stream(job[2])
        local alone, shared = take_turns(("weir -e 'run %s; feed %s; save merged.wsnap'"):format(job[1], file), on_ranks(2, job[1], file))
        tools.row(("`%s` on %s"):format(job[1], job[2]), ("%.2f"):format(alone), ("%.2f"):format(shared), ("%.1f"):format(shared / alone))
    end

    -- What MPI takes to start and stop.
    assert(assert(io.open("one-edge.txt", "w")):write("1 2\n")):close()
    tools.row("One edge", "", ("%.2f"):format(tools.median(on_ranks(2, "forest", "one-edge.txt"), RUNS).seconds), "")
    os.remove("one-edge.txt")
end

return function()
    bytes_sent()
    times()
    os.remove("merged.wsnap")
end
