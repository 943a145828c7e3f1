// @ts-check
// Taking a photo, framing it by last time's, and giving it a mark and a caption.

import { Refusal, acting, button, field, h, link, svg, tellFailure } from "./dom.js";
import { findingShown } from "./findings.js";
import { markOf, outlineOf } from "./marks.js";
import { shrink } from "./pictures.js";
import { addPhoto, describePhoto } from "./visits.js";
import { findingName, say, settings } from "./words.js";

/**
 * @typedef {import("./types.js").Scene} Scene
 * @typedef {import("./types.js").Photo} Photo
 * @typedef {import("./types.js").EarlierPhoto} EarlierPhoto
 * @typedef {import("./types.js").Point} Point
 */

/** @param {Scene} scene */
const backTo = ({ anchor }) => ({ path: `/anchors/${anchor.id}`, label: anchor.number });

/** @param {Scene} scene @param {Photo} photo */
export function photoName({ record }, photo) {
  const finding = findingShown(photo, record.findings);
  return finding?.part ? findingName({ ...finding, hue: null, size_mm: null }) : photo.name;
}

/**
 * @param {Scene} scene @param {string} label @param {{ part?: string, state?: string, finding?: string }} shows Of the slope, a finding's id.
 * @param {Record<string, unknown>} attributes Of the file input.
 * @param {{ isMain?: boolean }} options A screen's main button goes on to the new photo.
 */
export function photoButton({ visit, record }, label, { part, state, finding }, attributes, { isMain = false } = {}) {
  /** @param {{ target: HTMLInputElement }} event */
  async function keep({ target }) {
    const files = [...(target.files ?? [])];
    target.value = "";
    let id;
    for (const file of files) {
      if (file.size > settings.most_megabytes * 2 ** 20) throw new Refusal(say("photo_too_large", { name: file.name, megabytes: settings.most_megabytes }));
      id = await addPhoto(visit, record.anchor, { name: file.name.slice(-200), part, state, finding }, await file.arrayBuffer(), await shrink(file));
    }
    return isMain && id && `/anchors/${record.anchor}/photo/${id}`;
  }
  const input = h("input", { type: "file", accept: "image/*", onchange: acting(keep), ...attributes });
  return h("label", { class: isMain ? "button chooser primary" : "button chooser" }, label, input);
}

/** @param {Scene} scene @param {EarlierPhoto} photo */
function earlierPicture({ pictures }, { id, on, name }) {
  const source = pictures.get(id);
  return h("figure", {}, h("figcaption", {}, h("b", {}, say("last_photo", { day: on })), h("small", {}, name)), source && h("img", { src: source, alt: name }));
}

/** @param {Scene} scene @param {EarlierPhoto} photo */
export function framingScreen(scene, photo) {
  const finding = scene.record.findings.find(({ part }) => part && part === photo.part) ?? { part: "", state: "" };
  return {
    hidesUndo: true,
    back: backTo(scene),
    content: [h("h1", {}, scene.anchor.number), earlierPicture(scene, photo)],
    actions: scene.isRecording && photoButton(scene, say("same_view"), finding, { capture: "environment" }, { isMain: true }),
  };
}

/**
 * The picture to draw on, and its tools. A mark is stored when the finger lifts.
 * @param {Scene} scene @param {Photo} photo @param {string} source
 */
function markEditor({ visit, anchor }, photo, source) {
  let [mark, shape] = [photo.mark, photo.mark?.shape ?? "circle"];
  /** @type {Point | null} */
  let start = null;
  const [image, strokes] = [h("img", { src: source, alt: photo.name, onload: show }), [svg("path", { class: "edge" }), svg("path")]];
  const sheet = svg("svg", { id: "mark", "aria-hidden": "true", onpointerdown: begin, onpointermove: drag, onpointerup: end, onpointercancel: end }, strokes);

  function show() {
    const [width, height] = [image.naturalWidth, image.naturalHeight];
    sheet.setAttribute("viewBox", `0 0 ${width} ${height}`);
    for (const stroke of strokes) stroke.setAttribute("d", mark ? outlineOf(mark, width, height) : "");
  }
  /** @param {PointerEvent} event @returns {Point} */
  function pointOf({ clientX, clientY }) {
    const { left, top, width, height } = sheet.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  }
  /** @param {PointerEvent} event */
  function begin(event) {
    sheet.setPointerCapture(event.pointerId);
    start = pointOf(event);
    drag(event);
  }
  /** @param {PointerEvent} event */
  function drag(event) {
    if (start) mark = markOf(shape, start, pointOf(event));
    show();
  }
  function end() {
    if (start) describePhoto(visit, anchor.id, photo.id, { mark }).catch(tellFailure);
    start = null;
  }
  /** @param {string} code */
  function choose(code) {
    shape = code;
    for (const tool of tools) tool.setAttribute("aria-pressed", tool.value === code);
  }
  const tools = [["circle", say("circle")], ["arrow", say("arrow")]].map(([value, name]) =>
    h("button", { type: "button", value, "aria-pressed": String(value === shape), onclick: () => choose(value) }, name));
  return [
    h("div", { class: "trio" }, tools, button(say("no_mark"), () => describePhoto(visit, anchor.id, photo.id, { mark: null }))),
    h("div", { class: "marking" }, image, sheet),
    h("p", { class: "note" }, say("mark_note")),
  ];
}

/** @param {Scene} scene @param {Photo} photo */
export function photoScreen(scene, photo) {
  const { visit, anchor } = scene;
  const source = scene.pictures.get(photo.id);
  /** @param {{ target: HTMLInputElement }} event */
  const oninput = ({ target }) => describePhoto(visit, anchor.id, photo.id, { caption: target.value.trim() }).catch(tellFailure);
  const earlier = anchor.photos.find(({ part }) => part === photo.part) ?? anchor.photos[0];
  return {
    hidesUndo: true,
    back: backTo(scene),
    content: [
      h("h1", {}, `${anchor.number} ${photoName(scene, photo)}`),
      field(say("caption"), h("input", { name: "caption", maxlength: 200, value: photo.caption, oninput })),
      source && markEditor(scene, photo, source),
      earlier && earlierPicture(scene, earlier),
    ],
    actions: link(backTo(scene).path, say("done"), { class: "button primary" }),
  };
}
