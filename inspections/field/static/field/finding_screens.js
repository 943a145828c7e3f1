// A part's states, a finding's note, and why an anchor could not be reached.

import { CLEAN, UNREACHABLE, editFindings, isSame, lastTime, without } from "./anchor_screen.js";
import { button, field, form, glyph, h, numberInput, numberOrNull, submitter, tellFailure } from "./dom.js";
import { withFinding } from "./findings.js";
import { keptForm } from "./kept_form.js";
import { pathOnward } from "./walk.js";
import { conditionOf, findingName, say, settings, vocabulary } from "./words.js";

const REASONS = ["overgrown", "too_high", "buried", "unsafe"];
const HUES = [0, 1, 2, 3, 4, 5, 6, 7, 8];

const pathOf = ({ anchor }) => `/anchors/${anchor.id}`;
const backTo = (scene) => ({ path: pathOf(scene), label: scene.anchor.number });
const colourOf = (hue) => settings.colours[Math.floor(hue * 10 + 1e-9)];

async function record(scene, finding) {
  await editFindings(scene, (findings) => withFinding(findings, finding));
  return pathOf(scene);
}

function stateButton(scene, finding) {
  const { part, state } = finding;
  const isChosen = scene.record.findings.some(isSame(finding));
  const label = [
    h("b", {}, glyph(conditionOf(finding)), vocabulary.states[part][state].name, isChosen && " ✓"),
    vocabulary.parts[part].has_hue && h("span", { class: `swatch ${state}` }),
    scene.anchor.last.some(isSame(finding)) && h("small", {}, say("as_last_time")),
  ];
  const work = () => (isChosen ? pathOf(scene) : record(scene, finding));
  return button(label, work, { class: isChosen ? "wide chosen" : "wide", "data-state": state });
}

function hues(scene, part) {
  const withHue = (hue) => record(scene, { part, state: colourOf(hue), hue });
  const swatch = (hue) =>
    button([h("span", { class: `swatch hue-${hue}` }), h("b", {}, glyph(conditionOf({ part, state: colourOf(hue), hue })), String(hue))],
      () => withHue(hue), { "data-hue": hue });
  return [
    h("h2", {}, say("hue")),
    h("div", { class: "hues" }, HUES.map(swatch)),
    h("p", { class: "note" }, say("hue_note")),
    keptForm(scene, "hue", ({ hue }) => withHue(Number(hue)),
      h("div", { class: "pair" }, field(say("exact_hue"), numberInput("hue", { min: 0, max: 8, step: 0.1, required: true })), h("button", {}, say("save")))),
    h("h2", {}, say("state")),
  ];
}

export function partScreen(scene, part) {
  const { name, has_hue } = vocabulary.parts[part];
  return {
    hidesUndo: true,
    back: backTo(scene),
    content: [
      h("h1", {}, `${scene.anchor.number} ${name}`),
      h("p", {}, lastTime(scene.anchor, part)),
      has_hue && hues(scene, part),
      h("div", { class: "pair states" }, Object.keys(vocabulary.states[part]).filter((state) => state !== "unclassified").map((state) => stateButton(scene, { part, state }))),
    ],
  };
}

const noteInput = (text, isRequired) =>
  h("textarea", { name: "note", rows: 3, required: isRequired }, text);

function sizeField({ state, size_mm }) {
  const max = state === "minor_crack" ? settings.minor_crack_mm : 10000;
  const input = numberInput("size", { min: 0.01, max, value: size_mm ?? "" });
  return field(say(state === "ejected" ? "protrusion" : "crack_width"), input);
}

/** A note is stored as it is typed, so neither a reload nor going back loses it. */
export function noteScreen(scene, finding) {
  const typing = crypto.randomUUID();
  const store = (edited) => editFindings(scene, (findings) => findings.map((each) => (isSame(finding)(each) ? { ...each, ...edited } : each)), { typing });
  async function save({ note, size }) {
    await store({ note: note.trim(), size_mm: numberOrNull(size) });
    return pathOf(scene);
  }
  function oninput({ target: { name, value, validity } }) {
    if (validity.valid) store(name === "note" ? { note: value.trim() } : { size_mm: numberOrNull(value) }).catch(tellFailure);
  }
  return {
    hidesUndo: true,
    back: backTo(scene),
    content: [
      h("h1", {}, `${scene.anchor.number} ${findingName(finding)}`),
      h("div", { oninput },
        form("note", save, settings.sized_states.includes(finding.state) && sizeField(finding), field(say("note"), noteInput(finding.note, isSame(UNREACHABLE)(finding))))),
    ],
    actions: submitter("note", say("done")),
  };
}

export function unreachableScreen(scene) {
  async function save({ note }) {
    if (!note.trim()) return null;
    await editFindings(scene, (findings) => [...without(without(findings, CLEAN), UNREACHABLE), { ...UNREACHABLE, note: note.trim() }]);
    return pathOnward(scene);
  }
  return {
    hidesUndo: true,
    back: backTo(scene),
    content: [
      h("h1", {}, `${scene.anchor.number} ${findingName(UNREACHABLE)}`),
      h("div", { class: "pair states" }, REASONS.map((key) => button(say(key), () => save({ note: say(key) })))),
      keptForm(scene, "reason", save, field(say("other_reason"), noteInput("", true))),
    ],
    actions: submitter("reason", say("save")),
  };
}
