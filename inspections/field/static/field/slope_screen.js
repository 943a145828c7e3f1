// @ts-check
// The slope itself: its ground, face protection, frame and drainage.

import { Refusal, button, field, h, link, numberInput, numberOrNull, select, submitter } from "./dom.js";
import { keptForm } from "./kept_form.js";
import { photoButton } from "./photo_screens.js";
import { SLOPE, change, removePhoto } from "./visits.js";
import { say, vocabulary } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").SlopeFinding} SlopeFinding */

const NUMBERS = ["size_mm", "length_m", "row", "column"];

/** @param {Scene} scene */
const pathOf = ({ site }) => `/sites/${site.id}/slope`;

/** @param {Scene} scene @param {SlopeFinding} finding */
const photosOf = ({ record }, finding) => record.photos.filter((photo) => photo.finding === finding.id);

/** @param {Scene} scene @param {(findings: SlopeFinding[]) => SlopeFinding[]} work */
const edit = ({ visit }, work) => change(visit, SLOPE, (/** @type {Scene["record"]} */ record) => ({ slope: work(record.slope) }));

/** @param {SlopeFinding} finding */
export function slopeFindingName({ number, element, state, size_mm, length_m }) {
  if (state === "none") return say("slope_rest_sound");
  const name = say("part_in_state", { part: vocabulary.slope_elements[element], state: vocabulary.slope_defects[state] });
  return [number, name, size_mm && `${size_mm} mm`, length_m && `${length_m} m`].filter(Boolean).join(" ");
}

/** @param {Scene} scene */
export const slopeLink = (scene) =>
  link(pathOf(scene), [h("b", {}, say("slope")), h("small", {}, scene.record.slope.map(slopeFindingName).join(say("comma")) || say("not_recorded"))],
    { class: "button wide", id: "slope-link" });

/** @param {Scene} scene @param {SlopeFinding} finding */
async function remove(scene, finding) {
  const photos = photosOf(scene, finding);
  if (photos.length && !confirm(say("confirm_photo"))) return;
  for (const photo of photos) await removePhoto(scene.visit, SLOPE, photo.id);
  await edit(scene, (findings) => findings.filter((each) => each.id !== finding.id));
}

/** @param {Scene} scene @param {import("./types.js").Photo} photo */
function photoRow({ visit, pictures }, { id, name }) {
  const source = pictures.get(id);
  return h("li", {},
    h("span", { class: "picture" }, source ? h("img", { src: source, alt: name }) : name),
    button(say("remove"), () => confirm(say("confirm_photo")) && removePhoto(visit, SLOPE, id)));
}

/** @param {Scene} scene @param {SlopeFinding} finding */
const findingRows = (scene, finding) => [
  h("li", {},
    h("span", { class: "whole" }, h("b", {}, slopeFindingName(finding)), h("small", {}, [finding.place, finding.note].filter(Boolean).join(" — "))),
    photoButton(scene, say("photo"), { finding: finding.id }, { capture: "environment" }),
    finding.state !== "none" && link(`${pathOf(scene)}/edit/${finding.id}`, say("edit")),
    button(say("remove"), () => remove(scene, finding))),
  photosOf(scene, finding).map((photo) => photoRow(scene, photo)),
];

/** @param {Scene} scene */
function listScreen(scene) {
  const { site, visit, queue, record: { slope } } = scene;
  // A site that an earlier release took along has none.
  const known = (site.defects ?? []).map((defect, index) =>
    !slope.some((each) => each.number === defect.number) &&
      h("li", {}, h("span", { class: "whole" }, `${defect.on} ${defect.text}`), link(`${pathOf(scene)}/again/${index}`, say("record_again"))));
  async function passTheRest() {
    if (known.some(Boolean) && !confirm(say("confirm_gone"))) return null;
    await edit(scene, (findings) => [...findings, { id: crypto.randomUUID(), element: "", state: "none" }]);
    return `/sites/${site.id}`;
  }
  const causes = queue.filter((item) => item.cause && item.visit.id === visit.id && item.anchor === SLOPE);
  return {
    back: { path: `/sites/${site.id}`, label: say("map") },
    content: [
      h("h1", {}, say("slope")),
      causes.map((item) => h("p", { class: "warning" }, item.cause?.text)),
      h("ul", { class: "rows", id: "recorded" }, slope.map((finding) => findingRows(scene, finding)), known),
      link(`${pathOf(scene)}/new`, say("add_slope_finding"), { class: "button wide" }),
    ],
    actions: !slope.some((each) => each.state === "none") &&
      button(say(slope.length ? "slope_rest_sound" : "slope_sound"), passTheRest, { id: "onward", class: "primary sound" }),
  };
}

/** @param {Scene} scene @param {SlopeFinding} finding */
function formScreen(scene, { id = crypto.randomUUID(), number = "", ...finding }) {
  /** @param {Record<string, string>} values */
  async function save(values) {
    if (values.state === "blocked" && values.element !== "drainage") throw new Refusal(say("only_drains_block"));
    if (values.state === "other" && !values.note.trim()) throw new Refusal(say("say_what"));
    const saved = { id, number, ...values, ...Object.fromEntries(NUMBERS.map((name) => [name, numberOrNull(values[name])])) };
    // As another kind of defect, it is no longer the one that had this number.
    if (values.element !== finding.element || values.state !== finding.state) saved.number = "";
    await edit(scene, (findings) => [...findings.filter((each) => each.id !== id), saved]);
    return pathOf(scene);
  }
  /** @param {string} name @param {Record<string, number>} limits */
  const measure = (name, limits) => field(say(name), numberInput(name, { value: finding[name], ...limits }));
  return {
    back: { path: pathOf(scene), label: say("back") },
    content: [
      h("h1", {}, `${say("slope")} ${number}`),
      keptForm(scene, "slope", save,
        h("div", { class: "pair" },
          field(say("element"), select("element", vocabulary.slope_elements, finding.element)),
          field(say("state"), select("state", vocabulary.slope_defects, finding.state))),
        h("div", { class: "pair" }, measure("size_mm", { min: 0.01, max: 100000 }), measure("length_m", { min: 0.01, max: 10000 })),
        h("div", { class: "pair" }, ["row", "column"].map((name) => measure(name, { min: 0, max: 9999, step: 1 }))),
        field(say("place"), h("input", { name: "place", maxlength: 200, value: finding.place })),
        field(say("note"), h("textarea", { name: "note", rows: 3 }, finding.note))),
    ],
    actions: submitter("slope", say("save")),
  };
}

/** @param {Scene} scene @param {string[]} path */
export function slopeScreen(scene, [view, key]) {
  const finding = { new: {}, again: scene.site.defects?.[Number(key)], edit: scene.record.slope.find((each) => each.id === key) }[view];
  return finding ? formScreen(scene, finding) : listScreen(scene);
}
