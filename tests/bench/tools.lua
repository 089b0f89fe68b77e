-- Timing whole processes, and printing Markdown tables.
local json = require "json"

local tools = { count = require("weir.format").number }

local PATIENCE = 300

function tools.quote(word)
    return "'" .. word:gsub("'", "'\\''") .. "'"
end

function tools.weir(commands)
    return "weir --json -e " .. tools.quote(commands)
end

-- The output, seconds and peak MiB of a command, which must succeed.
function tools.once(command)
    local pipe <close> = io.popen(("measure %d %s 2>&1"):format(PATIENCE, tools.quote("exec " .. command)))
    local output, seconds, memory, status = pipe:read("a"):match("^(.*)\nmeasured (%S+) (%S+) (%d+)\n$")
    assert(status == "0", ("`%s` failed, or took over %d s: %s"):format(command, PATIENCE, output))
    return { output = output, seconds = tonumber(seconds), memory = tonumber(memory) }
end

-- The results in the output of `weir --json`, which may have notes between them.
function tools.results(output)
    local lines = {}
    for line in output:gmatch("[^\n]+") do lines[#lines + 1] = line:match("^{.*") end
    return json.lines(table.concat(lines, "\n") .. "\n")
end

-- The median. It sorts the list.
function tools.middle(numbers)
    table.sort(numbers)
    return numbers[(#numbers + 1) // 2]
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

-- How each of the usual files is written.
local STREAMS = {
    ["social.txt"] = "make_shape social 1000000 16000000 7",
    ["social.txt.gz"] = "make_shape social 1000000 16000000 7 | gzip",
    ["log.csv"] = "make_shape log 1000000 8000000 8",
    ["road.txt"] = "make_shape road 2000 2000 9",
    ["sparse.txt"] = "make_stream 1048576 16000000 8 0 1 text",
    ["dense.bin"] = "make_stream 32768 32000000 4 8000000 2 binary",
    ["thin.bin"] = "make_stream 262144 3000000 4 1000000 3 binary",
    ["span.txt"] = "make_stream 10000 5000000 1 0 4 text",
    ["span2.txt"] = "make_stream 100000 2000000 1 0 5 text",
    ["cut.txt"] = "make_stream 4000 4000000 1 0 6 text",
}

-- Makes the file unless it is there, and returns its name. `writer` is a command that prints it.
function tools.stream(name, writer)
    writer = writer or assert(STREAMS[name], "there is no usual file " .. name)
    assert(os.execute(("[ -f %s ] || { %s > unfinished && mv unfinished %s; }"):format(name, writer, name)))
    return name
end

return tools
