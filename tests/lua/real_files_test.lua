-- Public graph files, if a folder of them with an expected.tsv is named in WEIR_REAL_FILES.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

local folder = os.getenv("WEIR_REAL_FILES")
if not folder then t.skip("WEIR_REAL_FILES is not set") end

for line in t.read(folder .. "/expected.tsv"):gmatch("\n([^\n]+)") do
    local name, options, vertices, edges, components, mst, mincut = line:match(("([^\t]+)\t"):rep(7))
    test(name, function()
        local path = folder .. "/" .. name
        t.must("gzip -1c " .. t.quote(path) .. " > packed")
        for _, file in ipairs({ path, "packed" }) do
            local g = t.new()
            local fed = g:exec(('feed "%s" %s'):format(file, options:gsub("^%-$", "")))
            expect({ fed.vertices, fed.edges, g:components().count, g:mincut({ using = "exact" }).value },
                { tonumber(vertices), tonumber(edges), tonumber(components), tonumber(mincut) })
            expect(math.abs(g:mst().weight - tonumber(mst)) < 1e-3)
        end
    end)
end

test("warnings and refusals", function(g)
    t.has(t.warnings(g:feed(folder .. "/CA-GrQc.txt")), "dedupe=mirror")
    expect(t.new():feed(folder .. "/CA-GrQc.txt", { dedupe = "mirror" }).edges, 14484)
    t.has(t.warnings(g:feed(folder .. "/CollegeMsg.txt")), "Unix time")
    t.has(t.warnings(t.new():feed(folder .. "/rome99.gr")), "cuts count both")
    for _, name in ipairs({ "soc-sign-bitcoinalpha.csv", "LFAT5.mtx" }) do
        t.has(t.fault(g.feed, g, folder .. "/" .. name), "line", "weight=off", "abs=on")
    end
end)

test("a social graph", function(g)
    g:run("forest", "spanner")
    g:feed(folder .. "/facebook_combined.txt")
    expect({ g:edges("spanner").count, g:mincut().value, g:verify().holds }, { 4568, 1, true })
end)
