// @ts-check
// A lift-off force for the crew on the slope: where two straight lines cross. It is withheld unless the readings fix it.
// The force that counts is the server's, which copes with far more.

/**
 * @typedef {import("./jack_gauges.js").Reading} Reading
 * @typedef {"more_steps" | "not_fixed" | "slipping" | "few_low_steps" | "scattered"} Advice
 * @typedef {{ force_kn: number, advice?: undefined } | { force_kn?: undefined, advice: Advice }} Provisional
 * @typedef {{ design_kn: number | null, durability_kn: number, nut_kn: number, tendon_kn: number }} Stages
 */

const FEWEST_ON_A_LINE = 3;
// Shares of the force.
const KNEE = 0.03;
const WIDEST_ERROR = 0.01;
const ACCURACY = 0.02;
// Shares of the highest load.
const SAME_LOAD = 0.01;
const TURN = 0.05;
const SEATING = 0.25;
const LOAD_SCATTER = 0.0025;
// A share of its own load, by which a held load may sink.
const SINKING = 0.1;
// Multiples of the usual scatter, and of the first line's slope.
const POOR_FIT = 3;
const LEAST_BEND = 3;
const GAUGE_SCATTER_MM = 0.03;
const GAUGE_PLAY_MM = 0.2;
const CREEP_MM = 1.5;
const LONGEST_STRETCH_MM = 600;
// A share of the tendon's stiffness, and a multiple of its stretch.
const STALL = 0.15;
const SOFTEST = 1.7;

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Least squares, with the slope in mm/kN. @param {Reading[]} points */
function lineThrough(points) {
  const [load, move] = [mean(points.map((point) => point.load_kn)), mean(points.map((point) => point.displacement_mm))];
  const spread = mean(points.map((point) => (point.load_kn - load) ** 2));
  const slope = mean(points.map((point) => (point.load_kn - load) * (point.displacement_mm - move))) / spread;
  const start = move - slope * load;
  const squares = points.length * mean(points.map((point) => (start + slope * point.load_kn - point.displacement_mm) ** 2));
  const scatter = Math.sqrt(squares / Math.max(1, points.length - 2));
  /** The line's standard error at a load, in mm. @param {number} at */
  const errorAt = (at) => Math.max(scatter, GAUGE_SCATTER_MM) * Math.sqrt((1 + (at - load) ** 2 / spread) / points.length);
  return { start, slope, squares, scatter, errorAt };
}

/** The readings of each held load become one. @param {Reading[]} rising @param {number} sameKn */
function averaged(rising, sameKn) {
  /** @type {Reading[][]} */
  const steps = [];
  for (const reading of rising) {
    const step = steps[steps.length - 1];
    if (step && reading.load_kn - step[0].load_kn <= sameKn) step.push(reading);
    else steps.push([reading]);
  }
  return steps.map((step) => ({ load_kn: mean(step.map((one) => one.load_kn)), displacement_mm: mean(step.map((one) => one.displacement_mm)) }));
}

/** The last loading that reaches the highest load. @param {Reading[]} readings @param {number} top */
function mainLoading(readings, top) {
  const loads = readings.map((reading) => reading.load_kn);
  const end = loads.map((load) => load >= (1 - SAME_LOAD) * top).lastIndexOf(true);
  let start = end;
  for (let index = end; index >= 0 && loads[index] < loads[start] + TURN * top; index--) {
    if (loads[index] <= loads[start]) start = index;
  }
  return averaged(readings.slice(start, end + 1), SAME_LOAD * top);
}

/**
 * Whether the head ran on, further out than ever before, while the load stalled or by far more than the tendon stretches.
 * @param {Reading[]} readings
 * @param {number | null} [stiffness] Of the free tendon, in kN/mm.
 */
export function isSlipping(readings, stiffness) {
  const top = Math.max(...readings.map((reading) => reading.load_kn));
  const stall = stiffness ? STALL * stiffness : top / LONGEST_STRETCH_MM;
  return readings.some((from, index) => {
    if (from.load_kn < SEATING * top) return false;
    let [highest, furthest] = [from.load_kn, Math.max(...readings.slice(0, index + 1).map((one) => one.displacement_mm))];
    return readings.slice(index + 1).some(({ load_kn: load, displacement_mm: move }) => {
      [highest, furthest] = [Math.max(highest, load), Math.max(furthest, move)];
      const [run, gain] = [move - from.displacement_mm, highest - from.load_kn];
      const mostStretch = stiffness ? (SOFTEST * (gain + SAME_LOAD * top)) / stiffness : Infinity;
      return move === furthest && run > CREEP_MM && (gain <= stall * run || run > mostStretch + CREEP_MM);
    });
  });
}

