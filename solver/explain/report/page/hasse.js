// Hasse diagrams: drawn, fitted into a frame on the page, and saved with their key.

const PADDING = 10;
const BASELINE = 4.5;  // below the middle of a box
const SCALE = { least: 0.75, most: 1.3 };  // a diagram that would be smaller is scrolled instead

class Diagram {
  // `answer` is the latest, as [lower, upper], and `question` holds the two elements to compare. Both may be empty.
  constructor(names, poset, { answer = [], question = [] } = {}) {
    this.names = names;
    this.answer = answer;
    this.question = question;
    this.covers = poset.covers();
    const widths = names.short.map((name) => Math.max(BOX_HEIGHT, textWidth(name) + PADDING));
    this.layout = layOut(widths, this.covers, question);
  }

  key() {
    return [
      this.covers.length > 0 ? "An edge leads up from the lesser element to the greater." : "No order is known yet.",
      this.answer.length > 0 && "The orange edge is the latest answer.",
      this.question.length > 0 && "The blue elements are compared next.",
    ].filter(Boolean);
  }

  edge([lower, upper], path) {
    const latest = lower === this.answer[0] && upper === this.answer[1];
    const stroke = { stroke: latest ? COLOURS.orange : COLOURS.grey, "stroke-width": latest ? 3.5 : 1.5 };
    // It slants only between the rows, so however flat it lies it touches no other element.
    const reach = BOX_HEIGHT / 2 - 2;
    const points = path.flatMap(({ x, y }) => [`${x},${y + reach}`, `${x},${y - reach}`]).slice(1, -1).join(" ");
    return svg("polyline", { points, fill: "none", "stroke-linejoin": "round", ...stroke });
  }

  element(v) {
    const { x, y, width } = this.layout.boxes[v];
    const asked = this.question.includes(v);
    const box = { x: x - width / 2, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: BOX_HEIGHT / 2 };
    const text = { x, y: y + BASELINE, "text-anchor": "middle", fill: asked ? COLOURS.paper : COLOURS.ink };
    return svg("g", asked ? { class: "asked" } : {},
      svg("title", {}, this.names.full[v]),
      svg("rect", { ...box, fill: asked ? COLOURS.blue : COLOURS.paper, stroke: asked ? COLOURS.blue : COLOURS.ink }),
      svg("text", text, this.names.short[v]));
  }

  questionMark() {
    const [left, right] = this.question.map((v) => this.layout.boxes[v]).sort((a, b) => a.x - b.x);
    const place = { x: right.x - (right.width + QUESTION_GAP) / 2, y: left.y + BASELINE };
    return svg("text", { ...place, "text-anchor": "middle", "font-weight": "bold", fill: COLOURS.blue }, "?");
  }

  marks() {
    return [
      this.covers.map((cover, i) => this.edge(cover, this.layout.paths[i])),
      range(this.names.full.length).map((v) => this.element(v)),
      this.question.length > 0 && this.questionMark(),
    ];
  }

  // A picture that needs no page: with `caption` and the key below it.
  standalone(caption) {
    const LINE = 18;
    const lines = [caption, ...this.key()];
    const width = Math.max(this.layout.width, ...lines.map((line) => textWidth(line) + 2 * GAP));
    const height = this.layout.height + LINE * lines.length + GAP;
    return drawing(width, height, caption,
      svg("rect", { width, height, fill: COLOURS.paper }),
      svg("g", { transform: `translate(${(width - this.layout.width) / 2} 0)` }, this.marks()),
      lines.map((line, i) => svg("text", { x: GAP, y: this.layout.height + LINE * (i + 1) }, line)));
  }

  // Fills the frame, and scrolls it to the question or else to the latest answer.
  showIn(frame) {
    const { width, height, boxes } = this.layout;
    const picture = drawing(width, height, "Hasse diagram", this.marks());
    frame.replaceChildren(picture);
    const focus = (this.question.length > 0 ? this.question : this.answer).map((v) => boxes[v]);
    const left = Math.min(...focus.map((box) => box.x - box.width / 2)) - GAP;
    const right = Math.max(...focus.map((box) => box.x + box.width / 2)) + GAP;
    const whole = Math.min(SCALE.most, frame.clientWidth / width, frame.clientHeight / height);
    const scale = Math.max(whole, Math.min(SCALE.least, focus.length > 0 ? frame.clientWidth / (right - left) : 1));
    picture.style.width = `${Math.floor(scale * width)}px`;
    picture.style.height = `${Math.floor(scale * height)}px`;
    if (focus.length === 0) return;
    const middle = mean(focus.map((box) => box.y));
    frame.scrollTo((scale * (left + right) - frame.clientWidth) / 2, scale * middle - frame.clientHeight / 2);
  }
}

