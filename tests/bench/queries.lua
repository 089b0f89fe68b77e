-- Each exact query on each real shape, at one size and at ten times that.
local tools = require "tools"

-- U and V are the first and the last vertex of the file, and LAST is a tenth of its time.
local QUERIES = {
    "describe", "components to=rows.csv", "degrees to=rows.csv", "neighbors U", "dist U V", "distances U to=rows.csv",
    "distances pairs=PAIRS", "diameter searches=8", "bridges", "cut U V to=rows.csv", "mincut to=rows.csv", "mincut U V",
    "mst to=rows.csv", "triangles", "select part giant=on", "when U V", "components last=LAST", "dist U V last=LAST",
}

-- Its spanner neither follows deletions nor fits under the tight cap.
local REFINE = "run spanner method=cluster; FEED; dist U V; refine"

-- `room` is the tight cap, in bytes for each vertex.
local SHAPES = {
    { name = "social", vertices = 100000, edges = 16, room = 160 },
    { name = "road", vertices = 400000, edges = 2, room = 120 },
    { name = "log", vertices = 100000, edges = 8, room = 200, last = "36d" },
}
local LEAST_CAP = 4 << 20

-- Every fifth edge is deleted again, a tenth of the stream later.
local DELETING = {
    list = [[awk -v lag=%d '{ print "+", $0 } NR %% 5 == 0 { held[NR + lag] = $0 } NR in held { print "-", held[NR]; delete held[NR] }' %s]],
    log = [[awk -F, -v lag=%d 'NR == 1 { print $0 ",op"; next } { print $0 ",1" } NR %% 5 == 0 { held[NR + lag] = $1 "," $2 "," $3 }
        NR in held { print held[NR] "," $4 ",-1"; delete held[NR] }' %s]],
}

local function ends_in(command, column)
    local pipe <close> = io.popen(command)
    local ends = {}
    for line in pipe:lines() do ends[#ends + 1] = select(column, line:match("([^%s,]+)[%s,]([^%s,]+)")) end
    return ends
end

-- Makes the files of one shape and size, and gives the words that stand in QUERIES.
local function prepare(shape, vertices, deletes)
    local side = math.floor(math.sqrt(vertices) + 0.5)
    local edges = vertices * shape.edges
    local sizes = shape.name == "road" and side .. " " .. side or vertices .. " " .. edges
    local plain = tools.stream(("queries-%s-%d.txt"):format(shape.name, vertices), ("make_shape %s %s 1"):format(shape.name, sizes))

    local sources = ends_in("grep -m 8 -v ^source " .. plain, 1)
    local targets = ends_in("tail -n 8 " .. plain, 2)
    local pairs_file = "pairs-" .. plain
    local file <close> = assert(io.open(pairs_file, "w"))
    for i, source in ipairs(sources) do file:write(source, " ", targets[i], "\n") end

    local feed = "feed " .. plain
    if deletes then
        local writer = (DELETING[shape.name] or DELETING.list):format(edges // 10, plain)
        feed = "feed " .. tools.stream("deleting-" .. plain, writer) .. (shape.name == "log" and " op=op" or "")
    end
    return { FEED = feed, U = sources[1], V = targets[#targets], PAIRS = pairs_file, LAST = shape.last or edges // 10,
             CAP = (LEAST_CAP + shape.room * vertices) >> 10 }
end

-- Gives nothing if the cap is too tight for the query.
local function run(commands, words, capped)
    local command = ("weir --exact --json %s -e '%s'"):format(capped and "--max-memory CAPK" or "", commands)
    local ok, result = pcall(tools.once, (command:gsub("CAP", words.CAP):gsub("%u+", words)))
    assert(ok or capped and (result:find("out of memory") or result:find("memory cap")), result)
    return ok and result or nil
end

local function cell(commands, sizes, capped)
    local small, large = run(commands, sizes.small, capped), run(commands, sizes.large, capped)
    if not large then return "refused" end

    local passes = large.output:match('.*"passes":(%d+)')
    local text = ("%.2f s%s"):format(large.seconds, passes and ", " .. passes .. " p" or "")
    if not small then return text end
    return ("%s; %.0f×, %.0f×"):format(text, large.seconds / small.seconds, large.memory / small.memory)
end

local function print_table(title, deletes, capped, scale)
    local titles, sizes = { title }, {}
    for i, shape in ipairs(SHAPES) do
        local vertices = shape.vertices * scale
        titles[i + 1] = ("%s, %s edges"):format(shape.name, tools.count(vertices * shape.edges))
        sizes[i] = { small = prepare(shape, vertices // 10, deletes), large = prepare(shape, vertices, deletes) }
    end
    tools.head(table.unpack(titles))

    local function print_row(name, commands)
        local cells = { "`" .. name .. "`" }
        for i = 1, #SHAPES do cells[i + 1] = cell(commands, sizes[i], capped) end
        tools.row(table.unpack(cells))
    end

    for _, query in ipairs(QUERIES) do print_row((query:gsub("=rows.csv", "="):gsub("=%u+", "=")), "FEED; " .. query) end
    if not deletes and not capped then print_row("refine", REFINE) end
end

return function(settings)
    print("\nEach cell has the time with reading and the passes (p). Then come the time and the peak memory as multiples of")
    print("those at a tenth of the size.")
    print_table("Query", false, false, 10 * settings.scale)
    print_table("With deletions", true, false, settings.scale)
    print_table("Under a tight cap", false, true, settings.scale)
    print_table("With both", true, true, settings.scale)
end
