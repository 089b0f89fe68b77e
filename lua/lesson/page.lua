-- A lesson as one page. The lesson runs as usual, in a class that writes down what happens.
--
-- Each section is a slide. In it each `say` starts a row, with the words on one side and the
-- commands and pictures on the other. What follows a question stays hidden until that is answered.
local core = require "weir.core"
local format = require "weir.format"
local FRAME = require "weir.lesson.frame"
local histogram = require "weir.lesson.histogram"
local lesson = require "weir.lesson"
local quiz = require "weir.quiz"
local weir = require "weir"

local page = {}

local QUIZ_QUESTIONS = 4

---@class weir.Row
---@field words string[] as HTML
---@field stage string[]
---@field waits integer how many of the slide's questions must be answered before it shows

---@class weir.Slide
---@field title? string
---@field rows weir.Row[]
---@field questions integer
---@field trials? table the result of the first that it shows

---@class weir.Deck
---@field title? string
---@field slides weir.Slide[]
---@field shown fun(): string what commands have shown since the last call

---@param text string
---@return string
local function escape(text)
    return (text:gsub("[&<>\"']", function(character) return ("&#%d;"):format(character:byte()) end))
end

---@param text string
---@return string
local function inline(text)
    local unbroken = escape(text):gsub("(%f[%w]%w%w?%-)(%w%w?%f[%W])", "%1&#8288;%2") -- an edge stays on one line

    return (unbroken:gsub("`(.-)`", "<code>%1</code>"):gsub("%s%+%-%s", "&nbsp;&plusmn;&nbsp;")
        :gsub("%^(%-?[%w.]*%w)", "<sup>%1</sup>")
        :gsub("%^(%b())", function(power) return "<sup>" .. power:sub(2, -2) .. "</sup>" end))
end

---@param text string as `format.paragraphs` leaves it
---@return string
local function paragraphs(text)
    return ((text .. "\n\n"):gsub("(.-)\n\n", function(block)
        local is_displayed = block:match("^ ")
        return ('<p%s>%s</p>'):format(is_displayed and ' class="displayed"' or "", inline((block:gsub("^ +", ""))))
    end))
end

