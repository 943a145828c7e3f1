// @ts-check
// A jack test. It is queued when it ends, and the server grades it.

import { Refusal, acting, button, field, form, h, link, numberInput, numberOrNull, select, submitter, tellFailure } from "./dom.js";
import { curve, provisionalResult, suspectWarning } from "./jack_curve.js";
import { isOneGaugeStuck, isOutsideTable, isOverAYearOld, pressureFor } from "./jack_gauges.js";
import { holdButton, newReadingForm, nextStepButton, plannedSteps, readingRows, readingScreen, refuseIfTyped } from "./jack_readings.js";
import { kilonewtons, readingsOf, risksOf } from "./jack_risks.js";
import { curveOf, instrumentsOf, measured } from "./jack_test.js";
import { change, setUpTest } from "./visits.js";
import { say, settings, vocabulary } from "./words.js";

/**
 * @typedef {import("./jack_test.js").JackScene} JackScene
 * @typedef {import("./jack_test.js").AnchorRecord} AnchorRecord
 * @typedef {import("./jack_test.js").Test} Test
 * @typedef {{ target: { form: HTMLFormElement, name: string, value: string } }} Typing
 */

/** @param {Test} test */
export function testName(test) {
  const { kind, outcome, liftoff_force_kn: force } = test;
  const loads = readingsOf(test).map((reading) => reading.load_kn);
  const name = say("test_name", { kind: vocabulary.tests[kind], count: loads.length, load: Number(Math.max(...loads).toFixed(1)) });
  return outcome ? `${name} · ${vocabulary.outcomes[outcome]}${force === null ? "" : ` ${force} kN`}` : name;
}

/** The unit and the gauges are fixed by the first reading. A wrong jack can be changed at any time. @param {JackScene} scene */
function instrumentFields(scene) {
  const { site, visit, anchor, record } = scene;
  const [now, hasBegun] = [{ ...instrumentsOf(scene) }, record.readings.length > 0];
  const jacks = new Map([...(site.jacks ?? []), ...(now.jack ? [now.jack] : [])].map((jack) => [jack.name, jack]));
  const onchange = acting((/** @type {Typing} */ { target: { name, value } }) => {
    const chosen = { jack: { jack: jacks.get(value) }, unit: { unit: value }, gauges: { gauges: Number(value) } }[name];
    // A second choice may come before the screen is drawn anew, and must not undo the first.
    Object.assign(now, chosen);
    return setUpTest(visit, anchor.id, { instruments: { ...now } });
  });
  const names = Object.fromEntries([...jacks.keys()].map((name) => [name, name]));
  const canBeNone = !(hasBegun && now.unit === "MPa");
  return [
    jacks.size > 0 && field(say("jack_used"), select("jack", canBeNone ? { "": "—", ...names } : names, now.jack?.name ?? "", { onchange })),
    !hasBegun && h("div", { class: "pair" },
      field(say("load_unit"), select("unit", { kN: "kN", ...(now.jack && { MPa: "MPa" }) }, now.unit, { onchange })),
      field(say("gauges"), select("gauges", { 1: say("one_gauge"), 2: say("two_gauges") }, String(now.gauges), { onchange }))),
  ];
}

/** @param {JackScene} scene */
function cautions(scene) {
  const [{ visit, anchor, record }, { jack }] = [scene, instrumentsOf(scene)];
  const day = jack?.calibrated_on;
  return [
    [anchor.limit_kn === null && say("no_limit"), anchor.limit_doubt].filter(Boolean).join(" "),
    jack && !day && say("calibration_undated"),
    day && isOverAYearOld(day, visit.details.inspected_on) && say("calibration_old", { day }),
    record.readings.some((reading) => isOutsideTable(jack, reading)) && say("outside_table"),
    isOneGaugeStuck(record.readings) && say("gauge_stuck"),
  ].filter(Boolean).map((text) => h("p", { class: "warning" }, text));
}

/** @param {JackScene} scene */
function facts(scene) {
  const [{ limit_kn: limit, force_kn: force }, { jack }] = [scene.anchor, instrumentsOf(scene)];
  const pressure = jack && limit !== null ? pressureFor(jack, limit) : undefined;
  const mark = isOutsideTable(jack, { pressure_mpa: pressure }) ? `, ${say("extrapolated")}` : "";
  return h("p", { class: "note" },
    limit !== null && h("b", {}, `${say("limit")} ${kilonewtons(limit)} kN`, pressure !== undefined && ` (${pressure.toFixed(1)} MPa${mark})`),
    force !== null && h("small", {}, say("last_force", { force: force.toFixed(1) })));
}

