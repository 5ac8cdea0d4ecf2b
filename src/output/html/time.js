// The schedule, and its times as text. A time is a whole number of thousandths of the shop's unit.

const data = JSON.parse(document.getElementById("data").textContent);
const jobs = data.jobs.map(([name, colour, family, due, end, finishBy, details]) => (
  { name, colour: data.colours[colour], family, due, end, finishBy, details }
));
const rows = data.rows.map((row) => ({
  ...row,
  ops: row.ops.map(([job, start, end, work, wait, changeover, changeFrom, setUp, critical], index) => {
    const { leave = end, batch: [lane, lanes] = [0, 1], fact, pinned, needs, breaks = row.breaks } = row.rules[index] ?? {};
    return { job, start, end, work, wait, changeover, changeFrom, setUp, critical, leave, lane, lanes, fact, pinned, needs, breaks };
  }),
}));
/** The operations that share a turn of the machine with the one at `index`. */
function turnOf(row, index) {
  const { lane, lanes } = row.ops[index];
  return row.ops.slice(index - lane, index - lane + lanes);
}
// The rows are in the order of the stages.
for (const row of rows) {
  for (const op of row.ops) {
    const job = jobs[op.job];
    job.start ??= op.start;
    if (job.last) job.last.nextStage = row.stage;
    job.last = op;
  }
}
const isLate = (job) => job.due !== null && job.end > job.due;

const [epoch, millisATick] = data.clock ?? [];
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const WEEK = 7 * DAY;
const A_MONDAY = 4 * DAY;

const numberText = (time) => String(time / 1000);
const clockText = (date) => date.toISOString().slice(11, date.getUTCSeconds() ? 19 : 16);
const dayText = (date) => date.toUTCString().slice(0, 11).replace(/, 0?/, " ");

const UNIT_SECONDS = { d: 86_400, h: 3600, min: 60, s: 1 };

/** A length in its two largest units, like "2 d 3 h". */
function lengthText(time) {
  const seconds = (time / 1000) * UNIT_SECONDS[data.unit];
  if (!seconds) return `${numberText(time)} ${data.unit}`.trim();
  for (const [large, small] of [["d", "h"], ["h", "min"], ["min", "s"]]) {
    const [count, each] = [Math.round(seconds / UNIT_SECONDS[small]), UNIT_SECONDS[large] / UNIT_SECONDS[small]];
    if (count >= each) return `${Math.floor(count / each)} ${large}${count % each ? ` ${count % each} ${small}` : ""}`;
  }
  return `${Number(seconds.toFixed(3))} s`;
}

function momentText(time) {
  if (!data.clock) return numberText(time);
  const precision = data.readsSeconds ? 1000 : MINUTE;
  // A thousandth of an hour is 3.6 s, so 14:20 can come as 14:19:59.
  const leeway = Math.min(millisATick, MINUTE) / 2;
  const date = new Date(Math.floor((epoch + time * millisATick + leeway) / precision) * precision);
  return Number.isNaN(date.getTime()) ? numberText(time) : `${dayText(date)} ${date.getUTCFullYear()}, ${clockText(date)}`;
}

/** A due date at midnight is the end of the day before. */
function dueMomentText(time) {
  const text = momentText(time);
  return text.endsWith(", 00:00") ? momentText(time - DAY / millisATick).replace("00:00", "24:00") : text;
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

function multiples(step, offset, from, until) {
  const first = Math.ceil((from - offset) / step);
  const length = Math.floor((until - offset) / step) - first + 1;
  return Array.from({ length }, (_, index) => offset + (first + index) * step);
}

/** Round times with their labels, which cut the span into at most `most` steps. */
function marks(from, until, most) {
  const least = (until - from) / most;
  if (!data.clock) return multiples(roundStep(least), 0, from, until).map((time) => [time, numberText(time)]);
  const steps = [...data.clockSteps.map((seconds) => 1000 * seconds), 2 * DAY];
  const step = steps.find((millis) => millis >= least * millisATick) ?? WEEK * roundStep((least * millisATick) / WEEK);
  return multiples(step, A_MONDAY, epoch + from * millisATick, epoch + until * millisATick).map((millis, index) => {
    const date = new Date(millis);
    const time = (millis - epoch) / millisATick;
    if (step > 4 * WEEK) return [time, date.toISOString().slice(0, 10)];
    if (millis % DAY === 0) return [time, dayText(date)];
    return [time, index === 0 ? `${dayText(date).slice(0, 3)} ${clockText(date)}` : clockText(date)];
  });
}

