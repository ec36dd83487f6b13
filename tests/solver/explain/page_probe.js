// Uses a report as a reader would: by what it shows, and by clicks. test_page.py runs this in each page.

const every = (selector, root = document) => [...root.querySelectorAll(selector)];
const board = (side) => document.querySelector(`#${side} .board`);
const heading = (side) => board(side).querySelector("h3").textContent;
const namesIn = (root) => every(".element", root).map((element) => element.title);
const press = (side, text) => every("button", board(side)).find((one) => one.textContent === text).click();

function demand(holds, fault) {
  if (!holds) throw new Error(`${fault}, at ${location.hash}`);
}

// The elements of the diagram by name, and its edges as [lower, upper].
function diagramOf(side) {
  const picture = board(side).querySelector(".frame svg");
  const boxes = every("g", picture).map((group) => {
    const { x, y, width, height } = group.querySelector("rect").getBBox();
    return { name: group.querySelector("title").textContent, x, y, width, height, group };
  });
  const at = ({ x, y }) => boxes.find((b) => b.x <= x && x <= b.x + b.width && b.y <= y && y <= b.y + b.height);
  const meet = (a, b) => a !== b && a.y === b.y && a.x < b.x + b.width && b.x < a.x + a.width;
  const { width, height } = picture.viewBox.baseVal;
  demand(boxes.every((a) => !boxes.some((b) => meet(a, b))), "elements overlap");
  demand(boxes.every((b) => b.x >= 0 && b.y >= 0 && b.x + b.width <= width && b.y + b.height <= height), "cut off");
  const edges = every("polyline", picture).map((line) => {
    const points = [...line.points];
    demand(points[0].y > points.at(-1).y, "an edge does not rise");
    demand(!points.slice(1, -1).some(at), "an edge runs through an element");
    return { ends: [at(points[0]).name, at(points.at(-1)).name], orange: line.getAttribute("stroke") === "#d55e00" };
  });
  return { boxes, edges };
}

function lies(element, outer) {
  const box = element.getBoundingClientRect();
  return box.left >= outer.left - 1 && box.right <= outer.right + 1 && box.top >= outer.top - 1 &&
    box.bottom <= outer.bottom + 1;
}

function demandTidyPage() {
  demand(document.documentElement.scrollWidth <= screen.width, "wider than the screen");
  demand(!/NaN|undefined|Infinity|null|false|\[object/.test(document.querySelector("main").innerText), "a gap");
  demand(!window.hacked && every("img").length === 0 && every("script").length === 2, "a name became markup");
}

// Answers as `order` would, at most `most` times, and returns the number of answers.
function answerFor(order, most = Infinity) {
  const fits = ([lower, upper]) => order.indexOf(lower) < order.indexOf(upper);
  const screenBox = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  let answers = 0;
  for (; answers < most && board("strategy").querySelector(".choice"); ++answers) {
    const chosen = every(".choice", board("strategy")).find((choice) => fits(namesIn(choice)));
    const relation = namesIn(chosen);
    chosen.click();
    const { boxes, edges } = diagramOf("strategy");
    demand(edges.every(({ ends }) => fits(ends)), "the diagram does not fit the order");
    const orange = edges.filter((edge) => edge.orange).map((edge) => edge.ends);
    demand(JSON.stringify(orange) === JSON.stringify([relation]), "the orange edge is not the answer");

    const choices = every(".choice", board("strategy"));
    const asked = boxes.filter(({ group }) => group.matches(".asked"));
    const question = choices.length > 0 ? namesIn(choices[0]) : [];
    demand(asked.length === question.length && asked.every(({ name }) => question.includes(name)), "wrong blue pair");
    const frame = board("strategy").querySelector(".frame").getBoundingClientRect();
    demand(asked.every(({ group }) => lies(group, frame) && lies(group, screenBox)), "an element is out of view");
    demand(choices.every((choice) => lies(choice, screenBox)), "an answer is out of view");
  }
  demandTidyPage();
  return answers;
}

const sortedOrder = () => namesIn(board("strategy").querySelector(".result"));

// The same walk without the clicks and the drawing, which is quick enough for thousands of orders.
function quicklySorted(ranks) {
  const run = new Run(data.strategy.nodes, certificate.start);
  while (run.node) run.answer(ranks[run.question[0]] < ranks[run.question[1]]);
  demand(run.id === null && run.known.order().every((v, rank) => ranks[v] === rank), `ranks ${ranks} are not sorted`);
  return run.answers.length;
}

// Takes the choice that each number picks, until there is none. Returns what the page says there.
function followRefutation(numbers) {
  for (const number of numbers) {
    const choices = every(".choice", board("refutation"));
    if (choices.length === 0) break;
    choices[number % choices.length].click();
  }
  demandTidyPage();
  return {
    heading: heading("refutation"),
    text: board("refutation").innerText,
    edges: diagramOf("refutation").edges.map((edge) => edge.ends),
  };
}

// Presses every button that saves a figure, and returns the files by name.
function savedFiles() {
  const files = {};
  HTMLAnchorElement.prototype.click = function () {
    files[this.download] = decodeURIComponent(this.href.split(",")[1]);
  };
  every("button.save").forEach((saver) => saver.click());
  return files;
}

// The browser's Back.
function goBack() {
  return new Promise((resolve) => {
    const before = location.href;
    addEventListener("hashchange", (event) => event.oldURL === before && resolve());
    history.back();
  });
}
