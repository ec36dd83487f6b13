// A place where the reader follows a tree. The position is kept in the page's address, so reload, Back and links work.

const address = () => new URLSearchParams(location.hash.slice(1));

class Board {
  // view(position, go) describes a position, which is a string; go(position) moves there.
  constructor(side, { name, statement, names }, view) {
    this.side = side;
    this.name = name;
    this.statement = statement;
    this.names = names;
    this.view = view;
    this.heading = html("h3", { tabindex: -1 });
    this.message = html("div", { class: "message", "aria-live": "polite" });
    this.choices = html("div", { class: "choices" });
    this.tools = html("div", { class: "tools" });
    this.frame = html("div", { class: "frame", tabindex: 0 });
    this.caption = html("figcaption", {});
    this.notes = html("div", { class: "notes" });
    this.element = html("div", { class: "board" },
      html("div", { class: "panel" }, this.heading, this.message, this.choices, this.tools),
      html("figure", {}, this.frame, this.caption),
      this.notes);
    document.getElementById(side).querySelector(".walk").replaceWith(this.element);

    this.follow();
    addEventListener("hashchange", () => this.follow());
    new ResizeObserver(() => this.diagram.showIn(this.frame)).observe(this.frame);
    const [navigation] = performance.getEntriesByType("navigation");
    if (this.position !== "" && navigation?.type === "navigate") this.element.scrollIntoView();
  }

  go(position) {
    const parameters = address();
    parameters.set(this.side, position);
    location.hash = parameters.toString();
    this.follow();
    this.heading.focus({ preventScroll: true });
    this.frame.scrollIntoView({ block: "nearest" });
    this.heading.scrollIntoView({ block: "nearest" });
  }

  follow() {
    const position = address().get(this.side) ?? "";
    if (position === this.position) return;
    this.position = position;
    this.show(this.view(position, (next) => this.go(next)));
  }

  show({ heading, message, choices, tools, notes, poset, answers, question, figure }) {
    const fill = (part, ...children) => part.replaceChildren(...children.flat(Infinity).filter(Boolean));
    const diagram = new Diagram(this.names, poset, { answer: answers.at(-1), question });
    const picture = () => diagram.standalone(`${this.statement}: ${figure.caption}.`);
    const history = html("details", {},
      html("summary", {}, `The answers so far (${answers.length})`),
      html("ol", { class: "answers" }, answers.map((answer) => html("li", {}, this.names.relation(answer)))));
    history.open = this.notes.querySelector(".answers")?.parentElement.open ?? false;

    fill(this.heading, heading);
    fill(this.message, message);
    fill(this.choices, choices);
    fill(this.tools, tools);
    fill(this.caption, diagram.key().join(" "), " ", saveButton(`${this.name}-${figure.name}.svg`, picture));
    fill(this.notes, notes, answers.length > 0 && history, this.names.key());
    this.diagram = diagram;
    diagram.showIn(this.frame);
  }
}

