-- The examples in help, the README, docs/ and samples/ are run.
local weir = require "weir"
local t = require "support"
local replay = require "transcript"
local test, expect = t.test, weir.expect

local can_draw = t.installed("neato")

test("each command's example works in an empty session", function()
    for _, name in ipairs(weir.help().commands) do
        if can_draw or (name ~= "draw" and name ~= "slides") then t.must("weir -e " .. t.quote(weir.help(name).example)) end
    end
    for name in weir.help("algorithms").text:gmatch("%f[^\n\0]([%w_]+)  ") do
        t.must("weir -e " .. t.quote(weir.help(name).text:match("Example: ([^\n]+)")))
    end
end)

test("the architecture's example is the real file", function()
    t.has(t.read(t.root .. "/docs/architecture.md"), t.read(t.root .. "/src/query/connectivity/component.c"))
end)

test("the samples run", function()
    for path in t.must('ls "$WEIR_ROOT"/samples/*'):gmatch("[^\n]+") do t.must("weir " .. t.quote(path)) end
end)

local function anchors_of(page)
    local anchors = {}
    for heading in page:gmatch("\n#+ ([^\n]+)") do anchors[heading:lower():gsub("[^%w_ -]", ""):gsub(" ", "-")] = true end
    return anchors
end

-- The tutorial's transcripts go on from one another, and it has a test of its own.
local function can_replay(path, transcript)
    return not path:find("tutorial%.md$") and (can_draw or not transcript:find("> draw"))
end

for path in t.must('ls "$WEIR_ROOT"/README.md "$WEIR_ROOT"/docs/*.md'):gmatch("[^\n]+") do
    test(path, function()
        local text = t.read(path)
        for transcript in text:gmatch("```console\n(.-)```") do
            if can_replay(path, transcript) then replay(transcript) end
        end
        for code in text:gmatch("```lua\n(.-)```") do t.must("weir " .. t.write("example.lua", code)) end

        for file, anchor in text:gmatch("%]%(([%w_./-]*)#?([%w_-]*)%)") do
            local target = file == "" and text or t.read(path:match(".*/") .. file)
            if anchor ~= "" then expect(anchors_of(target)[anchor], true, ("the link to %s#%s"):format(file, anchor)) end
        end
    end)
end

test("the list of queries has the columns of their tables", function(g)
    local count = 0
    g:exec("gen cycle n=5; add 1 x")

    for query, columns in t.read(t.root .. "/docs/queries.md"):gmatch("| `([^`\n]+)` | `([%l ]+)` |\n") do
        local line = query:gsub("%[.*", ""):gsub("%u%.*", "1")
        if columns:find(" ") then
            expect(table.concat(g:exec(line .. " rows=1").columns, " "), columns, query)
            count = count + 1
        end
    end
    expect(count, 9)
end)

test("the README leads to every page", function()
    for name in t.must('ls "$WEIR_ROOT"/docs'):gmatch("[^\n]+%.md") do t.has(t.read(t.root .. "/README.md"), "(docs/" .. name .. ")") end
end)

test("the reference page is up to date", function()
    expect(t.must("weir -e 'help reference'") == t.read(t.root .. "/docs/commands.md"), true, "run: weir -e 'help reference' > docs/commands.md")
end)
