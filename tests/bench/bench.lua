-- scripts/bench runs this, in a folder that keeps the streams from one run to the next.
local weir = require "weir"
package.path = package.path .. ";" .. weir.path("../lua/?.lua")

local PARTS = {
    speed = require "speed", prompt = require "prompt", growth = require "growth", cluster = require "cluster", follow = require "follow",
    sparsifier = require("accuracy").sparsifier, sketch = require("accuracy").sketch, probes = require("accuracy").probes,
    reservoir = require("accuracy").reservoir,
}

local chosen, settings, i = {}, { peers = {} }, 1
while arg[i] do
    if arg[i] == "--runs" then
        settings.runs = assert(math.tointeger(tonumber(arg[i + 1])), "--runs takes a number")
    elseif arg[i] == "--peer" then
        local job, command = (arg[i + 1] or ""):match("^([%w-]+)=(.+)")
        table.insert(settings.peers, { job = assert(job, "write --peer JOB='PROGRAM ARGUMENTS'"), command = command })
    else
        chosen[#chosen + 1] = assert(PARTS[arg[i]], "there is no part " .. arg[i] .. "; the top of scripts/bench lists them")
    end
    i = i + (arg[i]:match("^%-%-") and 2 or 1)
end
for _, part in ipairs(#chosen > 0 and chosen or { PARTS.speed }) do part(settings) end
