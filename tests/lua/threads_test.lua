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
