// Building elements. A string child always becomes a text node, so a name can never turn into markup.

const COLOURS = { ink: "#1c2430", grid: "#dfe3e9", blue: "#0072b2", pale: "#d6e8f5", orange: "#d55e00", green: "#009e73", purple: "#a8508a", grey: "#6b7482" };

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// A drawing carries its whole style in attributes, so that it looks the same once saved.
function drawing(width, height, title, ...children) {
  const style = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 13, fill: COLOURS.ink };
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", ...style }, svg("title", {}, title), children);
}

// Disabled if there is no action.
function button(attributes, action, ...children) {
  const element = html("button", { type: "button", ...attributes }, children);
  if (action) element.addEventListener("click", action);
  else element.disabled = true;
  return element;
}

function save(picture, fileName) {
  const href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(picture));
  html("a", { href, download: fileName }).click();
}

function figure(picture, fileName, caption) {
  const saver = button({ class: "save" }, () => save(picture, fileName), "Save as SVG");
  return html("figure", {}, picture, html("figcaption", {}, caption, saver));
}

const grouped = (count) => BigInt(count).toLocaleString("en-US");
const counted = (count, noun) => `${grouped(count)} ${noun}${BigInt(count) === 1n ? "" : "s"}`;
const range = (length) => Array.from({ length }, (_, i) => i);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

