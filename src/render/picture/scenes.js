// From the film to what one slide shows. The film has:
//
//   vertices   [label, x, y]
//   updates    [u, v, weight, whether it deletes, its time as text]
//   shots      one for each position that is shown, up to the last update: the `colours` of the vertices so far; and
//              under last= the first update in the `window`, with the query's `answer`, `value` and `mark`. Then
//              those of later passes, each with its `pass` and the update that it is `at`, or none at a pass's end
//   summaries  each with a step for each shot: `action`, `reason`, `line`, `ways`, `figures`, and the keys of the
//              edges that came `in` and went `out`
//   frames     the slides of a query's working, which follow the shots. A `mark` has a `legend` for its edges, and
//              may have one for the `rings` round its vertices. In a frame of the `cover`, 2v is v and 2v+1 is v'
//
// An `answer` that is not exact comes with its `trust`.
const LAST = data.updates.length, FIRST = LAST + 1 - data.shots.filter(shot => !shot.pass).length;
const frames = data.frames ?? [];
const STREAM_SLIDES = data.shots.length === 1 && frames.length ? 0 : data.shots.length;
const SLIDES = STREAM_SLIDES + frames.length, IS_STILL = !frames.length && SLIDES === 1;

const REFINING = ["start from what the summary knows for certain", "while low < high:",
  "  read the stream again, and tighten the bounds", "they have met: the answer is exact"].map(line => [line, ""]);

const pairOf = (u, v) => Math.min(u, v) + " " + Math.max(u, v);
const spell = ([u, v, weight]) => label(u) + "\u2013" + label(v) + (weight === 1 ? "" : ` (${spelled(weight)})`);
const hops = way => way.slice(1).map((v, i) => [way[i], v]);
const answerOf = ({ answer, trust }) => answer + (trust ?? "").trimEnd();
const isStale = step => step?.action === "stale";

// For each pair, its copies in the graph: { weight, arrival, kept }. `kept` has the forest and the summary's weight.
function pairsAt(position, keys) {
  const pairs = new Map();

  data.updates.slice(0, position).forEach(([u, v, weight, deletes], arrival) => {
    if (!pairs.has(pairOf(u, v))) pairs.set(pairOf(u, v), { u, v, copies: [] });
    const copies = pairs.get(pairOf(u, v)).copies, oldest = copies.findIndex(copy => copy.weight === weight);
    if (!deletes) copies.push({ weight, arrival });
    else if (oldest >= 0) copies.splice(oldest, 1);
  });

  for (const key of keys) {
    const [u, v, forest, weight] = key.split(" ").map(Number);
    const free = pairs.get(pairOf(u, v))?.copies.filter(copy => !copy.kept) ?? [];
    const copy = free.findLast(copy => copy.weight === weight) ?? free[0];
    if (copy) copy.kept = { forest, weight };
  }
  return pairs;
}

function heldKeys(track, shot) {
  const held = new Set();
  for (const step of track?.steps.slice(0, shot + 1) ?? []) {
    step.out.forEach(key => held.delete(key));
    step.in.forEach(key => held.add(key));
  }
  return held;
}

// A glow is a wide band under some edges, with its entry in the key.
function addMark(scene, mark) {
  if (!mark) return;
  const inside = new Set(mark.vertices), all = [...scene.pairs.values()];
  const counts = pair => pair.copies.some(copy => copy.arrival >= scene.windowFrom);
  const edges = {
    set: () => mark.edges,
    path: () => hops(mark.vertices),
    cycle: () => hops([...mark.vertices, mark.vertices[0]]),
    cut: () => all.filter(pair => counts(pair) && inside.has(pair.u) !== inside.has(pair.v)).map(({ u, v }) => [u, v]),
  }[mark.kind]();

  scene.ringed = inside;
  scene.ringsAre = mark.rings ?? (edges.length ? null : mark.legend);
  scene.glows.push({ edges, colour: NOW, legend: mark.legend });
}

// When the vectors of the ringed vertices are added up, these cancel.
function addInnerEdges(scene) {
  const inner = [...scene.pairs.values()].filter(({ u, v, copies }) => copies.length && scene.ringed.has(u) && scene.ringed.has(v));
  scene.glows.unshift({ edges: inner.map(({ u, v }) => [u, v]), colour: STRONG[3], legend: "inner edges cancel" });
}

function sceneOfShot(shot, track) {
  const step = track?.steps[shot], position = Math.min(FIRST + shot, LAST);
  return {
    position, track, step,
    pairs: pairsAt(position, heldKeys(track, shot)),
    colours: step?.colours ?? data.shots[shot].colours, groups: step?.groups ?? "component",
    keptAre: !track ? null : step.origin ?? "kept", windowFrom: data.shots[shot].window ?? 0,
    ringed: new Set(data.singled), glows: [], told: [], code: track?.pseudocode ?? [], figures: step?.figures ?? [],
  };
}

function addReasons(scene) {
  const { step, track } = scene;

  if (step.ways?.length) scene.glows.push({ edges: step.ways.flatMap(hops), colour: REASON, legend:
    track.triangles ? "the triangles that it counts" : step.ways.length > 1 ? "a way in each forest" 
      : !track.detours ? "the cycle that it closes" : step.action === "dropped" ? "the detour" : "the shortest way so far" });

  const gone = step.action === "swapped" ? step.out.map(key => key.split(" ").map(Number)) : [];
  if (gone.length) scene.glows.push({ edges: gone, colour: STRONG[3], legend: "makes way", crossed: true });
}

