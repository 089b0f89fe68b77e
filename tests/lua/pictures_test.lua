-- Drawings, and slides in a real browser.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

if not t.installed("neato") then t.skip("Graphviz is not installed") end

local HOSTILE = { "</script><script>document.title='owned'</script>", "<img src=x onerror=alert(1)>", '"];x[label="', "\\N&amp;", "<!--" }

local function places(path)
    local found = {}
    for vertex, place in t.read(path):gmatch('(n%d+) %[pos="(.-)"') do found[vertex] = place end
    return found
end

test("each kind of picture", function(g)
    local drawn = g:exec("run spanner; feed samples/karate.txt; dist 17 30; draw a.png; draw a.pdf; draw a.svg")
    expect(drawn.kept + drawn.dropped, 78)
    t.has(t.read("a.png"), "PNG")
    t.has(t.read("a.pdf"), "%PDF")
    t.has(t.read("a.svg"), "the last path", "dropped: " .. drawn.dropped, "#d55e00")
end)

test("vertices stay in place", function(g)
    g:exec("run kforest; feed samples/rail.csv paused=on; step 3; draw a.dot; play; draw b.dot; add Lyon Nice; draw c.dot")
    expect(places("a.dot"), places("b.dot"))
    expect(places("c.dot").n11, places("b.dot").n11)
    t.has(t.read("b.dot"), "forest 2")
end)

test("what cannot be drawn is explained", function()
    t.has(t.fault("gen path n=5000; draw big.svg"), "limit=")
    t.has(t.fault("slides big.html"), "limit=")
    t.has(select(2, t.shell("PATH=/nowhere weir -e 'gen path; draw a.svg'")), "graphviz")
end)

test("labels stay text", function(g)
    g:run("spanner", "forest")
    for i, label in ipairs(HOSTILE) do g:add(label, HOSTILE[i % #HOSTILE + 1]) end
    g:exec("draw h.svg; slides h.html")
    t.has(t.read("h.svg"), "&lt;img src=x", "\\N&amp;amp;")
    t.lacks(t.read("h.html"), "<img")
    t.lacks(t.read("h.html"), "http://")
end)

if t.sanitized then return end
if not t.installed("chromium") then t.skip("Chromium is not installed") end

-- Runs a script at the end of the page, and gives the page as it then stands.
local function browse(script)
    t.write("driven.html", t.read("h.html") .. "<script>const press = key => document.dispatchEvent(new KeyboardEvent('keydown', { key }));"
        .. script .. "</script>")
    return (t.must([[mkdir -p browser; TMPDIR=$PWD/browser chromium --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync --user-data-dir=browser/profile \
        $([ "$(id -u)" = 0 ] && echo --no-sandbox) --virtual-time-budget=20000 --dump-dom "file://$PWD/driven.html"]]):gsub("<script.->.-</script>", ""))
end

test("slides step by key, slider and play", function()
    local page = browse("press('ArrowRight'); press('ArrowRight'); press('ArrowRight'); press('ArrowLeft')")
    t.has(page, "2 / 5", "kept: 2", "&lt;img src=x", "<title>t: a stream of 5 updates")
    t.lacks(page, "<img")
    page = browse("document.querySelectorAll('header button')[1].click(); document.getElementById('play').click()")
    t.has(page, "5 / 5", "forest: dropped", "kept: 4", "n-1 = 4", 'class="dropped"')
    t.has(browse("slider.value = 4; slider.dispatchEvent(new Event('input'))"), "4 / 5")
end)
