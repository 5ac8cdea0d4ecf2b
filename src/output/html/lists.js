// The table of orders, which sorts, and the machines' work lists, which print.

const orders = document.querySelector("#orders table");
const collator = new Intl.Collator(undefined, { numeric: true });
/** What the columns that hold times are sorted by. The others go by their text. */
const SORT_KEYS = {
  promised: (job) => job.due,
  planned: (job) => job.end,
  margin: (job) => (job.due === null ? null : job.due - job.end),
};

function sortOrders(heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const timeOf = SORT_KEYS[heading.dataset.key];
  const keyed = [...orders.tBodies[0].rows].map((row) => [timeOf ? timeOf(jobs[row.dataset.job]) : row.cells[heading.cellIndex].textContent || null, row]);
  const compare = timeOf ? (a, b) => a - b : collator.compare;
  keyed.sort(([a], [b]) => (a === null || b === null ? (a === null) - (b === null) : sign * compare(a, b)));
  orders.tBodies[0].replaceChildren();
  for (const [, row] of keyed) orders.tBodies[0].append(row);
}

orders.tHead.addEventListener("click", ({ target }) => target.matches("button") && sortOrders(target.parentNode));

const workLists = [...document.querySelectorAll("#work details")];
const printLists = document.getElementById("print-lists");
const dayOf = (time) => (data.clock ? momentText(time).split(", ")[0] : "");

function addRow(section, tag, texts) {
  const row = section.insertRow();
  for (const text of texts) row.appendChild(document.createElement(tag)).textContent = text ?? "";
  return row;
}

/** Each is a heading, and what an operation has under it. A list shows those that are not empty throughout. */
function columnsOf(ops) {
  const withoutYear = (text) => text.replace(/ \d+,/, "");
  const timeOfDay = (time, op) => (data.clock && dayOf(time) === dayOf(op.start) ? momentText(time).split(", ")[1] : withoutYear(momentText(time)));
  const headings = new Set(ops.flatMap((op) => jobs[op.job].details.map(([heading]) => heading)));
  return [
    ["done", () => "☐"],
    ["from", (op) => timeOfDay(op.start, op)],
    ["until", (op) => timeOfDay(op.end, op)],
    ["order", (op) => jobs[op.job].name],
    ["family", (op) => jobs[op.job].family],
    ...[...headings].map((heading) => [heading, (op) => jobs[op.job].details.find(([own]) => own === heading)?.[1]]),
    ["changeover", (op) => (op.changeover && op.lane === 0 && !op.fact ? lengthText(op.changeover) : "")],
    ["work", (op) => lengthText(op.work)],
    ["needs", (op) => op.needs],
    ["then", (op) => op.nextStage],
    ["promised", (op) => (jobs[op.job].due === null ? "" : withoutYear(dueMomentText(jobs[op.job].due)))],
    ["remark", (op) => [op.fact, op.pinned && "pinned", op.lanes > 1 && `batch of ${op.lanes}`, isLate(jobs[op.job]) && "LATE"].filter(Boolean).join(", ")],
  ].filter(([, text]) => ops.some(text));
}

function fill(list) {
  const table = list.querySelector("table");
  if (table.tHead) return;
  const row = rows[list.dataset.row];
  const ops = row.ops.filter((op) => op.fact !== "done");
  const columns = columnsOf(ops);
  // A list that runs over several pages names its machine on each.
  Object.assign(addRow(table.createTHead(), "th", [`${row.machine} (${row.stage})`]), { className: "owner" }).cells[0].colSpan = columns.length;
  addRow(table.tHead, "th", columns.map(([heading]) => heading));
  const body = table.createTBody();
  ops.forEach((op, index) => {
    if (data.clock && (index === 0 || dayOf(op.start) !== dayOf(ops[index - 1].start))) {
      Object.assign(addRow(body, "th", [dayOf(op.start)]), { className: "day" }).cells[0].colSpan = columns.length;
    }
    addRow(body, "td", columns.map(([, text]) => text(op)));
  });
}

/** The lists that are to be printed by themselves, while that lasts. */
let printedAlone = null;
let openedForPrinting = [];

function printAlone(lists) {
  printedAlone = lists;
  print();
}

for (const list of workLists) {
  list.addEventListener("toggle", () => list.open && fill(list));
  list.querySelector("button").addEventListener("click", () => printAlone([list]));
}
document.getElementById("print-all")?.addEventListener("click", () => printAlone(workLists));

addEventListener("beforeprint", () => {
  const printed = printedAlone ?? (printLists?.checked ? workLists : []);
  document.body.classList.toggle("only-lists", printedAlone !== null);
  openedForPrinting = printed.filter((list) => !list.open);
  for (const list of workLists) list.classList.toggle("printed", printed.includes(list));
  for (const list of printed) {
    fill(list);
    list.open = true;
  }
});
addEventListener("afterprint", () => {
  for (const list of openedForPrinting) list.open = false;
  document.body.classList.remove("only-lists");
  printedAlone = null;
});
