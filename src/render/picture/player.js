// Putting a scene on a stage, and moving from slide to slide.
const player = part(root, "player"), isWholePage = document.body.classList.contains("weir-slides");
const layouts = new Map(), tabs = new Map();
let slide = 0, timer = null;
let track = data.summaries.find(summary => summary.name === data.using)
  ?? data.summaries.find(summary => !isStale(summary.steps.at(-1))) ?? data.summaries[0];

// The vertices must not move when only the words around the graph change, so a layout is kept for each width.
function layoutFor(svg, { isCover = false }) {
  const { width, height } = svg.getBoundingClientRect(), size = parseFloat(getComputedStyle(svg).fontSize);
  const key = width + " " + isCover;

  if (!layouts.has(key)) layouts.set(key, fitLayout(width || 600, height || 360, (size || 15) / 16, isCover));
  return layouts.get(key);
}

function drawCode(code, scene) {
  code.hidden = !scene.code.length;

  scene.code.forEach(([text, actions], i) => {
    const lit = scene.line ? scene.line === i + 1 : Boolean(scene.action) && actions.split(" ").includes(scene.action);
    add(code, "div", { class: lit ? "w-lit" : "" }, text.trim() || "\u00a0").style.setProperty("--indent", text.search(/\S|$/));
  });
}

function drawWords(stage, scene) {
  const heading = emptied(stage, "heading"), told = emptied(stage, "told");

  heading.hidden = !scene.heading;
  add(heading, "span", {}, scene.heading ?? "");
  if (scene.aside) add(heading, "small", {}, scene.aside);

  for (const { lead, text, kind } of scene.told) {
    const line = add(told, "div", { class: kind ? "w-" + kind : "" });
    if (lead) add(line, "b", {}, lead);
    add(line, "span", {}, text);
  }
}

function shrink(node, least, isTooLarge) {
  for (let percent = 100; percent >= least; percent -= 4) {
    node.style.fontSize = percent + "%";
    if (!isTooLarge()) return;
  }
}

// A table that is too wide gets a little smaller, then has two lines in each cell, and at last scrolls.
function fitTable(box) {
  const isWide = () => box.scrollWidth > box.clientWidth + 1;

  box.classList.remove("w-stacked");
  shrink(box, 84, isWide);
  box.classList.toggle("w-stacked", isWide());
  shrink(box, 72, isWide);
}

// To make room, the state gets a little smaller. Then the chart of sizes and the other summaries' decisions go, then the
// notes, and then the state gets as small as can be read. After that it scrolls.
function fitState(stage, scene) {
  const side = part(stage, "side"), state = part(stage, "state");
  const isTall = () => {
    state.querySelectorAll(".w-scroll").forEach(fitTable);
    return side.scrollHeight > side.clientHeight + 1;
  };
  const remove = selector => side.querySelectorAll(selector).forEach(node => node.remove());

  shrink(state, 88, isTall);
  if (isTall() && scene.chart === "size") {
    part(stage, "chart").toggleAttribute("hidden", true);
    remove(".w-chart-key i");
  }
  if (isTall()) remove(".w-other");

  shrink(state, 76, isTall);
  if (isTall()) remove(".w-note");
  shrink(state, 68, isTall);
}

function drawScene(stage, scene) {
  const chart = emptied(stage, "chart"), chartKey = emptied(stage, "chart-key"), graph = emptied(stage, "graph");

  drawCode(emptied(stage, "code"), scene);
  drawKey(emptied(stage, "key"), graphKey(scene));
  drawGraph(graph, layoutFor(graph, scene), scene);

  drawWords(stage, scene);
  drawFigures(emptied(stage, "state"), scene);
  chart.toggleAttribute("hidden", !scene.chart);
  if (scene.chart) drawKey(chartKey, CHARTS[scene.chart](chart, scene));
  fitState(stage, scene);
}

function drawStream(strip, scene) {
  const NEAR = 30, position = scene.at ?? scene.position, first = Math.max(0, position - NEAR);
  const held = new Set([...scene.pairs.values()].flatMap(pair => pair.copies).filter(copy => copy.kept).map(copy => copy.arrival));

  data.updates.slice(first, position + NEAR).forEach((update, i) => {
    const at = first + i + 1, inWindow = scene.chart === "window" && at > scene.windowFrom && at <= position;
    const kind = at === scene.at ? "w-now" : at > position ? "w-ahead" : held.has(at - 1) ? "w-held" : "";
    add(strip, "span", { class: kind + (inWindow ? " w-windowed" : "") }, (update[3] ? "delete " : "") + spell(update))
      .onclick = () => go(scene.pass && scene.at ? slide + at - scene.at : at);
  });

  const now = strip.children[Math.max(0, position - first - 1)];
  strip.scrollLeft = now.offsetLeft - (strip.clientWidth - now.offsetWidth) / 2;
}

