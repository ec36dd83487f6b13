// Appended to a report: uses the page as a reader would, and posts one line of findings to the frame's parent.
{
  const faults = new Set(), findings = [];
  const expect = (holds, fault) => holds || faults.add(fault);
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  addEventListener("error", (event) => faults.add(event.message));

  function checkView() {
    expect(document.documentElement.scrollWidth <= innerWidth, "wider than the screen");
    expect(!/NaN|undefined|Infinity|\[object/.test(document.querySelector("main").innerHTML), "a value is missing");
    for (const diagram of all(".browser figure svg")) {
      const boxes = all("rect", diagram).map((box) => box.getBBox());
      const { width, height } = diagram.viewBox.baseVal;
      const meet = (a, b) => a !== b && a.y === b.y && a.x < b.x + b.width && b.x < a.x + a.width;
      expect(boxes.every((a) => !boxes.some((b) => meet(a, b))), "elements overlap");
      expect(boxes.every((a) => a.x >= 0 && a.y >= 0 && a.x + a.width <= width && a.y + a.height <= height), "an element is cut off");
      expect(all("polyline", diagram).every(({ points }) => points[0].y > points[points.length - 1].y), "an edge does not rise");
    }
  }

  const saved = [];
  HTMLAnchorElement.prototype.click = function () {
    const file = new DOMParser().parseFromString(decodeURIComponent(this.href.split(",")[1]), "image/svg+xml");
    expect(file.documentElement instanceof SVGSVGElement && !file.querySelector("parsererror, script, img"), "a saved file is not plain SVG");
    saved.push(this.download);
  };
  all("button.save").forEach((saver) => saver.click());
  findings.push("saved " + saved.join(" "));
  checkView();

  for (const browser of all(".browser")) {
    const heading = () => browser.querySelector("h3").textContent;
    const level = () => Number(heading().match(/level (\d+)/)[1]);
    const headings = [heading()];
    for (let card; (card = browser.querySelector(".card:enabled")); headings.push(heading())) {
      const before = level();
      card.click();
      checkView();
      expect(level() < before, "a click does not descend");
      if (faults.size > 0) break;
    }
    findings.push(browser.parentElement.id + (/ends here|a chain|beyond this page/.test(browser.textContent) ? " ends" : " is stuck"));
    all("nav button", browser)[0].click();
    expect(heading() === (headings.at(-2) ?? headings[0]), "Back goes astray");
    all("nav button", browser)[1].click();
    expect(heading() === headings[0], "To the start goes astray");
  }

  const label = all(".browser figure g > title")[2];
  if (label) findings.push("third label " + label.textContent);
  expect(!window.hacked && all("img").length === 0 && all("script").length === 3, "a name became markup");
  parent.postMessage(`${document.querySelector("h1").textContent}: ${[...faults].join(", ") || "no fault"}; ${findings.join("; ")}\n`, "*");
}
