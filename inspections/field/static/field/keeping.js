// @ts-check
// What guards unsent work against the browser: a warning, and a file.

import { acting, button, h } from "./dom.js";
import { loadUnsent, readUnsent, saveUnsent } from "./unsent_file.js";
import { say } from "./words.js";

const DOWNLOAD_MS = 60_000;
const isOnHomeScreen = () => matchMedia("(display-mode: standalone)").matches;
let isPersistent = false;

/** Firefox asks the user, so a mere tab asks only when a site is taken along. */
export async function checkStorage({ mayAsk = isOnHomeScreen() } = {}) {
  try {
    isPersistent = await (mayAsk ? navigator.storage.persist() : navigator.storage.persisted());
  } catch {
    // Some builds of WebKit cannot be asked, so the warning stays.
  }
}

export const storageWarning = () =>
  !isPersistent && h("p", { class: "warning", id: "storage" }, say(isOnHomeScreen() ? "storage_not_promised" : "storage_at_risk"));

/** @typedef {{ session?: { member: import("./unsent_file.js").Member }, today: string, queue: unknown[], visits: any[] }} Scene */

/** @param {import("./unsent_file.js").Member} member @param {string} today */
async function save(member, today) {
  const href = URL.createObjectURL(await saveUnsent(member, location.origin));
  h("a", { href, download: `karte-${today}.unsent` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** @param {HTMLInputElement} input @param {number} member */
async function load(input, member) {
  const [file] = input.files ?? [];
  input.value = "";
  if (!file) return;
  const saved = await readUnsent(file);
  // Another server's numbers would mean other anchors.
  if (saved.index.origin !== location.origin && !confirm(say("confirm_other_address", { address: saved.index.origin }))) return;
  const count = await loadUnsent(saved, member);
  alert(count ? say("loaded", { count }) : say("nothing_new"));
}

/** @param {Scene} scene */
export function fileButtons({ session, today, queue, visits }) {
  if (!session) return null;
  const hasUnsent = queue.length || visits.some((visit) => visit.unfinished.length);
  const onchange = acting((/** @type {any} */ event) => load(event.target, session.member.id));
  return h("div", { class: "pair" },
    button(say("save_unsent"), () => save(session.member, today), { disabled: !hasUnsent }),
    h("label", { class: "button chooser" }, say("load_unsent"), h("input", { type: "file", id: "load", onchange })));
}
