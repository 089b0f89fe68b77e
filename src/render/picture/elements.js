// Making elements. Labels reach the page through textContent alone, so none can become markup.
const data = JSON.parse(root.querySelector("script").textContent);
const SVG = root.querySelector("svg").namespaceURI;

// Okabe and Ito's colours, which colour-blind readers can tell apart, and tints of them.
const STRONG = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#000000"];
const FILLS = ["#9FD3F2", "#F3CB73", "#7FCEB9", "#E5BCD3", "#F6EF8E", "#D0D0D0"];
const NOW = "#D55E00", REASON = "#F0E442", FOUND = "#009E73", FAINT = "#a8a8a8";

const part = (parent, name) => parent.querySelector(".w-" + name);
const fillOf = colour => colour ? FILLS[(colour - 1) % FILLS.length] : "#fff";
const rounded = number => Number(number.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });
const spelled = number => number.toLocaleString("en", { maximumSignificantDigits: 7 });

function add(parent, tag, attributes = {}, text) {
  const node = tag === "svg" || parent instanceof SVGElement ? document.createElementNS(SVG, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = harmless(String(text));
  return parent.appendChild(node);
}

function emptied(parent, name) {
  part(parent, name).replaceChildren();
  return part(parent, name);
}

// No label may turn the direction of the text around it.
function harmless(text) {
  return text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

function shortened(text) {
  const letters = [...text];
  return letters.length > 24 ? letters.slice(0, 22).join("") + "\u2026" : text;
}

// In the double cover, the vertex ORDER + v is v'.
const ORDER = data.vertices.length;
const label = vertex => shortened(data.vertices[vertex % ORDER][0]) + (vertex < ORDER ? "" : "'");

// A vertex is a pill, 30 high, around its label at 17px.
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "17px system-ui, sans-serif";
const pillWidth = text => Math.max(30, ruler.measureText(harmless(text)).width + 14);

function addPill(parent, x, y, text, style) {
  const width = pillWidth(text);
  add(parent, "rect", { x: x - width / 2, y: y - 15, width, height: 30, rx: 15, ...style });
  add(parent, "text", { x, y }, text);
}

// Each entry is a CSS border for its sample, its words, and the sample's shape if that is no line.
function drawKey(key, entries) {
  for (const [border, text, shape] of entries) {
    const item = add(key, "span");
    if (border) add(item, "i", { class: shape ? "w-" + shape : "" }, shape === "cross" ? "\u2715" : "").style.borderTop = border;
    item.append(text);
  }
}
