// @ts-check
// The jack test under way: what it is read with, its hold, and what is sent when it ends.

import { converted, loadOf } from "./jack_gauges.js";

/**
 * @typedef {import("./jack_gauges.js").Jack} Jack
 * @typedef {import("./jack_gauges.js").RawReading} RawReading
 * @typedef {import("./jack_gauges.js").Reading} Reading
 * @typedef {{ jack?: Jack, unit: string, gauges: number }} Instruments
 * @typedef {{ since_ms: number, load_kn: number }} Hold
 * @typedef {{ kind?: string, grip?: string, outcome?: string, force?: string | number | null }} Answers
 * @typedef {Answers & { instruments?: Instruments, hold?: Hold | null, warned?: string[] }} Setup
 * @typedef {{ readings?: Reading[], raw?: { jack?: Jack, readings: RawReading[] } }} Measured
 * @typedef {Measured & { kind: string, grip: string, outcome?: string, liftoff_force_kn?: number | null }} Test
 * @typedef {{ findings: { part: string, state: string, hue: number | null }[], tests: Test[], readings: RawReading[], setup?: Setup }} AnchorRecord
 *
 * @typedef {object} Anchor What is optional is missing from a site that an older release took along.
 * @property {number} id
 * @property {string} number
 * @property {number | null} design_force_kn
 * @property {number | null} force_kn
 * @property {number | null} limit_kn
 * @property {string} limit_doubt
 * @property {{ condition: string, text: string }[]} reasons
 * @property {string[]} [jack_risks]
 * @property {number | null} [unlifted_kn]
 * @property {number[]} [steps_kn]
 * @property {number | null} [stiffness_kn_mm]
 * @property {import("./provisional.js").Stages | null} [stages]
 *
 * @typedef {object} JackScene
 * @property {{ jacks?: Jack[], unfit_findings?: string[] }} site
 * @property {{ id: string, details: { inspected_on: string }, instruments?: Instruments }} visit
 * @property {Anchor} anchor
 * @property {AnchorRecord} record
 * @property {Map<number, AnchorRecord[]>} unjudged
 * @property {any} session
 * @property {string} today
 */

// A hold goes on while the load stays within these shares of its own. A held load sinks a little.
const [HOLD_LOW, HOLD_HIGH] = [0.9, 1.01];

/** A test keeps the calibration that it began with. A new one starts with the day's last choice. @param {JackScene} scene @returns {Instruments} */
export function instrumentsOf({ site, visit, record: { readings, setup } }) {
  if (readings.length) {
    return { jack: setup?.instruments?.jack, unit: "pressure_mpa" in readings[0] ? "MPa" : "kN", gauges: "second_gauge_mm" in readings[0] ? 2 : 1 };
  }
  const last = visit.instruments ?? { unit: "kN", gauges: 1 };
  const jack = site.jacks?.find(({ name }) => name === last.jack?.name);
  return { jack, unit: jack ? last.unit : "kN", gauges: last.gauges };
}

/** In kN and mm. @param {JackScene} scene */
export const curveOf = (scene) => converted(instrumentsOf(scene).jack, scene.record.readings);

/** The reading with its time, or no hold if the load has moved on. @param {RawReading} reading @param {Setup} setup @param {number} nowMs */
export function timed(reading, { hold, instruments }, nowMs) {
  const load = loadOf(instruments?.jack, reading);
  if (!hold || load < HOLD_LOW * hold.load_kn || load > HOLD_HIGH * hold.load_kn) return { reading, hold: null };
  return { reading: { ...reading, held_s: secondsHeld(hold, nowMs) }, hold };
}

/** @param {Hold} hold @param {number} nowMs */
export const secondsHeld = (hold, nowMs) => Math.max(0, Math.floor((nowMs - hold.since_ms) / 1000));

/** Raw only where that says more than kN and mm. @param {Jack | undefined} jack @param {RawReading[]} readings @returns {Measured} */
export function measured(jack, readings) {
  if (jack) return { raw: { jack, readings } };
  const plain = converted(jack, readings);
  return JSON.stringify(plain) === JSON.stringify(readings) ? { readings: plain } : { raw: { readings } };
}
