// The two plots. Both have the levels along the bottom, from the budget down to 0.

const PLOT = { width: 440, left: 46, right: 428, top: 12, bottom: 232 };

// `ticks` are [value, text, exponent?] from the bottom of the axis to its top.
function axes(topLevel, ticks, title) {
  const x = (r) => +(PLOT.right - ((PLOT.right - PLOT.left) * r) / Math.max(topLevel, 1)).toFixed(1);
  const [least, most] = [ticks[0][0], ticks.at(-1)[0]];
  const y = (value) => +(PLOT.bottom - ((PLOT.bottom - PLOT.top) * (value - least)) / (most - least)).toFixed(1);
  const step = [1, 2, 5, 10, 20].find((s) => topLevel / s <= 10);
  const marks = [
    ticks.map(([value, text, exponent]) => [
      svg("line", { x1: PLOT.left, x2: PLOT.right, y1: y(value), y2: y(value), stroke: COLOURS.grid }),
      svg("text", { x: PLOT.left - 6, y: y(value) + 4, "text-anchor": "end" }, text, exponent && svg("tspan", { dy: -5, "font-size": 10 }, exponent)),
    ]),
    range(topLevel + 1).filter((r) => r % step === 0).map((r) => [
      svg("line", { x1: x(r), x2: x(r), y1: PLOT.bottom, y2: PLOT.bottom + 4, stroke: COLOURS.ink }),
      svg("text", { x: x(r), y: PLOT.bottom + 18, "text-anchor": "middle" }, String(r)),
    ]),
    svg("line", { x1: PLOT.left, x2: PLOT.right, y1: PLOT.bottom, y2: PLOT.bottom, stroke: COLOURS.ink }),
    svg("text", { x: (PLOT.left + PLOT.right) / 2, y: PLOT.bottom + 36, "text-anchor": "middle" }, "comparisons that remain"),
    svg("text", { transform: `translate(11 ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, title),
  ];
  return { x, y, marks };
}

const pen = ({ colour, dashes = "none", thickness = 2 }) => ({ stroke: colour, "stroke-width": thickness, "stroke-dasharray": dashes, fill: "none" });

function plot(title, keys, ...content) {
  const legend = keys.map((key, i) => {
    const [x, y] = [PLOT.left + 190 * (i % 2), PLOT.bottom + 58 + 19 * Math.floor(i / 2)];
    return [svg("line", { x1: x, x2: x + 24, y1: y, y2: y, ...pen(key) }), svg("text", { x: x + 30, y: y + 4 }, key.name)];
  });
  return drawing(PLOT.width, PLOT.bottom + 54 + 19 * Math.ceil(keys.length / 2), title, content, legend);
}

function posetsPlot(levels) {
  const series = [
    { name: "layer", colour: COLOURS.blue, counts: levels.map((level) => level.layer?.size ?? 0) },
    { name: "obligations, at most", colour: COLOURS.orange, counts: levels.map((level) => level.obligations) },
    { name: "tree nodes", colour: COLOURS.grey, dashes: "6 3", counts: levels.map((level) => level.tree_nodes) },
    { name: "lemmas", colour: COLOURS.green, dashes: "2 2", counts: levels.map((level) => level.lemmas) },
    { name: "strategy nodes", colour: COLOURS.purple, dashes: "8 2 2 2", counts: levels.map((level) => level.strategy_nodes) },
  ].filter(({ counts }) => counts.some((count) => count > 0));
  const decades = Math.ceil(Math.log10(Math.max(10, ...series.flatMap(({ counts }) => counts))));
  const { x, y, marks } = axes(levels.length - 1, range(decades + 1).map((d) => [d, "10", String(d)]), "posets");
  const lines = series.map((one) => {
    // A count of 0 has no place on a logarithmic axis, so the line breaks there.
    const shown = one.counts.map((count, r) => ({ count, r })).filter(({ count }) => count > 0);
    const d = shown.map(({ count, r }) => `${one.counts[r - 1] > 0 ? "L" : "M"}${x(r)} ${y(Math.log10(count))}`).join("");
    const dots = shown.map(({ count, r }) =>
      svg("circle", { cx: x(r), cy: y(Math.log10(count)), r: 2.2, fill: one.colour }, svg("title", {}, `${one.name}: ${grouped(count)} at level ${r}`)));
    return [svg("path", { d, ...pen(one) }), dots];
  });
  return figure(plot("Posets per level", series, marks, lines), "posets-per-level.svg", "Posets per level, on a logarithmic scale.");
}

function bandPlot(levels, { budget, band, start_fill: startFill }) {
  const { x, y, marks } = axes(levels.length - 1, range(6).map((i) => [i / 5, (i / 5).toFixed(1)]), "fill");
  const clamp = (level) => Math.min(Math.max(level, 0), levels.length - 1);
  const floor = levels.filter((level) => level.layer).flatMap(({ remaining: r, layer }) =>
    [r - 0.5, r + 0.5].map((side) => `${x(clamp(side))},${y(Math.min(layer.least_fill, 1))}`));
  const corners = [`${x(clamp(floor.length / 2 - 0.5))},${y(1)}`, `${x(0)},${y(1)}`];
  const keys = [
    { name: band ? `in scope (band ${band})` : "in scope", colour: COLOURS.pale, thickness: 12 },
    { name: `fill of the start, ${startFill.toFixed(3)}`, colour: COLOURS.orange, dashes: "6 3" },
  ];
  const startY = y(Math.min(startFill, 1));
  const picture = plot("The band", keys,
    svg("polygon", { points: [...floor, ...corners].join(" "), fill: COLOURS.pale }), marks,
    svg("polyline", { points: floor.join(" "), ...pen({ colour: COLOURS.blue }) }),
    svg("line", { x1: x(budget), x2: x(0), y1: startY, y2: startY, ...pen(keys[1]) }));
  return figure(picture, "band.svg", [
    "The band. The fill of a poset is its linear extensions over 2", html("sup", {}, "r"),
    ". A default answer never lowers it. Above 1 the poset is closed; in the shaded part, within the bound on edges, the layers can exclude it.",
  ]);
}

