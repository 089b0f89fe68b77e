-- Following an ever longer stream on a fixed set of vertices, with no tape.
local tools = require "tools"

local START, PER_SECOND = 1704067200, 100

return function()
    tools.head("Updates", "Reports", "Peak MiB")
    for _, count in ipairs({ 1000000, 10000000, 100000000 }) do
        local writer = ("gen gnm n=100000 m=%d repeats=on times=%d..%d; export - format=stream"):format(count, START, START + count // PER_SECOND)
        assert(os.execute(("rm -f rows; mkfifo rows; weir -e '%s' > rows 2> /dev/null &"):format(writer)))

        local run = tools.once(tools.weir("new endless tape=off; run recent; watch components last=10m every=1h; follow rows"))
        assert(run.output:find('"updates":' .. count, 1, true), run.output:sub(-500))
        tools.row(tools.count(count), select(2, run.output:gsub('"query"', "")), ("%.1f"):format(run.memory))
    end
end
