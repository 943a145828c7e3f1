// The sites on the phone, and those that can be taken along.

import { Refusal, button, h, link } from "./dom.js";
import { release } from "./frame.js";
import { checkStorage, storageWarning } from "./keeping.js";
import { scanButton } from "./scanner.js";
import { Unreachable, connection } from "./server.js";
import { leaveBehind, photosOf, takeAlong } from "./sites.js";
import { say, urlOf } from "./words.js";

export function readiness({ pictureKeys }, site) {
  const [kept, total] = [pictureKeys.filter((key) => key[1] === site.id).length, photosOf(site).length];
  if (!release.isKept) return say("not_kept_yet");
  return kept < total ? say("photos_kept", { kept, total }) : say("ready", { day: site.taken_on });
}

async function take(id) {
  checkStorage({ mayAsk: true });
  try {
    await takeAlong(id);
  } catch (error) {
    throw error instanceof Unreachable ? new Refusal(say("needs_signal")) : error;
  }
  return `/sites/${id}`;
}

function draftTag({ visits }, site) {
  const draft = visits.find((each) => each.site === site.id && !each.submitted);
  return draft && h("small", { class: "warning" }, say("not_submitted", { day: draft.details.inspected_on }));
}

const keptRow = (scene, site) =>
  h("li", {},
    link(`/sites/${site.id}`, [h("b", {}, site.name), h("small", {}, readiness(scene, site)), draftTag(scene, site)], { class: "button wide" }),
    button(say("remove"), () => confirm(say("confirm_leave")) && leaveBehind(site)));

const offeredRow = (site) =>
  h("li", {}, h("span", {}, h("b", {}, site.name), h("small", {}, site.code)), button(say("take_along"), () => take(site.id)));

export function sitesScreen(scene, wantedId) {
  const offered = (scene.session?.sites ?? []).filter(({ id }) => !scene.sites.some((each) => each.id === id));
  const wanted = offered.filter((each) => each.id === Number(wantedId));
  return {
    isLive: true,
    content: [
      h("h1", {}, say("app")),
      h("p", {}, scene.session?.member.name ?? (connection.state === "offline" && say("needs_signal"))),
      scene.session && [
        storageWarning(),
        h("h2", {}, say("on_this_phone")),
        scene.sites.length ? h("ul", { class: "rows" }, scene.sites.map((site) => keptRow(scene, site))) : h("p", {}, say("none_yet")),
      ],
      offered.length > 0 && [h("h2", {}, say("other_sites")), h("ul", { class: "rows" }, (wanted.length ? wanted : offered).map(offeredRow))],
    ],
    actions: scene.sites.length > 0 && scanButton({ class: "primary" }),
  };
}

/** A label was scanned whose site is not on this phone. */
export function strangerScreen(id) {
  if (["online", "forbidden"].includes(connection.state)) location.replace(urlOf("karte", id));
  return {
    isLive: true,
    back: { path: "/", label: say("sites") },
    content: [h("h1", {}, say("not_on_phone")), h("a", { class: "button", href: urlOf("karte", id) }, say("open_karte"))],
  };
}
