-- Answers do not depend on the threads, nor on the instruction set. CI also runs this under ThreadSanitizer.
local weir = require "weir"
local t = require "support"

t.test("one thread, several, and the portable kernels", function(g)
    g:exec("gen gnm n=300 m=300000 repeats=on; export dense.txt")
    t.new():exec("vertex 0; gen rmat n=2000 m=200000 churn=50000; export churn.bin; export churn.stream")
    t.must("gzip -k1 dense.txt")
    t.write("broken.txt", t.read("dense.txt") .. "1 2 x\n" .. t.read("dense.txt"))
    local script = t.quote("run forest kforest spanner sparsifier eps=0.6 sketch k=2; feed dense.txt dense.txt.gz; feed broken.txt;"
        .. "edges forest; edges spanner; edges sparsifier; edges sketch; mincut; run msf; mst; back; status;"
        .. "new b; run sketch bipartite=on mstsketch l0 copies=4; feed churn.bin churn.stream; edges sketch; bipartite; mst; sample 4")
    local alone = t.shell("weir --json --keep-going --threads 1 -e " .. script)
    t.has(alone, "broken.txt, line 300", '"command":"sample"')
    weir.expect(select(2, alone:gsub('"ok":false', "")), 1)
    local settings = { "weir --threads 3", "WEIR_NO_AVX512=1 weir --threads 2", "WEIR_PORTABLE=1 weir --threads 5" }
    for _, setting in ipairs(t.sanitized and { settings[1] } or settings) do
        local output, errors = t.shell(setting .. " --json --keep-going -e " .. script)
        t.lacks(errors, "Sanitizer")
        weir.expect(output == alone, true, setting)
    end
end)

t.test("every kernel of the sketch gives the same sums", function()
    for _, rounds in ipairs({ 5, 19 }) do
        local script = t.quote("run sketch lists=off bipartite=on rounds=" .. rounds .. "; gen gnm n=40 m=40000 repeats=on churn=9000; save sums.wsnap")
        local sums = {}
        for i, setting in ipairs({ "WEIR_PORTABLE=1", "WEIR_NO_AVX512=1", "" }) do
            t.must(("%s weir -e %s"):format(setting, script))
            sums[i] = t.read("sums.wsnap")
        end
        weir.expect(sums[2] == sums[1] and sums[3] == sums[1])
    end
end)

-- Under this cap a batch has 8,192 rows, so that these files take several rounds.
local function under_threads(commands)
    local script = " --json --keep-going --max-memory 4M -e " .. t.quote(commands)
    local alone = t.shell("weir --threads 1" .. script)
    local output, errors = t.shell("weir --threads 3" .. script)
    t.lacks(errors, "Sanitizer")
    weir.expect((output:gsub('"threads":3', '"threads":1')), alone)
    return output
end

local ROWS = { "source,target,weight,time" }
for i = 1, 30000 do ROWS[i + 1] = ("v%d,w%d,%d,%d"):format(i * i % 1009, i % 4999, i % 7 + 1, i) end

local function write_log(path, changes, length)
    local rows = table.move(ROWS, 1, (length or #ROWS - 1) + 1, 1, {})
    for i, row in pairs(changes) do rows[i + 1] = row end
    t.write(path, table.concat(rows, "\n") .. "\n")
end

t.test("rows that are parsed out of turn are taken in the file's order", function()
    local odd = {}
    for i = 9000, 30000, 9871 do odd[i] = ('"x""%d",w1,2,%d'):format(i, i) end
    write_log("log.csv", odd)
    t.must("tr '\\n' '\\r' < log.csv > careful.csv; gzip -k1 log.csv")

    for _, file in ipairs({ "log.csv", "log.csv.gz", "careful.csv" }) do
        t.has(under_threads("set cache off; feed " .. file .. "; export " .. file .. ".stream"), '"updates":30000')
        weir.expect(t.read(file .. ".stream") == t.read("log.csv.stream"), true, file)
    end
end)

t.test("a fault is placed on its line, whichever slice has it", function()
    local commands = {}
    for row = 9000, 9000 + (t.sanitized and 20 or 160) do
        write_log(row .. ".csv", { [row] = "a,b,1,5" }, 9400)
        commands[#commands + 1] = "feed " .. row .. ".csv time=time"
    end

    local output = under_threads(table.concat(commands, ";"))
    for row = 9000, 9000 + #commands - 1 do t.has(output, ("%d.csv, line %d: the time goes backwards"):format(row, row + 1)) end
end)

t.test("ISA-L and zlib agree on joined, damaged and cut gzip files", function()
    write_log("whole.csv", {})
    t.must("split -l 97 -a 3 whole.csv part-with-a-long-name-; gzip part-*; cat part-* > joined.gz")
    local packed = t.read("joined.gz")
    t.write("padded.gz", packed .. ("\0"):rep(600))
    t.write("cut.gz", packed:sub(1, -4))
    t.write("head.gz", packed .. packed:sub(1, 15))
    t.write("sum.gz", packed:sub(1, -9) .. "\0\0\0\0" .. packed:sub(-4))
    t.write("size.gz", packed:sub(1, -5) .. "\0\0\0\0")
    t.write("junk.gz", packed .. "these words are not packed\n")

    for _, setting in ipairs({ "", "WEIR_PORTABLE=1" }) do
        local function feed(file) return (t.shell(("%s weir --json --max-memory 4M -e 'feed %s'"):format(setting, file))) end
        for _, file in ipairs({ "joined.gz", "padded.gz" }) do t.has(feed(file), '"updates":30000') end
        for _, file in ipairs({ "cut.gz", "head.gz", "sum.gz", "size.gz", "junk.gz" }) do t.has(feed(file), file .. " cannot be unpacked") end
    end
end)
