// What the server wrote into the page: addresses, the vocabulary and the app's words.

export const settings = JSON.parse(document.getElementById("settings").textContent);
export let vocabulary;
let words;

export function speak(language) {
  ({ words, vocabulary } = settings.languages[language] ?? settings.languages.en);
  document.documentElement.lang = language;
}

export const say = (key, values = {}) => words[key].replace(/%\((\w+)\)s/g, (_, name) => values[name]);

export const urlOf = (name, id) => settings.urls[name].replace("/0/", `/${id}/`);

export const stateName = ({ part, state }) => vocabulary.states[part]?.[state]?.name ?? state;

export function stateWithHue(finding) {
  const name = stateName(finding) + (finding.size_mm == null ? "" : ` ${finding.size_mm} mm`);
  return finding.hue == null ? name : say("with_hue", { finding: name, hue: finding.hue.toFixed(1) });
}

export function findingName(finding) {
  const state = stateWithHue(finding);
  if (!finding.part) return state;
  return say("part_in_state", { part: vocabulary.parts[finding.part]?.name ?? finding.part, state });
}

/** Beside other findings, a clean look at the whole anchor means that nothing else is wrong. */
export const nameAmong = (finding, findings) =>
  !finding.part && finding.state === "none" && findings.length > 1 ? say("nothing_else") : findingName(finding);

const RISING = ["unknown", "sound", "monitor", "action", "urgent"];
export const worse = (one, other) => (RISING.indexOf(one) > RISING.indexOf(other) ? one : other);

// Only to colour the screen. The condition that counts is the server's.
export function conditionOf(finding) {
  const { part, state, hue } = finding;
  if (state === "unreachable") return "unknown";
  const named = vocabulary.states[part]?.[state]?.condition ?? "unknown";
  return hue >= settings.spent_hue ? worse(named, "action") : named;
}

/** Those of the records' findings with which no jack may go on. */
export const unfitFindings = (site, records) =>
  records.flatMap(({ findings }) => findings).filter((finding) =>
    conditionOf(finding) === "urgent" || site.unfit_findings?.includes(`${finding.part}:${finding.state}`));

export const worstOf = (findings) => findings.map(conditionOf).reduce(worse, "unknown");

speak(navigator.language.startsWith("ja") ? "ja" : "en");
