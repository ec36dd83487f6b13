// A tree to click through, one node at a time.

function treeBrowser(side, nodes, total, labels) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const view = html("div", { class: "browser" });
  let trail = [];  // the nodes visited since the root
  const relation = ([u, v]) => `${shortened(labels[u])} < ${shortened(labels[v])}`;

  function follow(newTrail) {
    trail = newTrail;
    show();
    const heading = view.querySelector("h3");
    heading.focus({ preventScroll: true });
    if (heading.getBoundingClientRect().top < 0) view.scrollIntoView();
  }

  function card(outcome, node, note) {
    return button({ class: node?.lemma ? "card lemma" : "card" }, node && (() => follow([...trail, node.id])),
      html("b", {}, relation(outcome)), node && sketch(labels.length, node), html("span", { class: "muted" }, note));
  }

  function children(node) {
    const shown = nodes.filter((child) => child.parent === node.id);
    const note = (child) => (child.lemma ? "lemma, " : "") + `${counted(child.descendants, "node")} below`;
    const absent = node.children - shown.length;
    return [
      html("div", { class: "cards" }, shown.map((child) => card(child.outcome, child, note(child)))),
      absent > 0 && html("p", { class: "muted" }, `${counted(absent, "more answer")} beyond this page.`),
      node.children === 0 && html("p", { class: "muted" }, "The tree ends here: a check goes on by the adversary's rules."),
    ];
  }

  function outcomes({ id, comparison: [u, v], successors }) {
    return html("div", { class: "cards" }, [[u, v], [v, u]].map((outcome, i) => {
      if (successors[i] === null) return card(outcome, null, "a chain: sorted");
      const next = byId.get(successors[i]);
      if (!next) return card(outcome, null, `goes on at node ${successors[i]}, beyond this page`);
      const own = next.parent === id && next.outcome[0] === outcome[0];
      return card(outcome, next, `${own ? "" : "in the class of "}node ${next.id}`);
    }));
  }

  function show() {
    const node = byId.get(trail.at(-1) ?? 0);
    const fill = (Number(node.extensions) / 2 ** node.level).toFixed(3);
    const moved = trail.length > 0;
    view.replaceChildren(
      html("nav", {},
        button({}, moved && (() => follow(trail.slice(0, -1))), "Back"),
        button({}, moved && (() => follow([])), "To the start")),
      html("h3", { tabindex: -1 }, `Node ${node.id}${node.lemma ? ", a lemma" : ""}, at level ${node.level}`),
      html("p", { class: "muted" }, `${counted(node.extensions, "linear extension")}, fill ${fill}`),
      html("div", { class: "columns" },
        figure(hasse(labels, node), `${side}-node-${node.id}.svg`, node.outcome ? `After ${relation(node.outcome)}.` : "The start poset."),
        html("div", {}, node.comparison ? outcomes(node) : children(node))));
  }

  show();
  const extent = nodes.length === total ? `This page holds the whole tree, ${counted(total, "node")}.`
    : `This page holds the highest ${grouped(nodes.length)} of ${counted(total, "node")}; sortcert inspect --dot draws any other.`;
  return [html("p", { class: "muted" }, extent), view];
}

