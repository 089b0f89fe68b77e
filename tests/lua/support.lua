-- What the Lua tests share. The first failure ends the file, with its line.
local weir = require "weir"

local t = { root = os.getenv("WEIR_ROOT"), build = os.getenv("WEIR_BUILD"), sanitized = os.getenv("WEIR_SANITIZE") ~= "" }

function t.new(options)
    return weir.new("t", { unique = true }, options)
end

-- The body gets an empty session. All sessions are dropped after it.
function t.test(name, body)
    print(name)
    body(t.new())
    for _, session in ipairs(weir.sessions().sessions) do weir.drop(session.name) end
end

-- For a long run whose code other tests reach too. The sanitizers would make it far longer, and find nothing more.
function t.long_test(name, body)
    if not t.sanitized then t.test(name, body) end
end

function t.skip(reason)
    print("skipped: " .. reason)
    os.exit(77, true)
end

function t.has(text, ...)
    for _, part in ipairs({ ... }) do
        if not tostring(text):find(part, 1, true) then error(("`%s` is not in: %s"):format(part, text), 2) end
    end
end

function t.lacks(text, part)
    if text:find(part, 1, true) then error(("`%s` is in: %s"):format(part, text), 2) end
end

-- The message with which a command line or a function fails.
function t.fault(action, ...)
    local ok, message = pcall(type(action) == "string" and function() weir.exec(action) end or action, ...)
    if ok then error("it did not fail: " .. tostring(action), 2) end
    return message
end

function t.warnings(result)
    return table.concat(result.warnings or {}, "\n")
end

function t.write(path, text)
    local file <close> = assert(io.open(path, "wb"))
    file:write(text)
    return path
end

function t.read(path)
    local file <close> = assert(io.open(path, "rb"))
    return file:read("a")
end

function t.quote(word)
    return "'" .. word:gsub("'", "'\\''") .. "'"
end

-- Runs a shell command in which `weir` is the program under test. Gives output, errors and status.
function t.shell(command)
    local _, _, status = os.execute(('weir() { "$WEIR" "$@"; }; ( %s\n) >shell.out 2>shell.err'):format(command))
    return t.read("shell.out"), t.read("shell.err"), status
end

function t.must(command)
    local out, errors, status = t.shell(command)
    if status ~= 0 then error(("`%s` exits %d: %s%s"):format(command, status, out, errors), 2) end
    return out, errors
end

function t.installed(program)
    return select(3, t.shell("command -v " .. program)) == 0
end

-- Edges in a form that ignores their order and direction.
function t.canonical(edges)
    local lines = {}
    for i, edge in ipairs(edges) do
        local u, v = tostring(edge[1]), tostring(edge[2])
        lines[i] = ("%s|%s|%.17g"):format(u < v and u or v, u < v and v or u, edge[3] or 1)
    end
    table.sort(lines)
    return lines
end

function t.graph(g)
    return t.canonical(g:edges({ using = "pass" }).edges)
end

-- The text of all its updates, in their order and with their times.
function t.stream(g)
    g:exec("export stream.txt format=stream")
    return t.read("stream.txt")
end

-- One of each algorithm and method, set up so that a small stream makes it work.
t.EVERYTHING = "run forest kforest k=3 spanner spanner method=cluster as=cluster sparsifier rho=3 msf l0 copies=3 "
    .. "sparsifier rho=3 method=offline as=offline sketch k=2 bipartite=on sketch lists=off as=textbook mstsketch exact"

-- All that can be seen of a session, but for its name and its count of passes.
function t.portrait(g)
    local status, portrait = g:status(), {}
    for _, field in ipairs({ "vertices", "edges", "updates", "position", "loops", "deletions", "seed" }) do
        portrait[field] = status[field]
    end
    for _, summary in ipairs(status.summaries) do
        portrait["summary " .. summary.name] = summary.stale and "stale" or g:edges(summary.name).edges
    end
    return portrait
end

return t
