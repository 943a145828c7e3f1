// One anchor: what was found last time, what is found now, and the parts that its head has.

import { button, glyph, h, link } from "./dom.js";
import { earlierRecords, isUnsettling } from "./earlier.js";
import { testName } from "./jack_screen.js";
import { photoButton, photoName } from "./photo_screens.js";
import { planOf, surveysOf } from "./plan.js";
import { change, removePhoto } from "./visits.js";
import { byColleagues, pathOnward, walkOf } from "./walk.js";
import { conditionOf, findingName, nameAmong, say, settings, stateWithHue, vocabulary, worstOf } from "./words.js";

export const isSame = (one) => (other) => one.part === other.part && one.state === other.state;
export const without = (findings, finding) => findings.filter((each) => !isSame(finding)(each));
export const editFindings = ({ visit, anchor }, edit, options) => change(visit, anchor.id, (record) => ({ findings: edit(record.findings) }), options);

export const CLEAN = { part: "", state: "none" };
export const UNREACHABLE = { part: "", state: "unreachable" };

export function lastTime(anchor, part) {
  const last = anchor.last.filter((each) => each.part === part);
  return last.length > 0 && say("last_time", { day: last[0].on.slice(0, 7), states: last.map(stateWithHue).join(say("comma")) });
}

function heading(scene) {
  const { site, anchor, visit } = scene;
  const walk = walkOf(site.anchors, visit?.order);
  const step = (by, sign, label) => {
    const other = walk[walk.indexOf(anchor) + by];
    return other ? link(`/anchors/${other.id}`, sign, { "aria-label": label, "data-repeats": true }) : h("span");
  };
  const facts = [site.heads[anchor.head].name, anchor.spec].filter(Boolean).join(" · ");
  return [
    h("div", { class: "heading" }, step(-1, "‹", say("previous")), h("h1", {}, anchor.number), step(1, "›", say("next"))),
    h("p", { class: "note centred" }, facts),
  ];
}

const earlierLines = ({ on, findings, tests }) => [
  findings.filter((each) => conditionOf(each) !== "sound").map((each) => h("p", {}, glyph(conditionOf(each)), `${on} ${findingName(each)}`)),
  tests.map((test) => h("p", {}, `? ${on} ${testName(test)}`, h("small", {}, say("awaits_grade")))),
];

function history(scene) {
  const { anchor, visit } = scene;
  const colleagues = visit ? byColleagues(anchor, visit) : [];
  const earlier = earlierRecords(scene, anchor).filter(isUnsettling);
  const notes = anchor.last.filter((each) => each.note);
  return [
    colleagues.length > 0 && h("p", { class: "warning" }, say("by_colleague", { names: colleagues.map((each) => each.by || "—").join(say("comma")) })),
    visit?.carried.includes(anchor.id) && h("p", { class: "warning" }, say("carried")),
    anchor.reasons.map((each) => h("p", {}, glyph(each.condition), `${each.on} ${each.text}`)),
    earlier.map(earlierLines),
    !anchor.reasons.length && !earlier.length && h("p", {}, glyph(anchor.condition), lastTime(anchor, "") || vocabulary.conditions[anchor.condition]),
    notes.map((each) => h("p", { class: "note" }, `${each.on} ${findingName(each)} — ${each.note}`)),
    anchor.remarks && h("p", { class: "note" }, anchor.remarks),
    anchor.photos.length > 0 && h("div", { class: "photos" }, anchor.photos.map((photo) => thumbnail(scene, "frame", photo, `${photo.on} ${photo.name}`, say("last_photo", { day: photo.on })))),
  ];
}

/** A small picture that opens its screen, or its label if this phone has no picture of it. */
function thumbnail({ anchor, pictures }, view, photo, label, caption) {
  const source = pictures.get(photo.id);
  return link(`/anchors/${anchor.id}/${view}/${photo.id}`, [source ? h("img", { src: source, alt: label }) : label, h("small", {}, caption)], { class: "button picture" });
}

function planned(scene) {
  if (!scene.isRecording || !planOf(scene)) return null;
  const surveys = surveysOf(scene, scene.anchor);
  const needsCapOff = !scene.site.heads[scene.anchor.head].shows_inside && surveys.some(({ survey, isDone }) => survey === "head" && !isDone);
  return h("p", { class: "planned", id: "planned" },
    surveys.length ? surveys.map(({ name, isDone }) => h("span", {}, `${isDone ? "☑" : "☐"} ${name}`)) : say("not_listed"),
    needsCapOff && h("small", {}, say("needs_cap_off")));
}

