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

-- Runs a script at the end of the page, and gives the page as it then stands. The script can `note` what it sees.
local function browse(file, script)
    t.write("driven.html", t.read(file) .. [[<script>
        const press = key => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
        const one = name => document.querySelector(name), all = name => [...document.querySelectorAll(name)];
        const note = (...words) => document.body.append(" [" + words.join("; ") + "] ");
        const read = (...names) => note(...names.map(name => all(name).map(node => node.textContent).join(" ")));]]
        .. script .. "</script>")
    return (t.must([[mkdir -p browser; TMPDIR=$PWD/browser chromium --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync --user-data-dir=browser/profile \
        $([ "$(id -u)" = 0 ] && echo --no-sandbox) --window-size=1280,720 --virtual-time-budget=20000 \
        --dump-dom "file://$PWD/driven.html"]]):gsub("<script.->.-</script>", ""))
end

test("slides step by key, slider and play, and print", function()
    local page = browse("h.html", [[
        ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"].forEach(press);
        read(".w-place", ".w-code .w-lit");
        one(".w-slider").value = 4;
        one(".w-slider").dispatchEvent(new Event("input"));
        read(".w-place");
        dispatchEvent(new Event("beforeprint"));
        note("printed", all(".w-sheet .w-stage").length);
        dispatchEvent(new Event("afterprint"));
        press("2");
        one(".w-play").click();]])

    t.has(page, "[2 / 5; if d &gt; stretch × w: keep it]", "[4 / 5]", "[printed; 5]", "<title>t: a stream of 5 updates")
    t.has(page, "5 / 5", "forest: dropped", "update 5 of 5", "kept: 4", "n-1 = 4", 'class="w-dropped"', "&lt;img src=x")
    t.lacks(page, "<img")
end)

test("pictures share a page, and no two labels collide", function(g)
    g:run("sketch", { lists = false })
    for i = 1, 40 do g:add("vertex number " .. i, "vertex number " .. i // 4) end
    t.write("shared.html", "<!DOCTYPE html><meta charset=utf-8><body>" .. g:exec("slides - components stream=off").html
        .. g:inspect("sketch", "vertex number 1", "vertex number 4", { html = true }).html)

    t.has(browse("shared.html", [[
        const boxes = all(".w-vertex rect").map(node => node.getBoundingClientRect());
        const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        note(boxes.length, boxes.filter(a => boxes.some(b => meet(a, b))).length);]]), "[82; 0]", "Round 1", 'class=" w-cancelled"', "Decoding",
        "</i>the component that is added up", "</i>inner edges cancel", "</i>edges that leave")
end)
