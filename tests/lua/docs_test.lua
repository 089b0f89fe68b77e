-- The examples in help, the README, docs/ and samples/ are run.
local weir = require "weir"
local t = require "support"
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

test("the reference page is up to date", function()
    expect(t.must("weir -e 'help reference'") == t.read(t.root .. "/docs/commands.md"), true, "run: weir -e 'help reference' > docs/commands.md")
end)

test("the architecture's example is the real file", function()
    t.has(t.read(t.root .. "/docs/architecture.md"), t.read(t.root .. "/src/query/connectivity/component.c"))
end)

test("the samples run", function()
    for path in t.must('ls "$WEIR_ROOT"/samples/*'):gmatch("[^\n]+") do t.must("weir " .. t.quote(path)) end
end)

-- In a transcript, each line is either typed after a prompt or must be in the output.
-- The prompt starts with `fallback exact`, and a pipe does not.
local function replay(transcript)
    local typed, shown = {}, {}
    for line in transcript:gmatch("[^\n]+") do
        local command = line:match("^[%w_]+[ %d/@:-]*> (.*)")
        table.insert(command and typed or shown, command or line)
    end
    t.write("transcript.weir", table.concat(typed, "\n"))
    if can_draw or not transcript:find("> draw") then t.has(t.must("weir --exact < transcript.weir 2>&1"), table.unpack(shown)) end
end

for path in t.must('ls "$WEIR_ROOT"/README.md "$WEIR_ROOT"/docs/*.md'):gmatch("[^\n]+") do
    test(path, function()
        local text = t.read(path)
        for transcript in text:gmatch("```console\n(.-)```") do replay(transcript) end
        for code in text:gmatch("```lua\n(.-)```") do t.must("weir " .. t.write("example.lua", code)) end
        for link in text:gmatch("%]%(([%w_./-]+)[#)]") do assert(io.open(path:match(".*/") .. link)):close() end
    end)
end
