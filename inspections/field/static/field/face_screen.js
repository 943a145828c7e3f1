// @ts-check
// A site: where everything is, what is in trouble, and what is left to do.

import { acting, button, field, h, link, select } from "./dom.js";
import { TROUBLES, anchorRow, cell, closeUp, expectedCondition, layOut, legend, overview } from "./face_map.js";
import { planOf, surveysLeft } from "./plan.js";
import { scanButton } from "./scanner.js";
import { findByNumber } from "./search.js";
import { readiness } from "./sites_screen.js";
import { slopeLink } from "./slope_screen.js";
import { causeOf, section } from "./summary_screen.js";
import { chooseOrder, reopen } from "./visits.js";
import { ORDERS, anchorsLeft, nextLeft, walkOf } from "./walk.js";
import { say, vocabulary } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").Anchor} Anchor */

// A face this small fits a phone close up.
const [FITTING_COLUMNS, FITTING_LINES] = [6, 6];
const MOST_FOUND = 10;

/** @type {(scene: Scene) => Anchor | undefined} */
const nextOf = (scene) => (scene.isRecording ? (nextLeft(scene, scene.visit.undo.at(-1)?.anchor) ?? anchorsLeft(scene)[0]) : undefined);

/** @param {Scene} scene */
function search(scene) {
  const [input, results] = [h("input", { id: "search", type: "search", autocomplete: "off", placeholder: say("search"), "aria-label": say("search") }), h("div", { class: "loose", id: "found", role: "status" })];
  const found = () => findByNumber(scene.site.anchors, input.value).slice(0, MOST_FOUND);
  function oninput() {
    const cells = found().map((anchor) => cell(scene, anchor));
    results.replaceChildren(...(cells.length || !input.value ? cells : [say("no_such_number")]));
  }
  /** @param {Event} event */
  function onsubmit(event) {
    event.preventDefault();
    if (found().length) location.hash = `/anchors/${found()[0].id}`;
  }
  return h("form", { role: "search", oninput, onsubmit }, input, results);
}

/** @param {Scene} scene */
function face(scene) {
  const [layout, next] = [layOut(scene.site.anchors), nextOf(scene)];
  const { places, columns, lines, unplaced } = layout;
  const fits = columns.length <= FITTING_COLUMNS && lines <= FITTING_LINES;
  const zoom = () => link(`/sites/${scene.site.id}/zoom/${(next ?? places[0].anchor).id}`, say("zoom_in"));
  return [
    h("div", { class: "finder" }, search(scene), scanButton(), !fits && zoom()),
    places.length > 0 && (fits ? closeUp : overview)(scene, layout, next),
    legend(),
    section(say("unplaced"), unplaced.map((anchor) => cell(scene, anchor)), "loose"),
  ];
}

/** @param {Scene} scene */
function lists(scene) {
  const troubled = TROUBLES.map((condition) => {
    const anchors = scene.site.anchors.filter((anchor) => expectedCondition(scene, anchor) === condition);
    return section(vocabulary.conditions[condition], anchors.map((anchor) => anchorRow(scene, anchor, causeOf(scene, anchor))));
  });
  /** @type {Anchor[]} */
  const walk = scene.isRecording && planOf(scene) ? walkOf(scene.site.anchors, scene.visit.order) : [];
  const toDo = walk.filter((anchor) => surveysLeft(scene, anchor)).map((anchor) => anchorRow(scene, anchor, surveysLeft(scene, anchor)));
  // What is urgent comes before the day's work.
  return [troubled[0], section(say("days_list"), toDo), troubled.slice(1)];
}

/** @param {Scene} scene */
function controls({ visit }) {
  const orders = Object.fromEntries(ORDERS.map((order) => [order, say(order)]));
  const onchange = acting((/** @type {{ target: HTMLSelectElement }} */ { target }) => chooseOrder(visit, target.value));
  return h("div", { class: "finder" }, field(say("order"), select("order", orders, visit.order, { onchange })), link(`/visits/${visit.id}`, say("edit_details")));
}

/** @param {Scene} scene */
function actions(scene) {
  const { site, visit } = scene;
  if (!scene.isRecording) {
    const begin = link(`/sites/${site.id}/start`, say("new_inspection"), { class: "button primary" });
    return [visit && button(say("reopen"), () => reopen(visit)), begin];
  }
  const next = nextOf(scene);
  return [
    link(`/sites/${site.id}/summary`, say("review"), { class: next ? "button" : "button primary" }),
    next && link(`/anchors/${next.id}`, say("go_to", { number: next.number }), { class: "button primary" }),
  ];
}

/** @param {Scene} scene */
function standing({ visit, queue }) {
  if (!visit.submitted) return say("draft");
  return say(queue.some((item) => item.visit.id === visit.id && item.kind === "submit") ? "submit_waiting" : "submitted");
}

/** @param {Scene} scene */
export function faceScreen(scene) {
  const { site, visit } = scene;
  return {
    isLive: !document.querySelector("#search:focus, #found:not(:empty)"),
    back: { path: "/", label: say("sites") },
    content: [
      h("h1", {}, site.name),
      h("p", { class: "note", id: "readiness" }, readiness(scene, site)),
      visit && h("p", { id: "standing" }, `${visit.details.inspected_on} ${vocabulary.kinds[visit.details.kind]} · `, h("b", {}, standing(scene))),
      face(scene),
      scene.isRecording && [controls(scene), slopeLink(scene)],
      lists(scene),
    ],
    actions: actions(scene),
  };
}

/** @param {Scene} scene @param {string} anchorId The anchor to bring into view. */
export function zoomScreen(scene, anchorId) {
  const { site } = scene;
  const [layout, anchor] = [layOut(site.anchors), site.anchors.find(({ id }) => id === Number(anchorId))];
  return {
    isLive: true,
    back: { path: `/sites/${site.id}`, label: say("whole_face") },
    content: [
      h("h1", {}, site.name),
      layout.places.length > 0 && [overview(scene, layout, anchor), closeUp(scene, layout, anchor)],
      scene.visit && h("p", { class: "note" }, say("legend"), h("br"), `? ${say("awaits_grade")}`),
    ],
    actions: actions(scene),
  };
}
