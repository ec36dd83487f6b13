// Building elements, and saving figures. A string child always becomes a text node, so a name never turns into markup.

const COLOURS = { ink: "#1c2430", blue: "#0072b2", orange: "#d55e00", grey: "#6b7482", paper: "#fff" };
const FONT = { family: "Helvetica, Arial, sans-serif", size: 13 };

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// Disabled if there is no action.
function button(attributes, action, ...children) {
  const element = html("button", { type: "button", ...attributes }, children);
  if (action) element.addEventListener("click", action);
  else element.disabled = true;
  return element;
}

// A drawing carries its whole style in attributes, so that it looks the same once saved.
function drawing(width, height, title, ...children) {
  const style = { "font-family": FONT.family, "font-size": FONT.size, fill: COLOURS.ink };
  const frame = { width, height, viewBox: `0 0 ${width} ${height}`, role: "img" };
  return svg("svg", { ...frame, ...style }, svg("title", {}, title), children);
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${FONT.size}px ${FONT.family}`;

function textWidth(text) {
  return Math.ceil(ruler.measureText(text).width);
}

function saveButton(fileName, makePicture) {
  const save = () => {
    const text = new XMLSerializer().serializeToString(makePicture());
    html("a", { href: "data:image/svg+xml;charset=utf-8," + encodeURIComponent(text), download: fileName }).click();
  };
  return button({ class: "save" }, save, "Save as SVG");
}

const grouped = (count) => BigInt(count).toLocaleString("en-US");
const counted = (count, noun) => `${grouped(count)} ${noun}${BigInt(count) === 1n ? "" : "s"}`;
const range = (length) => Array.from({ length }, (_, i) => i);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

// In full if that is short, else as in 4.03 × 10^26.
function roughly(count, noun) {
  const LONGEST = 12;
  if (String(count).length <= LONGEST) return counted(count, noun);
  const [mantissa, exponent] = Number(count).toExponential(2).split("e+");
  return html("span", { title: grouped(count) }, `${mantissa} × 10`, html("sup", {}, exponent), ` ${noun}s`);
}

