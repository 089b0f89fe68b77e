-- What the tests of reading share. A file is written as one string, with " / " between its lines.
local weir = require "weir"
local t = require "support"

local r = {}

local files = 0
function r.saved(text, extension)
    files = files + 1
    return t.write("file" .. files .. (extension or ""), text)
end

function r.file(text, extension)
    return r.saved(text:gsub(" / ", "\n") .. "\n", extension)
end

-- "a-b b-c:2.5" as a list of edges. An underscore stands for a space.
function r.edges(words)
    local edges = {}
    for word in words:gmatch("%S+") do
        local u, v, weight = word:gsub("_", " "):match("^(.-)%-([^:]*):?(.*)$")
        edges[#edges + 1] = { u, v, tonumber(weight) }
    end
    return edges
end

-- Feeds the file to a new session. The graph is checked by a later pass, which must read it alike.
function r.gives(path, options, words)
    local g = t.new()
    local ok, fed = pcall(g.exec, g, ("feed %s %s"):format(path, options or ""))
    local graph = ok and t.graph(g)
    if not ok or not pcall(weir.expect, graph, t.canonical(r.edges(words))) then
        error(("%q with `%s` gave %s"):format(t.read(path):sub(1, 400), options or "", ok and weir.format(graph) or fed), 2)
    end
    return fed, g
end

-- The same, and with no warning.
function r.reads(text, words, options)
    local fed, g = r.gives(r.file(text), options, words)
    if fed.warnings then error(("%q warns: %s"):format(text, t.warnings(fed)), 2) end
    return fed, g
end

-- The message with which a feed fails, having changed nothing.
function r.refusal(path, options)
    local g = t.new()
    local ok, message = pcall(g.exec, g, ("feed %s %s"):format(path, options or ""))
    if ok then error(("%q was read"):format(t.read(path):sub(1, 400)), 2) end
    weir.expect(g:status().vertices, 0)
    return message
end

-- The file must raise a warning or an error that names each key of `advice`. Feeding it with that
-- key as its options must then give those edges, and no warning.
function r.doubts(text, advice, options)
    local g = t.new()
    local ok, fed = pcall(g.exec, g, ("feed %s %s"):format(r.file(text), options or ""))
    local said = ok and t.warnings(fed) or fed

    for words, edges in pairs(advice) do
        if not said:find(words, 1, true) then error(("%q does not advise %s, but says: %s"):format(text, words, said), 2) end
        r.reads(text, edges, words .. " " .. (options or ""))
    end
    return said, ok
end

return r
