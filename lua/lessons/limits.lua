local lesson = require "weir.lesson"

local WORD = "streams!"

---Reads each bit as Bob would, and takes his two edges back again.
---@param g weir.Session
---@param summary string
---@return string
local function read_back(g, summary)
    local letters = {}

    for row = 1, #WORD do
        local byte = 0
        for column = 1, 8 do
            g:feed({ { "s", "a" .. row }, { "t", "b" .. column } })
            if g:dist("s", "t", { using = summary }).distance == 3 then byte = byte | 1 << (column - 1) end
            g:undo()
        end
        letters[row] = byte > 32 and byte < 127 and string.char(byte) or "?"
    end
    return table.concat(letters)
end

lesson.teach("What cannot be done in small space", function(class)
    class:section "Alice's bits are edges"
    class:say [[
        Why do spanners only approximate? Might a cleverer summary give exact distances in one pass?

        Alice has a square of bits. She streams the edge ai-bj for each bit (i, j) that is 1, and
        sends Bob the summary. Bob wants one bit, and she does not know which. He adds s-ai and t-bj
        to the stream, and asks for the distance from s to t.

        Here her rows are 110, 011 and 101, and Bob wants bit (1, 3).]]
    class:run "run exact; add a1 b1; add a1 b2; add a2 b2; add a2 b3; add a3 b1; add a3 b3; add s a1; add t b3"
    class:picture "inspect exact"
    class:predict("what is the distance?", "dist s t", "distance")

    class:section "The summary holds the message"
    class:say [[
        The distance is 3 exactly when the bit is 1. Otherwise it is 5 or more. So Bob could read
        any bit, and two different squares can never leave the same summary. Let us hide a word.]]
    local g = class:fresh()
    for row = 1, #WORD do
        g:vertex("a" .. row, "b" .. row)
        for column = 1, 8 do
            if WORD:byte(row) >> (column - 1) & 1 == 1 then g:add("a" .. row, "b" .. column) end
        end
    end
    class:run "run exact spanner stretch=3"
    class:run "add s a1; add t b1; dist s t using=exact; undo; undo"
    class:say('64 such questions to `exact` spell "%s".', read_back(g, "exact"))
    local garbled = read_back(g, "spanner")
    class:mark(class:ask "Predict: do the same questions to the spanner spell it too?", garbled == WORD)
    class:say([[
        The spanner spells "%s". With n vertices the square has about n^2 / 4 bits, so exact
        distances need that much space. Randomness saves only a constant factor.

        If Bob may ask for ai to bj directly, he sees 1 against 3 or more. So a summary for all pairs
        with any stretch below 3 holds the message too.]], garbled)

    class:section "Connectivity has a floor"
    class:say [[
        Join vertex i to a hub when bit i is 1. Then `connected` reads n bits back. So even that
        needs n bits, and a forest is within a log factor of the best.]]
    class:fresh()
    class:run "run forest; vertex hub 1 2 3 4; add hub 1; add hub 4; connected hub 1; connected hub 2"
    class:picture "inspect forest"

    class:section "So have cuts"
    class:say [[
        Give each edge of a star a weight from a ladder whose rungs differ by a factor above
        (1+eps)/(1-eps). The cut around a leaf, even if it is off by eps, tells which rung it has.
        Here eps is 0.1, and the ladder is 16, 20, 25, 31.]]
    class:fresh()
    class:predict("some sparsifier says that the cut around the leaf b weighs 21.5. What does it weigh?",
        "run exact; add hub a 25; add hub b 20; add hub c 31; add hub d 16; cut b", "value")
    class:say [[
        A ladder from 1 to 2 has about 1/(3 eps) rungs. Any two such stars need different
        sparsifiers, so a sparsifier needs about n log(1/eps) bits at least.

        Weights are not to blame. In a bipartite graph without them, let the degrees on one side
        come from the ladder. The cut around a vertex is its degree.]]
    class:fresh()
    class:run "run sparsifier eps=0.1; add a x; add b x; add b y; add c x; add c y; add c z; cut b; cut c"

    class:section "Large n says little about small n"
    class:say "A connectivity sketch takes O(n polylog n) bits, and a graph can take n^2."
    class:fresh()
    local status = class:predict("on the Petersen graph, is the sketch smaller than the graph?",
        "run sketch lists=off; gen petersen; status", function(result)
            return result.summaries[1].bytes < result.graph_bytes
        end)
    class:say("It takes %s times the space of the edges. Sketches pay only when vertices have hundreds of edges each.",
        status.summaries[1].bytes / status.graph_bytes)
end)
