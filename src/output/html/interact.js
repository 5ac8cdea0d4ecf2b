// Zoom, hover and highlight.

const [tip, find, pan, picked, showDue, fold, onlyCritical, zoomIn, zoomOut, zoomAll] = [
  "tip", "find", "pan", "picked", "show-due", "fold", "only-critical", "zoom-in", "zoom-out", "zoom-all",
].map((id) => document.getElementById(id));
const HINT = "Point at a bar for its details, and click it to follow the job. Ctrl and the wheel zoom; dragging moves.";
const NARROWEST = Math.min(10, data.horizon);
const MATES_NAMED = 12;
const PRINTED_PIXELS = 820;

/** A long plan opens on so many days, the most at which a usual bar is wide enough for a name. */
const OPENING_DAYS = [3, 2, 1];
const PIXELS_A_NAME = 45;

const span = () => view.right - view.left;
const wholeSpan = () => placeOf(data.horizon);

function dueText(job) {
  if (job.due === null) return "";
  const margin = lengthText(Math.abs(job.end - job.due));
  return `due ${dueMomentText(job.due)}: ${job.end > job.due ? `${margin} late` : `${margin} to spare`}`;
}

function refresh() {
  const whole = span() >= wholeSpan();
  pan.hidden = zoomOut.disabled = zoomAll.disabled = whole;
  pan.value = whole ? 0 : view.left / (wholeSpan() - span());
  chart.classList.toggle("zoomed", !whole);
  const job = jobs[view.picked];
  picked.classList.toggle("hint", !job);
  if (job) picked.textContent = [`${job.name} ends at ${momentText(job.end)}`, dueText(job), ...detailTexts(job)].filter(Boolean).join("; ");
  else picked.textContent = find.value ? "No job has that in its name." : HINT;
  tip.hidden = true;
  draw();
}

// Wheels and drags fire faster than a large chart can be drawn.
let frame = 0;
function refreshSoon() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(refresh);
}

function moveTo(left, length = span()) {
  view.left = Math.min(Math.max(left, 0), wholeSpan() - length);
  view.right = view.left + length;
  [view.from, view.until] = [timeAt(view.left), timeAt(view.right)];
}

function showTimes(from, until) {
  moveTo(placeOf(from), Math.min(placeOf(until) - placeOf(from), wholeSpan()));
}

/** The first working days from now on, unless the whole plan is hardly longer. */
function showFirstDays() {
  moveTo(0, wholeSpan());
  if (!data.clock) return;
  const day = DAY / millisATick;
  const works = rows.flatMap((row) => row.ops.map((op) => op.work)).sort((a, b) => a - b);
  const first = data.now ?? rows.reduce((least, row) => Math.min(least, row.ops[0]?.start ?? least), data.horizon);
  const left = placeOf(Math.max(first, 0));
  // A weekend is no working day.
  const lengthOf = (days) => Math.max(...[0, 1, 2, 3].map((later) => placeOf(first + (later + days) * day) - placeOf(first + later * day)));
  const showsNames = (length) => (works[works.length >> 1] / length) * axis.getBoundingClientRect().width >= PIXELS_A_NAME;
  const length = OPENING_DAYS.map(lengthOf).find(showsNames) ?? lengthOf(1);
  const isLong = data.horizon > 2 * day && wholeSpan() > 1.3 * length && !showsNames(wholeSpan());
  if (isLong || wholeSpan() > lengthOf(7)) moveTo(left - (data.now ? length / 12 : 0), Math.min(length, wholeSpan()));
}

/** Keeps the time at `anchor`, a share of the width, in its place. */
function zoom(factor, anchor = 0.5) {
  const length = Math.min(Math.max(span() / factor, NARROWEST), wholeSpan());
  moveTo(view.left + anchor * (span() - length), length);
}

function pick(index) {
  view.picked = index < 0 ? null : index;
}

function pickAndShow(index) {
  pick(index);
  const job = jobs[index];
  if (job?.start !== undefined && (job.end < view.from || job.start > view.until)) moveTo(placeOf(job.start) - span() / 10);
}

function on(target, type, change, redraw = refresh) {
  target.addEventListener(type, (event) => change(event) === false || redraw(), { passive: false });
}

const spanText = ([from, until]) => [`from ${momentText(from)}`, `until ${momentText(until)}`];
const detailTexts = (job) => job.details.map(([heading, text]) => `${heading}: ${text}`);

