// Shortens a name to the part that tells it from all others.

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
const widthOf = (text) => ruler.measureText(text).width;
const FEWEST_LETTERS = 2;

const lettersOf = (job) => (job.letters ??= [...job.name]);
const head = (letters, count) => [letters.slice(0, count).join("")];
const tail = (letters, count) => [letters.slice(-count).join("")];
const middles = (letters, count) => Array.from({ length: letters.length - count + 1 }, (_, at) => letters.slice(at, at + count).join(""));

/** For each way to cut and each length, how many names have each part. */
const tallies = new Map([head, tail, middles].map((cut) => [cut, []]));

function distinctPart(job, cut, count) {
  const tally = (tallies.get(cut)[count] ??= new Map());
  if (!tally.size) {
    for (const part of jobs.flatMap((other) => [...new Set(cut(lettersOf(other), count))])) tally.set(part, (tally.get(part) ?? 0) + 1);
  }
  return cut(lettersOf(job), count).findLast((part) => tally.get(part) === 1);
}

/** The forms of so many letters that are this job's alone, the most natural first. A number is known by its end. */
function shortForms(job, count) {
  const [first, last] = [distinctPart(job, head, count), distinctPart(job, tail, count)];
  const ends = [first && `${first.trimEnd()}…`, last && `…${last.replace(/^[\s_-]+(?=\w{3})/, "")}`];
  const forms = (/\d\d$/.test(job.name) || !first ? ends.reverse() : ends).filter(Boolean);
  if (forms.length) return /^\d+$/.test(last) ? [...forms, last] : forms;
  const middle = distinctPart(job, middles, count);
  return middle ? [`…${middle}…`] : [];
}

/** As much of a job's name as fits, unless that is too little to tell it by. */
function label(job, pixels) {
  if (pixels < 6) return "";
  job.width ??= widthOf(job.name);
  if (job.width <= pixels) return job.name;
  const letters = lettersOf(job).length;
  const most = Math.min(letters - 1, Math.ceil((letters * pixels) / job.width));
  // A batch's names are not among the jobs'.
  if (job.isBatch) return most > 2 * FEWEST_LETTERS ? `${head(job.letters, most - 2)}…` : "";
  for (let count = most; count >= FEWEST_LETTERS; count--) {
    const forms = shortForms(job, count);
    const fitting = forms.find((form) => widthOf(form) <= pixels);
    if (fitting || !forms.length) return fitting ?? "";
  }
  return "";
}

