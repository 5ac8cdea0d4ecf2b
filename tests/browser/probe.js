// Put at the top of a report. It uses the page as a person would, and leaves what it saw in an element.

const seen = { errors: [] };
addEventListener("error", (event) => seen.errors.push(event.message), true);
addEventListener("securitypolicyviolation", (event) => seen.errors.push(`blocked: ${event.blockedURI}`));

addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const one = (selector) => document.querySelector(selector);

  // For each shape: its row, its edges as shares of the row's width on the screen, and whether it is dimmed.
  const shapes = (selector) => all("svg.row").flatMap((track, row) => {
    const whole = track.getBoundingClientRect();
    return [...track.querySelectorAll(selector)].map((shape) => {
      const box = shape.getBoundingClientRect();
      const [from, until] = [box.left, box.right].map((x) => (x - whole.left) / whole.width);
      return { row, from, until, dim: getComputedStyle(shape).opacity < 0.5 };
    });
  });

  // Acts on whatever lies on top at the middle of a shape.
  function pointAt(shape, type) {
    shape.scrollIntoView({ block: "center" });
    const box = shape.getBoundingClientRect();
    const [clientX, clientY] = [box.left + box.width / 2, box.top + box.height / 2];
    document.elementFromPoint(clientX, clientY).dispatchEvent(new PointerEvent(type, { bubbles: true, clientX, clientY }));
  }

  function type(text) {
    one("#find").value = text;
    one("#find").dispatchEvent(new Event("input"));
  }

  try {
    for (const kind of ["bar", "changeover", "off", "critical", "overdue", "blocked", "batch", "pin"]) seen[kind] = shapes(`.${kind}`);
    seen.units = all("svg.pool :is(.taken, .full)").map((shape) => shape.getAttribute("height"));
    seen.labels = all("svg.row text").map((label) => label.textContent);
    seen.axis = all("#axis text").map((label) => label.textContent);
    seen.heading = one("h1").textContent;
    seen.injected = all("u, h1 *, svg b, td b, summary b").length;
    seen.requests = performance.getEntriesByType("resource").length;
    seen.late = all("#late .job").map((job) => job.textContent);
    seen.rounds = all(".rounds summary").map((round) => round.textContent);

    const width = (shape) => shape.getBoundingClientRect().width;
    const widest = all(".bar").reduce((a, b) => (width(b) > width(a) + 0.1 ? b : a));
    seen.tipBefore = one("#tip").checkVisibility();
    pointAt(widest, "pointerover");
    seen.tip = one("#tip").checkVisibility() ? one("#tip").innerText : null;
    pointAt(widest, "click");
    seen.clicked = shapes(".bar");
    type("B");
    seen.found = shapes(".bar");
    type("");
    one("#zoom-in").click();
    seen.zoomed = shapes(".bar");
    one("#zoom-all").click();
    seen.restored = shapes(".bar");
    one("#only-critical").click();
    seen.onlyCritical = shapes(".bar");
  } catch (error) {
    seen.errors.push(String(error));
  }
  const result = Object.assign(document.createElement("output"), { id: "seen" });
  result.textContent = JSON.stringify(seen).replace(/[<>&]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
  document.body.replaceChildren(result);
});