function placeOf(scene) {
  if (scene.frame) return `query ${slide - STREAM_SLIDES + 1} / ${frames.length}`;
  return (scene.pass ? `pass ${scene.pass}: ` : "") + `${scene.at ?? scene.position} / ${LAST}`;
}

function go(to) {
  slide = Math.max(0, Math.min(SLIDES - 1, to));
  const scene = sceneOf(slide, track);

  if (STREAM_SLIDES > 1) drawStream(emptied(player, "stream"), scene);
  drawScene(part(player, "stage"), scene);

  part(player, "slider").value = slide;
  part(player, "place").textContent = placeOf(scene);
  part(player, "back").disabled = slide === 0;
  part(player, "next").disabled = slide === SLIDES - 1;
  for (const [subject, tab] of tabs) tab.setAttribute("aria-pressed", subject === (scene.frame ? frames : track));
  if (slide === SLIDES - 1 && timer) togglePlay();
}

function togglePlay() {
  const pause = Math.max(80, Math.min(1200, 60000 / SLIDES));

  if (!timer && slide === SLIDES - 1) go(0);
  timer = timer ? clearInterval(timer) : setInterval(() => go(slide + 1), pause);
  part(player, "play").textContent = timer ? "Pause" : "Play";
}

function choose(summary) {
  track = summary;
  go(Math.min(slide, STREAM_SLIDES - 1));
}

function addTabs(head) {
  const hasRoom = data.summaries.map(summary => summary.name + summary.terms).join("").length < 50;

  for (const summary of data.summaries) {
    tabs.set(summary, add(head, "button", {}, summary.name + (hasRoom && summary.terms ? ", " + summary.terms : "")));
    tabs.get(summary).onclick = () => choose(summary);
  }
  if (!frames.length) return;

  tabs.set(frames, add(head, "button", {}, shortened(data.query)));
  tabs.get(frames).onclick = () => go(STREAM_SLIDES);
}

function onKey(event) {
  const move = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1, Home: -SLIDES, End: SLIDES }[event.key];
  const summary = STREAM_SLIDES > 1 && /^[1-9]$/.test(event.key) && data.summaries[event.key - 1];
  if (event.altKey || event.ctrlKey || event.metaKey) return;

  if (move) go(slide + move);
  else if (summary) choose(summary);
  else if (event.key === "q" && frames.length) go(STREAM_SLIDES);
  else if (event.key === " " && !event.target.closest?.("button")) togglePlay();
  else return;
  event.preventDefault();
}

// A long stream is printed as evenly spaced slides. A query's are all printed.
function fillSheet() {
  const MOST_PRINTED = 60, sheet = emptied(root, "sheet"), stride = Math.ceil(STREAM_SLIDES / MOST_PRINTED);

  for (let i = STREAM_SLIDES ? 1 : 0; i < SLIDES; i++) {
    if (i < STREAM_SLIDES - 1 && i % stride) continue;
    const scene = sceneOf(i, track);
    if (scene.at) scene.aside = `update ${scene.at} of ${LAST}` + (scene.aside ? ", " + scene.aside : "");
    drawScene(sheet.appendChild(part(player, "stage").cloneNode(true)), scene);
  }
}

const title = STREAM_SLIDES ? `${data.name}: a stream of ${LAST} update${LAST === 1 ? "" : "s"}` : `${data.name}: ${data.query}`;
part(player, "title").textContent = isWholePage ? harmless(title) : "";
if (STREAM_SLIDES > 1) addTabs(part(player, "head"));

player.classList.toggle("w-still", IS_STILL);
part(player, "head").hidden = !isWholePage && tabs.size < 2;
part(player, "stream").hidden = STREAM_SLIDES <= 1;
part(player, "controls").hidden = SLIDES === 1;

part(player, "slider").max = SLIDES - 1;
part(player, "slider").oninput = event => go(Number(event.target.value));
part(player, "back").onclick = () => go(slide - 1);
part(player, "next").onclick = () => go(slide + 1);
part(player, "play").onclick = togglePlay;
window.addEventListener("resize", () => { layouts.clear(); go(slide); });

// Inside another page, the keys work while the player has the focus.
if (isWholePage) {
  document.title = title;
  document.onkeydown = onKey;
  window.onbeforeprint = fillSheet;
  window.onafterprint = () => emptied(root, "sheet");
  window.onhashchange = () => go(location.hash === "#query" ? STREAM_SLIDES : parseInt(location.hash.slice(1), 10) || 0);
  window.onhashchange();
} else {
  if (SLIDES > 1) Object.assign(player, { tabIndex: 0, onkeydown: onKey });
  go(0);
}
