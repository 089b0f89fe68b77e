// Drawing a summary's state. figures.h describes a figure.
const vertexNamed = new Map(data.vertices.map(([name], vertex) => [name, vertex]));
const toneOf = item => item.tone ? " w-" + item.tone : "";

function addCell(parent, tag, cell, kind = "") {
  const node = add(parent, tag, { class: kind + toneOf(cell) }, cell.text);
  if (cell.under) add(node, "small", {}, cell.under);
}

function drawTable(box, figure) {
  const table = add(add(box, "div", { class: "w-scroll" }), "table"), heads = add(table, "tr");

  add(heads, "th");
  for (const head of figure.heads) addCell(heads, "th", head);

  for (const row of figure.rows) {
    const line = add(table, "tr", { class: toneOf(row) });
    add(line, "th", {}, shortened(row.head));
    for (const cell of row.cells) addCell(line, "td", cell);
  }
}

function drawLists(box, figure) {
  for (const row of figure.rows) {
    const line = add(box, "div", { class: "w-list" });
    if (row.head) add(line, "span", {}, row.head + ":");
    for (const cell of row.cells) addCell(line, "span", cell, "w-cell");
  }
}

function treesOf(rows) {
  const ancestors = [{ children: [] }];

  for (const row of rows) {
    const node = { name: row.head, lit: row.tone === "lit", children: [] };
    ancestors[row.depth].children.push(node);
    ancestors[row.depth + 1] = node;
  }
  return ancestors[0].children;
}

// Gives each node the width of its subtree. Of many leaves, only the first and the lit ones get a pill each.
function measure(node) {
  const ROOM_FOR_LEAVES = 190;
  let room = ROOM_FOR_LEAVES;

  const shown = node.children.filter(child => child.lit || child.children.length || (room -= pillWidth(shortened(child.name))) > 0);
  const hidden = node.children.length - shown.length;
  if (hidden > 1) node.children = [...shown, { name: `+${hidden} more`, counts: true, children: [] }];

  node.children.forEach(measure);
  node.below = node.children.reduce((sum, child) => sum + child.width, 0);
  node.width = Math.max(pillWidth(shortened(node.name)) + 6, node.below);
  node.height = 1 + Math.max(0, ...node.children.map(child => child.height));
}

function drawNode(svg, node, left, y, colours) {
  const x = left + node.width / 2;
  let next = x - node.below / 2;

  for (const child of node.children) {
    add(svg, "path", { d: `M${x} ${y}L${next + child.width / 2} ${y + 48}`,
      stroke: child.lit ? NOW : "#767676", "stroke-width": child.lit ? 3.5 : 1.5 });
    drawNode(svg, child, next, y + 48, colours);
    next += child.width;
  }

  addPill(svg, x, y, shortened(node.name), { fill: node.counts ? "#fff" : fillOf(colours[vertexNamed.get(node.name)]),
    stroke: node.lit ? NOW : node.counts ? FAINT : "#333", "stroke-width": node.lit ? 3.5 : 1.5 });
}

function drawTrees(box, figure, colours) {
  const line = add(box, "div", { class: "w-trees" });

  for (const tree of treesOf(figure.rows)) {
    measure(tree);
    const svg = add(line, "svg", { viewBox: `0 0 ${tree.width} ${48 * tree.height - 12}` });
    svg.style.width = tree.width / 19 + "em";
    drawNode(svg, tree, 0, 18, colours);
  }
}

function drawFigures(state, scene) {
  for (const figure of scene.figures) {
    const box = add(state, "div", { class: "w-figure" });

    add(box, "b", {}, figure.title);
    ({ table: drawTable, lists: drawLists, trees: drawTrees })[figure.kind](box, figure, scene.colours);
    if (figure.note) add(box, "div", { class: "w-note" }, figure.note);
  }
}
