-- The one rule for which files a command may replace.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local WRITERS = { "save %s", "export %s format=edgelist", "sweep spanner stretch=3,5 csv=%s" }

test("a snapshot replaces only a snapshot or an empty file", function(g)
    g:gen("path")
    t.has(t.fault("save " .. t.write("data.csv", "a,b\n")), "data.csv is no snapshot")
    expect(t.read("data.csv"), "a,b\n")
    g:exec("save " .. t.write("empty", "") .. "; add x y; save empty")
    expect(weir.open("empty", { as = "back" }):status().edges, 12)
    t.has(t.fault("save -"), "standard output")
    t.has(t.fault("save /dev/null"), "not an ordinary file")
end)

test("no other writer replaces a snapshot or a recording", function(g)
    g:exec("gen path; save work.dot; record work.lua; record off")
    local snapshot, recording = t.read("work.dot"), t.read("work.lua")
    t.has(t.fault("draw work.dot"), "is a snapshot")
    t.has(t.fault("export work.dot"), "is a snapshot")
    t.has(t.fault("export work.lua format=edgelist"), "is a recording")
    t.has(t.fault("save work.lua"), "no snapshot")
    expect({ t.read("work.dot"), t.read("work.lua") }, { snapshot, recording })
    g:exec("export again.txt; export again.txt")
end)

test("no writer replaces a file that was fed, under any of its names", function()
    for _, tape in ipairs({ true, false }) do
        local fed = t.new({ tape = tape })
        fed:feed(t.write("fed.txt", "1 2\n"))
        t.must("ln -sf fed.txt soft.txt; ln -f fed.txt hard.txt")
        t.new():gen("path")
        for _, writer in ipairs(WRITERS) do
            for _, name in ipairs({ "fed.txt", "./soft.txt", "hard.txt" }) do
                t.has(t.fault(writer:format(name)), "part of the stream of " .. fed.name)
            end
        end
        expect(t.read("fed.txt"), "1 2\n")
        weir.drop(fed.name)
        weir.exec("export fed.txt")
    end
end)

test("a file that was fed is kept under a new name, and a new file in its inode is not", function()
    for _, tape in ipairs({ true, false }) do
        local fed = t.new({ tape = tape })
        for _, old in ipairs({ "log.1.txt", "log.2.txt" }) do
            fed:feed(t.write("log.txt", old .. " x\n"))
            assert(os.rename("log.txt", old))
        end
        t.new():gen("path")
        for _, old in ipairs({ "log.1.txt", "log.2.txt" }) do
            t.has(t.fault("export " .. old), "part of the stream of " .. fed.name)
            assert(os.remove(old))
            weir.exec("export " .. t.write("other.txt", "1 2\n"))
            assert(os.remove("other.txt"))
        end
        weir.drop(fed.name)
    end
end)

test("a file that came as standard input is kept too", function()
    t.write("in.txt", "1 2\n")
    t.has(select(2, t.shell("weir -e 'feed -; export in.txt' <in.txt")), "part of the stream")
end)

test("standard output and pipes are appended to", function()
    for _, name in ipairs({ "-", "/dev/stdout", "/dev/fd/1" }) do
        t.write("log", "earlier\n")
        t.must(("weir -e 'add left right; export %s format=edgelist' >>log"):format(name))
        t.has(t.read("log"), "earlier\n", "left right\n")
    end
    expect(io.open("-"), nil)
    t.must("mkfifo pipe; cat pipe >piped & weir -e 'gen path n=30000; export pipe format=edgelist'; wait")
    expect(t.new():feed("piped").edges, 29999)
end)