function details(shape) {
  const pool = data.pools[poolTracks.indexOf(shape.closest("svg.pool"))];
  const row = rows[tracks.indexOf(shape.closest("svg.row"))];
  const { op: work, changeover, blocked, off, down, taken } = shape.dataset;
  if (down) return [`${row.machine} is down`, ...spanText(row.downs[down])];
  if (off) return ["Time off", ...spanText((row ?? pool).breaks[off])];
  if (taken) return [pool.name, `${pool.taken[taken][2]} of ${pool.size} in use`, ...spanText(pool.taken[taken])];
  const op = row?.ops[work ?? changeover ?? blocked];
  if (!op) return [];
  const job = jobs[op.job];
  if (changeover) return [`Changeover for ${job.name}`, `${lengthText(op.changeover)} on ${row.machine}`];
  if (blocked) return [`${job.name} blocks ${row.machine}`, ...spanText([op.end, op.leave])];
  const pause = Math.max(op.end - op.start - op.work, 0);
  const others = turnOf(row, Number(work)).filter((other) => other !== op).map((other) => jobs[other.job].name);
  return [
    job.name,
    ...detailTexts(job),
    job.family && `family ${job.family}`,
    `stage ${row.stage}, machine ${row.machine}`,
    ...spanText([op.start, op.end]),
    `${lengthText(op.work)} of work${pause ? `, paused for ${lengthText(pause)}` : ""}`,
    op.fact,
    op.wait && `waited ${lengthText(op.wait)} before it`,
    op.leave > op.end && `then blocks the machine for ${lengthText(op.leave - op.end)}`,
    others.length && `in a batch with ${others.slice(0, MATES_NAMED).join(", ")}${others.length > MATES_NAMED ? ", …" : ""}`,
    op.needs && `needs ${op.needs}`,
    op.pinned && `pinned to its ${op.pinned}`,
    dueText(job),
    job.finishBy !== null && `must finish by ${momentText(job.finishBy)}`,
    op.critical && "on the critical path",
  ].filter(Boolean);
}

function hover(event) {
  const { job } = event.target.dataset;
  for (const bar of chart.querySelectorAll(".hovered")) bar.classList.remove("hovered");
  if (job) for (const bar of chart.querySelectorAll(`[data-job="${job}"]`)) bar.classList.add("hovered");
  tip.textContent = details(event.target).join("\n");
  tip.hidden = !tip.textContent;
  placeTip(event);
}

function placeTip({ clientX, clientY }) {
  const GAP = 14;
  tip.style.left = "0";
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(0, Math.min(clientX + GAP, document.documentElement.clientWidth - width - 4))}px`;
  // Above the pointer, as a job's later operations lie below it.
  tip.style.top = `${clientY - GAP - height < 0 ? clientY + GAP : clientY - GAP - height}px`;
}

let drag = null;
chart.addEventListener("pointerover", hover);
chart.addEventListener("pointerleave", hover);
chart.addEventListener("pointerdown", (event) => {
  drag = { x: event.clientX, from: view.left, moved: false };
});
on(chart, "pointermove", (event) => {
  if (!tip.hidden) placeTip(event);
  if (!drag || event.buttons !== 1 || span() >= wholeSpan()) return false;
  drag.moved ||= Math.abs(event.clientX - drag.x) > 4;
  if (drag.moved) moveTo(drag.from - (span() * (event.clientX - drag.x)) / axis.getBoundingClientRect().width);
  return drag.moved;
}, refreshSoon);
on(chart, "click", (event) => {
  if (drag?.moved) return false;
  const job = Number(event.target.dataset.job ?? -1);
  find.value = "";
  return pick(job === view.picked ? -1 : job);
});
on(chart, "wheel", (event) => {
  const { left, width } = axis.getBoundingClientRect();
  if (event.ctrlKey || event.metaKey) zoom(2 ** -Math.max(-0.5, Math.min(event.deltaY / 50, 0.5)), Math.max(0, event.clientX - left) / width);
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) moveTo(view.left + (span() * event.deltaX) / width);
  else return false;
  return event.preventDefault();
}, refreshSoon);
on(chart, "keydown", (event) => {
  const action = {
    "+": () => zoom(2),
    "-": () => zoom(0.5),
    ArrowLeft: () => moveTo(view.left - span() / 4),
    ArrowRight: () => moveTo(view.left + span() / 4),
    Escape: () => pick(-1),
  }[event.key];
  return action && !event.ctrlKey && !event.metaKey && !event.altKey ? action() : false;
});

on(zoomIn, "click", () => zoom(2));
on(zoomOut, "click", () => zoom(0.5));
on(zoomAll, "click", () => moveTo(0, wholeSpan()));
on(pan, "input", () => moveTo(pan.valueAsNumber * (wholeSpan() - span())), refreshSoon);
on(showDue, "change", () => void (view.showDue = showDue.checked));
on(fold, "change", () => {
  setFolded(fold.checked);
  showTimes(view.from, view.until);
});
on(onlyCritical, "change", () => void (view.onlyCritical = onlyCritical.checked));
on(find, "input", () => {
  const typed = find.value.toLowerCase();
  const exact = jobs.findIndex((job) => job.name === find.value);
  const hasTyped = (text) => text.toLowerCase().includes(typed);
  const byName = exact >= 0 || !typed ? exact : jobs.findIndex((job) => hasTyped(job.name));
  pickAndShow(byName >= 0 || !typed ? byName : jobs.findIndex((job) => job.details.some(([, text]) => hasTyped(text))));
});
on(document, "click", ({ target }) => {
  if (target.matches(".history a")) document.querySelector(target.hash).open = true;
  if (!target.matches("button.job")) return false;
  pickAndShow(jobs.findIndex((job) => job.name === target.value));
  return document.getElementById("plan").scrollIntoView({ behavior: "smooth" });
});
on(window, "resize", () => {}, refreshSoon);
on(window, "beforeprint", () => {}, () => draw(PRINTED_PIXELS));
on(window, "afterprint", () => {});

showDue.checked = view.showDue;
onlyCritical.checked = false;
fold.checked = true;
fold.parentNode.hidden = !rests.length;
setFolded(true);
showFirstDays();
refresh();

