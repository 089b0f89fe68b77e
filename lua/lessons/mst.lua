local lesson = require "weir.lesson"

lesson.teach("The weight of a spanning tree from component counts", function(class)
    class:section "One forest is enough"
    class:say [[
        What does the cheapest way to connect a network cost? Without deletions that is easy: the
        heaviest edge of any cycle can go, so one forest is enough. Of edges that weigh the same,
        the earlier one stays.]]
    class:run "run msf; add a b 1; add b c 3; add c d 1; add a c 2; add d e 3; add b e 4; add e f 2"
    class:run "seek 0; step 3"
    class:predict("next is a-c, of weight 2. Does it enter the forest?", "step", function(result)
        return result.events[1].action ~= "dropped"
    end)
    class:predict("d-e (3), b-e (4) and e-f (2) follow. What does the tree weigh?", "play; mst", "weight")

    class:section "Counting is enough"
    class:say [[
        With deletions we can count components, but not keep a best forest. Let the weights be
        whole, and K(i) the number of components among the edges of weight i or less.

        Kruskal's method takes the light edges first, so after those it still needs K(i) - 1 edges,
        all heavier than i. An edge of weight w is heavier than 0, 1, ... w-1, so it is counted w times:

          weight = (K(0) - 1) + (K(1) - 1) + ...

        If the graph is not connected, subtract its number of components instead of 1.]]
    local tree, terms = class:run "explain mst", {}
    class:picture "inspect msf"
    for _, step in ipairs(tree.working) do
        local count = step.reason:match("K = (%d+)")
        terms[#terms + 1] = count and ("(%s - 1)"):format(count)
    end
    class:say("By the formula that is %s = %s.", table.concat(terms, " + "), tree.weight)

    class:section "A sketch for each class of weights"
    class:say [[
        So keep a connectivity sketch for each weight. To need few of them, let weights within a
        factor 1+eps share one, and count them all as the heaviest. No edge grows by more than that
        factor, so neither does the tree. Weights from 1 to W make about ln W / eps classes.]]
    class:run "stop msf; run mstsketch eps=0.1"
    class:predict("a-c is deleted. What does the tree weigh now?", "del a c; explain mst", "weight", 0.1)

    class:section "Inside the classes"
    class:say [[
        Each class has its own cells, at the vertices that its edges touch. The deletion of a-c was
        subtracted in the class of weight 2 alone, so there a and c are back to zero.]]
    class:run "inspect mstsketch columns=2"

    class:section "What it costs"
    class:say "Now a larger graph, with weights up to 1,000 and many deletions."
    class:fresh()
    class:run "gen gnm n=300 m=6000 weights=1..1000 churn=2000; run mstsketch eps=0.1"
    local rough = class:run "mst"
    local exact = class:run "mst using=pass"
    local status = class.session:status()
    class:say([[
        The sketch's tree is %s% too heavy, where 10% was allowed. And it takes %s times the space
        of the graph's own edges. Like any sketch it pays only on a dense graph, and here a vertex
        needs many edges in each class.]],
        100 * (rough.weight / exact.weight - 1), status.summaries[1].bytes / status.graph_bytes)
    class:run "status"
end)
