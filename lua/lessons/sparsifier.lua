local lesson = require "weir.lesson"

lesson.teach("Strength and sparsifiers", function(class)
    class:say [[
        Can a few edges stand for every cut of a graph at once? Try keeping each edge with
        probability p, at weight 1/p. Every cut is right on average, and a large cut is close to its
        average. But a bridge is a cut of one edge, and would usually vanish.

        So an edge needs a high probability if it lies in a thin place. Its strength is the largest
        k such that some set of vertices holds it and has no cut below k.]]
    class:run "run exact; gen barbell n=12; mincut"
    class:predict("1-2 lies in a clique of six. What is its strength?", "strength 1 2", "strength")
    class:predict("the bridge 6-7 has ends of degree six. What is its strength?", "strength 6 7", "strength")
    class:say [[
        Keep an edge of strength s with probability rho/s, or surely if that is above 1. Over all
        edges, 1/s adds up to less than n, so fewer than n x rho edges stay on average.

        A stream does not know the final strengths. It uses the strength of the arriving edge among
        those kept so far. Early edges look weak and are kept, which costs a factor of about log(m/n)
        in size. Here rho is tiny, to show some sampling.]]
    class:fresh()
    class:run "run sparsifier rho=3 strength=exact; gen complete n=9 paused=on; seek 30; step 6"

    class:fresh()
    class:say [[
        In experiments, a rho of about 2 ln n / eps^2 keeps every cut within a factor 1 +- eps. Try it on
        two large cliques with a few links between them.]]
    local graph = class:run "gen barbell n=1000 bridges=3 order=random"
    local started = class:run "run sparsifier eps=0.5"
    class:predict(("it dropped %.0f%% of the edges. What minimum cut does it report?")
        :format(100 - 100 * started.summaries[1].edges / graph.edges), "mincut", "value")
    class:say [[
        The links between them are weak, so all were kept, at their own weight. Inside the cliques a cut
        is only near the truth. Random cuts are huge and always look good, so `verify` hunts for the
        worst one.]]
    class:run "cut 1; cut 1 using=pass; verify"
    class:say "What if rho is too small?"
    class:run "sweep sparsifier eps=0.5 rho=2,8,32,128"
    class:say [[
        The practical rho is backed by measurement, and its answers say so. The proof needs a far
        larger constant, which at this size drops nothing:]]
    class:run "run sparsifier eps=0.5 rho=paper"
end)
