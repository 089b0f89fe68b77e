local lesson = require "weir.lesson"

lesson.teach("Connectivity under deletions", function(class)
    class:say [[
        A spanning forest forgets edges because it has detours for them. What if the detour is
        deleted later?]]
    class:run "run forest; add a b; add b c; add a c; edges forest"
    class:run "del a b"
    class:say [[
        The graph is still connected, through a-c, but the forest forgot that edge. No rule for
        choosing edges to keep can be safe. We need sums, as in the lesson on L0 sampling.

        Give each vertex a sampler of its own edges, with a twist: an edge counts +1 at its smaller
        end and -1 at its larger.]]
    class:fresh()
    class:run "run sketch lists=off; gen barbell n=6 paused=on; step 2"
    class:say [[
        Add up the samplers of a set of vertices. An edge inside the set is there twice, as +1 and
        -1, and cancels. What remains is a sampler of the edges that leave the set.

        That is all that Boruvka's algorithm needs. In each round, every component reads the cells
        that hold a single edge, and merges along those edges. Each round uses a fresh column of
        hashes, since the components now depend on the old ones.]]
    class:run "play; edges using=pass"
    class:run "explain components using=sketch"
    class:predict("the bridge 3-4 is deleted. How many components are there?",
        "del 3 4; explain components using=sketch", "count")
    class:say [[
        A component whose sum is zero has no way out, so it is finished. Only when all are finished
        is a count given. Components about halve in each round, so log n rounds do, and a vertex
        needs log n columns of log n cells.]]

    class:fresh()
    local before = class:run "run sketch lists=off; gen gnm n=1000 m=40000 churn=10000; status"
    local after = class:predict("with ten times the edges, by what factor does the sketch grow?",
        "gen gnm n=1000 m=360000 seed=2; status", function(result)
            return result.summaries[1].bytes / before.summaries[1].bytes
        end, 0.35)
    class:say([[
        The graph grew by a factor of %s. The sketch only opened a few deeper levels. For a sparse
        graph it is larger than the edges themselves, which is why, by default, a vertex keeps a
        plain list until its sketch would be smaller.]], after.edges / before.edges)
    class:run "components; verify"
end)
