// The time axis, on which the hours when nobody works are folded away. A place on it counts in the ticks that remain.

const HOUR = 60 * MINUTE;
/** Shorter rests are drawn in full, and a fold is as wide as so much time. */
const SHORTEST_FOLD = HOUR / millisATick;
const FOLD_WIDTH = HOUR / 3 / millisATick;

/** The index of the first item that passes a test, which all later ones pass too. */
function firstThat(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The parts of sorted spans that lie outside other sorted spans. */
function without(spans, others) {
  return spans.flatMap(([from, until]) => {
    const parts = [];
    for (let next = firstThat(others, (other) => other[1] > from); others[next]?.[0] < until; next++) {
      parts.push([from, others[next][0]]);
      from = others[next][1];
    }
    return [...parts, [from, until]].filter((part) => part[0] < part[1]);
  });
}

const isWithin = ([from, until], time) => from < time && time < until;
// Work that really began or ended outside the shifts is drawn there.
for (const op of rows.flatMap((row) => row.ops).filter((op) => op.fact)) {
  const isOvertime = (off) => isWithin(off, op.start) || isWithin(off, op.end) || (off[0] <= op.start && op.end <= off[1]);
  const own = op.breaks.slice(firstThat(op.breaks, (off) => off[1] > op.start), firstThat(op.breaks, (off) => off[0] >= op.end));
  op.overtime = own.filter(isOvertime);
  if (op.overtime.length) op.breaks = own.filter((off) => !isOvertime(off));
}

/** When no machine has a shift, and none worked all the same. A breakdown is no rest. */
function commonRests() {
  const whole = [[0, data.horizon]];
  const worked = rows.flatMap((row) => row.ops).filter((op) => op.overtime?.length).map((op) => [[op.start, op.end]]);
  const shifts = rows.map((row) => without(whole, without(row.breaks, row.downs)));
  return [...shifts, ...worked].reduce(without, whole).filter(([from, until]) => until - from >= SHORTEST_FOLD);
}

const rests = data.clock ? commonRests() : [];
let folds = [];

function setFolded(isFolded) {
  let saved = 0;
  folds = (isFolded ? rests : []).map(([from, until]) => {
    const left = from - saved;
    saved += until - from - FOLD_WIDTH;
    return { from, until, left, right: left + FOLD_WIDTH };
  });
}

function placeOf(time) {
  const fold = folds[firstThat(folds, ({ from }) => from > time) - 1];
  if (!fold) return time;
  return time >= fold.until ? fold.right + time - fold.until : fold.left + (FOLD_WIDTH * (time - fold.from)) / (fold.until - fold.from);
}

function timeAt(place) {
  const fold = folds[firstThat(folds, ({ left }) => left > place) - 1];
  if (!fold) return place;
  return place >= fold.right ? fold.until + place - fold.right : fold.from + ((fold.until - fold.from) * (place - fold.left)) / FOLD_WIDTH;
}

/** Marks at least `gap` apart. A day that begins in a fold is named where work begins, and days go before hours. */
function foldedMarks(from, until, gap) {
  const most = Math.max(2, (placeOf(until) - placeOf(from)) / gap);
  if (!folds.some((fold) => fold.until > from && fold.from < until)) return marks(from, until, most);
  const isMidnight = (time) => Math.round(epoch + time * millisATick) % DAY === 0;
  const candidates = marks(from, until, (until - from) / gap).flatMap(([time, text]) => {
    const fold = folds[firstThat(folds, (each) => each.until > time)];
    if (!fold || fold.from > time) return [{ time, text, isDay: isMidnight(time) }];
    const day = { time: fold.until, text: dayText(new Date(epoch + fold.until * millisATick)), isDay: true };
    return isMidnight(time) && fold.until <= until ? [day] : [];
  });
  const kept = [];
  for (const mark of candidates.sort((a, b) => b.isDay - a.isDay || a.time - b.time)) {
    if (kept.every((other) => Math.abs(placeOf(other.time) - placeOf(mark.time)) >= 0.75 * gap)) kept.push(mark);
  }
  return kept.sort((a, b) => a.time - b.time).map(({ time, text }) => [time, text]);
}

