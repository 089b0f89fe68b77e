-- The bytes that the ranks of weir-mpi send, on loopback.
local tools = require "tools"

return function()
    tools.head("Job", "Ranks", "MiB sent by each rank from 1 on", "Seconds")
    for _, job in ipairs({ { "forest", "sparse.txt" }, { "sketch", "dense.bin" }, { "sketch", "thin.bin" } }) do
        for _, ranks in ipairs({ 2, 4 }) do
            local run = tools.once(("env OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun -n %d --oversubscribe --mca plm isolated "
                .. "--mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo "
                .. "weir-mpi --json --threads 1 --run %s --save merged.wsnap %s"):format(ranks, job[1], tools.stream(job[2])))
            local sent = run.output:match('"bytes_sent":%[0,(.-)%]'):gsub("%d+", function(bytes) return (" %.0f"):format(bytes / 2 ^ 20) end)
            tools.row(("`%s` on %s"):format(job[1], job[2]), ranks, sent:sub(2), ("%.1f"):format(run.seconds))
        end
    end
    os.remove("merged.wsnap")
end
