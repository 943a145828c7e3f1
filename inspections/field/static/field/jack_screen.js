// Jack readings. Each is kept as it is typed; the test is queued when it ends, and the server grades it.

import { Refusal, button, field, form, h, numberInput, numberOrNull, select, submitter, svg, tellFailure } from "./dom.js";
import { change, setUpTest } from "./visits.js";
import { say, settings, vocabulary } from "./words.js";

const NEAR = 0.9;
const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM, RIGHT] = [360, 190, 44, 22, 24, 12];

// Cut, not rounded: the limit shown is never above the true one.
const kilonewtons = (force) => (Math.floor(force * 10 + 1e-9) / 10).toFixed(1);

export function testName({ kind, readings, outcome, liftoff_force_kn: force }) {
  const name = say("test_name", { kind: vocabulary.tests[kind], count: readings.length, load: Math.max(...readings.map((each) => each.load_kn)) });
  return outcome ? `${name} · ${vocabulary.outcomes[outcome]}${force === null ? "" : ` ${force} kN`}` : name;
}

/** Near is 90% of the limit, or so close that one more step like the last would reach it. */
function warningAt(loads, limit) {
  const [last, before] = [loads.at(-1), loads.at(-2)];
  if (limit === null || last === undefined) return "";
  const values = { limit: kilonewtons(limit), margin: kilonewtons(limit - last) };
  if (last >= limit) return say("at_limit", values);
  return last >= NEAR * limit || 2 * last - (before ?? last) >= limit ? say("near_limit", values) : "";
}

function curve(anchor, readings) {
  const travels = readings.map((each) => each.displacement_mm);
  const [least, most] = [Math.min(0, ...travels), Math.max(1, ...travels)];
  const top = 1.08 * Math.max(1, anchor.limit_kn, anchor.design_force_kn, ...readings.map((each) => each.load_kn));
  const x = (travel) => LEFT + ((travel - least) / (most - least)) * (WIDTH - LEFT - RIGHT);
  const y = (load) => HEIGHT - BOTTOM - (load / top) * (HEIGHT - TOP - BOTTOM);
  const text = (at, words, anchoring = "end") => svg("text", { x: at[0], y: at[1], "text-anchor": anchoring }, words);
  const level = (load, name, kind, side) =>
    load !== null && [
      svg("path", { class: kind, d: `M${LEFT} ${y(load)}H${WIDTH - RIGHT}` }),
      text([WIDTH - RIGHT, y(load) + side], `${name} ${kilonewtons(load)}`),
    ];
  const points = readings.map((each) => [x(each.displacement_mm), y(each.load_kn)]);
  return svg("svg", { class: "curve", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": say("curve") },
    svg("path", { class: "axis", d: `M${LEFT} ${TOP - 8}V${y(0)}H${WIDTH - RIGHT}` }),
    text([LEFT - 6, TOP], "kN"), text([LEFT - 6, y(0)], "0"),
    text([LEFT, HEIGHT - 6], String(least), "middle"), text([WIDTH - 2, HEIGHT - 6], `${most} mm`),
    level(anchor.design_force_kn, say("design_force"), "design", 15), level(anchor.limit_kn, say("limit"), "limit", -5),
    svg("polyline", { points: points.join(" ") }),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: 3.5 })));
}

function readingForm({ visit, anchor, record }) {
  const loads = record.readings.map((each) => each.load_kn);
  const warning = h("p", { id: "jack-warning", class: "danger", role: "alert" }, warningAt(loads, anchor.limit_kn));
  const warn = ({ target }) => (warning.textContent = warningAt(target.value ? [...loads, Number(target.value)] : loads, anchor.limit_kn));
  const add = (values) => {
    const reading = { load_kn: Number(values.load_kn), displacement_mm: Number(values.displacement_mm) };
    return change(visit, anchor.id, ({ readings }) => ({ readings: [...readings, reading] }));
  };
  return form("reading", add,
    h("div", { class: "pair" },
      field(say("load"), numberInput("load_kn", { min: 0, required: true, oninput: warn, "data-focus": true })),
      field(say("displacement"), numberInput("displacement_mm", { required: true }))),
    warning);
}

function endForm({ visit, anchor, record }) {
  // Every reading draws the form anew, and a slip that was chosen must still be there.
  const oninput = ({ target }) => setUpTest(visit, anchor.id, Object.fromEntries(new FormData(target.form))).catch(tellFailure);
  const setup = record.setup ?? {};
  async function end({ kind, grip, outcome, force }) {
    const typed = [...new FormData(document.getElementById("reading")).values()];
    if (typed.some(Boolean)) throw new Refusal(say("add_reading_first"));
    await change(visit, anchor.id, ({ readings, tests }) => {
      if (!readings.length) return {};
      // The server would say so too, but only once the jack is off and there is a signal.
      const isReadOff = kind !== "multi_cycle" && !force && ["", "lifted"].includes(outcome);
      const fewest = settings.fewest_readings;
      if (isReadOff && readings.length < fewest) throw new Refusal(say("too_few_readings", { fewest }));
      const highest_load_kn = Math.max(...readings.map((each) => each.load_kn));
      const judged = (outcome || force) && { outcome: outcome || "lifted", liftoff_force_kn: numberOrNull(force), highest_load_kn };
      return { tests: [...tests, { kind, grip, readings, ...judged }], readings: [], setup: { kind, grip } };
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

function readingRows({ visit, anchor, record }) {
  const remove = (index) => change(visit, anchor.id, ({ readings }) => ({ readings: readings.filter((_, at) => at !== index) }));
  const row = (each, index) =>
    h("li", {}, h("span", {}, `${index + 1}. `, h("b", {}, `${each.load_kn} kN`), ` · ${each.displacement_mm} mm`), button(say("remove"), () => remove(index)));
  return h("ul", { class: "rows", id: "readings" }, record.readings.map(row).reverse());
}

function endedTests({ visit, anchor, record }) {
  const reopen = (index) =>
    change(visit, anchor.id, ({ tests }) => {
      const { kind, grip, readings, outcome, liftoff_force_kn: force } = tests[index];
      return { tests: tests.filter((_, at) => at !== index), readings, setup: { kind, grip, outcome, force } };
    });
  return h("ul", { class: "rows" }, record.tests.map((test, index) =>
    h("li", {}, h("span", {}, testName(test)), button(say("reopen"), () => reopen(index), { disabled: record.readings.length > 0 }))));
}

export function jackScreen(scene) {
  const { anchor, record } = scene;
  return {
    back: { path: `/anchors/${anchor.id}`, label: anchor.number },
    content: [
      h("h1", {}, `${anchor.number} ${say("jack")}`),
      (anchor.limit_kn === null || anchor.limit_doubt) &&
        h("p", { class: "warning" }, anchor.limit_kn === null && `${say("no_limit")} `, anchor.limit_doubt),
      curve(anchor, record.readings),
      readingForm(scene),
      anchor.force_kn !== null && h("p", { class: "note" }, say("last_force", { force: anchor.force_kn.toFixed(1) })),
      record.readings.length > 0 && [endForm(scene), readingRows(scene)],
      endedTests(scene),
    ],
    actions: submitter("reading", say("add_reading")),
  };
}
