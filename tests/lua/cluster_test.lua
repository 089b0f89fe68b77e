-- weir-mpi on loopback, against the answer of one process.
local weir = require "weir"
local t = require "support"
local json = require "json"
local test, expect = t.test, weir.expect

if t.sanitized or not io.open(t.build .. "/weir-mpi") then t.skip("weir-mpi is not in this build, or MPI cannot be sanitized") end

local function mpirun(ranks, arguments)
    return ([[mkdir -p mpi; OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 TMPDIR=$PWD/mpi mpirun -n %d --oversubscribe \
        --mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo --mca plm isolated \
        "$WEIR_BUILD/weir-mpi" %s]]):format(ranks, arguments)
end

test("ranks agree with one process", function(g)
    g:exec("gen planted n=400 m=6000 blocks=4 bridges=1 churn=2000 weights=1..5; export churn.stream")
    t.new():exec("feed samples/rail.csv; export a.csv; new b; gen gnm n=60 m=150; export b.txt; new c; gen grid; export c.mtx")
    for _, job in ipairs({ { "sketch k=2 lists=off mstsketch l0", "churn.stream" }, { "forest msf spanner kforest sparsifier", "a.csv b.txt c.mtx" } }) do
        local alone = t.new()
        alone:exec("run " .. job[1] .. "; feed " .. job[2])
        for _, ranks in ipairs({ 1, 2, 4 }) do
            t.has(t.must(mpirun(ranks, "--json --run '" .. job[1] .. "' --save out.wsnap " .. job[2])), '"ranks":' .. ranks)
            local merged = weir.open("out.wsnap", { as = "merged", unique = true })
            expect({ merged:components().count, merged:mst().weight, merged:kconnected(2).holds },
                { alone:components().count, alone:mst().weight, alone:kconnected(2).holds })
            expect({ merged:status().passes, merged:verify().holds }, { 0, true })
            expect(t.graph(merged), t.graph(alone))
        end
    end
end)

test("a bad line ends the job, and leaves no snapshot", function()
    t.write("bad.txt", ("1 2\n"):rep(3000) .. "1 2 x\n" .. ("1 2\n"):rep(500))
    local _, errors, status = t.shell(mpirun(4, "--run forest --save bad.wsnap bad.txt"))
    t.has(errors, "bad.txt, line 3001")
    expect({ status, io.open("bad.wsnap") == nil }, { 1, true })
end)

test("--save never replaces data, as when its name is forgotten", function()
    t.write("e-1.txt", "a b\n")
    t.write("e-2.txt", "b c\n")
    local _, errors, status = t.shell(mpirun(2, "--run forest --save e-*.txt"))
    t.has(errors, "e-1.txt", "snapshot")
    expect({ status, t.read("e-1.txt") }, { 1, "a b\n" })
end)

test("a file has its own options, a warning comes once, and the ranks share the memory", function()
    t.write("both.gr", "p sp 3 4\na 1 2 1\na 2 1 1\na 2 3 1\na 3 2 1\n")
    t.write("costs.csv", "from,to,toll,km\nx,y,1,40\n")
    local out, errors = t.must(mpirun(4, "--json --run msf --save own.wsnap both.gr costs.csv weight=km"))
    local result = json.lines(out)[1]

    expect(select(2, errors:gsub("both directions", "")), 1)
    t.has(t.warnings(result), "both directions")
    expect(weir.open("own.wsnap", { as = "own" }):mst().weight, 42)
    expect(result["max-memory"], weir.set().settings["max-memory"] // 4)
end)

test("ranks that share a table together notice that it lists both directions", function()
    local there, back = {}, {}
    for v = 1, 3000 do there[v], back[v] = ("%d %d\n"):format(v, v + 1), ("%d %d\n"):format(v + 1, v) end
    t.write("both.txt", table.concat(there) .. table.concat(back))
    t.write("once.txt", table.concat(there))

    local _, errors = t.must(mpirun(4, "--run forest --save both.wsnap both.txt once.txt"))
    t.has(errors, "both.txt", "dedupe=mirror")
    t.lacks(errors, "once.txt")
    t.lacks(select(2, t.must(mpirun(2, "--run forest --save both.wsnap both.txt dedupe=mirror"))), "warning")
end)

test("times go through the ranks", function(g)
    g:exec("run recent; gen gnm n=300 m=4000 times=2024-01-01..2024-03-01; export timed.csv")
    t.must(mpirun(4, "--run recent --save timed.wsnap timed.csv time=time"))
    local merged = weir.open("timed.wsnap", { as = "merged" })
    for _, last in ipairs({ "1d", "3d", "50d" }) do
        local answer = merged:components({ last = last })
        expect({ answer.count, answer.passes }, { g:components({ last = last }).count, 0 })
    end
    expect(merged:seek({ time = "2024-02-01" }).position, g:seek({ time = "2024-02-01" }).position)
end)
