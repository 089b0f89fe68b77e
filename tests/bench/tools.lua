-- Timing whole processes, and printing Markdown tables.
local tools = { count = require("weir.format").number }

local PATIENCE = 300

local function quote(word)
    return "'" .. word:gsub("'", "'\\''") .. "'"
end

function tools.weir(commands)
    return "weir --json -e " .. quote(commands)
end

-- The output, seconds and peak MiB of a command, which must succeed.
function tools.once(command)
    local pipe <close> = io.popen(("measure %d %s 2>&1"):format(PATIENCE, quote("exec " .. command)))
    local output, seconds, memory, status = pipe:read("a"):match("^(.*)\nmeasured (%S+) (%S+) (%d+)\n$")
    assert(status == "0", ("`%s` failed, or took over %d s: %s"):format(command, PATIENCE, output))
    return { output = output, seconds = tonumber(seconds), memory = tonumber(memory) }
end

-- The run of median time.
function tools.median(command, runs)
    local results = {}
    for i = 1, runs do results[i] = tools.once(command) end
    table.sort(results, function(a, b) return a.seconds < b.seconds end)
    return results[(runs + 1) // 2]
end

function tools.row(...)
    print("| " .. table.concat({ ... }, " | ") .. " |")
    io.stdout:flush()
end

function tools.head(...)
    print()
    tools.row(...)
    print(("|---"):rep(select("#", ...)) .. "|")
end

local STREAMS = {
    ["sparse.txt"] = "1048576 16000000 8 0 1 text", ["dense.bin"] = "32768 32000000 4 8000000 2 binary",
    ["thin.bin"] = "262144 3000000 4 1000000 3 binary", ["span.txt"] = "10000 5000000 1 0 4 text",
    ["span2.txt"] = "100000 2000000 1 0 5 text", ["cut.txt"] = "4000 4000000 1 0 6 text",
}

function tools.stream(name)
    assert(os.execute(("[ -f %s ] || { make_stream %s > unfinished && mv unfinished %s; }"):format(name, STREAMS[name], name)))
    return name
end

return tools
