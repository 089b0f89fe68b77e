local lesson = require "weir.lesson"

lesson.teach("What cannot be done in small space", function(class)
    class:say [[
        Why do spanners only approximate? Might a cleverer summary give exact distances?

        Here is how to show that none can. Hide a message in a stream, so that queries can read it
        back. Whatever answers the queries then holds the message, and is at least as large.

        Take two rows of vertices. For each pair with one in each row, an edge means 1 and no edge
        means 0. Distance 1 reads as 1. Let us hide a word.]]
    local word, side, g = "streams!", 8, class.session
    for row = 1, side do
        g:vertex("a" .. row, "b" .. row)
        for column = 1, side do
            if word:byte(row) >> (column - 1) & 1 == 1 then g:add("a" .. row, "b" .. column) end
        end
    end
    ---@param summary string
    ---@return string
    local function read_back(summary)
        local letters = {}
        for row = 1, side do
            local byte = 0
            for column = 1, side do
                if g:dist("a" .. row, "b" .. column, { using = summary }).distance == 1 then
                    byte = byte | 1 << (column - 1)
                end
            end
            letters[row] = byte > 32 and byte < 127 and string.char(byte) or "?"
        end
        return table.concat(letters)
    end
    class:run "run exact spanner stretch=3"
    class:run "dist a1 b1 using=exact; dist a1 b3 using=exact"
    class:say('%s such queries of `exact` spell "%s".', side * side, read_back("exact"))
    local guess = class:ask("Predict: do the same queries of the spanner spell it too?")
    class:mark(guess, read_back("spanner") == word)
    class:say('The spanner spells "%s".', read_back("spanner"))
    class:say [[
        With n vertices the message has n x n / 4 bits, so exact distances need that much space.
        A missing edge means a distance of 3 or more, so any stretch below 3 reads the message too.
        For such graphs, stretch 3 is the first that can forget anything.]]
    class:pause()
    class:fresh()

    class:say [[
        Connectivity has a floor as well. Join vertex i to a hub when bit i is 1. Then `connected`
        reads n bits back, so even that needs n bits, and a forest is within a log factor of the best.]]
    class:run "vertex hub 1 2 3 4; add hub 1; add hub 4; connected hub 1; connected hub 2"
    class:say [[
        For cuts, give the edges of a star weights that differ by factors of more than
        (1+eps)/(1-eps). The cut around a leaf reveals which weight it has. Within a fixed range
        about 1/eps weights must be told apart, which forces about n log(1/eps) bits on a sparsifier.

        Last, a bound for large n says little about small n.]]
    class:fresh()
    local status = class:predict("on the Petersen graph, is a connectivity sketch smaller than the graph?",
        "run sketch lists=off; gen petersen; status", function(result)
            return result.summaries[1].bytes < result.graph_bytes
        end)
    class:say("It takes %s times the space of the edges. Sketches pay only when vertices have hundreds of edges each.",
        status.summaries[1].bytes / status.graph_bytes)
end)
