-- scripts/bench runs this, in a folder that keeps the streams from one run to the next.
local weir = require "weir"
package.path = package.path .. ";" .. weir.path("../lua/?.lua")

-- Each part is a function of the settings: a module of this folder, or a field of accuracy.lua.
local MODULES = { speed = true, scale = true, prompt = true, growth = true, queries = true, pays = true, cluster = true, follow = true }

local function part_named(name)
    if MODULES[name] then return (require(name)) end
    return assert(require("accuracy")[name], "there is no part " .. name .. "; the top of scripts/bench lists them")
end

local chosen, settings = {}, { peers = {}, jobs = {}, debian_peers = true, scale = 1 }
local function next_word() return table.remove(arg, 1) end

for word in next_word do
    if word == "--runs" then
        settings.runs = assert(math.tointeger(tonumber(next_word())), "--runs takes a number")
    elseif word == "--scale" then
        settings.scale = assert(math.tointeger(tonumber(next_word())), "--scale takes a whole number")
    elseif word == "--job" then
        settings.jobs[assert(next_word(), "--job takes a name")] = true
    elseif word == "--alone" then
        settings.debian_peers = false
    elseif word == "--peer" then
        local job, command = (next_word() or ""):match("^([%w-]+)=(.+)")
        table.insert(settings.peers, { job = assert(job, "write --peer JOB='PROGRAM ARGUMENTS'"), command = command })
    else
        chosen[#chosen + 1] = part_named(word)
    end
end

for _, part in ipairs(#chosen > 0 and chosen or { part_named("speed") }) do part(settings) end
