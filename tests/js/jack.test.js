import "./page.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { provisionalResult } from "../../inspections/field/static/field/jack_curve.js";
import { isOneGaugeStuck, isOutsideTable, isOverAYearOld, pressureFor } from "../../inspections/field/static/field/jack_gauges.js";
import { loadWarning, mayLoadOn, needsConfirming, nextStep, risksOf } from "../../inspections/field/static/field/jack_risks.js";
import { instrumentsOf, measured, timed } from "../../inspections/field/static/field/jack_test.js";
import { provisionalForce, provisionalStages, suspectReading } from "../../inspections/field/static/field/provisional.js";
import { doubtsIn } from "../../inspections/field/static/field/summary_screen.js";
import { nameAmong, settings, speak } from "../../inspections/field/static/field/words.js";

// Each word is said as its key.
const states = { anchor: { ejected: { condition: "urgent" } }, cap: { broken: { condition: "action" } } };
settings.languages.en = { words: new Proxy({}, { get: (_, key) => key }), vocabulary: { states, parts: {} } };
speak("en");

const RAM = { name: "Ram", ram_area_cm2: 125, calibration: [] };
const TABLED = { name: "Tabled", calibration: [{ pressure_mpa: 10, load_kn: 90 }, { pressure_mpa: 30, load_kn: 300 }] };

/** 250 kN/mm up to the force, and 10 kN/mm after. */
const curve = (force, loads) => loads.map((load) => ({ load_kn: load, displacement_mm: Math.min(load, force) / 250 + Math.max(load - force, 0) / 10 }));
const LOADS = [100, 200, 300, 350, 400, 440, 480, 500, 520];

function risks(anchor, record = {}, earlier = []) {
  const [stored, blank] = [{ id: 1, limit_kn: 999, force_kn: null, reasons: [] }, { findings: [], tests: [] }];
  const unjudged = new Map([[1, earlier.map((one) => ({ ...blank, ...one }))]]);
  return risksOf({ site: { unfit_findings: ["nut:section_loss"] }, anchor: { ...stored, ...anchor }, record: { ...blank, ...record }, unjudged });
}

test("a last force from 90% of the limit is a risk, and so is such a load that did not lift", () => {
  assert.deepEqual([899, 899.1, 995.8, 1100].map((force) => risks({ force_kn: force }).length), [0, 1, 1, 1]);
  assert.deepEqual(risks({ unlifted_kn: 999 }), ["force_near_limit"]);
});

test("the server's risks are shown, or the urgent reasons of a site taken along by release 1", () => {
  const reasons = [{ condition: "urgent", text: "Ejected" }, { condition: "monitor", text: "Rust" }];
  assert.deepEqual(risks({ reasons }), ["Ejected"]);
  assert.deepEqual(risks({ jack_risks: ["Nut"] }), ["Nut"]);
});

test("what this phone found is a risk before the server knows of it", () => {
  const found = (part, state) => ({ findings: [{ part, state }] });
  assert.deepEqual(risks({}, found("anchor", "ejected")), ["just_found"]);
  assert.deepEqual(risks({}, {}, [found("nut", "section_loss")]), ["just_found"]);
  assert.deepEqual(risks({}, found("cap", "broken")), []);
  const readings = curve(450, LOADS);
  assert.deepEqual(risks({ limit_kn: 520 }, { tests: [{ readings }] }), []);
  assert.deepEqual(risks({ limit_kn: 490 }, { tests: [{ readings }] }), ["force_near_limit"]);
  assert.deepEqual(risks({}, { tests: [{ readings, outcome: "slipped" }] }), ["slipped_before"]);
});

test("the first load near the limit is confirmed, and every load past it", () => {
  assert.deepEqual([899, 900, 1001].map((load) => needsConfirming(load, [800], 1000)), [false, true, true]);
  assert.deepEqual([950, 1000, 1000.1].map((load) => needsConfirming(load, [900], 1000)), [false, false, true]);
  assert.deepEqual([[899], [900], [400, 700], [1000]].map((loads) => loadWarning(loads, 1000)), ["", "near_limit", "near_limit", "at_limit"]);
});

test("the next step follows the last load, and none follows the last step or an unloading", () => {
  const after = (...loads) => nextStep([100, 200, 300], loads);
  assert.deepEqual([after(), after(99), after(100, 150), after(300), after(200, 100)], [100, 200, 200, undefined, undefined]);
  assert.equal(nextStep([5, 10, 15, 900], [5]), 10);
});

test("a pressure to aim at is rounded down, and one outside the table is known", () => {
  assert.deepEqual([pressureFor(RAM, 561.6), pressureFor(TABLED, 195), pressureFor(TABLED, 405)], [44.9, 20, 40]);
  assert.deepEqual([9.9, 10, 30, 30.1].map((mpa) => isOutsideTable(TABLED, { pressure_mpa: mpa })), [true, false, false, true]);
});

test("a calibration is good for a year", () => {
  assert.deepEqual(["2024-04-30", "2024-05-01", "2024-05-02"].map((day) => isOverAYearOld("2023-05-01", day)), [false, false, true]);
});

test("a gauge is stuck when the other moves over three times as far", () => {
  const moved = (second) => isOneGaugeStuck([{ displacement_mm: 0, second_gauge_mm: 0 }, { displacement_mm: 6, second_gauge_mm: second }]);
  assert.deepEqual([1.9, 2, -6].map(moved), [true, false, false]);
});

