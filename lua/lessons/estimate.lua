local lesson = require "weir.lesson"

lesson.teach("Answers in sublinear time", function(class)
    class:section "Each vertex has a share"
    class:say [[
        So far we saved space, but read every edge. Now the graph is stored, and we want to save
        time. Can you count its components after looking at only a little of it?

        Give each vertex the share 1/s, where s is the size of its component. The shares in a
        component add up to 1, so all shares add up to the number of components. And a sum can be
        estimated from a sample.]]
    class:run "run exact; add 1 2; add 2 3; add 3 4; add 5 6; vertex 7"
    class:picture "inspect exact"
    class:predict("what do these seven shares add up to?", "components", "count")

    class:section "Cut the searches short"
    class:say [[
        A search finds s, but a large component would take long. So stop after 1/eps vertices. The
        share is then between 0 and eps, and calling it eps/2 is off by at most eps/2.

        Search from 4/eps^2 random vertices, and multiply their mean share by n. A probe is one look
        at an adjacency list.]]
    class:fresh()
    class:run "run exact; gen gnm n=50000 m=15000"
    local truth = class:run "components"
    local small = class:run "explain estimate components method=cutoff eps=0.2 repeats=1"
    class:say("That is off by %s, where eps x n = %s was allowed.",
        math.abs(small.value - truth.count), small.high - small.value)

    class:section "Concentration"
    class:say [[
        Shares lie between 0 and 1, so the mean of r of them has a variance of at most 1/(4r). By
        Chebyshev's inequality, 4/eps^2 of them are off by more than eps/2 at most one time in four.
        `trials` asks again under many seeds, and shows how cautious that is.]]
    local wide = class:run "trials estimate components method=cutoff eps=0.2 repeats=1"
    class:predict("with half the eps, by what factor does the deviation shrink?",
        "trials estimate components method=cutoff eps=0.1 repeats=1", function(result)
            return wide.deviation / result.deviation
        end, 0.25)

    class:section "The median trick"
    class:say [[
        Ask for more, so that misses can be seen: within 3% of the truth. Then take the median of
        several runs. It misses only if half of them do.

        If one run misses less often than not, that chance falls exponentially with their number.
        So O(log n) runs turn a constant chance of failure into n^-c. That cures bad luck, but not
        the bias of the cut searches.]]
    class:run "trials estimate components method=cutoff eps=0.1 repeats=1 error=0.03"
    class:predict("with the median of 9 runs, how many of the 200 trials come that close?",
        "trials estimate components method=cutoff eps=0.1 repeats=9 error=0.03", "within", 0.05)

    class:section "The cost does not follow n"
    class:say [[
        There are 4/eps^2 searches, and each reads the lists of at most 1/eps vertices. If no degree
        is above d, that is O(d/eps^3) probes.]]
    class:fresh()
    local large = class:predict("with twenty times the vertices and like degrees, by what factor do the probes grow?",
        "run exact; gen gnm n=1000000 m=300000; estimate components method=cutoff eps=0.2 repeats=1", function(result)
            return result.probes / small.probes
        end, 0.3)
    class:say([[
        It took %s probes, after %s. But the error is a share of n, not of the answer. This cannot
        tell one component from two: that would mean finding one missing edge among all of them.

        Without method=, weir stops each search at a random size, and most stop at once. That turns
        the 1/eps of a search into log(1/eps).]], large.probes, small.probes)

    class:section "The weight of a spanning tree"
    class:say [[
        With whole weights from 1 to W, a connected graph's spanning tree weighs a sum of W component
        counts, less W, as `lesson mst` shows. Get each to within eps x n / W, and the sum is off by
        at most eps x n. The tree weighs at least n-1, so that is a small share of it.

        The probes then depend on eps, W and the largest degree, but not on n.]]
    class:fresh()
    class:run "run exact; gen grid n=250000 weights=1..3; estimate mst eps=0.4"
    class:run "mst"

    class:section "Degrees must be bounded"
    class:say [[
        A grid has no degree above 4. In a complete graph whose edges all weigh 2, a search for
        edges of weight 1 reads a whole list, only to find none.]]
    class:fresh()
    local sparse = class:run "run exact; gen complete n=100 weights=2..2; estimate mst method=cutoff eps=0.5 repeats=1"
    class:fresh()
    class:predict("with four times the vertices, by what factor do the probes grow?",
        "run exact; gen complete n=400 weights=2..2; estimate mst method=cutoff eps=0.5 repeats=1", function(result)
            return result.probes / sparse.probes
        end, 0.2)
end)
