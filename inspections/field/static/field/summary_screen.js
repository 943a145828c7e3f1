// @ts-check
// What an inspection holds and lacks, to be read before it is submitted.

import { button, h, link } from "./dom.js";
import { TROUBLES, anchorRow, cell, expectedCondition } from "./face_map.js";
import { testDoubt } from "./jack_risks.js";
import { surveysLeft } from "./plan.js";
import { slopeLink } from "./slope_screen.js";
import { hasContent, submit } from "./visits.js";
import { anchorsLeft } from "./walk.js";
import { conditionOf, findingName, say, vocabulary, worstOf } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").Finding} Finding */

/** @type {(title: string, rows: unknown[], style?: string) => unknown} */
export const section = (title, rows, style = "list") =>
  rows.length > 0 && [h("h2", {}, `${title} (${rows.length})`), h("div", { class: style }, rows)];

/** @param {Finding[]} findings */
export const troubleIn = (findings) =>
  findings.filter((finding) => TROUBLES.includes(conditionOf(finding))).map(findingName).join(say("comma"));

/** What this phone has found, then the server's reasons with their dates. @param {Scene} scene @param {Scene["anchor"]} anchor */
export function causeOf(scene, anchor) {
  const found = troubleIn((scene.unjudged.get(anchor.id) ?? []).flatMap(({ findings }) => findings));
  return [found, ...anchor.reasons.map(({ on, text }) => (found ? `${on} ${text}` : text))].filter(Boolean).join(say("comma"));
}

/** @param {Finding[]} findings */
const unreached = (findings) => findings.find(({ state }) => state === "unreachable");

/**
 * What keeps a record from "nothing wrong", though it names no trouble.
 * @param {{ findings: Finding[], tests: any[], anchor: { id: number, stiffness_kn_mm?: number | null, stages?: import("./provisional.js").Stages | null } }} record
 */
export function doubtsIn({ findings, tests, anchor }) {
  const isPartial = findings.length > 0 && findings.every(({ part }) => part) && !troubleIn(findings);
  const doubts = [isPartial && say("some_parts_only"), ...tests.map((test) => testDoubt(test, anchor.stiffness_kn_mm, anchor.stages))];
  return [...new Set(doubts.filter(Boolean))].join(" ");
}

/** @param {Scene} scene */
export function summaryScreen(scene) {
  const { site, visit, records } = scene;
  const recorded = site.anchors.flatMap((anchor) => {
    const record = records.get(anchor.id);
    return record ? [{ ...record, anchor }] : [];
  });
  const left = anchorsLeft(scene);
  const seen = recorded.filter(({ findings }) => findings.length && !unreached(findings));
  const troubled = TROUBLES.flatMap((condition) => recorded.filter(({ findings }) => worstOf(findings) === condition));
  const missed = recorded.filter(({ findings }) => unreached(findings));
  const incomplete = site.anchors.filter((anchor) => !left.includes(anchor) && surveysLeft(scene, anchor));
  const doubtful = recorded.filter(doubtsIn);
  const passed = seen.filter((record) => !troubleIn(record.findings) && !doubtful.includes(record)).map(({ anchor }) => anchor);
  // Passing one of these may have been a slip.
  const stillOpen = passed.filter((anchor) => ["urgent", "action"].includes(expectedCondition(scene, anchor)));
  const counts = {
    [say("nothing_wrong")]: passed.length,
    [say("with_trouble")]: troubled.length,
    [say("not_reached")]: missed.length,
    [say("not_recorded")]: left.length,
    [say("jack")]: recorded.flatMap(({ tests }) => tests).length,
    [say("photo")]: [...records.values()].flatMap(({ photos }) => photos).length,
  };
  const isEmpty = ![...records.values()].some(hasContent);
  async function send() {
    await submit(visit);
    return `/sites/${site.id}`;
  }
  return {
    back: { path: `/sites/${site.id}`, label: say("map") },
    content: [
      h("h1", {}, say("review")),
      h("p", {}, `${site.name} · ${visit.details.inspected_on} ${vocabulary.kinds[visit.details.kind]}`),
      h("dl", { class: "counts", id: "counts" }, Object.entries(counts).map(([name, count]) => h("div", {}, h("dt", {}, name), h("dd", {}, count)))),
      left.length > 0 && h("p", { class: "warning" }, say("stay_due")),
      slopeLink(scene),
      section(say("unfinished"), recorded.filter(({ readings }) => readings.length).map(({ anchor }) => link(`/anchors/${anchor.id}/jack`, anchor.number, { class: "button waiting" }))),
      section(say("with_trouble"), troubled.map(({ anchor, findings }) => anchorRow(scene, anchor, troubleIn(findings)))),
      section(say("needs_a_look"), doubtful.map((record) => anchorRow(scene, record.anchor, doubtsIn(record)))),
      section(say("still_open"), stillOpen.map((anchor) => anchorRow(scene, anchor, causeOf(scene, anchor)))),
      section(say("not_reached"), missed.map(({ anchor, findings }) => anchorRow(scene, anchor, unreached(findings)?.note))),
      section(say("surveys_missing"), incomplete.map((anchor) => anchorRow(scene, anchor, surveysLeft(scene, anchor)))),
      section(say("not_recorded"), left.map((/** @type {Scene["anchor"]} */ anchor) => cell(scene, anchor)), "loose"),
    ],
    actions: button(say("submit"), send, { class: "primary", id: "onward", disabled: isEmpty, "data-off": isEmpty }),
  };
}
