// Fills the page from its data.

function levelRows(levels) {
  const columns = [
    ["least extensions", (level) => level.layer?.least_extensions],
    ["most edges", (level) => level.layer?.most_edges],
    ["layer", (level) => level.layer?.size],
    ["obligations", (level) => level.obligations],
    ["tree nodes", (level) => level.tree_nodes],
    ["lemmas", (level) => level.lemmas],
    ["strategy nodes", (level) => level.strategy_nodes],
  ].filter(([, value]) => levels.some(value));
  columns.unshift(["level", (level) => level.remaining]);
  const cell = (count) => html("td", {}, count === undefined ? "–" : grouped(count));
  return [
    html("tr", {}, columns.map(([name]) => html("th", { scope: "col" }, name))),
    ...[...levels].reverse().map((level) => html("tr", {}, columns.map(([, value]) => cell(value(level))))),
  ];
}

function main() {
  const part = (id) => document.getElementById(id);
  const data = JSON.parse(part("data").textContent);
  const { start, levels } = data;
  if (start.covers.length > 0) part("argument").append(figure(hasse(start.labels, start), "start.svg", "The start poset P."));
  part("plots").append(posetsPlot(levels));
  if (levels[0].layer) part("plots").append(bandPlot(levels, data.refutation));
  part("table").append(...levelRows(levels));
  for (const [side, nodes] of Object.entries(data.trees)) {
    if (nodes.length === 0) continue;
    part(side).append(...treeBrowser(side, nodes, data[side].nodes, start.labels));
    part(side).hidden = false;
  }
}

main();
