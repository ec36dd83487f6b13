// Following the refutation's tree to its lemmas. A position is a node's number. page_data.hpp describes the nodes.

function refutationView({ budget, nodes }, { start, names }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const lemmas = nodes.filter((node) => node.lemma);
  const wayTo = (node) => (node.id === 0 ? [] : [...wayTo(byId.get(node.parent)), node.answer]);

  function claim(node, level) {
    const words = `This poset cannot be sorted in ${counted(level, "comparison")}.`;
    if (node.lemma) return html("p", { class: "result" }, html("b", {}, "Lemma. "), words);
    if (node.id === 0) return html("p", { class: "result" }, html("b", {}, "Claim. "), words);
    return html("p", {}, `Nothing is claimed of this poset. It leads to ${counted(node.lemmasBelow, "lemma")}.`);
  }

  function counting(node, level) {
    const sequences = 2n ** BigInt(level);
    const closed = BigInt(node.extensions) > sequences;
    const fill = (Number(node.extensions) / Number(sequences)).toFixed(3);
    return html("p", {},
      `It has ${counted(node.extensions, "linear extension")}, against 2`, html("sup", {}, String(level)),
      ` = ${grouped(sequences)}: a fill of ${fill}. `,
      closed ? "So counting closes it." : "So counting does not close it.");
  }

  function use(node) {
    const [lower, upper] = node.answer;
    const other = BigInt(byId.get(node.parent).extensions) - BigInt(node.extensions);
    return html("p", {},
      "Asked about ", names.element(lower), " and ", names.element(upper), " in the poset before, the adversary may ",
      "answer ", names.relation(node.answer), ` by this lemma. The other answer leaves ${counted(other, "order")}. `,
      "The checker proves the lemma as it proves the claim itself.");
  }

  function choice(child, go) {
    const further = child.lemmasBelow > 0 && `to ${counted(child.lemmasBelow, child.lemma ? "more lemma" : "lemma")}`;
    const note = [child.lemma && "a lemma", further].filter(Boolean).join(", and on ");
    return button({ class: child.lemma ? "choice lemma" : "choice" }, () => go(String(child.id)),
      names.relation(child.answer), html("small", {}, note));
  }

  return (position, go) => {
    const node = byId.get(Number(position)) ?? byId.get(0);
    const answers = wayTo(node);
    const level = budget - answers.length;
    const children = nodes.filter((child) => child.parent === node.id);
    const absent = node.children - children.length;
    const next = lemmas.find((lemma) => lemma.id > node.id) ?? lemmas[0];
    const subject = node.lemma ? "lemma" : "node";
    const assertion = node.lemma || node.id === 0 ? `, which cannot be sorted in ${counted(level, "comparison")}` : "";
    return {
      heading: `${node.id === 0 ? "The start" : `Node ${node.id}`}, at level ${level}`,
      message: claim(node, level),
      choices: children.map((child) => choice(child, go)),
      tools: [
        button({}, node.id !== 0 && (() => go(String(node.parent))), "Undo"),
        button({}, node.id !== 0 && (() => go("")), "Start again"),
        button({}, next && next !== node && (() => go(String(next.id))), "Next lemma"),
      ],
      notes: [
        counting(node, level),
        node.lemma && use(node),
        absent > 0 && html("p", {}, `The certificate has ${counted(absent, "more way")} on from here.`),
      ],
      poset: answers.reduce((poset, answer) => poset.with(...answer), start),
      answers,
      figure: { name: `refutation-${subject}-${node.id}`, caption: `node ${node.id} of the refutation${assertion}` },
    };
  };
}

