// The small chart beside a slide. Each kind draws in 600 by 150, and gives its key.
function addAxes(svg, steps, top) {
  const x = step => 64 + 526 * step / Math.max(steps, 1), y = value => 124 - 112 * value / top;

  add(svg, "path", { d: "M64 8V124H594", fill: "none", stroke: FAINT });
  for (const value of [0, top]) add(svg, "text", { x: 58, y: y(value) + 5, "text-anchor": "end" }, spelled(value));

  const isShown = value => Number.isFinite(value) && value <= top;
  const line = (values, style) => add(svg, "polyline", { fill: "none", ...style,
    points: values.map((value, i) => isShown(value) ? x(i) + "," + y(value) : "").join(" ") });
  return { x, y, line };
}

function addMarker(svg, x, position) {
  add(svg, "path", { d: `M${x} 8V130`, stroke: NOW });
  add(svg, "text", { x: Math.min(Math.max(x, 100), 500), y: 146, "text-anchor": "middle", class: "w-marker" }, `update ${position} of ${LAST}`);
}

const highest = values => values.reduce((most, value) => Number.isFinite(value) ? Math.max(most, value) : most, 0);

function runningSum(changes) {
  let sum = 0;
  return changes.map(change => sum += change);
}

function sizeChart(svg, { track, position }) {
  const steps = track?.steps ?? [], bounds = steps.map(step => step.bound);
  const seen = runningSum([0, ...data.updates.map(([u, v, , deletes]) => u === v ? 0 : deletes ? -1 : 1)]);
  const kept = runningSum(steps.map(step => step.in.length - step.out.length));
  const most = highest(seen) || 1, hasBound = highest(bounds) > 0;
  const { x, line } = addAxes(svg, LAST, Math.ceil(Math.max(most, Math.min(highest(bounds), 1.6 * most))));

  addMarker(svg, x(position), position);
  line(seen.slice(0, position + 1), { stroke: "#595959", "stroke-width": 2 });
  const key = [["3px solid #595959", (data.updates.some(update => update[3]) ? "present: " : "seen: ") + seen[position]]];
  if (!track) return key;

  line(kept.slice(0, position + 1), { stroke: STRONG[0], "stroke-width": 4 });
  if (hasBound) line(bounds, { stroke: FOUND, "stroke-width": 2.5, "stroke-dasharray": "7 5" });
  return [...key, ["4px solid " + STRONG[0], (isStale(steps[position]) ? "stale, with " : "kept: ") + kept[position]],
    [hasBound && "3px dashed " + FOUND, "bound: " + track.bound + (hasBound ? " = " + bounds[position] : "")]];
}

function windowChart(svg, { position, windowFrom }) {
  const values = data.shots.map(shot => shot.value), { x, line } = addAxes(svg, LAST, highest(values) || 1);

  add(svg, "rect", { x: x(windowFrom), y: 8, width: x(position) - x(windowFrom), height: 116, fill: FOUND, opacity: 0.18 });
  addMarker(svg, x(position), position);
  line(values.slice(0, position + 1), { stroke: STRONG[0], "stroke-width": 4 });
  return [["4px solid " + STRONG[0], data.query], [`12px solid ${FOUND}44`, "the window"]];
}

function boundsChart(svg, { frame }) {
  const rows = data.bounds, top = highest(rows.flatMap(row => [row.low, row.high])) || 1;
  const { x, y } = addAxes(svg, rows.length, top);

  rows.slice(0, frame.bounds + 1).forEach(({ pass, low, high }, i) => {
    add(svg, "path", { d: `M${x(i + 0.5)} ${y(low ?? top) + 2}V${y(high ?? top) - 2}`, "stroke-width": Math.min(34, 300 / rows.length),
      stroke: i === frame.bounds ? NOW : STRONG[0], opacity: high === null ? 0.45 : 1 });
    if (rows.length <= 16) add(svg, "text", { x: x(i + 0.5), y: 145, "text-anchor": "middle" }, rows.length > 5 ? pass : pass ? "pass " + pass : "before");
  });
  return [["10px solid " + STRONG[0], "where the truth can lie, after each pass"]];
}

function roundsChart(svg, { frame }) {
  const step = Math.min(110, 600 / frame.counts.length);

  frame.counts.forEach((count, i) => {
    const height = 100 * count / frame.counts[0], x = step * (i + 0.5);
    add(svg, "rect", { x: x - step * 0.3, y: 124 - height, width: step * 0.6, height, fill: STRONG[0] });
    add(svg, "text", { x, y: 118 - height, "text-anchor": "middle" }, count);
    add(svg, "text", { x, y: 145, "text-anchor": "middle" }, !i ? "start" : step > 70 ? "round " + i : i);
  });
  return [["10px solid " + STRONG[0], "components: if each finds an edge, they at least halve"]];
}

const CHARTS = { size: sizeChart, window: windowChart, bounds: boundsChart, rounds: roundsChart };
