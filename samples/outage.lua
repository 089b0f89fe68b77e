-- A sketch follows deletions, which no stored forest can.
local weir = require "weir"

local net = weir.new("net", { unique = true })
net:run("sketch", { k = 2, lists = false })
net:feed(weir.path("outage.txt"), { paused = true })

for _, moment in ipairs({ { 9, 1, "both links up" }, { 11, 2, "both links down" }, { 13, 1, "one link mended" } }) do
    local position, components, story = table.unpack(moment)
    net:seek(position)
    weir.expect(net:components().count, components, story)
    print(("after update %d, %s: %d connected"):format(position, story, net:components().largest))
end
weir.expect(net:kconnected(2).holds, false, "one more failure would split it")
