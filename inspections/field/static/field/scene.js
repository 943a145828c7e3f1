// Reads all that a screen shows. Nothing lives only in memory, so a reload or a second tab loses nothing.

import { earlierRecords, lastWith } from "./earlier.js";
import { today } from "./server.js";
import { reading, under } from "./store.js";
import { SLOPE, blankRecord } from "./visits.js";

export const readScene = (kind, id) =>
  reading(async (db) => {
    const [session, everything] = [await db.get("meta", "session"), await db.all("queue")];
    if (!session) return { sites: [], visits: [], queue: [], othersUnsent: everything.length };
    const isOwn = (each) => each.member === session.member.id;
    const sites = await db.all("sites", under(session.member.id));
    const [visits, queue] = [(await db.all("visits")).filter(isOwn), everything.filter(isOwn)];
    const scene = { session, sites, visits, queue, othersUnsent: everything.length - queue.length, today: today(session) };
    scene.typed = await db.get("meta", "typed");
    scene.pictureKeys = await db.keys("pictures", under(session.member.id));
    if (kind === "anchors") scene.site = sites.find((site) => site.anchors.some((each) => each.id === Number(id)));
    if (kind === "sites") scene.site = sites.find((site) => site.id === Number(id));
    if (scene.site) await addVisit(db, scene);
    if (scene.site && kind === "anchors") await addAnchor(db, scene, Number(id));
    if (scene.isRecording && kind === "sites") await addRecord(db, scene, SLOPE);
    return scene;
  });

async function addVisit(db, scene) {
  scene.visit = scene.visits.find((each) => each.site === scene.site.id && each.current);
  const records = scene.visit ? await db.all("records", under(scene.visit.id)) : [];
  scene.records = new Map(records.map((each) => [each.anchor, each]));
  // Of this visit and earlier ones: by anchor, the records that its condition does not count yet.
  scene.unjudged = new Map();
  for (const visit of scene.visits.filter((each) => each.site === scene.site.id && !each.judged)) {
    for (const record of await db.all("records", under(visit.id))) {
      scene.unjudged.set(record.anchor, [...(scene.unjudged.get(record.anchor) ?? []), { ...record, on: visit.details.inspected_on, kind: visit.details.kind }]);
    }
  }
  scene.isRecording = Boolean(scene.visit) && !scene.visit.submitted;
}

async function addAnchor(db, scene, id) {
  const { site } = scene;
  scene.anchor = site.anchors.find((each) => each.id === id);
  scene.anchor.last = lastWith(scene.anchor.last, earlierRecords(scene, scene.anchor));
  await addRecord(db, scene, id);
  for (const photo of scene.anchor.photos) scene.pictures.set(photo.id, await db.get("pictures", [site.member, site.id, photo.id]));
}

async function addRecord(db, scene, id) {
  const { visit } = scene;
  scene.record = scene.records.get(id) ?? blankRecord(visit?.id, id);
  scene.pictures = new Map();
  for (const photo of scene.record.photos) scene.pictures.set(photo.id, await db.get("pictures", [visit.id, photo.id]));
}
