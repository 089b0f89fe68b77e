-- A first scenario: three summaries watch the karate club go by.
-- Run it with `weir samples/tour.lua`, or one command at a time with `weir --step samples/tour.lua`.
local weir = require "weir"

local club = weir.new("club", { unique = true })
club:run("forest", "spanner", { stretch = 3 }, "kforest", { k = 2 })
club:feed(weir.path("karate.txt"))

weir.expect(club:components().count, 1, "everyone is connected")
weir.expect(club:kconnected(2).side, { "12" }, "one member has a single friend")

local rough, exact = club:dist(17, 30), club:dist(17, 30, { using = "pass" })
weir.expect(rough.low <= exact.distance and exact.distance <= rough.high, true, "the spanner's range")
print(("17 to 30: the spanner says %d, and the truth is %d"):format(rough.distance, exact.distance))

weir.expect(club:verify().holds, true, "every promise")
club:show("status")
