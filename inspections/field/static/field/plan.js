// @ts-check
// The survey plan, as the day's list.

import { earlierRecords } from "./earlier.js";
import { say, unfitFindings, vocabulary } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").Anchor} Anchor */

/**
 * Only a soundness survey follows it.
 * @param {Scene} scene
 */
export const planOf = ({ site, visit }) => (visit?.details.kind === "soundness" && site.plan) || null;

/** @type {(scene: Scene, anchor: Anchor) => boolean} */
export const isListed = (scene, anchor) => !planOf(scene) || Boolean(planOf(scene)?.[anchor.id]);

/** @param {import("./types.js").Site} site */
export const hasPlanToDo = ({ plan }) => Object.values(plan ?? {}).some(({ asked, done }) => done.length < asked.length);

/**
 * As `planning/progress.py` counts them.
 * @param {Scene} scene @param {Anchor} anchor @param {{ findings: import("./types.js").Finding[], tests: unknown[] }} record
 */
function surveysRecorded({ site }, anchor, { findings, tests }) {
  const closeUp = findings.some(({ state }) => state === "unreachable") ? [] : findings;
  const seen = new Set(closeUp.map(({ part }) => vocabulary.parts[part]?.survey ?? "visual"));
  const head = seen.has("head_detail") || (seen.has("visual") && site.heads[anchor.head].shows_inside);
  return [head && "head", seen.has("head_back") && "back", tests.length && "force"];
}

/**
 * What the plan asks of the anchor.
 * @param {Scene} scene @param {Anchor} anchor
 */
export function surveysOf(scene, anchor) {
  const { asked = [], done = [] } = planOf(scene)?.[anchor.id] ?? {};
  const [earlier, own] = [earlierRecords(scene, anchor), scene.records.get(anchor.id) ?? { findings: [], tests: [] }];
  const counted = [...earlier.filter(({ kind }) => kind === "soundness"), own];
  const recorded = [...done, ...counted.flatMap((record) => surveysRecorded(scene, anchor, record))];
  // The server withdraws jack work too, once it hears of the finding.
  const isUnfit = unfitFindings(scene.site, [...earlier, own]).length > 0;
  /** @type {Record<string, string>} */
  const names = { head: say("head_survey"), back: say("back_survey"), force: say("force_survey") };
  return asked.filter((survey) => survey === "head" || !isUnfit || recorded.includes(survey)).map((survey) => ({ survey, name: names[survey], isDone: recorded.includes(survey) }));
}

/** @type {(scene: Scene, anchor: Anchor) => string} */
export const surveysLeft = (scene, anchor) =>
  surveysOf(scene, anchor).filter(({ isDone }) => !isDone).map(({ name }) => name).join(say("comma"));
