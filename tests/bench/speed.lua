-- The jobs of jobs.lua as whole processes, beside md5sum and the peers.
local tools = require "tools"

local function on_file(job, command)
    return (command:gsub("{}", tools.stream(job.file)))
end

-- md5sum and weir take turns, so that both meet the same state of the machine.
local function measure(job, runs)
    local command = ("env %s %s %s"):format(job.environment or "", tools.weir(on_file(job, job.commands)), job.flags or "")
    local truth = job.truth and tools.results(tools.once(tools.weir(on_file(job, "feed {}; " .. job.truth))).output)[2]
    local units, seconds, memory, answer = {}, {}, 0, nil

    for i = 1, runs do
        units[i] = tools.once("md5sum " .. tools.stream(job.unit or job.file)).seconds
        local run = tools.once(command)
        local right, shown = job.check(tools.results(run.output), truth)
        assert(right, job.name .. " gave a wrong answer: " .. run.output:sub(-2000))
        seconds[i], memory, answer = run.seconds, math.max(memory, run.memory), shown
    end
    return { seconds = tools.middle(seconds), memory = memory }, tools.middle(units), answer
end

local function report(job, program, run, unit, target, answer)
    tools.row(job.name, program, ("%.2f"):format(run.seconds), ("%.1f"):format(run.seconds / unit), ("%.0f"):format(run.memory), target, answer)
end

local function run_peers(job, settings, unit)
    local peers = { settings.debian_peers and job.peer or nil }
    for _, peer in ipairs(settings.peers) do
        if peer.job == job.name then peers[#peers + 1] = { peer.command:match("^%S*"):match("[^/]*$"), peer.command } end
    end

    for _, peer in ipairs(peers) do
        local run = tools.once(on_file(job, peer[2]))
        report(job, peer[1], run, unit, "", run.output:match("Components:%s*(%d+)") or run.output:match("([^\n]*)\n*$"))
    end
end

-- Returns whether the job met its target.
local function run_job(job, settings)
    local run, unit, answer = measure(job, settings.runs or 5)
    local most_time, most_memory = table.unpack(job.target)

    report(job, "weir", run, unit, ("%g×, %d MiB"):format(most_time, most_memory), answer)
    run_peers(job, settings, unit)
    return run.seconds <= most_time * unit and run.memory <= most_memory
end

return function(settings)
    local missed, unknown = {}, {}
    for name in pairs(settings.jobs) do unknown[name] = true end

    for _, jobs in ipairs(require "jobs") do
        tools.head("Job", "Program", "Seconds", "× md5sum", "Peak MiB", "Target", "Answer")
        for _, job in ipairs(jobs) do
            local is_wanted = settings.jobs[job.name] or not next(settings.jobs)
            unknown[job.name] = nil
            if is_wanted and not run_job(job, settings) then missed[#missed + 1] = job.name end
        end
    end

    assert(not next(unknown), "there is no job " .. tostring(next(unknown)) .. "; tests/bench/jobs.lua lists them")
    assert(#missed == 0, "targets were missed: " .. table.concat(missed, ", "))
end