function findingRow(scene, finding) {
  const { anchor, record, isRecording } = scene;
  const name = nameAmong(finding, record.findings);
  return h("li", {},
    h("span", { class: "whole" }, glyph(conditionOf(finding)), h("b", {}, name), finding.note && h("small", {}, finding.note)),
    isRecording && [
      photoButton(scene, say("photo"), finding, { capture: "environment" }),
      link(`/anchors/${anchor.id}/note/${finding.part}/${finding.state}`, say(settings.sized_states.includes(finding.state) ? "size" : "note")),
      button(say("remove"), () => editFindings(scene, (findings) => without(findings, finding))),
    ]);
}

function photoRow(scene, photo) {
  const { visit, anchor, isRecording } = scene;
  return h("li", {},
    thumbnail(scene, "photo", photo, photo.name, isRecording && say("photo_details")),
    h("span", {}, photoName(scene, photo), h("small", {}, [photo.mark && say(photo.mark.shape), photo.caption].filter(Boolean).join(" · "))),
    isRecording && button(say("remove"), () => confirm(say("confirm_photo")) && removePhoto(visit, anchor.id, photo.id)));
}

function recorded(scene) {
  const { anchor, record, visit, queue } = scene;
  const causes = queue.filter((item) => item.cause && item.visit.id === visit?.id && item.anchor === anchor.id);
  return [
    causes.map((item) => h("p", { class: "warning" }, item.cause.text)),
    record.findings.length > 1 && record.findings.some(isSame(UNREACHABLE)) && h("p", { class: "warning" }, say("from_afar")),
    h("ul", { class: "rows", id: "recorded" },
      record.findings.map((finding) => findingRow(scene, finding)),
      record.tests.map((test) => h("li", {}, h("b", {}, testName(test)), !visit.judged && h("small", {}, say("awaits_grade")))),
      record.photos.map((photo) => photoRow(scene, photo))),
  ];
}

function partButton({ anchor, record }, part) {
  const now = record.findings.filter((each) => each.part === part);
  const last = anchor.last.filter((each) => each.part === part);
  return link(`/anchors/${anchor.id}/part/${part}`,
    [h("b", {}, now.length > 0 && "✓ ", vocabulary.parts[part].name), last.length > 0 && h("small", {}, glyph(worstOf(last)), lastTime(anchor, part))],
    { class: now.length ? "button wide chosen" : "button wide", "data-part": part });
}

function parts(scene) {
  const offered = scene.site.heads[scene.anchor.head].parts.filter((part) => part in vocabulary.parts);
  return Object.entries(vocabulary.surveys).map(([survey, name]) => {
    const some = offered.filter((part) => vocabulary.parts[part].survey === survey);
    return some.length > 0 && [h("h2", {}, name), h("div", { class: "pair" }, some.map((part) => partButton(scene, part)))];
  });
}

function mainButton(scene) {
  const { findings } = scene.record;
  const isSettled = findings.some((each) => !each.part);
  async function work() {
    if (!isSettled) await editFindings(scene, (now) => (now.some((each) => !each.part) ? now : [...now, CLEAN]));
    return pathOnward(scene);
  }
  const label = isSettled ? say("next") : say(findings.length ? "nothing_else" : "nothing_wrong");
  return button(label, work, { id: "onward", class: isSettled ? "primary" : "primary sound" });
}

export function anchorScreen(scene) {
  const { site, anchor, record, isRecording } = scene;
  const here = `/anchors/${anchor.id}`;
  const lastStates = anchor.last.filter((each) => each.part).map((each) => h("p", {}, glyph(conditionOf(each)), `${each.on} ${findingName(each)}`));
  return {
    back: { path: `/sites/${site.id}`, label: say("map") },
    content: [
      heading(scene),
      planned(scene),
      history(scene),
      recorded(scene),
      isRecording
        ? [
            h("div", { class: "trio" },
              link(`${here}/unreachable`, vocabulary.states[""].unreachable.name),
              link(`${here}/jack`, say("jack"), { class: record.readings.length ? "button waiting" : "button" }),
              photoButton(scene, say("add_photos"), { part: "", state: "" }, { multiple: true, name: "photos" })),
            parts(scene),
          ]
        : lastStates.length > 0 && [h("h2", {}, say("last_findings")), lastStates],
    ],
    actions: isRecording ? mainButton(scene) : link(`/sites/${site.id}/start/${anchor.id}`, say("new_inspection"), { class: "button primary" }),
  };
}
