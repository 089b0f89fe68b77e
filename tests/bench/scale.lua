-- Streams far larger than the memory that they are given.
local tools = require "tools"

local function report(job, stream, run, answer)
    tools.row(job, stream, ("%.1f"):format(run.seconds), ("%.0f"):format(run.memory), answer)
end

-- A pipe brings one file over and over, so that a billion updates need no disk.
local function billion(algorithm, query)
    local copies, file = 63, tools.stream("social.txt")
    local writer = ("for _ in $(seq %d); do cat %s; done"):format(copies, file)
    assert(os.execute(("rm -f rows; mkfifo rows; { %s; } > rows &"):format(writer)))

    local run = tools.once(tools.weir(("new endless tape=off; run %s; feed rows; %s"):format(algorithm, query)))
    local results = tools.results(run.output)
    local truth = tools.results(tools.once(tools.weir(("feed %s; %s using=pass"):format(file, query))).output)[2]
    assert(results[4].count == truth.count and results[4].largest == truth.largest, run.output)

    report(("`run %s; feed; %s`"):format(algorithm, query), tools.count(results[3].updates) .. " updates by a pipe", run, tools.count(truth.count))
end

-- Each answer is compared with that from the stored graph, under no cap.
local function beyond_the_cap(file, cap, queries)
    local opened <close> = assert(io.open(file))
    local mebibytes = opened:seek("end") >> 20

    for _, query in ipairs(queries) do
        local commands, field = ("feed %s; %s"):format(file, query[1]), query[2]
        local run = tools.once(("%s --exact --max-memory %dM"):format(tools.weir(commands), cap))
        local fed, answer = table.unpack(tools.results(run.output))
        local truth = tools.results(tools.once(tools.weir(commands .. " using=exact")).output)[2]
        assert(answer.guarantee == "exact" and answer[field] == truth[field], run.output)

        local stream = ("%s edges, %s MiB of text"):format(tools.count(fed.edges), tools.count(mebibytes))
        report(("`%s` under a cap of %d MiB"):format(query[1], cap), stream, run, ("%s; passes: %d"):format(answer[field], answer.passes))
    end
end

return function()
    tools.head("Job", "Stream", "Seconds", "Peak MiB", "Answer")
    billion("forest", "components")
    billion("recent", "components last=100000")
    beyond_the_cap(tools.stream("crowd.txt", "make_shape social 200000 48000000 7"), 48, { { "dist 1 2", "distance" }, { "mincut", "value" } })
end
