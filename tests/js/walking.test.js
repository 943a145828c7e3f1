import "./page.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { earlierRecords, lastWith } from "../../inspections/field/static/field/earlier.js";
import { shownCondition } from "../../inspections/field/static/field/face_map.js";
import { findingShown, withFinding } from "../../inspections/field/static/field/findings.js";
import { markOf } from "../../inspections/field/static/field/marks.js";
import { surveysOf } from "../../inspections/field/static/field/plan.js";
import { findByNumber } from "../../inspections/field/static/field/search.js";
import { anchorsLeft, nextLeft } from "../../inspections/field/static/field/walk.js";
import { settings, speak } from "../../inspections/field/static/field/words.js";

Object.assign(settings, {
  grades: [["rust", "corrosion", "severe_corrosion"], ["minor_crack", "cracked"]],
  sized_states: ["minor_crack", "cracked"],
  minor_crack_mm: 0.2,
});
Object.assign(settings.languages.en.words, { head_survey: "head", back_survey: "back", force_survey: "force" });
settings.languages.en.vocabulary.parts = { grease: { survey: "head_detail" } };
settings.languages.en.vocabulary.states = { "": { none: { condition: "sound" } }, tendon: { broken: { condition: "urgent" } } };
speak("en");

const plate = (state, more) => ({ part: "plate", state, note: "", ...more });

test("another degree replaces the first and keeps its note, while other damage stays", () => {
  const others = [plate("loose"), { part: "nut", state: "severe_corrosion" }];
  const found = withFinding([plate("severe_corrosion", { note: "left" }), ...others], plate("corrosion"));
  assert.deepEqual(found, [...others, plate("corrosion", { note: "left" })]);
  assert.equal(findingShown(plate("severe_corrosion"), found).state, "corrosion");
  assert.equal(findingShown(plate("severe_corrosion"), others), undefined);
});

test("a crack keeps its width only if the new degree allows it", () => {
  const sizeAfter = (size_mm) => withFinding([plate("cracked", { size_mm })], plate("minor_crack"))[0].size_mm;
  assert.deepEqual([0.19, 0.2, 0.21].map(sizeAfter), [0.19, 0.2, undefined]);
});

test("a number is found however it is typed, the exact one first", () => {
  const anchors = ["11-2", "1-20", "1-2", "A-007"].map((number) => ({ number }));
  const found = (typed) => findByNumber(anchors, typed).map(({ number }) => number);
  for (const typed of ["1-2", "１ー２", " 1 2", "1.02"]) assert.deepEqual(found(typed), ["1-2", "1-20", "11-2"]);
  assert.deepEqual([found("a-7"), found("9"), found(" ")], [["A-007"], [], []]);
});

test("a tap aims the arrow at the spot, and a drag past the edge stays on the picture", () => {
  assert.deepEqual(markOf("arrow", [0.9, 0.1], [0.9, 0.1]), { shape: "arrow", start: [0.7, 0.3], end: [0.9, 0.1] });
  assert.deepEqual(markOf("circle", [0.5, 0.5], [1.4, -0.2]).end, [1, 0]);
});

function surveying(kind, records = []) {
  const anchors = [1, 2, 3].map((id) => ({ id, row: 1, column: id, head: "G", recent: [] }));
  const plan = { 1: { asked: ["head", "force"], done: ["force"] }, 3: { asked: ["head"], done: [] } };
  return { site: { anchors, plan, heads: { G: {} } }, visit: { details: { kind }, carried: [] }, records: new Map(records) };
}

test("only a soundness survey keeps to the plan's anchors", () => {
  assert.deepEqual(["soundness", "periodic"].map((kind) => anchorsLeft(surveying(kind)).length), [2, 3]);
  assert.equal(nextLeft(surveying("soundness"), 1).id, 3);
});

test("under an opaque cap, the head survey needs a part inside it", () => {
  const done = (part) => {
    const scene = surveying("soundness", [[1, { findings: [{ part, state: "none" }], tests: [] }]]);
    return surveysOf(scene, scene.site.anchors[0]).map(({ isDone }) => isDone);
  };
  assert.deepEqual([done(""), done("grease")], [[false, true], [true, true]]);
});

test("an anchor out of reach is not shown as sound, and keeps its trouble", () => {
  const unjudged = new Map([[1, [{ findings: [{ part: "", state: "unreachable" }], tests: [], readings: [] }]]]);
  const shown = (condition) => shownCondition({ site: {}, unjudged }, { id: 1, condition, reasons: [] });
  assert.deepEqual(["sound", "urgent"].map(shown), ["unknown", "urgent"]);
});

test("an earlier inspection that is still on the phone shows in last time, the plan and the count", () => {
  const [clean, broken] = [{ part: "", state: "none" }, { part: "tendon", state: "broken" }];
  const scene = surveying("soundness");
  Object.assign(scene.visit, { id: "now", details: { kind: "soundness", inspected_on: "2026-05-02" } });
  scene.site.plan[3].asked = ["head", "force"];
  scene.unjudged = new Map([[3, [{ visit: "before", on: "2026-05-02", kind: "soundness", findings: [broken, clean], tests: [] }]]]);
  const anchor = scene.site.anchors[2];
  assert.deepEqual(lastWith([{ ...clean, on: "2021-05-01" }], earlierRecords(scene, anchor)), [{ ...broken, on: "2026-05-02" }]);
  assert.deepEqual(surveysOf(scene, anchor).map(({ survey }) => survey), ["head"]);
  assert.deepEqual(anchorsLeft(scene).map(({ id }) => id), [1]);
});
