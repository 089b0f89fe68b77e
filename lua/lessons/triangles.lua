local lesson = require "weir.lesson"

lesson.teach("Counting triangles from a sample", function(class)
    class:section "The last edge closes it"
    class:say [[
        Triangles tell how often the friends of your friends are your friends. When the edge u-v
        comes, it closes one triangle for each neighbour that u and v share. Add those up, and each
        triangle is counted once, at its last edge.]]
    class:run "run exact; add 1 2; add 1 3; add 2 3; add 2 4; add 3 4; add 4 5; triangles"
    class:picture "inspect exact"
    class:predict("1-4 comes. How many triangles are there then?", "add 1 4; triangles", "count")

    class:section "An exact count needs the graph"
    class:say [[
        Let Alice stream a bipartite graph, with the edge ai-bj for each of her bits that is 1. It
        has no triangle. Bob adds s-ai and s-bj, and there is one just if that bit is 1.

        So in one pass even telling none from one takes about n^2 bits. A small summary can only
        estimate, and only when triangles are many.]]
    class:fresh()
    class:run "run exact; add a1 b1; add a1 b2; add a2 b2; triangles"
    class:predict("Bob adds s-a2 and s-b2. How many are there?", "add s a2; add s b2; triangles", "count")
    class:picture "inspect exact"

    class:section "A reservoir"
    class:say [[
        Hold M edges. The t-th edge takes the place of a random one with probability M/t. Then any M
        of the edges so far are as likely to be held as any others.

        When an edge comes, first count the triangles that it closes with held edges. After t edges,
        two given ones are both held with probability

          p = M(M-1) / (t(t-1))

        so each triangle that is found counts 1/p. That is right on average.]]
    class:fresh()
    class:run "run reservoir size=4; gen complete n=5 paused=on; seek 6; step 2"
    class:mark(class:ask "M is 4, and 8 edges have come. What will each triangle that the next one closes count?",
        8 * 7 / (4 * 3), 0.02)
    class:run "step 2"
    class:picture "slides -"

    class:section "How close is it?"
    class:say [[
        Holding a share q of the edges finds about q^2 of the T triangles. So the relative error is
        about 1 / (q x T^0.5), or more when many triangles share an edge. Here q ends at a tenth.]]
    class:fresh()
    class:run "gen gnm n=200 m=4000; run reservoir size=400"
    local rough = class:run "trials triangles"

    class:section "Twice the room"
    class:say("With 400 edges held, the deviation was %s.", rough.deviation)
    class:predict("with twice the reservoir, by what factor does the deviation shrink?",
        "run reservoir size=800; trials triangles", function(result)
            return rough.deviation / result.deviation
        end, 0.3)

    class:section "Deletions"
    class:say [[
        A deleted edge subtracts the triangles that it breaks, weighted in the same way. It leaves a
        gap, inside the reservoir or outside it, and a later edge fills a random gap. That keeps the
        sample uniform. Here every fourth edge goes again.]]
    class:fresh()
    class:run "run exact; gen gnm n=200 m=4000"
    class:run "lua for i, e in ipairs(weir.edges().edges) do if i % 4 == 0 then weir.del(e[1], e[2]) end end"
    class:run "run reservoir size=800"
    class:run "trials triangles"
end)
