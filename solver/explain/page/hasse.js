// Hasse diagrams, drawn in rows, with each connected part on its own.

const ROW_HEIGHT = 50;
const BOX_HEIGHT = 24;
const GAP = 12;
const SHELF_WIDTH = 330;  // fits a phone
const LONGEST_LABEL = 14;

function shortened(label) {
  const characters = [...label];
  return characters.length > LONGEST_LABEL ? characters.slice(0, LONGEST_LABEL - 1).join("") + "…" : label;
}

function boxWidth(label) {
  boxWidth.ruler ??= Object.assign(document.createElement("canvas").getContext("2d"), { font: "13px Helvetica, Arial, sans-serif" });
  return Math.max(BOX_HEIGHT, Math.ceil(boxWidth.ruler.measureText(label).width) + 9);
}

// One point to an element, and one to each row that an edge passes, so that no edge runs through an element.
function pointsAndPaths(widths, covers) {
  const points = widths.map((width) => ({ width, row: 0, down: [], up: [] }));
  for (const _ of widths) {
    for (const [u, v] of covers) points[v].row = Math.max(points[v].row, points[u].row + 1);
  }
  for (const u of range(widths.length).sort((a, b) => points[b].row - points[a].row)) {
    const rowsAbove = covers.filter((cover) => cover[0] === u).map(([, v]) => points[v].row);
    if (rowsAbove.length > 0) points[u].row = Math.min(...rowsAbove) - 1;
  }
  const paths = covers.map(([u, v]) => {
    const bends = range(points[v].row - points[u].row - 1).map((i) => ({ width: 0, row: points[u].row + 1 + i, down: [], up: [] }));
    points.push(...bends);
    const path = [points[u], ...bends, points[v]];
    path.slice(1).forEach((point, i) => {
      point.down.push(path[i]);
      path[i].up.push(point);
    });
    return path;
  });
  return { points, paths };
}

function connectedParts(points) {
  const unseen = new Set(points);
  const parts = [];
  for (const first of unseen) {
    const part = new Set([first]);
    for (const point of part) {
      unseen.delete(point);
      for (const neighbour of [...point.down, ...point.up]) part.add(neighbour);
    }
    parts.push([...part]);
  }
  return parts.sort((a, b) => b.length - a.length);
}

// Moves the points of a row as near to their `wish` as their widths allow: runs that would overlap move as one.
function settle(row) {
  row.sort((a, b) => a.wish - b.wish);
  const runs = [];
  let offset = 0;
  for (const point of row) {
    point.offset = offset + point.width / 2;
    offset += point.width + GAP;
    runs.push({ points: [point], shift: point.wish - point.offset });
    while (runs.length > 1 && runs.at(-2).shift > runs.at(-1).shift) {
      const points = runs.splice(-2).flatMap((run) => run.points);
      runs.push({ points, shift: mean(points.map((p) => p.wish - p.offset)) });
    }
  }
  for (const run of runs) run.points.forEach((point) => (point.x = point.offset + run.shift));
}

// Sets x by the barycentre method, from 0 rightward, and returns the part's width.
function arrange(part) {
  const rows = range(Math.max(...part.map((point) => point.row)) + 1).map((r) => part.filter((point) => point.row === r));
  part.forEach((point, i) => (point.x = i));
  for (const side of ["down", "up", "down", "up", "down", "both", "up"]) {
    for (const row of side === "up" ? [...rows].reverse() : rows) {
      for (const point of row) {
        const pulls = side === "both" ? [...point.down, ...point.up] : point[side];
        point.wish = pulls.length > 0 ? mean(pulls.map((p) => p.x)) : point.x;
      }
      settle(row);
    }
  }
  const left = Math.min(...part.map((point) => point.x - point.width / 2));
  part.forEach((point) => (point.x -= left));
  return Math.max(...part.map((point) => point.x + point.width / 2));
}

// Sets x and y of all points, filling shelves with the parts, and returns the size of the whole.
function place(points) {
  let x = GAP, top = GAP, shelfRows = 0, width = 0;
  for (const part of connectedParts(points)) {
    const partWidth = arrange(part);
    const highest = Math.max(...part.map((point) => point.row));
    if (x > GAP && x + partWidth > SHELF_WIDTH) {
      top += shelfRows * ROW_HEIGHT + BOX_HEIGHT + 2 * GAP;
      [x, shelfRows] = [GAP, 0];
    }
    shelfRows = Math.max(shelfRows, highest);
    for (const point of part) {
      point.x = Math.round(point.x + x);
      point.y = top + BOX_HEIGHT / 2 + (highest - point.row) * ROW_HEIGHT;
    }
    x += partWidth + GAP;
    width = Math.max(width, Math.ceil(x));
  }
  return { width, height: top + shelfRows * ROW_HEIGHT + BOX_HEIGHT + GAP };
}

// The edges of a node, with the answer that led to it in orange.
function edges({ covers, outcome = [] }, paths, thickness) {
  return paths.map((path, i) => {
    const latest = covers[i][0] === outcome[0] && covers[i][1] === outcome[1];
    const stroke = { stroke: latest ? COLOURS.orange : COLOURS.grey, "stroke-width": latest ? 2.4 * thickness : thickness };
    return svg("polyline", { points: path.map((p) => `${p.x},${p.y}`).join(" "), fill: "none", ...stroke });
  });
}

function hasse(labels, node) {
  const texts = labels.map(shortened);
  const { points, paths } = pointsAndPaths(texts.map(boxWidth), node.covers);
  const { width, height } = place(points);
  const elements = labels.map((label, v) => {
    const { x, y, width: w } = points[v];
    const compared = node.comparison?.includes(v);
    const box = { x: x - w / 2, y: y - BOX_HEIGHT / 2, width: w, height: BOX_HEIGHT, rx: BOX_HEIGHT / 2 };
    return svg("g", {}, svg("title", {}, label),
      svg("rect", { ...box, fill: compared ? COLOURS.blue : "#fff", stroke: COLOURS.ink }),
      svg("text", { x, y: y + 4.5, "text-anchor": "middle", fill: compared ? "#fff" : COLOURS.ink }, texts[v]));
  });
  return drawing(width, height, "Hasse diagram", edges(node, paths, 1.5), elements);
}

// Without labels, and bold enough to be shown small.
function sketch(size, node) {
  const { points, paths } = pointsAndPaths(range(size).map(() => BOX_HEIGHT), node.covers);
  const { width, height } = place(points);
  const dots = points.slice(0, size).map(({ x, y }) => svg("circle", { cx: x, cy: y, r: 9 }));
  return drawing(width, height, "Hasse diagram", edges(node, paths, 4), dots);
}

