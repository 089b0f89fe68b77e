-- Every name that a weir shows its users, one a line, from its reference page and its --help.
local t = require "support"

local function add_option(names, command, line)
    local option, default, meaning = line:match("^| `([%w_-]+)` | (.-) | (.*) |$")
    if not option then return end

    names[#names + 1] = ("%s %s="):format(command, option)
    if default ~= "" then names[#names + 1] = ("%s %s= is %s unless given"):format(command, option, default) end
    for choice in (meaning:match("%((%a[%w, ]* or %w+)%)$") or ""):gmatch("%w+") do
        if choice ~= "or" and choice ~= "text" then names[#names + 1] = ("%s %s=%s"):format(command, option, choice) end
    end
end

return function()
    local names, command = {}, nil
    for line in t.must("weir -e 'help reference'"):gmatch("[^\n]+") do
        command = line:match("^### (.+)") or command
        if line:match("^### ") then names[#names + 1] = command end

        add_option(names, command, line)
        for field in (line:match("^Result: (.*)") or ""):gmatch("`([%w_]+)`") do names[#names + 1] = command .. " gives " .. field end
    end

    for flag in t.must("weir --help"):gmatch("%f[%w-]%-%-?%a[%a-]*") do names[#names + 1] = "weir " .. flag end
    for name, value in pairs(require "weir") do names[#names + 1] = ("lua weir.%s is a %s"):format(name, type(value)) end
    for _, name in ipairs(require("weir").lesson().lessons) do names[#names + 1] = "lesson " .. name end
    return names
end
