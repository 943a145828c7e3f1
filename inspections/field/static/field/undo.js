// @ts-check
// Undo names the record that it takes back, and asks first unless that record is on the screen.

import { button, h } from "./dom.js";
import { undo } from "./visits.js";
import { findingName, say } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").Step} Step */

/** @param {Scene} scene @param {Step} step */
function describe({ records }, { anchor, photo, before = {} }) {
  if (photo) return say("photo");
  if (!before.findings) return say("jack");
  const [old, now] = [before.findings, records.get(anchor)?.findings ?? []];
  const added = now.filter((finding) => !old.some(({ part, state }) => part === finding.part && state === finding.state));
  if (!added.length) return say(now.length < old.length ? "removal" : "correction");
  return !added[0].part && added[0].state === "none" && now.length > 1 ? say("nothing_else") : findingName(added[0]);
}

/** @param {Scene} scene */
export function undoButton(scene) {
  /** @type {Step | undefined} */
  const step = scene.visit.undo.at(-1);
  if (!step) return null;
  const { anchor, photo, before } = step;
  const number = scene.site.anchors.find(({ id }) => id === anchor)?.number ?? "";
  const what = describe(scene, step);
  async function takeBack() {
    const question = [say("confirm_undo", { number, what }), photo && say("confirm_photo")].filter(Boolean).join("\n");
    if ((photo || anchor !== scene.anchor.id) && !confirm(question)) return null;
    await undo(scene.visit);
    return `/anchors/${anchor}${before?.readings ? "/jack" : ""}`;
  }
  const label = [h("b", {}, say("undo")), h("small", { id: "undone", "aria-hidden": "true" }, `${number} ${what}`)];
  return button(label, takeBack, { id: "undo", "aria-describedby": "undone" });
}
