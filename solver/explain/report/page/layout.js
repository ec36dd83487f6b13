// Where the elements of a Hasse diagram go: in rows, with the connected parts side by side.
//
// A point has a width, a row and neighbours in the rows next to it. It stands for an element, for the two elements of
// a question, which so stay side by side, or for a place where an edge passes a row, so that no edge meets an element.

const BOX_HEIGHT = 24;
const GAP = 10;
const QUESTION_GAP = 26;
const ROW_HEIGHT = { least: 42, most: 56, all: 420 };  // rows move closer once they would be taller than `all`

const newPoint = (width, row = 0) => ({ width, row, down: [], up: [] });

// Each point lies just below the lowest point that covers it or, if there is none, just above the highest it covers.
function assignRows(points, edges) {
  for (let moved = true; moved; ) {
    moved = false;
    for (const [lower, upper] of edges) {
      if (upper.row > lower.row) continue;
      upper.row = lower.row + 1;
      moved = true;
    }
  }
  for (const point of [...points].sort((a, b) => b.row - a.row)) {
    const rowsAbove = edges.filter(([lower]) => lower === point).map(([, upper]) => upper.row);
    if (rowsAbove.length > 0) point.row = Math.min(...rowsAbove) - 1;
  }
}

// Links the two points through one new point in each row between them, and returns the new ones.
function link(lower, upper) {
  const bends = range(upper.row - lower.row - 1).map((i) => newPoint(0, lower.row + 1 + i));
  const path = [lower, ...bends, upper];
  for (let i = 1; i < path.length; ++i) {
    path[i].down.push(path[i - 1]);
    path[i - 1].up.push(path[i]);
  }
  return bends;
}

// The largest first. Within a part the points come in depth-first order, which leaves a tree without crossings.
function connectedParts(points) {
  const seen = new Set();
  const visit = (point) => {
    if (seen.has(point)) return [];
    seen.add(point);
    return [point, ...[...point.down, ...point.up].flatMap(visit)];
  };
  const parts = [...points].sort((a, b) => b.row - a.row).map(visit);
  return parts.filter((part) => part.length > 0).sort((a, b) => b.length - a.length);
}

// Moves the points of a row as near to their `wish` as their widths allow: runs that would overlap move as one.
function spread(row) {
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
  for (const run of runs) {
    for (const point of run.points) point.x = point.offset + run.shift;
  }
}

// Sets x by the barycentre method, from `left` rightward, and returns the part's right edge.
function arrange(part, left) {
  const highest = Math.max(...part.map((point) => point.row));
  const rows = range(highest + 1).map((r) => part.filter((point) => point.row === r));
  for (const row of rows) {
    for (const [i, point] of row.entries()) point.x = i;
  }
  for (const side of ["up", "down", "up", "down", "up", "both", "both", "both"]) {
    for (const row of side === "up" ? [...rows].reverse() : rows) {
      for (const point of row) {
        const pulls = side === "both" ? [...point.down, ...point.up] : point[side];
        point.wish = pulls.length > 0 ? mean(pulls.map((p) => p.x)) : point.x;
      }
      spread(row);
    }
  }
  const shift = left - Math.min(...part.map((point) => point.x - point.width / 2));
  for (const point of part) point.x = Math.round(point.x + shift);
  return Math.max(...part.map((point) => point.x + point.width / 2));
}

// Parts the two elements of the question, each to the side that its edges come from.
function separate(question, boxes, covers, paths) {
  const pull = (v) => {
    const xs = covers.flatMap(([lower, upper], i) => {
      if (lower === v) return [paths[i][1].x];
      return upper === v ? [paths[i].at(-2).x] : [];
    });
    return xs.length > 0 ? mean(xs) : boxes[v].x;
  };
  const [left, right] = [...question].sort((u, v) => pull(u) - pull(v)).map((v) => boxes[v]);
  left.x -= (right.width + QUESTION_GAP) / 2;
  right.x += (left.width + QUESTION_GAP) / 2;
}

// The centre of each element's box, a path for each cover, and the size of the whole. `question` may be empty.
function layOut(widths, covers, question) {
  const pointOf = widths.map((width) => newPoint(width));
  if (question.length > 0) {
    const [u, v] = question;
    pointOf[u].width += QUESTION_GAP + widths[v];
    pointOf[v] = pointOf[u];
  }
  const points = [...new Set(pointOf)];
  const edges = covers.map(([u, v]) => [pointOf[u], pointOf[v]]);
  assignRows(points, edges);
  const bends = edges.map(([lower, upper]) => link(lower, upper));

  const right = connectedParts(points).reduce((edge, part) => arrange(part, edge + GAP), 0);
  const highest = Math.max(...points.map((point) => point.row));
  const rowHeight = Math.max(ROW_HEIGHT.least, Math.min(ROW_HEIGHT.most, Math.floor(ROW_HEIGHT.all / highest)));
  for (const point of [...points, ...bends.flat()]) point.y = GAP + BOX_HEIGHT / 2 + (highest - point.row) * rowHeight;

  const boxes = pointOf.map(({ x, y }, v) => ({ x, y, width: widths[v] }));
  const paths = covers.map(([u, v], i) => [boxes[u], ...bends[i], boxes[v]]);
  if (question.length > 0) separate(question, boxes, covers, paths);
  return { boxes, paths, width: Math.ceil(right + GAP), height: highest * rowHeight + BOX_HEIGHT + 2 * GAP };
}