function stillScene(track) {
  const scene = { ...sceneOfShot(0, track), code: [] };
  if (!track?.linear || !scene.figures.some(figure => figure.rows.some(row => row.head === "sum"))) return scene;

  addMark(scene, { kind: "cut", vertices: data.singled, rings: "added up", legend: "edges that leave" });
  addInnerEdges(scene);
  return scene;
}

function streamScene(index, track) {
  const scene = sceneOfShot(index, track), shot = data.shots[index];
  const update = data.updates[(shot.pass ? shot.at : scene.position) - 1];

  scene.chart = data.shots.at(-1).answer ? "window" : track?.linear || shot.pass ? null : "size";
  if (!update && !shot.pass) {
    scene.told.push({ text: "Step with the arrow keys or the slider. The space bar plays." });
    return { ...scene, heading: "Before the stream" };
  }

  if (shot.answer) scene.told.push({ lead: data.query + ": ", text: answerOf(shot), kind: "answer" });
  for (const summary of track ? new Set([track, ...data.summaries]) : []) {
    const { action, reason } = summary.steps[index];
    if (action) scene.told.push({ lead: `${summary.name}: ${action}. `, text: reason, kind: summary === track ? "chosen" : "other" });
  }

  scene.pass = shot.pass;
  if (!update) return { ...scene, heading: "End of pass " + shot.pass };

  scene.at = shot.at ?? scene.position;
  scene.ringed = new Set(update.slice(0, 2));
  if (shot.mark) addMark(scene, shot.mark);
  else {
    if (track) addReasons(scene);
    scene.glows.push({ edges: [update], colour: NOW, legend: "this update" });
  }

  const verb = shot.pass ? `Pass ${shot.pass}: ${update[3] ? "delete " : ""}` : update[3] ? "Delete " : "Add ";
  return { ...scene, heading: verb + spell(update), aside: update[4] && "at " + update[4],
    action: scene.step?.action, line: scene.step?.line };
}

// Each edge u-v becomes u-v' and u'-v.
function coverPairs(forest) {
  const pairs = new Map(), kept = new Set(forest.map(([u, v]) => pairOf(u, v)));

  for (const pair of pairsAt(LAST, []).values()) for (const [u, v] of [[pair.u, pair.v + ORDER], [pair.v, pair.u + ORDER]]) {
    const copies = pair.copies.map((copy, i) => ({ ...copy, kept: !i && kept.has(pairOf(u, v)) && { forest: 0 } }));
    if (pair.u !== pair.v) pairs.set(pairOf(u, v), { u, v, copies });
  }
  return pairs;
}

// The frame with its vertices numbered as `label` takes them.
function renumbered(frame) {
  const vertex = node => (node >> 1) + node % 2 * ORDER, edges = list => list.map(edge => edge.map(vertex));
  const mark = frame.mark && { ...frame.mark, vertices: frame.mark.vertices.map(vertex), edges: edges(frame.mark.edges) };
  const colours = [0, 1].flatMap(side => frame.colours.filter((_, node) => node % 2 === side));

  return { ...frame, mark, colours, forest: edges(frame.forest), found: edges(frame.found) };
}

function addRound(scene, frame) {
  scene.heading = `Round ${frame.round}: ` + (frame.action === "merged" ? "merge" : "find an edge that leaves");
  scene.aside = frame.counts.join(" \u2192 ") + " components" + (frame.cover ? " of the double cover" : "");
  scene.isCover = frame.cover;
  scene.pairs = frame.cover ? coverPairs(frame.forest) : pairsAt(LAST, frame.forest.map(([u, v]) => `${u} ${v} 0 1`));
  scene.colours = frame.colours;
  scene.keptAre = "the forest so far";
  if (frame.found.length) scene.glows.unshift({ edges: frame.found, colour: FOUND, legend: "found in this round" });
  addInnerEdges(scene);
}

function addBounds(scene, frame) {
  const { pass, low, high } = data.bounds[frame.bounds], met = low === high;
  const range = high === null ? "at least " + spelled(low ?? Infinity) : met ? spelled(low) : `from ${spelled(low)} to ${spelled(high)}`;

  scene.heading = pass ? "Pass " + pass : "Before any pass";
  scene.aside = data.query;
  scene.told.unshift({ text: low === null ? "the truth is infinite" : "the truth is " + range, kind: "chosen" });
  Object.assign(scene, { code: REFINING, line: met ? 4 : pass ? 3 : 1, chart: "bounds" });
}

// A query is shown with the summary that answered it.
function queryScene(index) {
  const frame = frames[index].cover ? renumbered(frames[index]) : frames[index], earlier = frames.slice(0, index);
  const scene = sceneOfShot(data.shots.length - 1, data.summaries.find(summary => summary.name === data.using));

  Object.assign(scene, { frame, heading: data.query, action: frame.action, line: frame.line, figures: frame.figures ?? [] });
  scene.code = frame.pseudocode ?? earlier.at(-1)?.pseudocode ?? (scene.track?.linear ? scene.code : []);
  scene.told = earlier.filter(step => step.pseudocode).flatMap(step => step.lines).map(text => ({ text, kind: "other" }));
  scene.told.push(...frame.lines.map(text => ({ text, kind: "chosen" })));
  if (frame.answer) scene.told.push({ text: answerOf(frame), kind: "answer" });
  if (frame.counts && !frame.figures) scene.chart = "rounds";

  addMark(scene, frame.mark);
  if (frame.round) addRound(scene, frame);
  if (frame.bounds !== undefined) addBounds(scene, frame);
  return scene;
}

function sceneOf(slide, track) {
  if (IS_STILL) return stillScene(track);
  return slide < STREAM_SLIDES ? streamScene(slide, track) : queryScene(slide - STREAM_SLIDES);
}
