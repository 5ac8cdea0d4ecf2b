// Draws what is in view. Positions are percentages, so that a printed page keeps the proportions.

const chart = document.getElementById("chart");
const axis = document.getElementById("axis");
const tracks = [...chart.querySelectorAll("svg.row")];
const poolTracks = [...chart.querySelectorAll("svg.pool")];
/** The top and the height of a bar, in percent of its row. */
const BAR_TOP = 13;
const BAR_HEIGHT = 74;
/** A label that is too long is first set smaller. */
const SMALL = 10 / 12;
const FEW_ROWS = 18;
/** With more due dates than this in all, only those that are missed or picked are marked. */
const FEW_DUE_DATES = 30;
const hasManyDueDates = jobs.filter((job) => job.due !== null).length > FEW_DUE_DATES;
/** What is in view, as times and as places on the axis. */
const view = {
  from: 0,
  until: data.horizon,
  left: 0,
  right: data.horizon,
  picked: null,
  onlyCritical: false,
  showDue: true,
};
chart.classList.toggle("dense", rows.length > FEW_ROWS);

const escaped = (text) => text.replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`);
const share = (time) => (placeOf(Math.min(Math.max(time, view.from), view.until)) - view.left) / (view.right - view.left);
const percent = (part) => `${(100 * part).toFixed(4)}%`;
const inView = (time) => time >= view.from && time <= view.until;
const rule = (kind, time) => `<line class="${kind}" x1="${percent(share(time))}" x2="${percent(share(time))}" y2="100%"/>`;

function rect(attributes, [from, until], top, height) {
  const place = `x="${percent(share(from))}" width="${percent(share(until) - share(from))}"`;
  return `<rect ${attributes} ${place} y="${top}%" height="${height}%"/>`;
}

/** What is in view of a span, between the breaks of a row or an operation. */
const pieces = ({ breaks }, start, end) => without([[Math.max(start, view.from), Math.min(end, view.until)]], breaks);

const dimming = (op) => ((view.picked === null ? view.onlyCritical && !op.critical : op.job !== view.picked) ? " dim" : "");

function drawLabel(named, piece, pixel, dim) {
  const pixels = (piece[1] - piece[0]) / pixel;
  const text = label(named, (pixels - 2) / SMALL);
  const size = text && widthOf(text) > pixels - 3 ? "small" : "";
  return text && `<text class="${size}${dim}" x="${percent(share((piece[0] + piece[1]) / 2))}" y="48%">${escaped(text)}</text>`;
}

/** The jobs of a batch share its bar, one above the other. */
function drawOperation(row, index, end, pixel) {
  const op = row.ops[index];
  const job = jobs[op.job];
  const dim = dimming(op);
  const lane = [BAR_TOP + (BAR_HEIGHT * op.lane) / op.lanes, BAR_HEIGHT / op.lanes];
  const changeover = op.lane === 0 && op.changeover > pixel / 2 ? pieces(row, op.changeFrom, op.setUp) : [];
  const shapes = changeover.map((piece) => rect(`class="changeover${dim}" data-changeover="${index}"`, piece, 30, 40));
  if (op.lane === 0 && op.end - op.start > op.work) {
    const pauses = without([[op.start, end]], pieces(op, op.start, end));
    shapes.push(...pauses.map((pause) => rect(`class="pause${dim}" fill="${job.colour}"`, pause, 45, 10)));
  }
  for (const piece of pieces(row, op.end, op.leave)) {
    shapes.push(rect(`class="blocked${dim}" data-blocked="${index}" data-job="${op.job}" fill="${job.colour}"`, piece, ...lane));
  }
  for (const piece of pieces(op, op.start, end)) {
    const isThin = piece[1] - piece[0] < 4 * pixel || op.lanes > 1;
    const classes = `bar${isThin ? " thin" : ""}${isLate(job) && view.showDue ? " tardy" : ""}${op.fact === "done" ? " done" : ""}${op.job === view.picked ? " picked" : dim}`;
    shapes.push(rect(`class="${classes}" data-op="${index}" data-job="${op.job}" fill="${job.colour}"`, piece, ...lane));
    if (op.critical && op.lane === op.lanes - 1) shapes.push(rect(`class="critical${dim}"`, piece, 81, 10));
    if (view.showDue && job.due !== null && piece[1] > job.due) {
      // Above the bar, so that it shows on every colour.
      shapes.push(rect(`class="overdue${dim}"`, [Math.max(piece[0], job.due), piece[1]], 1, BAR_TOP - 2));
    }
    if (op.lanes === 1) shapes.push(drawLabel(job, piece, pixel, dim));
    else if (op.lane === op.lanes - 1) shapes.push(drawBatch(turnOf(row, index), piece, pixel));
  }
  return shapes.join("");
}

function drawBatch(ops, piece, pixel) {
  const dim = ops.every(dimming) ? " dim" : "";
  const named = { name: ops.map((op) => jobs[op.job].name).join("+"), isBatch: true };
  return rect(`class="batch${dim}"`, piece, BAR_TOP, BAR_HEIGHT) + drawLabel(named, piece, pixel, dim);
}

const drawPins = (row) => row.ops.filter((op) => op.pinned && inView(op.start)).map((op) => (
  `<svg class="mark" x="${percent(share(op.start))}"><path class="pin${dimming(op)}" d="M0 14v-7a3 3 0 1 1 0.01 0"/></svg>`
)).join("");

const drawSpans = (kind, spans) => spans.map((span, index) => (
  span[1] > view.from && span[0] < view.until ? rect(`class="${kind}" data-${kind}="${index}"`, span, 0, 100) : ""
)).join("");
const drawBreaks = ({ breaks, downs = [] }) => drawSpans("off", breaks) + drawSpans("down", downs);

/** The height shows how many of the pool's units are in use. */
function drawPool(pool, pixel, grid) {
  const shapes = pieces(pool, view.from, view.until).map((piece) => rect('class="room"', piece, BAR_TOP, BAR_HEIGHT));
  shapes.push(grid);
  for (let index = firstThat(pool.taken, (span) => span[1] > view.from); pool.taken[index]?.[0] < view.until; index++) {
    const from = pool.taken[index][0];
    // Of the spans within one pixel, the fullest is drawn.
    let fullest = index;
    while (pool.taken[index + 1]?.[1] - from <= pixel) {
      index++;
      if (pool.taken[index][2] > pool.taken[fullest][2]) fullest = index;
    }
    const units = pool.taken[fullest][2];
    const height = (BAR_HEIGHT * units) / pool.size;
    const attributes = `class="${units < pool.size ? "taken" : "full"}" data-taken="${fullest}"`;
    shapes.push(...pieces(pool, from, pool.taken[index][1]).map((piece) => rect(attributes, piece, BAR_TOP + BAR_HEIGHT - height, height)));
  }
  return drawBreaks(pool) + shapes.join("");
}

/** Each due date is marked on the row where its job ends. */
function drawDueDates(row, pixel) {
  const marked = new Map();
  for (const op of row.ops) {
    const { due, end } = jobs[op.job];
    if (due === null || op.end !== end || !inView(due) || dimming(op)) continue;
    if (hasManyDueDates && end <= due && op.job !== view.picked) continue;
    const shape = end > due ? `class="late" d="M0 0l5 5l-5 5l-5-5z"` : `class="due" d="M-4 1h8l-4 7z"`;
    marked.set(`${Math.round(due / pixel)}${shape}`, `<svg class="mark" x="${percent(share(due))}"><path ${shape}/></svg>`);
  }
  return [...marked.values()].join("");
}

function drawRow(row, pixel) {
  const shapes = [drawBreaks(row)];
  // One turn more on each side: the one before may block the machine into view, and the one after change over in it.
  const before = Math.max(firstThat(row.ops, (op) => op.end > view.from) - 1, 0);
  const after = Math.min(firstThat(row.ops, (op) => op.start >= view.until), row.ops.length - 1);
  const first = before - (row.ops[before]?.lane ?? 0);
  const last = after + (row.ops[after]?.lanes ?? 1) - 1 - (row.ops[after]?.lane ?? 0);
  const crowded = last - first > (view.right - view.left) / pixel;
  for (let index = first; index <= last; index++) {
    const leader = index;
    const { start, job, critical, lanes } = row.ops[leader];
    // With more bars than pixels, those within two pixels are drawn as one.
    const joins = (op) => op?.leave - start <= 2 * pixel && lanes === 1 && op.lanes === 1 &&
      op.critical === critical && ![job, op.job].includes(view.picked);
    while (crowded && joins(row.ops[index + 1])) index++;
    shapes.push(drawOperation(row, leader, row.ops[index].end, pixel));
  }
  return shapes.join("") + drawPins(row) + (view.showDue ? drawDueDates(row, pixel) : "");
}

const drawNow = () => (data.now !== null && inView(data.now) ? `<text class="now" x="${percent(share(data.now))}" y="12">now ▾</text>` : "");

function draw(width = axis.getBoundingClientRect().width) {
  const PIXELS_A_MARK = 90;
  const pixel = (view.right - view.left) / Math.max(width, 1);
  const times = foldedMarks(view.from, view.until, PIXELS_A_MARK * pixel);
  axis.innerHTML = times.map(([time, text]) => {
    const anchor = (view.right - placeOf(time)) / pixel < 30 ? "end" : "middle";
    return `<text x="${percent(share(time))}" y="28" text-anchor="${anchor}">${text}</text>`;
  }).join("") + drawNow();
  const grid = times.map(([time]) => rule("grid", time)).join("");
  const lines = [["now", data.now], ["deadline", jobs[view.picked]?.due ?? null]];
  const above = lines.filter(([, time]) => time !== null && inView(time)).map((line) => rule(...line)).join("");
  rows.forEach((row, index) => {
    tracks[index].innerHTML = grid + drawRow(row, pixel) + above;
  });
  data.pools.forEach((pool, index) => {
    poolTracks[index].innerHTML = drawPool(pool, pixel, grid) + above;
  });
}