/** @param {JackScene} scene */
function endForm(scene) {
  const { visit, anchor, record } = scene;
  // Every reading draws the form anew, and a slip that was chosen must still be there.
  const oninput = (/** @type {Typing} */ { target }) => setUpTest(visit, anchor.id, Object.fromEntries(new FormData(target.form))).catch(tellFailure);
  const setup = record.setup ?? {};
  async function end(/** @type {Record<string, string>} */ { kind, grip, outcome, force }) {
    refuseIfTyped();
    await change(visit, anchor.id, (/** @type {AnchorRecord} */ { readings, tests, setup: { instruments, warned } = {} }) => {
      if (!readings.length) return {};
      // The server would say so too, but only once the jack is off and there is a signal.
      const isReadOff = kind !== "multi_cycle" && !force && ["", "lifted"].includes(outcome);
      const fewest = settings.fewest_readings;
      if (isReadOff && readings.length < fewest) throw new Refusal(say("too_few_readings", { fewest }));
      const test = { kind, grip, ...measured(instruments?.jack, readings) };
      const top = Math.max(...readingsOf(test).map((reading) => reading.load_kn));
      if (Number(force) > top) throw new Refusal(say("force_over_readings", { load: kilonewtons(top) }));
      const highest = test.raw ? null : top;
      const judged = (outcome || force) && { outcome: outcome || "lifted", liftoff_force_kn: numberOrNull(force), highest_load_kn: highest };
      return { tests: [...tests, { ...test, ...judged }], readings: [], setup: { kind, grip, warned } };
    });
    return `/anchors/${anchor.id}`;
  }
  return form("end", end,
    h("div", { class: "pair" },
      field(say("test"), select("kind", vocabulary.tests, setup.kind, { oninput })),
      field(say("grip"), select("grip", { "": "—", ...vocabulary.grips }, setup.grip, { oninput })),
      field(say("outcome"), select("outcome", { "": say("from_readings"), ...vocabulary.outcomes }, setup.outcome, { oninput })),
      field(say("liftoff_force"), numberInput("force", { min: 0, placeholder: say("from_readings"), value: setup.force, oninput }))),
    h("button", { class: "full" }, say("end_test")));
}

/** @param {JackScene} scene */
function endedTests({ visit, anchor, record }) {
  const reopen = (/** @type {number} */ index) =>
    change(visit, anchor.id, (/** @type {AnchorRecord} */ { tests, setup }) => {
      const { kind, grip, raw, readings, outcome, liftoff_force_kn: force } = tests[index];
      const asItWas = { kind, grip, outcome, force, instruments: { jack: raw?.jack }, warned: setup?.warned };
      return { tests: tests.toSpliced(index, 1), readings: raw?.readings ?? readings, setup: asItWas };
    });
  return h("ul", { class: "rows" }, record.tests.map((test, index) =>
    h("li", {}, h("span", {}, testName(test)), button(say("reopen"), () => reopen(index), { disabled: record.readings.length > 0 }))));
}

/** Shown in place of the test until each risk is acknowledged. The large button is the safe one. @param {JackScene} scene @param {string[]} risks */
function riskScreen(scene, risks) {
  const { visit, anchor } = scene;
  return {
    content: [
      h("div", { id: "jack-risks", class: "danger risks", role: "alert" }, h("h2", {}, say("jack_danger")), h("ul", {}, risks.map((risk) => h("li", {}, risk)))),
      h("p", {}, say("jack_danger_note")),
      h("p", {}, button(say("acknowledge"), () => setUpTest(visit, anchor.id, { warned: risks }), { class: "full" })),
      endedTests(scene),
    ],
    actions: link(`/anchors/${anchor.id}`, say("do_not_test"), { class: "button primary" }),
  };
}

/** @param {JackScene} scene @param {string[]} risks */
function testScreen(scene, risks) {
  const [{ anchor, record }, readings] = [scene, curveOf(scene)];
  const hasBegun = readings.length > 0;
  return {
    content: [
      risks.length > 0 && h("p", { id: "jack-risks", class: "danger" }, risks.join("\n")),
      cautions(scene),
      hasBegun ? [curve(anchor, readings), provisionalResult(anchor, readings, record), suspectWarning(readings)] : instrumentFields(scene),
      newReadingForm(scene),
      h("div", { class: "pair" }, nextStepButton(scene), holdButton(scene)),
      facts(scene),
      plannedSteps(scene),
      hasBegun && [endForm(scene), readingRows(scene), instrumentFields(scene)],
      endedTests(scene),
    ],
    actions: submitter("reading", say("add_reading")),
  };
}

/** @param {JackScene} scene @param {string} [number] Of a reading to correct. @param {string} [how] */
export function jackScreen(scene, number, how) {
  const [{ anchor, record }, index] = [scene, Number(number) - 1];
  if (index in record.readings) return readingScreen(scene, index, how === "insert");
  const risks = risksOf(scene);
  const { content, actions } = risks.every((risk) => record.setup?.warned?.includes(risk)) ? testScreen(scene, risks) : riskScreen(scene, risks);
  return {
    back: { path: `/anchors/${anchor.id}`, label: anchor.number },
    content: [h("h1", {}, `${anchor.number} ${say("jack")}`), content],
    actions,
  };
}
