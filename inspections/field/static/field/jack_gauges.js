// @ts-check
// From what the gauges show to kN and mm, as calc_core's jack_gauges.py does. Only for the screen: the server converts again.

/**
 * @typedef {{ pressure_mpa: number, load_kn: number }} TableRow
 * @typedef {{ name: string, ram_area_cm2?: number, calibration: TableRow[], calibrated_on?: string }} Jack
 * @typedef {{ load_kn?: number, pressure_mpa?: number, displacement_mm: number, second_gauge_mm?: number, held_s?: number }} RawReading
 * @typedef {{ load_kn: number, displacement_mm: number }} Reading
 */

const MOST_GAUGES_DIFFER = 3;
// Under this travel, two gauges may differ by their scatter alone.
const LEAST_TRAVEL_MM = 1;

/**
 * @param {Jack} jack
 * @param {keyof TableRow} from
 * @param {keyof TableRow} to
 * @param {number} value
 */
function lookUp(jack, from, to, value) {
  const table = jack.calibration.length ? jack.calibration : [{ pressure_mpa: 10, load_kn: jack.ram_area_cm2 ?? NaN }];
  const rows = table[0].pressure_mpa === 0 ? table : [{ pressure_mpa: 0, load_kn: 0 }, ...table];
  const upper = rows.findIndex((row, index) => index === rows.length - 1 || (index > 0 && row[from] >= value));
  const [low, high] = [rows[upper - 1], rows[upper]];
  return low[to] + ((value - low[from]) * (high[to] - low[to])) / (high[from] - low[from]);
}

/** Cut, not rounded: a limit or a step that is shown is never above the true one. @param {number} value */
export const cutToTenth = (value) => Math.floor(value * 10 + 1e-9) / 10;

/** @param {Jack} jack @param {number} load */
export const pressureFor = (jack, load) => Math.max(0, cutToTenth(lookUp(jack, "load_kn", "pressure_mpa", load)));

/** @param {Jack | undefined} jack @param {{ load_kn?: number, pressure_mpa?: number }} reading */
export function loadOf(jack, { load_kn: load, pressure_mpa: pressure }) {
  if (!jack || pressure === undefined) return load ?? NaN;
  return Number(lookUp(jack, "pressure_mpa", "load_kn", pressure).toFixed(3));
}

/** @param {Jack | undefined} jack @param {{ pressure_mpa?: number }} reading */
export function isOutsideTable(jack, { pressure_mpa: pressure }) {
  const pressures = jack?.calibration.map((row) => row.pressure_mpa) ?? [];
  if (!pressure || !pressures.length) return false;
  return pressure < Math.min(...pressures) || pressure > Math.max(...pressures);
}

/** Both dates as 2024-05-01. @param {string} calibratedOn @param {string} day */
export const isOverAYearOld = (calibratedOn, day) => day > `${Number(calibratedOn.slice(0, 4)) + 1}${calibratedOn.slice(4)}`;

/** @param {RawReading[]} readings */
const gaugesOf = (readings) => [readings.map((row) => row.displacement_mm), readings.flatMap((row) => row.second_gauge_mm ?? [])];

/** From the gauge's first reading, outwards whichever way it counts. @param {number[]} loads @param {number[]} gauge */
function travelOf(loads, gauge) {
  const peak = loads.indexOf(Math.max(...loads));
  const sign = gauge[peak] < gauge[loads.indexOf(Math.min(...loads.slice(0, peak + 1)))] ? -1 : 1;
  return gauge.map((value) => sign * (value - gauge[0]));
}

/** Unlike a gauge that was zeroed on the way, it is lowest under the highest load. @param {number[]} loads @param {number[]} gauge */
function fallsThroughout(loads, gauge) {
  const peak = loads.indexOf(Math.max(...loads));
  return peak > 0 && gauge[peak] < Math.min(...gauge.slice(0, peak));
}

/** @param {Jack | undefined} jack @param {RawReading[]} readings @returns {Reading[]} */
export function converted(jack, readings) {
  const loads = readings.map((row) => loadOf(jack, row));
  const [first, second] = gaugesOf(readings);
  const one = second.length || fallsThroughout(loads, first) ? travelOf(loads, first) : first;
  const other = second.length ? travelOf(loads, second) : one;
  return loads.map((load, index) => ({ load_kn: load, displacement_mm: Number(((one[index] + other[index]) / 2).toFixed(4)) }));
}

/** @param {RawReading[]} readings */
export function isOneGaugeStuck(readings) {
  const spans = gaugesOf(readings).filter((gauge) => gauge.length).map((gauge) => Math.max(...gauge) - Math.min(...gauge));
  return Math.max(...spans) > Math.max(LEAST_TRAVEL_MM, MOST_GAUGES_DIFFER * Math.min(...spans));
}
