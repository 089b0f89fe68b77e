-- Over the whole month the stations form one network. Windows of a week show the outage.
local weir = require "weir"

local radio = weir.new("radio", { unique = true })
radio:run("recent")
radio:feed(weir.path("radio.csv"))
weir.expect(radio:components().count, 1, "the whole month")
radio:show("when ash larch")

local split = {}
for _, day in ipairs(radio:timeline("connected", "ash", "fir", { every = "1d", last = "7d" }).rows) do
    if day.connected == false and day.vertices == 8 then split[#split + 1] = os.date("!%d %B", day.time) end
end
print(("no word crossed the ridge in the weeks that ended from %s to %s"):format(split[1], split[#split]))
weir.expect({ split[1], #split }, { "20 March", 6 })

radio:show("seek time=2024-03-22; components last=7d rows=all")
radio:show("timeline components every=1d last=7d rows=0")
