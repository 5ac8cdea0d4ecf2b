// Like probe.js, for what a planner does with the report: read its bars, sort its orders and print its work lists.

const seen = { errors: [] };
addEventListener("error", (event) => seen.errors.push(event.message), true);

addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const one = (selector) => document.querySelector(selector);
  const texts = (selector) => all(selector).map((element) => element.textContent);
  const track = () => one("svg.row").getBoundingClientRect();
  const box = (shape) => shape.getBoundingClientRect();
  const edges = (selector) => all(selector).map(box).map(({ left, right }) => [left, right].map((x) => (x - track().left) / track().width));
  const nameOf = (bar) => jobs[bar.dataset.job].name;

  try {
    seen.figures = texts(".figures :is(dt, dd:not(.faint))");
    seen.sections = all("section").map((section) => section.id);
    seen.opening = { axis: texts("#axis text"), isWhole: one("#zoom-all").disabled, bars: all(".bar").length };
    // Each label follows its bar.
    seen.labels = all("svg.row text").map((label) => {
      let bar = label;
      while (!bar.matches(".bar")) bar = bar.previousElementSibling;
      return { text: label.textContent, job: nameOf(bar), fits: box(label).width <= box(bar).width + 1 };
    });
    seen.colours = Object.fromEntries(all(".bar").map((bar) => [jobs[bar.dataset.job].family, bar.getAttribute("fill")]));
    seen.tardy = [...new Set(all(".bar.tardy").map(nameOf))];
    seen.overdueIsClear = all("svg.row .overdue").map((strip) => box(strip).bottom <= box(strip.parentNode.querySelector(".bar")).top + 1);
    seen.fills = [".off", ".down"].map((kind) => one(`svg.row ${kind}`) && getComputedStyle(one(`svg.row ${kind}`)).fill);

    one("#zoom-all").click();
    const firstRow = (kind) => edges(`#chart tbody:first-of-type tr:first-child ${kind}`);
    seen.folded = { off: firstRow(".off"), down: firstRow(".down"), now: firstRow("line.now") };
    one("#fold").click();
    seen.unfolded = { off: firstRow(".off"), down: firstRow(".down"), now: firstRow("line.now") };

    const orders = () => all("#orders tbody tr").map((row) => row.cells[0].textContent);
    seen.orders = { first: texts("#orders tbody tr:first-child td"), count: orders().length };
    for (const heading of ["order", "planned", "promised"]) {
      const button = all("#orders th button").find((each) => each.textContent === heading);
      seen.orders[heading] = [0, 1].map(() => (button.click(), orders()));
    }

    const printed = () => all("#work .printed").map((list) => [...list.querySelectorAll("tr")].map((row) => [...row.cells].map((cell) => cell.textContent).join("|")));
    window.print = () => {
      dispatchEvent(new Event("beforeprint"));
      seen.prints.push({ isAlone: document.body.matches(".only-lists"), lists: printed() });
      dispatchEvent(new Event("afterprint"));
    };
    seen.prints = [];
    print();
    one("#work details button").click();
    seen.leftOpen = all("#work details[open]").length;
    seen.injected = all("u, h1 *, svg b, td b, th b, summary b").length;
    seen.requests = performance.getEntriesByType("resource").length;
  } catch (error) {
    seen.errors.push(String(error));
  }
  const result = Object.assign(document.createElement("output"), { id: "seen" });
  result.textContent = JSON.stringify(seen).replace(/[<>&]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
  document.body.replaceChildren(result);
});
