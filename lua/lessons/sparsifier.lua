local lesson = require "weir.lesson"
local weir = require "weir"

---@type weir.Algorithm
local TOY_UNIFORM = {
    name = "toy_uniform",
    help = "From `lesson sparsifier`. Keeps every edge with the same probability, and claims too much.",
    options = { p = 0.3 },
    init = function(options, seed) return { p = options.p, random = weir.random(seed), kept = {} } end,
    update = function(state, u, v, weight)
        local keeps = state.random() < state.p
        state.kept[#state.kept + 1] = keeps and { u, v, weight / state.p } or nil
        return keeps, "by the toss of a coin"
    end,
    edges = function(state) return state.kept end,
    promises = { cuts = 0.5 },
}

lesson.teach("Strength and sparsifiers", function(class)
    class:algorithm(TOY_UNIFORM)

    class:section "Sample all edges alike"
    class:say [[
        Can a few edges stand for every cut of a graph at once? Try keeping each edge with
        probability p, at weight 1/p. Every cut is right on average, and a large cut is close to its
        average.

        Here are two cliques of 20 with one bridge. `trials` weighs a large cut under many seeds,
        with p = 0.3 and a promise of 1 +- 0.5.]]
    class:run "gen barbell n=40; run toy_uniform p=0.3"
    class:run "trials cut 1 2 3 4 5 6 7 8"

    class:section "The bridge is lost"
    class:say "The minimum cut is the bridge, and weighs 1."
    class:predict("how many of the 200 trials get it to within 1 +- 0.5?", "trials mincut", "within")
    class:say [[
        Mostly the bridge is gone, and otherwise it weighs 1/p. That is right on average, and never
        right. An edge needs a high probability if it lies in a thin place.]]

    class:section "Strength"
    class:say [[
        The strength of an edge is the largest k for which it lies in a k-edge-connected subgraph:
        a set of vertices whose own edges have no cut below k.]]
    class:fresh()
    class:run "run exact; gen barbell n=12"
    class:picture "inspect exact"
    class:predict("1-2 lies in a clique of six. What is its strength?", "strength 1 2", "strength")

    class:section "Strength is not degree"
    class:say "An edge between two busy vertices can still be the only way from one to the other."
    class:picture "inspect exact"
    class:predict("the bridge 6-7 has ends of degree six. What is its strength?", "strength 6 7", "strength")

    class:section "Sample by strength"
    class:say [[
        Keep an edge of strength s with probability p = rho/s, or surely if that is above 1, and
        give it the weight 1/p. Over all edges, 1/s adds up to less than n. So fewer than n x rho
        edges stay on average.

        A stream does not know the final strengths. It uses the strength of the arriving edge among
        those kept so far. Early edges look weak and are kept, which costs a factor of about
        log(m/n) in size. Here rho is tiny, to show some sampling.]]
    class:fresh()
    class:run "run sparsifier rho=2 strength=exact; gen barbell n=12"
    class:run "inspect sparsifier"

    class:section "The bridge is safe"
    class:say [[
        In experiments, a rho of about 2 ln n / eps^2 keeps every cut within a factor 1 +- eps. Try it on
        two large cliques with three links between them.]]
    class:fresh()
    local graph = class:run "gen barbell n=600 bridges=3 order=random"
    local started = class:run "run sparsifier eps=0.5"
    class:predict(("it dropped %.0f%% of the edges. What minimum cut does it report?")
        :format(100 - 100 * started.summaries[1].edges / graph.edges), "mincut", "value")
    class:say [[
        The links are weak, so all were kept, at their own weight. Inside the cliques a cut is only
        near the truth. Random cuts are huge and always look good, so `verify` hunts for the worst.]]
    class:run "cut 1; cut 1 using=pass; verify"

    class:section "How large must rho be?"
    class:say "With too small a rho, some cut strays."
    class:run "sweep sparsifier eps=0.5 rho=2,8,32,128"
    class:say [[
        The practical rho is backed by measurement, and its answers say so. The proof needs a far
        larger constant, which at this size drops nothing.]]
    class:run "run sparsifier eps=0.5 rho=paper"
end)