/**
 * The number, from 1, of the first reading whose load and displacement went opposite ways. It, or the one before, may be mistyped.
 * @param {Reading[]} readings
 */
export function suspectReading(readings) {
  const index = readings.slice(1).findIndex(({ load_kn: load, displacement_mm: move }, at) => {
    const [before, travel] = [readings[at].load_kn, move - readings[at].displacement_mm];
    return (load > (1 + SAME_LOAD) * before && travel < -GAUGE_PLAY_MM) || (load < (1 - SINKING) * before && travel > GAUGE_PLAY_MM);
  });
  return index < 0 ? undefined : index + 2;
}

/** Of the readings before the knee, the upper half: the lower hold the jack's seating. @param {Reading[]} before @param {Reading[]} after */
function crossing(before, after) {
  const first = lineThrough(before.slice(-Math.max(FEWEST_ON_A_LINE, Math.ceil(before.length / 2))));
  const second = lineThrough(after);
  return { first, second, force: (first.start - second.start) / (second.slope - first.slope) };
}

/** The crossing for the parting of the steps that two lines fit best. @param {Reading[]} steps */
function roughCrossing(steps) {
  const partings = steps.slice(3).map((_, index) => [steps.slice(0, index + 2), steps.slice(index + 2)]);
  const squares = partings.map(([before, after]) => lineThrough(before).squares + lineThrough(after).squares);
  const [before, after] = partings[squares.indexOf(Math.min(...squares))];
  return crossing(before, after);
}

/**
 * @param {Reading[]} readings In the order taken.
 * @param {number | null} [stiffness] Of the free tendon, in kN/mm.
 * @returns {Provisional}
 */
export function provisionalForce(readings, stiffness) {
  const top = Math.max(0, ...readings.map((reading) => reading.load_kn));
  if (isSlipping(readings, stiffness)) return { advice: "slipping" };
  const steps = top > 0 ? mainLoading(readings, top) : [];
  // A jig is far stiffer than the tendon, and never stretches by 12 mm.
  const isTendon = (/** @type {number} */ slope) => (stiffness ? slope * stiffness > 0.7 : slope * top > 12);
  // Counted step by step, since one odd reading can put the fitted knee anywhere.
  const stretching = steps.slice(1).filter((step, at) => steps[at].load_kn >= SEATING * top && isTendon(lineThrough([steps[at], step]).slope));
  const tooFew = stretching.length < FEWEST_ON_A_LINE ? "more_steps" : "not_fixed";
  if (steps.length < 2 * FEWEST_ON_A_LINE) return { advice: tooFew };
  const rough = roughCrossing(steps);
  if (isTendon(rough.first.slope)) return { advice: "few_low_steps" };
  const before = steps.filter((step) => step.load_kn < (1 - KNEE) * rough.force);
  const after = steps.filter((step) => step.load_kn > (1 + KNEE) * rough.force);
  if (after.length < FEWEST_ON_A_LINE || !isTendon(rough.second.slope)) return { advice: tooFew };
  if (before.length < FEWEST_ON_A_LINE) return { advice: "few_low_steps" };

  const { first, second, force } = crossing(before, after);
  const usualScatter = Math.hypot(GAUGE_SCATTER_MM, LOAD_SCATTER * top * second.slope);
  const isBent = second.slope > LEAST_BEND * Math.abs(first.slope);
  if (!isBent || Math.max(first.scatter, second.scatter) > POOR_FIT * usualScatter) return { advice: "scattered" };
  const error = (2 * Math.hypot(first.errorAt(force), second.errorAt(force))) / (second.slope - first.slope);
  return error <= WIDEST_ERROR * force ? { force_kn: force } : { advice: "not_fixed" };
}

/**
 * The stage, or both where the force is too near a boundary to tell. None under stage III without a design force.
 * @param {number} force
 * @param {Stages} stages
 */
export function provisionalStages(force, stages) {
  const stageOf = (/** @type {number} */ load) => {
    if (load > stages.tendon_kn) return "V";
    if (load > stages.nut_kn) return "IV";
    if (load > stages.durability_kn) return "III";
    if (stages.design_kn === null) return "?";
    return load < stages.design_kn ? "I" : "II";
  };
  const found = [...new Set([1 - ACCURACY, 1, 1 + ACCURACY].map((share) => stageOf(share * force)))];
  return found.every((stage) => stage === "?") ? [] : found;
}
