// The elements' names, and short forms of them that still tell any two apart.

const LONGEST_NAME = 16;

function shortened(name) {
  const characters = [...name];
  if (characters.length <= LONGEST_NAME) return name;
  const half = LONGEST_NAME / 2;
  return characters.slice(0, half - 1).join("") + "…" + characters.slice(-half).join("");
}

class Names {
  constructor(full) {
    this.full = full;
    this.short = full.map(shortened);
    if (new Set(this.short).size < full.length) {
      this.short = this.short.map((short, v) => (short === full[v] ? short : `${short}#${v}`));
    }
  }

  // An element is drawn as in the diagrams, so that a number is not read as a value.
  element(v, text = this.short[v]) {
    return html("bdi", { class: "element", title: this.full[v] }, text);
  }

  relation([lower, upper]) {
    return html("span", { class: "relation" }, this.element(lower), " < ", this.element(upper));
  }

  chain(elements) {
    return elements.map((v, i) => [i > 0 && " < ", this.element(v, this.full[v])]);
  }

  // Nothing if no name was shortened.
  key() {
    const changed = range(this.full.length).filter((v) => this.short[v] !== this.full[v]);
    const items = changed.map((v) => html("li", {}, this.element(v), " is ", html("bdi", {}, this.full[v])));
    return items.length > 0 && html("details", {}, html("summary", {}, "The names in full"), html("ul", {}, items));
  }
}

