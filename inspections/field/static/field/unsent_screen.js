// Everything that is only on this phone, with the cause where the server refused it.

import { button, h, link } from "./dom.js";
import { testName } from "./jack_screen.js";
import { fileButtons, storageWarning } from "./keeping.js";
import { isHeldBack } from "./queue.js";
import { slopeFindingName } from "./slope_screen.js";
import { reading } from "./store.js";
import { insistOn, tryAgain } from "./sync.js";
import { giveUp, sendAgain } from "./visits.js";
import { nameAmong, say } from "./words.js";

function placeOf({ sites }, siteId, anchorId) {
  const site = sites.find((each) => each.id === siteId);
  return [site?.name, site?.anchors.find((each) => each.id === anchorId)?.number].filter(Boolean).join(" ");
}

function describe(item) {
  if (item.kind === "photo") return `${say("photo")} ${item.name}`;
  if (!item.content) return say({ submit: "submission", details: "details", photo_removal: "photo_removal", photo_details: "photo_details" }[item.kind]);
  const withNote = (finding) => [nameAmong(finding, item.content), finding.note].filter(Boolean).join(" — ");
  return item.content.map({ tests: testName, slope: slopeFindingName }[item.kind] ?? withNote).join(say("comma")) || say("taken_back");
}

async function saveCopy(item) {
  const bytes = await reading((db) => db.get("files", item.id));
  const href = URL.createObjectURL(new Blob([bytes ?? JSON.stringify(item, null, 1)]));
  h("a", { href, download: bytes ? item.name : `${item.id}.json` }).click();
}

const pathOf = ({ kind, anchor, visit }) =>
  kind === "slope" ? `/sites/${visit.site}/slope` : `/anchors/${anchor}${kind === "tests" ? "/jack" : ""}`;

const remedies = (item) => [
  item.cause.is_overtaken && button(say("send_mine"), () => insistOn(item)),
  item.content && link(pathOf(item), say("show")),
  item.kind !== "photo" && link(`/visits/${item.visit.id}`, say("edit_details")),
  item.kind === "submit" ? button(say("send_again"), () => sendAgain(item.visit)) : button(say("save_copy"), () => saveCopy(item)),
  button(say("give_up"), () => confirm(say("confirm_give_up")) && giveUp(item)),
];

const row = (scene, item) =>
  h("li", { class: item.cause && "refused" },
    h("span", { class: "whole" },
      h("b", {}, placeOf(scene, item.visit.site, item.anchor)), ` ${item.visit.details.inspected_on}`,
      h("small", {}, describe(item)),
      isHeldBack(item, scene.queue) && h("small", {}, say("held_back")),
      item.cause && h("strong", { class: "danger" }, item.cause.text)),
    item.cause && remedies(item));

export function unsentScreen(scene, cameFrom) {
  const { queue, visits, session } = scene;
  const unfinished = visits.flatMap((visit) =>
    visit.unfinished.map((anchor) =>
      h("li", {}, h("span", {}, h("b", {}, placeOf(scene, visit.site, anchor)), h("small", {}, say("unfinished"))), link(`/anchors/${anchor}/jack`, say("show")))));
  const refusedFirst = [...queue.filter((item) => item.cause), ...queue.filter((item) => !item.cause)];
  return {
    isLive: true,
    back: { path: cameFrom, label: say("back") },
    content: [
      h("h1", {}, say("unsent_title")),
      h("p", {}, say(queue.length || unfinished.length ? "unsent_note" : "nothing_unsent")),
      queue.length + unfinished.length > 0 && storageWarning(),
      fileButtons(scene),
      h("ul", { class: "rows", id: "queue" }, unfinished, refusedFirst.map((item) => row(scene, item))),
    ],
    actions: session && button(say("send_now"), () => tryAgain(session.member.id), { class: "primary" }),
  };
}
