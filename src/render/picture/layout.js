// Fitting Graphviz's layout to a box: turn its long side to the box's, stretch it, and push apart the labels that
// then collide. If they cannot be parted, all is drawn smaller.
const widths = Array.from({ length: 2 * ORDER }, (_, vertex) => pillWidth(label(vertex)));

// The places about their centre, with the direction of their greatest spread as x.
function alongMainAxis() {
  const mean = axis => data.vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / data.vertices.length;
  const [meanX, meanY] = [mean(1), mean(2)], places = data.vertices.map(([, x, y]) => [x - meanX, y - meanY]);

  let xx = 0, xy = 0, yy = 0;
  for (const [x, y] of places) { xx += x * x; xy += x * y; yy += y * y; }

  const angle = Math.atan2(2 * xy, xx - yy) / 2, cos = Math.cos(angle), sin = Math.sin(angle);
  return places.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
}

// A long, thin graph such as a path is bent into a horseshoe, or its edges would be too short to see.
function bent(places) {
  const TURN = 1.5 * Math.PI, [xs, ys] = [0, 1].map(axis => places.map(place => place[axis]));
  const length = Math.max(...xs) - Math.min(...xs), middle = Math.min(...xs) + length / 2;
  if (places.length <= 10 || length <= 5 * (Math.max(...ys) - Math.min(...ys))) return places;

  return places.map(([x, y]) => {
    const radius = length / TURN - y, angle = TURN * (x - middle) / length;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

// The double cover is two rows, with each v' under its v.
const inTwoRows = () => widths.map((_, vertex) => [vertex % ORDER, vertex < ORDER ? 0 : ORDER / 3]);

function stretched(places, width, height) {
  const MOST_SKEW = 2.5, room = [width - Math.min(Math.max(...widths), width / 3) - 16, height - 50];
  const ranges = [0, 1].map(axis => places.map(place => place[axis])).map(all => [Math.min(...all), Math.max(...all)]);
  const fits = ranges.map(([low, high], axis) => room[axis] / Math.max(high - low, 1));
  const scales = fits.map(fit => Math.min(fit, MOST_SKEW * Math.min(...fits)));

  return places.map(place => [0, 1].map(axis =>
    [width, height][axis] / 2 + (place[axis] - (ranges[axis][0] + ranges[axis][1]) / 2) * scales[axis]));
}

// One sweep. Gives whether any two were too near.
function pushApart(places, width, height) {
  const GAP = 10;
  let crowded = false;

  places.forEach((place, u) => {
    place[0] = Math.min(Math.max(place[0], widths[u] / 2 + 4), width - widths[u] / 2 - 4);
    place[1] = Math.min(Math.max(place[1], 19), height - 19);
  });

  for (let u = 0; u < places.length; u++) for (let v = 0; v < u; v++) {
    const dx = places[u][0] - places[v][0], dy = places[u][1] - places[v][1];
    const overlap = [(widths[u] + widths[v]) / 2 + GAP - Math.abs(dx), 30 + GAP - Math.abs(dy)];
    if (overlap[0] <= 0 || overlap[1] <= 0) continue;

    const axis = overlap[0] < overlap[1] ? 0 : 1, push = (overlap[axis] / 2 + 1) * ([dx, dy][axis] < 0 ? -1 : 1);
    places[u][axis] += push;
    places[v][axis] -= push;
    crowded = true;
  }
  return crowded;
}

// `zoom` is the size of a label, if there is room, relative to 17px.
function fitLayout(boxWidth, boxHeight, zoom, isCover) {
  const turned = (isCover ? inTwoRows() : bent(alongMainAxis())).map(([x, y]) => boxWidth >= boxHeight ? [x, y] : [y, x]);
  const area = turned.reduce((sum, _, vertex) => sum + (widths[vertex] + 10) * 40, 0);

  for (zoom = Math.min(zoom, Math.sqrt(0.3 * boxWidth * boxHeight / area)); ; zoom *= 0.88) {
    const width = boxWidth / zoom, height = boxHeight / zoom, places = stretched(turned, width, height);

    for (let sweep = 0; sweep < 80; sweep++)
      if (!pushApart(places, width, height) || zoom < 0.02) return { width, height, places, bends: new Map(), spots: new Map() };
  }
}
