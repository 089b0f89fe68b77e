local lesson = require "weir.lesson"

lesson.teach("Answers in sublinear time", function(class)
    class:say [[
        So far we saved space, but read every edge. Now the graph is stored, and we want to save
        time. Can you count its components after looking at only a little of it?

        Give each vertex the share 1/s, where s is the size of its component. The shares in a
        component add up to 1, so all shares add up to the number of components. And a sum can be
        estimated from a sample.]]
    class:run "run exact; gen gnm n=10000 m=5000"
    local truth = class:run "components"
    class:say [[
        A search finds s, but need not finish. Draw a limit that is s or more with probability 1/s,
        and vote 1 if the component ends within it. On average the vote is the share. No limit need
        be much above 1/eps, since smaller shares add up to less than eps x n. A probe is one look
        at an adjacency list.]]
    local small = class:run "explain estimate components eps=0.2"
    class:say("That is off by %s, where eps x n = %s was allowed.",
        math.abs(small.value - truth.count), (small.high - small.value))

    class:fresh()
    local large = class:predict("with a hundred times the vertices, by what factor do the probes grow?",
        "run exact; gen gnm n=1000000 m=500000; estimate components eps=0.2", function(result)
            return result.probes / small.probes
        end, 0.3)
    class:say([[
        It took %s probes, after %s. The sample grows as 1/eps^2, and no search goes
        much beyond 1/eps vertices. Neither mentions n. The price of accuracy is steep, though:]],
        large.probes, small.probes)
    class:run "estimate components eps=0.1"
    class:say [[
        The error is a share of n, not of the answer. This cannot tell one component from two: that
        would mean finding one missing edge among all of them.

        With whole weights from 1 to W, a connected graph's spanning tree weighs a sum of W component
        counts, as the last lesson showed. Get each to within eps x n / W, and the sum is off by at most
        eps x n. The tree weighs at least n-1, so that is a small share. The cost grows with W, but
        still not with n.]]
    class:fresh()
    class:run "run exact; gen grid n=1000000 weights=1..3; estimate mst eps=0.4"
    class:run "mst"
end)