---@param deck weir.Deck
---@param title? string
local function add_slide(deck, title)
    deck.slides[#deck.slides + 1] = { title = title, rows = {}, questions = 0 }
end

---@param deck weir.Deck
---@param is_new? boolean
---@return weir.Row row, weir.Slide slide
local function current_row(deck, is_new)
    if #deck.slides == 0 then add_slide(deck) end

    local slide = deck.slides[#deck.slides]
    if is_new or #slide.rows == 0 then
        slide.rows[#slide.rows + 1] = { words = {}, stage = {}, waits = slide.questions }
    end
    return slide.rows[#slide.rows], slide
end

---@param deck weir.Deck
---@param html string
local function stage(deck, html)
    local row, slide = current_row(deck)
    row.stage[#row.stage + 1] = ('<div data-waits="%d">%s</div>'):format(slide.questions, html)
end

---@param question string
---@param number integer on its slide
---@return string
local function question_form(question, number)
    return ('<form class="lesson-question" data-number="%d"><label>%s <input autocomplete="off" size="7"></label> '
        .. '<button>Check</button></form>'):format(number, inline(question))
end

---@param text string
---@param number integer
---@param truth number|boolean
---@param slack? number
---@return string
local function verdict(text, number, truth, slack)
    return ('<p class="lesson-verdict" data-number="%d" data-truth="%s" data-slack="%s"><b></b>%s</p>'):format(number,
        tostring(truth), slack or 1e-9, inline(text))
end

---@param line string
---@param output string
---@return string
local function console(line, output)
    local lines = escape(output):gsub("[^\n]+", function(text)
        local has_columns = text:find("%S  +%S.-  +%S.-  +%S") -- which wrapping would jumble
        return has_columns and '<span class="lesson-table">' .. text .. "</span>"
    end)

    return ('<pre class="lesson-console" tabindex="0"><kbd>%s</kbd>\n%s</pre>'):format(escape(line), lines)
end

---@param deck weir.Deck
---@param session weir.Session
---@param line string of `inspect` or `slides -`
local function stage_picture(deck, session, line)
    local drawn = session:exec(line:match("^inspect ") and line .. " html=on" or line)
    if not drawn.html then
        core.fail(("`%s` draws nothing; a picture is a line of `inspect` or `slides -`"):format(line))
    end

    -- Tables of cells can be read only at the slide's whole width.
    local has_table = false
    for _, figure in ipairs(drawn.figures or {}) do has_table = has_table or figure.kind == "table" end
    if has_table then current_row(deck, true) end
    stage(deck, drawn.html)
end

---@param deck weir.Deck
---@return table class_type
local function class_for(deck)
    local Class = setmetatable({ quiet = true }, lesson.Class)
    Class.__index = Class

    function Class:section(title)
        deck.title, deck.has_sections = deck.title or self.title, true
        add_slide(deck, title)
    end

    -- A lesson without sections gets a slide for each thing that it says.
    function Class:narrate(text)
        deck.title = deck.title or self.title
        if not deck.has_sections then add_slide(deck) end

        local row = current_row(deck)
        if #row.stage > 0 then row = current_row(deck, true) end
        row.words[#row.words + 1] = paragraphs(text)
    end

    -- A player needs the whole screen.
    function Class:picture(line)
        if line:match("^slides ") then add_slide(deck, select(2, current_row(deck)).title) end
        stage_picture(deck, self.session, line)
    end

    function Class:run(line)
        deck.shown()
        local result = self.session:show(line)
        local output, picture = deck.shown(), ""

        if line:match("^inspect [^;]*$") then
            stage(deck, console(line, ""))
            stage_picture(deck, self.session, line)
            return result
        end

        if result.command == "trials" and result.mean then
            local _, slide = current_row(deck)
            output = output:sub(1, (output:find(result.chart, 1, true) or 0) - 1):gsub("band |", "band")
            picture = histogram(result, slide.trials)
            slide.trials = slide.trials or result
        end
        stage(deck, console(line, output) .. picture)
        return result
    end

    function Class.ask(_, question)
        local _, slide = current_row(deck)
        stage(deck, question_form(question, slide.questions + 1))
        slide.questions = slide.questions + 1
    end

    function Class.reveal(_, text, _, truth, slack)
        local _, slide = current_row(deck)
        stage(deck, verdict(text, slide.questions, truth, slack))
    end

    return Class
end

---Unlike a lesson's questions, these can be answered in any order.
---@param deck weir.Deck
---@param topics string[]
---@param seed integer
local function add_quiz(deck, topics, seed)
    local random, items = weir.random(seed), {}

    lesson.teach("Quiz", function(class)
        local previous
        for number = 1, QUIZ_QUESTIONS do
            local drawn, slack

            -- So few questions could easily all have one number for their answer.
            repeat
                drawn, slack = quiz.draw(class, topics[(number - 1) % #topics + 1], random)
            until drawn.answer ~= previous or type(previous) == "boolean"
            previous = drawn.answer

            local answer = type(drawn.answer) == "number" and format.number(drawn.answer)
                or drawn.answer and "yes" or "no"
            local text = ("The answer is %s: %s."):format(answer, drawn.reason)

            items[number] = ("<li>%s%s</li>"):format(question_form(drawn.question, number),
                verdict(text, number, drawn.answer, slack))
        end
    end)

    add_slide(deck, "Quiz")
    stage(deck, '<ol class="lesson-quiz">' .. table.concat(items) .. "</ol>")
end

---@param deck weir.Deck
---@param number integer
---@return string
local function slide_html(deck, number)
    local slide, rows = deck.slides[number], {}

    for i, row in ipairs(slide.rows) do
        local words = #row.words > 0 and '<div class="lesson-words">' .. table.concat(row.words) .. "</div>" or ""
        local staged = #row.stage > 0 and '<div class="lesson-stage">' .. table.concat(row.stage) .. "</div>" or ""
        rows[i] = ('<div class="lesson-row" data-waits="%d">%s%s</div>'):format(row.waits, words, staged)
    end

    return ('<section class="lesson-slide" id="slide%d"><header><h2>%s</h2><span>%s &middot; %d of %d</span></header>\n'
        .. '<div class="lesson-rows">%s</div></section>'):format(number, inline(slide.title or deck.title),
        escape(deck.title), number, #deck.slides, table.concat(rows, "\n"))
end

---@param name string as for `lesson`
---@param shown fun(): string
---@return string html, table result
function page.make(name, shown)
    local deck, seed = { slides = {}, shown = shown }, weir.status().seed
    local result, topics = lesson.give(name, class_for(deck))

    if #deck.slides == 0 then core.fail(name .. " teaches nothing; a lesson calls `teach`, and there `class:say`") end
    deck.title = deck.title or name
    if #topics > 0 then add_quiz(deck, topics, seed) end

    local slides = {}
    for number in ipairs(deck.slides) do slides[number] = slide_html(deck, number) end

    result.slides = #slides
    return (FRAME:gsub("@(%u+)@", { TITLE = escape(deck.title), SLIDES = table.concat(slides, "\n") })), result
end

return page
