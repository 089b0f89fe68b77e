// Drawing a scene's graph, and its key.
const MOST_COPIES = 5, FEW_UPDATES = 80;
const isWeighted = data.updates.some(update => update[2] !== 1);

// How far an edge should bend so that it passes under no other vertex.
function bendOf(layout, u, v) {
  if (layout.bends.has(pairOf(u, v))) return layout.bends.get(pairOf(u, v));
  const [x1, y1] = layout.places[u], [x2, y2] = layout.places[v], length = Math.hypot(x2 - x1, y2 - y1) || 1;

  const hits = bend => layout.places.filter(([x, y], other) => {
    const along = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / length ** 2;
    const aside = ((x - x1) * (y1 - y2) + (y - y1) * (x2 - x1)) / length;
    const reach = 21 + (widths[other] - 30) / 2 * Math.abs(y2 - y1) / length;
    return other !== u && other !== v && along > 0 && along < 1 && Math.abs(aside - 2 * along * (1 - along) * bend) < reach;
  }).length;

  const best = [0, 20, -20, 40, -40, 60, -60, 85, -85].map(bend => [hits(bend), bend]).reduce((a, b) => b[0] < a[0] ? b : a)[1];
  layout.bends.set(pairOf(u, v), best);
  return best;
}

function curveOf(layout, a, b, copy = 0) {
  const u = Math.min(a, b), v = Math.max(a, b), [x1, y1] = layout.places[u], [x2, y2] = layout.places[v];
  const bend = (bendOf(layout, u, v) + Math.ceil(copy / 2) * (copy % 2 ? 26 : -26)) / (Math.hypot(x2 - x1, y2 - y1) || 1);
  const x = (x1 + x2) / 2 + (y1 - y2) * bend, y = (y1 + y2) / 2 + (x2 - x1) * bend;

  return { key: `${u} ${v} ${copy}`, d: `M${x1} ${y1}Q${x} ${y} ${x2} ${y2}`,
    at: t => [(1 - t) ** 2 * x1 + 2 * t * (1 - t) * x + t * t * x2, (1 - t) ** 2 * y1 + 2 * t * (1 - t) * y + t * t * y2] };
}

// A weight takes the first spot along its edge that is free, and keeps it. Without one it is left out.
function addWeight(layer, layout, curve, text) {
  const width = 8 * text.length + 4;
  const isFree = ([x, y]) =>
    layout.places.every((place, v) => Math.abs(x - place[0]) > (widths[v] + width) / 2 || Math.abs(y - place[1]) > 22) &&
    [...layout.spots.values()].every(spot => !spot || Math.abs(x - spot.x) > (spot.width + width) / 2 || Math.abs(y - spot.y) > 14);

  if (!layout.spots.has(curve.key)) {
    const free = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.2, 0.8].map(curve.at).find(isFree);
    layout.spots.set(curve.key, free && { x: free[0], y: free[1], width });
  }

  const spot = layout.spots.get(curve.key);
  if (spot) add(layer, "text", { x: spot.x, y: spot.y, class: "w-weight" }, text);
}

// A sampled edge is as much wider as its weight has grown, within reason.
function edgeStyle(scene, copy) {
  if (copy.arrival < scene.windowFrom) return { stroke: copy.kept ? "#b9d6e8" : "#e6e6e6", "stroke-width": 2, class: "w-old" };
  if (scene.keptAre && !copy.kept) return { stroke: FAINT, "stroke-width": 1.5, "stroke-dasharray": "5 6", class: "w-dropped" };

  const growth = scene.track?.reweighs ? copy.kept.weight / copy.weight || 1 : null;
  const colour = growth > 1.001 ? STRONG[1] : STRONG[(copy.kept?.forest ?? 0) % STRONG.length];
  return { stroke: colour, "stroke-width": growth ? Math.min(2.2 * growth, 14) : 4, class: "w-kept" };
}

function drawGraph(svg, layout, scene) {
  const [glows, faint, strong, labels] = [0, 1, 2, 3].map(() => add(svg, "g"));
  const touched = new Set();
  svg.setAttribute("viewBox", `0 0 ${layout.width} ${layout.height}`);

  // Two bands on one edge would mix to a colour that the key lacks, so the later one wins.
  const bands = new Map(scene.glows.flatMap(glow => glow.edges.map(([u, v]) => [pairOf(u, v), { ...glow, u, v }])));
  for (const { u, v, colour, crossed } of bands.values()) {
    const curve = curveOf(layout, u, v), [x, y] = curve.at(0.3);
    add(glows, "path", { d: curve.d, stroke: colour, "stroke-width": 15, opacity: colour === REASON ? 0.85 : 0.45, class: "w-glow" });
    if (crossed) add(labels, "path", { d: `M${x - 8} ${y - 8}l16 16m0 -16l-16 16`, stroke: "#161616", "stroke-width": 3 });
  }

  for (const { u, v, copies } of scene.pairs.values()) {
    const shown = u === v ? [] : [...copies].sort((a, b) => !a.kept - !b.kept).slice(0, MOST_COPIES);
    if (copies.some(copy => copy.arrival >= scene.windowFrom)) touched.add(u).add(v);

    shown.forEach((copy, i) => {
      const curve = curveOf(layout, u, v, i), style = edgeStyle(scene, copy);
      const grown = scene.track?.reweighs && copy.kept && copy.kept.weight !== copy.weight;
      add(style.class === "w-kept" ? strong : faint, "path", { d: curve.d, ...style });
      if (grown) addWeight(labels, layout, curve, rounded(copy.kept.weight));
      else if (isWeighted && LAST <= FEW_UPDATES) addWeight(labels, layout, curve, spelled(copy.weight));
    });
  }

  scene.colours.forEach((colour, vertex) => {
    const kind = scene.ringed.has(vertex) ? " w-ringed" : scene.windowFrom && !touched.has(vertex) ? " w-outside" : "";
    addPill(add(svg, "g", { class: "w-vertex" + kind }), ...layout.places[vertex], label(vertex), { fill: fillOf(colour) });
  });
}

function graphKey(scene) {
  const copies = [...scene.pairs.values()].flatMap(pair => pair.copies), kept = copies.filter(copy => copy.kept);
  const forests = kept.reduce((most, copy) => Math.max(most, copy.kept.forest + 1), 1);
  const names = forests > 1 ? STRONG.slice(0, forests).map((_, i) => "forest " + (i + 1)) : [scene.keptAre ?? "edge"];
  const key = names.map((name, i) => ["4px solid " + STRONG[i], name]);

  if (scene.track?.reweighs) key.push(["7px solid " + STRONG[1], "sampled, at its new weight"]);
  if (scene.keptAre && kept.length < copies.length) key.push(["2px dashed " + FAINT, scene.track?.linear ? "other edges" : "dropped"]);
  if (scene.windowFrom) key.push(["2px solid #d8d8d8", "before the window"]);
  if (scene.ringsAre && scene.ringed.size) key.push(["3px solid " + NOW, scene.ringsAre, "ring"]);
  for (const { colour, legend, crossed } of scene.glows.filter(glow => glow.edges.length))
    key.push([`10px solid ${colour}${colour === REASON ? "" : "77"}`, legend, crossed && "cross"]);
  if (scene.colours.some(Boolean)) key.push(["12px solid " + fillOf(scene.colours.find(Boolean)), "a fill for each " + scene.groups]);
  return key;
}
