// A site: its face map, the way across it, and the inspection's start and end.

import { CLEAN, isSame } from "./anchor_screen.js";
import { acting, button, field, form, glyph, h, link, numberInput, numberOrNull, select, submitter } from "./dom.js";
import { readiness } from "./sites_screen.js";
import { changeDetails, chooseOrder, reopen, start, submit } from "./visits.js";
import { ORDERS, anchorsLeft, faceOf, isDone, nextLeft } from "./walk.js";
import { say, vocabulary, worse, worstOf } from "./words.js";

const CLOCK_TOLERANCE_MS = 3_600_000;

const nextOf = (scene) => nextLeft(scene, scene.visit.undo.at(-1)?.anchor) ?? anchorsLeft(scene)[0];

/** The anchor's condition with what this phone has found, until the server has judged that. */
function expectedCondition({ site }, anchor, records) {
  // The server's rules gave `condition_if_clean` for the day of taking along. Without it, a clean look ends nothing.
  const cleanDays = records.filter(({ findings }) => findings.some(isSame(CLEAN))).map(({ on }) => on);
  let before = anchor.condition;
  if (cleanDays.length && !anchor.reasons.length) before = "sound";
  if (cleanDays.some((on) => on >= site.taken_on)) before = anchor.condition_if_clean ?? before;
  const found = worstOf(records.flatMap(({ findings }) => findings));
  return found === "sound" ? before : worse(before, found);
}

function cell(scene, anchor) {
  const findings = scene.records.get(anchor.id)?.findings ?? [];
  const unjudged = scene.unjudged.get(anchor.id) ?? [];
  const condition = expectedCondition(scene, anchor, unjudged);
  // Only the server grades a force.
  const awaitsGrade = unjudged.some(({ tests, readings }) => tests.length || readings.length);
  const done = scene.visit && isDone(anchor, scene);
  const kind = findings.length ? "own" : done ? "other" : "left";
  const mark = findings.some(({ state }) => state === "unreachable") ? "×" : done && "✓";
  const sign = awaitsGrade && condition === "sound" ? glyph("unknown", say("awaits_grade")) : glyph(condition);
  return link(`/anchors/${anchor.id}`,
    [h("span", {}, sign, mark, awaitsGrade && "?"), anchor.number],
    { class: `cell ${kind}` });
}

function faceMap(scene) {
  const { rows, unplaced } = faceOf(scene.site.anchors);
  const columns = [...new Set(rows.flat().map((each) => each.column))].sort((one, other) => one - other);
  const next = scene.isRecording && nextOf(scene);
  const placed = rows.flatMap((row, line) =>
    row.map((anchor) => {
      const element = cell(scene, anchor);
      element.style.gridArea = `${line + 1} / ${columns.indexOf(anchor.column) + 1}`;
      element.classList.toggle("next", anchor === next);
      return element;
    }));
  return [
    placed.length > 0 && h("div", { class: "face", id: "face" }, placed),
    unplaced.length > 0 && [h("h2", {}, say("unplaced")), h("div", { class: "loose" }, unplaced.map((each) => cell(scene, each)))],
    h("p", { class: "legend" }, Object.entries(vocabulary.conditions).map(([code, name]) => h("span", { "aria-hidden": "true" }, glyph(code), name))),
    scene.visit && h("p", { class: "note" }, say("legend"), h("br"), `? ${say("awaits_grade")}`),
  ];
}

function controls(scene) {
  const { visit } = scene;
  const orders = Object.fromEntries(ORDERS.map((order) => [order, say(order)]));
  return [
    field(say("order"), select("order", orders, visit.order, { onchange: acting((event) => chooseOrder(visit, event.target.value)) })),
    h("div", { class: "pair" }, link(`/visits/${visit.id}`, say("edit_details")), anchorsLeft(scene).length > 0 && submitButton(scene)),
  ];
}

function submitButton(scene, attributes) {
  const left = anchorsLeft(scene).length;
  const hasRecords = [...scene.records.values()].some((each) => each.findings.length || each.tests.length);
  const work = () => (!left || confirm(say("confirm_submit", { left }))) && submit(scene.visit);
  return button(say("submit"), work, { disabled: !hasRecords, ...attributes });
}

function actions(scene) {
  const { site, visit } = scene;
  if (!scene.isRecording) {
    const begin = link(`/sites/${site.id}/start`, say("new_inspection"), { class: "button primary" });
    return [visit && button(say("reopen"), () => reopen(visit)), begin];
  }
  const next = nextOf(scene);
  if (!next) return submitButton(scene, { class: "primary", id: "onward" });
  return link(`/anchors/${next.id}`, say("go_to", { number: next.number }), { class: "button primary" });
}

function standing({ visit, queue }) {
  if (!visit.submitted) return say("draft");
  return say(queue.some((item) => item.visit.id === visit.id && item.kind === "submit") ? "submit_waiting" : "submitted");
}

export function faceScreen(scene) {
  const { site, visit } = scene;
  return {
    isLive: true,
    back: { path: "/", label: say("sites") },
    content: [
      h("h1", {}, site.name),
      h("p", { class: "note", id: "readiness" }, readiness(scene, site)),
      visit && h("p", { id: "standing" }, `${visit.details.inspected_on} ${vocabulary.kinds[visit.details.kind]} · `, h("b", {}, standing(scene))),
      faceMap(scene),
      scene.isRecording && controls(scene),
    ],
    actions: actions(scene),
  };
}

function detailsScreen(scene, site, details, earliest, save, label) {
  async function work(values) {
    const path = await save({ ...values, temperature_c: numberOrNull(values.temperature_c) });
    return typeof path === "string" ? path : `/sites/${site.id}`;
  }
  const isClockWrong = Math.abs(scene.session.clock_offset_ms) > CLOCK_TOLERANCE_MS || scene.today < site.taken_on;
  return {
    back: { path: `/sites/${site.id}`, label: say("map") },
    content: [
      h("h1", {}, site.name),
      isClockWrong && h("p", { class: "warning" }, say("clock_wrong")),
      form("details", work,
        field(say("inspected_on"), h("input", { name: "inspected_on", type: "date", required: true, value: details.inspected_on, min: earliest, max: "9999-12-31" })),
        field(say("kind"), select("kind", vocabulary.kinds, details.kind)),
        field(say("weather"), h("input", { name: "weather", maxlength: 50, value: details.weather })),
        field(say("temperature"), numberInput("temperature_c", { min: -50, max: 60, inputmode: null, value: details.temperature_c }))),
    ],
    actions: submitter("details", label),
  };
}

export function startScreen(scene, anchorId) {
  const { site } = scene;
  // The site was fetched on the server's day, so no clock can put the inspection before it.
  const today = scene.today < site.taken_on ? site.taken_on : scene.today;
  async function save(details) {
    await start(site, details, today);
    return anchorId && `/anchors/${anchorId}`;
  }
  return detailsScreen(scene, site, { inspected_on: today, kind: "periodic" }, site.taken_on, save, say("start"));
}

export function visitScreen(scene, visit) {
  const site = scene.sites.find((each) => each.id === visit.site);
  return detailsScreen(scene, site, visit.details, null, (details) => changeDetails(visit, details), say("save"));
}
