local lesson = require "weir.lesson"

lesson.teach("Only the recent edges", function(class)
    class:section "Old edges expire"
    class:say [[
        Who has been in touch in the last hour? A window is the edges that came after some time,
        and the vertices that they touch. Old edges leave it, but no deletion says which.

        Here an edge's time is its place in the stream. A plain forest keeps the oldest edges, and
        those are the first to expire.]]
    class:run "run forest; add a b; add b c; add c d; add a c; add b d; add a d; edges forest"
    class:predict("of the last three edges the forest has none. Do they connect b and c?",
        "connected b c last=3 using=pass", "connected")

    class:section "Drop the oldest"
    class:say [[
        So always take the new edge. If it closes a cycle, drop that cycle's oldest edge. This is a
        maximum spanning forest, with times for weights.]]
    class:fresh()
    class:run "run recent; add a b; add b c; add c d; add a c; add d e; add b e; seek 0; step 5"
    class:mark(class:ask "Predict: b-e comes next, and closes b-c-d-e. What is the time of the edge that goes?", 2)
    class:run "step"

    class:section "One forest for every window"
    class:say [[
        An edge is dropped only when newer edges join its ends. Any window that holds it holds those
        too, so no window misses it.

        So for every t, the forest's edges after t have the components of all the edges after t. One
        forest of n-1 edges serves every length, even one that is chosen afterwards.]]
    class:predict("how many components do the last three edges form?", "components last=3", "count")
    class:picture "slides - components last=3"

    class:section "A long stream"
    class:say [[
        Among n vertices, random edges form a giant component once there are more than n/2 of them.
        The same forest shows both sides of that, with no pass over the stream.]]
    class:fresh()
    class:run "run recent; gen gnm n=2000 m=200000"
    class:run "components last=600; components last=3000"
    class:predict("how many edges does it hold for that?", "status", function(result)
        return result.summaries[1].edges
    end, 0.01)

    class:section "Along the whole stream"
    class:say [[
        `timeline` slides the window, and asks at each stop. It does not read the stream anew
        for each row.

        `when` asks the opposite question: when were two vertices first connected? For that the
        plain forest is the right one. The answer is the newest edge on its path between them.]]
    class:fresh()
    class:run "run recent; add a b; add c d; add b c; add e f; add a d; add d e; add a b; add c f"
    class:run "timeline components every=2 last=3"
    class:predict("by which update were a and f first connected?", "when a f", "position")
end)