test("a hold times the readings at its load, and ends with the next step", () => {
  const setup = { hold: { since_ms: 5000, load_kn: 500 } };
  assert.deepEqual(timed({ load_kn: 495 }, setup, 65_400), { reading: { load_kn: 495, held_s: 60 }, hold: setup.hold });
  assert.deepEqual(timed({ load_kn: 520 }, setup, 65_400), { reading: { load_kn: 520 }, hold: null });
});

test("readings begun in release 1 go on in kN, and are sent as they were then", () => {
  const readings = curve(450, LOADS);
  const scene = { site: { jacks: [RAM] }, visit: { instruments: { jack: RAM, unit: "MPa", gauges: 2 } }, record: { readings } };
  assert.deepEqual(instrumentsOf(scene), { jack: undefined, unit: "kN", gauges: 1 });
  assert.deepEqual(measured(undefined, readings), { readings });
});

test("a force is withheld until three readings follow the knee, and while one is mistyped", () => {
  assert.deepEqual(provisionalForce(curve(450, LOADS.slice(0, -1)), 10), { advice: "more_steps" });
  assert.equal(provisionalForce(curve(450, LOADS), 10).force_kn.toFixed(1), "450.0");
  assert.equal(provisionalForce(curve(450, LOADS).with(7, { load_kn: 500, displacement_mm: 5.3 }), 10).force_kn, undefined);
  assert.deepEqual(provisionalForce(curve(50, LOADS), 10), { advice: "few_low_steps" });
});

test("a head that moves twice as far as its tendon stretches is slipping, though the load still rises", () => {
  assert.deepEqual([10, 20].map((stiffness) => provisionalForce(curve(350, LOADS), stiffness).advice), [undefined, "slipping"]);
});

test("a force within 2% of a boundary has both stages, and none is low or sound without a design force", () => {
  const stages = { design_kn: 400, durability_kn: 500, nut_kn: 550, tendon_kn: 600 };
  const named = [390, 400, 450, 505, 525, 575, 620].map((force) => provisionalStages(force, stages).join());
  assert.deepEqual(named, ["I", "I,II", "II", "II,III", "III", "IV", "V"]);
  assert.deepEqual([450, 525].map((force) => provisionalStages(force, { ...stages, design_kn: null })), [[], ["III"]]);
});

const typed = (...pairs) => pairs.map(([load_kn, displacement_mm]) => ({ load_kn, displacement_mm }));
const MISTYPED = typed([40, 0.16], [160, 0.64], [280, 1.12], [400, 1.6], [450, 4.32], [475, 0.757], [500, 10.82]);

test("a reading is suspect when its load and displacement go opposite ways", () => {
  assert.equal(suspectReading(MISTYPED), 6);
  const after = (reading) => suspectReading(typed([400, 2], reading));
  assert.deepEqual([[450, 1.81], [450, 1.79], [361, 2.5], [359, 2.5], [200, 1]].map(after), [undefined, 2, undefined, 2, undefined]);
});

test("no more load is offered after a suspect reading, or with three steps past the knee and no force", () => {
  const fewLow = curve(450, [200, 440, 480, 500, 520]);
  assert.equal(provisionalForce(fewLow, 10).advice, "not_fixed");
  const tests = [[], curve(450, LOADS.slice(0, -1)), fewLow, MISTYPED.slice(0, 6), MISTYPED];
  assert.deepEqual(tests.map((readings) => mayLoadOn(readings, null)), [true, true, false, false, false]);
  assert.equal(mayLoadOn(fewLow, 10, "multi_cycle"), true);
  assert.deepEqual([undefined, "capacity"].map((kind) => mayLoadOn(curve(450, LOADS), null, kind)), [false, true]);
  assert.equal(provisionalResult({ limit_kn: 560, steps_kn: [560] }, MISTYPED, { readings: MISTYPED }), null);
});

test("a stuck gauge gives no provisional stage", () => {
  document.createElement = () => ({ setAttribute() {}, append(...children) { this.text = children.map((each) => each.text ?? each).join(); } });
  const [anchor, readings] = [{ stages: { design_kn: 400, durability_kn: 500, nut_kn: 550, tendon_kn: 600 } }, curve(450, LOADS)];
  const hasStage = (share) => {
    const raw = readings.map((row) => ({ ...row, second_gauge_mm: share * row.displacement_mm }));
    return provisionalResult(anchor, readings, { readings: raw }).text.includes("provisional_stage");
  };
  assert.deepEqual([1, 0].map(hasStage), [true, false]);
});

test("some parts alone, a slip and a test with no lift-off need a look before submitting", () => {
  const [grease, clean] = [{ part: "grease", state: "none" }, { part: "", state: "none" }];
  const doubts = (findings, ...tests) => doubtsIn({ findings, tests, anchor: { stiffness_kn_mm: 10 } });
  const readings = curve(450, LOADS);
  assert.deepEqual([doubts([grease]), doubts([grease, clean], { readings })], ["some_parts_only", ""]);
  const tests = [{ readings, outcome: "slipped" }, { readings: [...readings, ...typed([520, 30])] }, { readings, outcome: "not_lifted" }, { readings: curve(600, LOADS) }];
  assert.deepEqual(tests.map((one) => doubts([clean], one)), ["slipped_before", "slipped_before", "no_liftoff", "no_liftoff"]);
  const stages = { design_kn: 400, durability_kn: 512.4, nut_kn: 530.4, tendon_kn: 561.6 };
  const typedIn = (force) => doubtsIn({ findings: [clean], tests: [{ readings, liftoff_force_kn: force }], anchor: { stages } });
  assert.deepEqual([450, 545].map(typedIn), ["", "545 kN · provisional_stage"]);
  assert.deepEqual([nameAmong(clean, [grease, clean]), nameAmong(clean, [clean])], ["nothing_else", "none"]);
});
