local lesson = require "weir.lesson"

lesson.teach("L0 sampling: one edge out of a stream that deletes", function(class)
    class:section "Sums can forget"
    class:say [[
        A stream inserts a million edges and deletes all but one. Which is left? Keeping a random
        few will not do: they would almost surely be among the deleted.

        Keep sums instead: the count of edges, and the sums of their smaller and their larger ends.
        A deletion subtracts exactly what its insertion added. If copies of one edge are left,
        dividing by the count gives its ends.]]
    class:run "run l0; add 1 2; add 2 3; add 3 4; del 1 2; del 3 4"
    class:run "sample"
    class:mark(class:ask "Other sums have the count 2, and 6 and 14 for the ends. Must they be two copies of 3-7?",
        false)
    class:say [[
        They could be 2-6 and 4-8. So each edge also has a random fingerprint, and those are summed
        too. The sum is that of two copies of 3-7 only if those are what is there, but for a tiny
        chance. These sums together are a cell.]]

    class:section "Levels"
    class:say [[
        A cell can be read only when it holds one distinct edge. What if many are left? Hash each
        edge to a level: half go to level 0, a quarter to level 1, and so on. Each level has a
        cell, and the cells form a column.

        The hash depends on the edge alone, so a deletion finds the same cell. The sampler keeps
        several columns, each with a hash of its own.]]
    class:fresh()
    class:run "run l0; gen complete n=5; del 1 2"
    class:run "inspect l0 columns=3"

    class:section "Read the deepest cell"
    class:say [[
        To draw, take the deepest cell that is not empty, near level log2 of the number of edges. If
        it holds one edge, that is the draw. Every edge is as likely as any other to be that one.

        If it holds several, the column fails, even when some other cell could be read. That happens
        at most one time in three, and then the next column is tried.]]
    class:fresh()
    class:run "run l0; gen gnm n=100 m=1000 churn=5000"
    class:run "explain sample"
    class:say [[
        All 12 columns fail with a chance of at most 3^-12, or one in half a million. "With high
        probability" means a chance of failure of at most n^-c, for a constant c of your choice.
        That takes O(log n) columns.]]

    class:section "Copies do not count"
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

    class:section "Empty is an answer"
    class:say "Two edges come, and both go again."
    class:fresh()
    class:predict("does the sampler notice that nothing is left?",
        "run l0; add 1 2; add 2 3; del 2 3; del 1 2; sample", "empty")
    class:say [[
        Every cell is back to zero. "Empty" differs from "failed", which means that edges are there,
        but in every column the deepest cell held several.]]
    class:picture "slides -"
end)
