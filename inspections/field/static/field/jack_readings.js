// @ts-check
// Typing, timing and correcting jack readings. Each is kept as soon as it is added.

import { Refusal, button, field, form, h, link, numberInput, submitter } from "./dom.js";
import { isOutsideTable, loadOf, pressureFor } from "./jack_gauges.js";
import { loadWarning, mayLoadOn, needsConfirming, nextStep } from "./jack_risks.js";
import { curveOf, instrumentsOf, secondsHeld, timed } from "./jack_test.js";
import { keptForm } from "./kept_form.js";
import { change, setUpTest } from "./visits.js";
import { say, settings } from "./words.js";

/**
 * @typedef {import("./jack_test.js").JackScene} JackScene
 * @typedef {import("./jack_test.js").AnchorRecord} AnchorRecord
 * @typedef {import("./jack_gauges.js").RawReading} RawReading
 */

const pathOf = (/** @type {JackScene} */ { anchor }) => `/anchors/${anchor.id}/jack`;
const loadsOf = (/** @type {JackScene} */ scene) => curveOf(scene).map((reading) => reading.load_kn);
const clock = (/** @type {number} */ seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
const inputs = () => [...document.querySelectorAll("#reading input")].filter((input) => input instanceof HTMLInputElement);

/** For a step that draws the screen anew. */
export function refuseIfTyped() {
  if (inputs().some((input) => input.value && input.value !== input.defaultValue)) throw new Refusal(say("add_reading_first"));
}

/**
 * @param {JackScene} scene
 * @param {number} index Where the reading goes.
 * @param {Partial<RawReading>} shown
 * @param {(reading: RawReading) => Promise<unknown>} keep
 */
function readingForm(scene, index, shown, keep) {
  const [{ jack, unit, gauges }, limit] = [instrumentsOf(scene), scene.anchor.limit_kn];
  const [loadKey, before] = [unit === "MPa" ? "pressure_mpa" : "load_kn", loadsOf(scene).slice(0, index)];
  const warning = h("p", { id: "jack-warning", class: "danger", role: "alert" }, loadWarning(before, limit));
  const inKn = h("p", { id: "in-kn", class: "note" });

  function follow(/** @type {{ target: HTMLInputElement }} */ { target }) {
    const typed = { [loadKey]: Number(target.value) };
    const load = loadOf(jack, typed);
    warning.textContent = loadWarning(target.value ? [...before, load] : before, limit);
    inKn.textContent = target.value && unit === "MPa" ? `= ${load.toFixed(1)} kN ${isOutsideTable(jack, typed) ? say("extrapolated") : ""}` : "";
    inKn.className = isOutsideTable(jack, typed) ? "warning" : "note";
  }

  function save(/** @type {Record<string, string>} */ values) {
    const reading = /** @type {RawReading} */ (Object.fromEntries(Object.entries(values).map(([key, text]) => [key, Number(text)])));
    const load = loadOf(jack, reading);
    const isConfirmed = () => confirm(`${loadWarning([load], limit)}\n${say("confirm_load", { load: load.toFixed(1) })}`);
    if (needsConfirming(load, before, limit) && !isConfirmed()) throw new Refusal(say("reading_not_kept"));
    return keep(reading);
  }

  /** @param {string} label @param {string} name */
  const input = (label, name, attributes = {}) =>
    field(label, numberInput(name, { required: true, value: shown[/** @type {keyof RawReading} */ (name)], ...attributes }));
  const isLoadKnown = loadKey in shown;
  const loadLimits = { min: 0, max: unit === "MPa" && settings.most_pressure_mpa };
  const fields = [
    h("div", { class: gauges === 2 ? "trio gauges" : "pair" },
      input(say(unit === "MPa" ? "pressure" : "load"), loadKey, { ...loadLimits, oninput: follow, "data-focus": !isLoadKnown }),
      input(say(gauges === 2 ? "first_gauge" : "displacement"), "displacement_mm", { "data-focus": isLoadKnown }),
      gauges === 2 && input(say("second_gauge"), "second_gauge_mm")),
    inKn, warning,
  ];
  // A new reading that is typed but not yet added is still there on coming back.
  return index === scene.record.readings.length ? keptForm(scene, "reading", save, fields) : form("reading", save, fields);
}

/** @param {JackScene} scene */
export function newReadingForm(scene) {
  const { visit, anchor, record } = scene;
  const instruments = instrumentsOf(scene);
  const { displacement_mm, second_gauge_mm, ...heldLoad } = (record.setup?.hold && record.readings.at(-1)) || {};
  return readingForm(scene, record.readings.length, heldLoad, (typed) =>
    change(visit, anchor.id, (/** @type {AnchorRecord} */ { readings, setup }) => {
      const { reading, hold } = timed(typed, { ...setup, instruments }, Date.now());
      return { readings: [...readings, reading], setup: { ...setup, instruments, hold } };
    }));
}

/** A planned load as the jack's gauge shows it. @param {JackScene} scene @param {number} load */
function stepOnGauge(scene, load) {
  const { jack, unit } = instrumentsOf(scene);
  if (!jack) return { value: load, labels: [`${load} kN`] };
  const pressure = pressureFor(jack, load);
  const mark = isOutsideTable(jack, { pressure_mpa: pressure }) ? "*" : "";
  const labels = [`${pressure.toFixed(1)} MPa${mark}`, `${load} kN`];
  return unit === "MPa" ? { value: pressure, labels, mark } : { value: load, labels: labels.reverse(), mark };
}

/** It fills in the load, which is still to be checked against the gauge. @param {JackScene} scene */
export function nextStepButton(scene) {
  const { steps_kn: steps = [], stiffness_kn_mm: stiffness } = scene.anchor;
  const load = nextStep(steps, loadsOf(scene));
  if (load === undefined || !mayLoadOn(curveOf(scene), stiffness, scene.record.setup?.kind)) return null;
  const { value, labels, mark } = stepOnGauge(scene, load);
  function fill() {
    const [first, second] = inputs();
    first.value = String(value);
    first.dispatchEvent(new Event("input"));
    second.focus();
  }
  return h("button", { type: "button", id: "next-step", onclick: fill },
    h("small", {}, say("next_step")), labels[0], h("small", {}, labels[1], mark && ` * ${say("extrapolated")}`));
}

/** @param {JackScene} scene */
export function plannedSteps(scene) {
  const steps = (scene.anchor.steps_kn ?? []).map((load) => stepOnGauge(scene, load));
  return steps.length > 0 && h("details", { class: "steps" },
    h("summary", {}, say("planned_steps")),
    h("ol", {}, steps.map(({ labels }) => h("li", {}, labels.join(" · ")))),
    steps.some(({ mark }) => mark) && h("p", { class: "warning" }, `* ${say("outside_table")}`));
}

/** The start is stored, so the time survives a reload and a locked screen. @param {JackScene} scene */
export function holdButton(scene) {
  const { visit, anchor, record } = scene;
  const [hold, load] = [record.setup?.hold, loadsOf(scene).at(-1)];
  if (load === undefined) return null;
  function toggle() {
    refuseIfTyped();
    return setUpTest(visit, anchor.id, { hold: hold ? null : { since_ms: Date.now(), load_kn: load } });
  }
  if (!hold) return button(say("start_hold"), toggle);
  const timeNow = () => clock(secondsHeld(hold, Date.now()));
  const time = h("b", { role: "timer" }, timeNow());
  const ticking = setInterval(() => (time.isConnected ? (time.textContent = timeNow()) : clearInterval(ticking)), 500);
  return button([time, h("small", {}, say("end_hold"))], toggle, { class: "chosen" });
}

/** The latest first. @param {JackScene} scene */
export function readingRows(scene) {
  const [curve, { readings }] = [curveOf(scene), scene.record];
  const rows = readings.map(({ pressure_mpa: pressure, displacement_mm: first, second_gauge_mm: second, held_s: held }, index) => {
    const { load_kn: load, displacement_mm: move } = curve[index];
    const start = curve[readings.findLastIndex((reading, at) => at < index && reading.held_s === undefined)] ?? curve[index];
    const details = [
      pressure !== undefined && `${pressure} MPa`,
      second !== undefined && `${first} / ${second} mm`,
      held !== undefined && say("held_for", { time: clock(held), creep: (move - start.displacement_mm).toFixed(2) }),
    ];
    return h("li", {},
      h("span", {}, `${index + 1}. `, h("b", {}, `${Number(load.toFixed(1))} kN`), ` · ${Number(move.toFixed(3))} mm`, h("small", {}, details.filter(Boolean).join(" · "))),
      link(`${pathOf(scene)}/${index + 1}`, say("edit")));
  });
  return h("ul", { class: "rows", id: "readings" }, rows.reverse());
}

/** Corrects a reading in its place, or puts a forgotten one before it. @param {JackScene} scene @param {number} index @param {boolean} isInserting */
export function readingScreen(scene, index, isInserting) {
  const { visit, anchor, record } = scene;
  const old = record.readings[index];
  async function splice(/** @type {RawReading[]} */ ...fresh) {
    await change(visit, anchor.id, (/** @type {AnchorRecord} */ { readings }) => ({ readings: readings.toSpliced(index, isInserting ? 0 : 1, ...fresh) }));
    return pathOf(scene);
  }
  const kept = isInserting ? {} : old;
  return {
    back: { path: pathOf(scene), label: say("jack") },
    content: [
      h("h1", {}, `${anchor.number} ${say(isInserting ? "before_reading" : "reading_number", { number: index + 1 })}`),
      readingForm(scene, index, kept, (typed) => splice(/** @type {RawReading} */ ({ ...kept, ...typed }))),
      !isInserting && h("div", { class: "pair" }, link(`${pathOf(scene)}/${index + 1}/insert`, say("insert_before")), button(say("remove"), () => splice())),
    ],
    actions: submitter("reading", say("save")),
  };
}
