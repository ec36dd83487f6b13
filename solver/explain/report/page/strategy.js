// Following the strategy, in the reader's labels throughout. page_data.hpp describes the nodes.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

// One run of the strategy. Where it goes on at a node that has other labels, only `elements` and `reversed` change.
class Run {
  constructor(nodes, start) {
    this.nodes = nodes;
    this.known = start;
    this.answers = [];
    this.id = 0;                     // null once the poset is a chain
    this.elements = start.elements;  // the reader's element that plays each element of the node
    this.reversed = false;           // whether the node's order is the dual of the reader's
  }

  // Absent at the end, and beyond the page.
  get node() {
    return this.nodes[this.id];
  }

  get question() {
    return this.node.slice(0, 2).map((v) => this.elements[v]);
  }

  // `less` says that the first element of the question is the lesser.
  edge(less) {
    const [, , , forward, backward] = this.node;
    return less !== this.reversed ? forward : backward;
  }

  relation(less) {
    return less ? this.question : this.question.reverse();
  }

  ordersAfter(less) {
    const [next] = this.edge(less);
    const [, , extensions] = this.nodes[next] ?? [];
    return next === null ? "1" : extensions;
  }

  answer(less) {
    const [next, source, dual] = this.edge(less);
    this.answers.push(this.relation(less));
    this.known = this.known.with(...this.relation(less));
    this.id = next;
    if (source) this.elements = [...source].map((digit) => this.elements[DIGITS.indexOf(digit)]);
    if (dual) this.reversed = !this.reversed;
  }
}

// A position is the answers so far, as y and n. Whatever does not fit is dropped.
function replay(nodes, start, position) {
  const run = new Run(nodes, start);
  for (const letter of position.match(/^[yn]*/)[0]) {
    if (run.node) run.answer(letter === "y");
  }
  return run;
}

// The further answers for an order drawn at random from those that still fit.
function randomEnding(run) {
  let letters = "";
  while (run.node) {
    const [yes, no] = [true, false].map((less) => Number(run.ordersAfter(less) ?? 1));
    const less = Math.random() * (yes + no) < yes;
    letters += less ? "y" : "n";
    run.answer(less);
  }
  return letters;
}

function strategyView({ budget, nodes }, { start, names }) {
  const asking = (run, answer) => ({
    heading: `Comparison ${run.answers.length + 1} of at most ${budget}`,
    message: html("p", {}, "Which of the two is less?"),
    question: run.question,
    choices: [true, false].map((less) => {
      const orders = run.ordersAfter(less);
      return button({ class: "choice" }, () => answer(less ? "y" : "n"),
        names.relation(run.relation(less)), orders && html("small", {}, roughly(orders, "order"), " left"));
    }),
  });
  const sorted = (run) => ({
    heading: `Sorted, with ${counted(run.answers.length, "comparison")}`,
    message: html("p", { class: "result" }, names.chain(run.known.order())),
  });
  const cutShort = (run) => ({
    heading: `Node ${run.id} is beyond this page`,
    message: html("p", {}, "The command ", html("code", {}, "sortcert play --sort"), " follows the whole strategy."),
  });

  return (wanted, go) => {
    const run = replay(nodes, start, wanted);
    const made = run.answers.length;
    const position = wanted.slice(0, made);
    const ended = run.id === null ? sorted : cutShort;
    const finish = () => go(position + randomEnding(replay(nodes, start, position)));
    return {
      ...(run.node ? asking(run, (letter) => go(position + letter)) : ended(run)),
      tools: [
        button({}, made > 0 && (() => go(position.slice(0, -1))), "Undo"),
        button({}, made > 0 && (() => go("")), "Start again"),
        button({}, run.node && finish, "Finish at random"),
      ],
      notes: run.node && html("p", {}, `The certificate deals with this poset's class at its node ${run.id}.`),
      poset: run.known,
      answers: run.answers,
      figure: { name: `strategy-after-${made}`, caption: `the strategy after ${counted(made, "answer")}` },
    };
  };
}

