// @ts-check
// An inspection's date, kind and weather, at its start or later.

import { field, h, numberInput, numberOrNull, select, submitter } from "./dom.js";
import { keptForm } from "./kept_form.js";
import { hasPlanToDo } from "./plan.js";
import { changeDetails, start } from "./visits.js";
import { say, vocabulary } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {Record<string, any>} Details */

const CLOCK_TOLERANCE_MS = 3_600_000;

/**
 * @param {Scene} scene @param {Scene["site"]} site @param {Details} details @param {string | null} earliest
 * @param {(details: Details) => Promise<unknown>} save @param {string} label
 */
function detailsScreen(scene, site, details, earliest, save, label) {
  /** @param {Details} values */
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
      hasPlanToDo(site) && h("p", { class: "warning" }, say("has_plan")),
      keptForm(scene, "details", work,
        field(say("inspected_on"), h("input", { name: "inspected_on", type: "date", required: true, value: details.inspected_on, min: earliest, max: "9999-12-31" })),
        field(say("kind"), select("kind", vocabulary.kinds, details.kind)),
        field(say("weather"), h("input", { name: "weather", maxlength: 50, value: details.weather })),
        field(say("temperature"), numberInput("temperature_c", { min: -50, max: 60, inputmode: null, value: details.temperature_c }))),
    ],
    actions: submitter("details", label),
  };
}

/** @param {Scene} scene @param {string} [anchorId] */
export function startScreen(scene, anchorId) {
  const { site } = scene;
  // The site was fetched on the server's day, so no clock can put the inspection before it.
  const today = scene.today < site.taken_on ? site.taken_on : scene.today;
  /** @param {Details} details */
  async function save(details) {
    await start(site, details, today);
    return anchorId && `/anchors/${anchorId}`;
  }
  return detailsScreen(scene, site, { inspected_on: today, kind: hasPlanToDo(site) ? "soundness" : "periodic" }, site.taken_on, save, say("start"));
}

/** @param {Scene} scene @param {import("./queue.js").Visit} visit */
export function visitScreen(scene, visit) {
  const site = /** @type {Scene["site"]} */ (scene.sites.find((each) => each.id === visit.site));
  return detailsScreen(scene, site, visit.details, null, (details) => changeDetails(visit, details), say("save"));
}
