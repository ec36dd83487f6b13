// Brings the page to life. Its text, plots and table are there already.

function showStart(figure, { name, start, names }) {
  const diagram = new Diagram(names, start);
  const frame = figure.querySelector(".frame");
  frame.style.height = `${diagram.layout.height + 1}px`;
  new ResizeObserver(() => diagram.showIn(frame)).observe(frame);
  const saver = saveButton(`${name}-start.svg`, () => diagram.standalone("The poset P."));
  filled(figure.querySelector("figcaption"), {}, [diagram.key().join(" "), " ", saver, names.key()]);
}

function offerPlots(name) {
  for (const figure of document.querySelectorAll("figure[data-plot]")) {
    const saver = saveButton(`${name}-${figure.dataset.plot}.svg`, () => figure.querySelector("svg"));
    figure.querySelector("figcaption").append(saver);
  }
}

function offerCommands() {
  if (!navigator.clipboard) return;
  for (const command of document.querySelectorAll(".command")) {
    const copy = async () => {
      await navigator.clipboard.writeText(command.querySelector("code").textContent);
      command.querySelector("button").textContent = "Copied";
    };
    command.append(button({}, copy, "Copy"));
  }
}

// The address holds the reader's positions, so a link within the page must leave it alone.
function keepAddress() {
  for (const link of document.querySelectorAll("a[href^='#']")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      document.querySelector(link.hash).scrollIntoView();
    });
  }
}

const data = JSON.parse(document.getElementById("data").textContent);
const certificate = {
  name: data.name,
  statement: document.querySelector("h1").textContent,
  names: new Names(data.labels),
  start: Poset.generated(data.labels.length, data.covers),
};
if (data.covers.length > 0) showStart(document.getElementById("start"), certificate);
if (data.strategy) new Board("strategy", certificate, strategyView(data.strategy, certificate));
if (data.refutation) new Board("refutation", certificate, refutationView(data.refutation, certificate));
offerPlots(certificate.name);
offerCommands();
keepAddress();
