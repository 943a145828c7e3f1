// Taking a site along, and leaving it behind.

import { Refusal } from "./dom.js";
import { shrink } from "./pictures.js";
import { queuedFor } from "./queue.js";
import { jsonOf, request } from "./server.js";
import { reading, under, writing } from "./store.js";
import { forget } from "./visits.js";
import { say, urlOf } from "./words.js";

export const photosOf = (site) => site.anchors.flatMap((anchor) => anchor.photos);

/** The site's visits that the server holds whole and submitted, but whose result is not yet on the phone. */
export async function awaitingResult(db, siteId) {
  const queue = await db.all("queue");
  const isSent = (visit) => visit.drafts_lost <= visit.drafts_resent && !queue.some((item) => item.visit.id === visit.id && item.kind !== "photo");
  return (await db.all("visits")).filter((visit) => visit.site === siteId && visit.submitted && !visit.judged && isSent(visit));
}

export async function takeAlong(id, { onlyIfKept = false } = {}) {
  const sentBefore = (await reading((db) => awaitingResult(db, id))).map((visit) => JSON.stringify(visit));
  const response = await request(urlOf("bundle", id));
  const site = await jsonOf(response);
  if (!site?.anchors) throw new Refusal(say("site_refused"));
  const wanted = new Set(photosOf(site).map((photo) => photo.id));
  return writing(async (db) => {
    if (onlyIfKept && !(await db.get("sites", [site.member, id]))) return null;
    await db.put("sites", site);
    for (const visit of await awaitingResult(db, id)) {
      if (visit.member === site.member && sentBefore.includes(JSON.stringify(visit))) await db.put("visits", { ...visit, judged: true });
    }
    for (const key of await db.keys("pictures", under(site.member, id))) {
      if (!wanted.has(key[2])) await db.remove("pictures", key);
    }
    return site;
  });
}

/** Goes on where it was interrupted. */
export async function fetchPhotos(site, onProgress) {
  const kept = new Set((await reading((db) => db.keys("pictures", under(site.member, site.id)))).map((key) => key[2]));
  for (const photo of photosOf(site).filter((each) => !kept.has(each.id))) {
    const response = await request(photo.url);
    const picture = response.ok && (await response.blob().then(shrink, () => null));
    const isKept = await writing(async (db) => {
      if (!(await db.keys("sites", [site.member, site.id])).length) return false;
      if (picture) await db.put("pictures", picture, [site.member, site.id, photo.id]);
      return true;
    });
    if (!isKept) return;
    onProgress();
  }
}

export const leaveBehind = (site) =>
  writing(async (db) => {
    for (const visit of await db.all("visits")) {
      if (visit.member !== site.member || visit.site !== site.id) continue;
      if (visit.unfinished.length || (await queuedFor(db, visit)).length) throw new Refusal(say("send_first"));
      await forget(db, visit);
    }
    await db.remove("sites", [site.member, site.id]);
    await db.remove("pictures", under(site.member, site.id));
  });
