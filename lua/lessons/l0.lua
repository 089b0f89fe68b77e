local lesson = require "weir.lesson"

lesson.teach("L0 sampling: one edge out of a stream that deletes", function(class)
    class:say [[
        A stream inserts a million edges and deletes all but one. Which is left? Keeping a random
        few will not do: they would almost surely be among the deleted.

        Keep sums instead. Give each edge a number, and keep the count of edges and the sum of
        their numbers. A deletion subtracts exactly what its insertion added. If one edge is left,
        the sum is its number. A third sum, of random fingerprints, tells one edge from several.]]
    class:run "run l0; add a b; add b c; add c d; del a b; del c d"
    class:run "sample"
    class:say [[
        Three such sums are a cell, and a cell can be read only when it holds one edge. What if many
        are left? Hash each edge to a level: half go to the first, a quarter to the next, and so on.
        The hash depends on the edge alone, so a deletion finds the same cell. The sampler keeps
        several such columns of levels, each with its own hash. Compare the levels, one for each
        column, that a-b gets when it comes and when it goes.]]
    class:run "seek 0; step 2; seek 3; step"

    class:fresh()
    class:run "run l0; gen gnm n=100 m=1000 churn=5000"
    class:say [[
        Whatever the number of edges, some level is likely to get just one: the one near log2 of
        that number. If none does, the sampler tries another column with another hash.]]
    class:run "explain sample"

    class:fresh()
    class:say "Now a-b comes 99 times, and c-d once."
    class:run 'lua for i = 1, 99 do weir.exec("add a b") end weir.exec("add c d")'
    class:predict("of 200 independent draws, how many give c-d?", "sample 200", function(result)
        local count = 0
        for _, edge in ipairs(result.edges) do count = count + (edge[1] == "c" and 1 or 0) end
        return count
    end, 0.25)
    class:say [[
        All copies of an edge hash alike, so each distinct edge has the same chance. That is the
        "L0" in the name. Each independent draw needs a sampler of its own.]]

    class:fresh()
    class:predict("everything is deleted again. Does the sampler notice?",
        "run l0; add a b; add b c; del b c; del a b; sample", "empty")
    class:say [[
        Every cell is back to zero. "Empty" is an answer, and differs from "failed", which means that
        edges are there but no cell held just one.]]
end)
