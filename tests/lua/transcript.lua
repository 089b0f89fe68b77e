-- Replays a transcript of the manual. Each line is either typed after a prompt, or must be in the output.
local t = require "support"

-- The lines must come in their order, and `...` stands for anything.
local function expect_in_order(output, shown)
    local from = 1
    for _, line in ipairs(shown) do
        for part in (line .. "..."):gmatch("%s*(.-)%s*%.%.%.") do
            local _, stop = output:find(part, from, true)
            if not stop then error(("`%s` is not in what follows: %s"):format(part, output:sub(from)), 3) end
            from = stop + 1
        end
    end
end

return function(transcript)
    local typed, shown = {}, {}
    for line in transcript:gmatch("[^\n]+") do
        local command = line:match("^[%w_]+[ %d/@:-]*> (.*)")
        table.insert(command and typed or shown, command or line)
    end

    -- The prompt starts with `fallback exact`, and a pipe does not.
    t.write("transcript.weir", table.concat(typed, "\n"))
    expect_in_order(t.must("weir --exact < transcript.weir 2>&1"), shown)
end
