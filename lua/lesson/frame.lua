-- What every lesson's page has round its slides. Pictures bring styles and scripts of their own,
-- so the names here all start with "lesson-".
return [==[
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<title>@TITLE@</title>
<style>
body { margin: 0; font: 19px/1.4 system-ui, sans-serif; color: #1a1a1a; background: #fff; }
.lesson-slide { box-sizing: border-box; min-height: 100vh; padding: 16px 32px 16px; border-bottom: 1px solid #ccc; }
.lesson-slide > header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; }
.lesson-slide > header h2 { margin: 0 16px 6px 0; font-size: 28px; color: #005a8c; }
.lesson-slide > header span { font-size: 14px; color: #666; }

.lesson-row { display: flex; gap: 28px; margin-top: 10px; }
.lesson-words { flex: 0 0 35%; min-width: 0; }
.lesson-words:only-child { flex: 0 1 56em; }
.lesson-row:has(+ .lesson-row > .lesson-stage:only-child) .lesson-words { flex-basis: 58%; }
.lesson-words p { margin: 0 0 0.6em; }
.lesson-words .displayed { padding: 6px 12px; background: #f3f6f9; white-space: pre-line; }
.lesson-words code, .lesson-question code { font-size: 0.92em; background: #f0f0f0; padding: 0 3px; }
.lesson-words sup { line-height: 0; }
.lesson-stage { flex: 1; min-width: 0; }
.lesson-stage > div { margin-bottom: 8px; }

.lesson-console { margin: 0 0 6px; padding: 6px 10px; max-height: 21em; overflow: auto; background: #f5f5f2;
                  font: 15px/1.3 ui-monospace, monospace; border-left: 3px solid #bbb; white-space: pre-wrap; }
.lesson-console kbd { font: inherit; font-weight: bold; color: #005a8c; white-space: pre-wrap; }
.lesson-console kbd::before { content: "> "; color: #777; }
.lesson-histogram { margin: 0; max-width: 560px; }
.lesson-histogram svg { display: block; font-size: 14px; text-anchor: middle; }
.lesson-histogram figcaption { font-size: 14px; color: #555; text-align: center; }

.lesson-question { padding: 6px 10px; background: #fff6df; border-left: 3px solid #e69f00; }
.lesson-question input, .lesson-question button, .lesson-keys button { font: inherit; font-size: 16px; }
.lesson-verdict { margin: 4px 0; font-weight: 500; color: #00694d; }
.lesson-quiz { margin: 0; padding-left: 1.4em; }
.lesson-quiz li { margin-bottom: 12px; }
.lesson-keys { position: fixed; right: 10px; bottom: 8px; }
.lesson-keys button { width: 44px; height: 32px; }

/* On a wide screen what is hidden keeps its room, so that nothing moves when it is shown. */
@media screen { .lesson-hidden { visibility: hidden; } }
@media screen and (max-width: 900px) {
    body { font-size: 17px; }
    .lesson-hidden { display: none; }
    .lesson-slide { min-height: 0; padding: 14px 12px 28px; }
    .lesson-slide > header h2 { font-size: 23px; }
    .lesson-row { display: block; }
    .lesson-console { max-height: 34em; font-size: 12px; }
    .lesson-console .lesson-table { white-space: pre; }
    .lesson-histogram svg { font-size: 18px; }
    .lesson-keys { display: none; }
}
/* A picture is laid out as on a wide screen, and then printed smaller, so that its tables stay whole. */
.lesson-printing .weir-picture { width: 1150px; }
@media print {
    .lesson-printing .weir-picture { zoom: 0.6; }
    body { font-size: 11pt; }
    .lesson-slide { min-height: 0; padding: 0 0 12pt; border: 0; }
    .lesson-slide > header { break-after: avoid; }
    .lesson-rows { zoom: 1 !important; }
    .lesson-row { display: block; }
    .lesson-stage > div { break-inside: avoid; }
    .lesson-console { max-height: none; font-size: 8.5pt; white-space: pre-wrap; }
    .lesson-keys, .lesson-question button, .lesson-question input { display: none; }
}
</style>
</head>
<body>
@SLIDES@
<nav class="lesson-keys">
<button aria-label="Back" title="Back (left arrow)">&larr;</button>
<button aria-label="On" title="On (right arrow)">&rarr;</button>
</nav>
<script>
"use strict";
{
    const HIDDEN = "lesson-hidden";
    const slides = [...document.querySelectorAll(".lesson-slide")];

    const guessIn = (text) => {
        const word = text.trim().toLowerCase().replaceAll(",", "");
        if (["y", "yes", "true"].includes(word)) return "true";
        return ["n", "no", "false"].includes(word) ? "false" : word;
    };

    const isRight = (guess, { truth, slack }) =>
        guess === truth || Math.abs(guess - truth) <= slack * Math.abs(truth);

    // Shows the answer, and what waited for it.
    const answer = (form) => {
        const slide = form.closest(".lesson-slide"), number = form.dataset.number;
        const verdict = slide.querySelector(`.lesson-verdict[data-number="${number}"]`);
        const guess = guessIn(form.querySelector("input").value);

        form.dataset.answered = "yes";
        for (const part of slide.querySelectorAll(`[data-waits="${number}"]`)) part.classList.remove(HIDDEN);
        if (verdict) {
            verdict.classList.remove(HIDDEN);
            verdict.firstChild.textContent = !guess ? "" : isRight(guess, verdict.dataset) ? "Right. " : "Not quite. ";
        }
        document.activeElement.blur();
        dispatchEvent(new Event("resize"));
    };

    // A slide that is a little too tall for a wide screen is drawn smaller.
    const fit = () => {
        for (const slide of slides) {
            const rows = slide.querySelector(".lesson-rows").style;
            const isTall = () => innerWidth > 900 && slide.offsetHeight > innerHeight + 1;

            rows.zoom = 1;
            for (let percent = 96; percent >= 80 && isTall(); percent -= 4) rows.zoom = percent / 100;
        }
    };

    // Going on steps a player, answers the next question in sight, shows the rest of a tall slide,
    // or else turns it. PageDown and PageUp pass a player by.
    const go = (forward, skipsPlayer) => {
        const slide = slides.findLast((each) => each.getBoundingClientRect().top < 2) || slides[0];
        const { top, bottom } = slide.getBoundingClientRect();
        const open = slide.querySelector(".lesson-question:not([data-answered])");
        const step = slide.querySelector(`.weir-picture [aria-label="${forward ? "Next" : "Back"}"]:enabled`);

        if (step && !step.closest("." + HIDDEN) && step.offsetParent && !skipsPlayer) step.click();
        else if (!forward) (top < -2 ? slide : slides[slides.indexOf(slide) - 1])?.scrollIntoView();
        else if (open && open.getBoundingClientRect().bottom < innerHeight) answer(open);
        else if (bottom > innerHeight + 40) scrollBy(0, Math.min(bottom - innerHeight, 0.8 * innerHeight));
        else slides[slides.indexOf(slide) + 1]?.scrollIntoView();
    };

    for (const part of document.querySelectorAll('[data-waits]:not([data-waits="0"]), .lesson-verdict'))
        part.classList.add(HIDDEN);

    fit();
    addEventListener("resize", fit);

    for (const moment of ["beforeprint", "afterprint"])
        addEventListener(moment, () => {
            document.body.classList.toggle("lesson-printing", moment === "beforeprint");
            dispatchEvent(new Event("resize"));
        });

    for (const form of document.querySelectorAll(".lesson-question"))
        form.addEventListener("submit", (event) => {
            event.preventDefault();
            answer(form);
        });

    document.querySelectorAll(".lesson-keys button").forEach((button, forward) =>
        button.addEventListener("click", () => go(forward)));

    // Keys that are pressed in a picture or a field are for that.
    addEventListener("keydown", (event) => {
        const forward = { ArrowRight: true, PageDown: true, ArrowLeft: false, PageUp: false }[event.key];
        if (forward === undefined || event.altKey || event.target.closest(".lesson-stage")) return;

        event.preventDefault();
        go(forward, event.key.startsWith("Page"));
    });
}
</script>
</body>
</html>
]==]
