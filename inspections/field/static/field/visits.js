// Every change that an inspector makes. Each is stored with its queue item, or not at all.

import { Refusal } from "./dom.js";
import { drop, enqueue, headerOf, queuedFor, supersede } from "./queue.js";
import { under, writing } from "./store.js";
import { say } from "./words.js";

const MOST_UNDO_STEPS = 500;
const SENT_KINDS = ["findings", "tests", "slope"];
/** In place of an anchor's id, for the record of the slope itself. */
export const SLOPE = 0;
export const hasContent = (record) => SENT_KINDS.some((kind) => record[kind]?.length);

export const blankRecord = (visit, anchor) =>
  ({ visit, anchor, findings: [], tests: [], slope: [], readings: [], photos: [], acknowledged: {} });

const recordOf = async (db, visit, anchor) =>
  (await db.get("records", [visit.id, anchor])) ?? blankRecord(visit.id, anchor);

/** Starts from what is stored, since another tab may have changed it. */
function changing({ id }, work, { evenIfSubmitted = false } = {}) {
  return writing(async (db) => {
    const visit = await db.get("visits", id);
    if (!visit || (visit.submitted && !evenIfSubmitted)) throw new Refusal(say("closed"));
    // What the server last said no longer covers this visit.
    visit.judged = false;
    const result = await work(db, visit);
    await db.put("visits", visit);
    return result;
  });
}

export async function forget(db, visit) {
  await db.remove("visits", visit.id);
  await db.remove("records", under(visit.id));
  await db.remove("pictures", under(visit.id));
}

export const start = (site, details, today) => writing((db) => begin(db, site.member, site.id, details, today, []));

async function begin(db, member, site, details, today, carried) {
  let order = "rows_down";
  for (const earlier of await db.all("visits")) {
    if (earlier.member !== member || earlier.site !== site) continue;
    if (!earlier.submitted) throw new Refusal(say("already_started"));
    order = earlier.order;
    if (!earlier.judged || (await queuedFor(db, earlier)).length) await db.put("visits", { ...earlier, current: false });
    else await forget(db, earlier);
  }
  const progress = { current: true, submitted: false, undo: [], unfinished: [], drafts_lost: 0, drafts_resent: 0 };
  await db.put("visits", { id: crypto.randomUUID(), member, site, details, started_on: today, order, carried, ...progress });
}

export const chooseOrder = (visit, order) => changing(visit, (db, stored) => void (stored.order = order));

async function redate(db, visit, details) {
  visit.details = details;
  for (const { cause, ...item } of await queuedFor(db, visit)) await db.put("queue", { ...item, visit: headerOf(visit) });
  await supersede(db, visit, { kind: "details" });
}

export const changeDetails = (visit, details) =>
  changing(visit, (db, stored) => redate(db, stored, details), { evenIfSubmitted: true });

async function apply(db, visit, record, changes) {
  await db.put("records", Object.assign(record, changes));
  visit.unfinished = visit.unfinished.filter((each) => each !== record.anchor);
  if (record.readings.length) visit.unfinished.push(record.anchor);
  for (const kind of SENT_KINDS.filter((each) => each in changes)) {
    await supersede(db, visit, { kind, anchor: record.anchor, content: changes[kind] });
  }
}

function remember(visit, step) {
  // Undo is on the anchors' screens only.
  if (step.anchor !== SLOPE) visit.undo = [...visit.undo, step].slice(-MOST_UNDO_STEPS);
}

/** `edit` takes the anchor's record, and gives new `findings`, `tests`, `slope`, `readings` or `setup`.
 * Changes in a row with the same `typing` are one step for Undo. */
export const change = (visit, anchor, edit, { typing } = {}) =>
  changing(visit, async (db, stored) => {
    const record = await recordOf(db, stored, anchor);
    const changes = edit(record);
    const before = Object.fromEntries(Object.keys(changes).map((key) => [key, record[key]]));
    if (JSON.stringify(before) === JSON.stringify(changes)) return;
    if (!typing || stored.undo.at(-1)?.typing !== typing) remember(stored, { anchor, before, typing });
    await apply(db, stored, record, changes);
  });

/** Changes the setup of the test under way, which is sent when it ends. The next test starts with its instruments. */
export const setUpTest = (visit, anchor, changes) =>
  changing(visit, async (db, stored) => {
    const record = await recordOf(db, stored, anchor);
    stored.instruments = changes.instruments ?? stored.instruments;
    await db.put("records", { ...record, setup: { ...record.setup, ...changes } });
  });

/** What was sent cannot be unsent, so undoing is a new record of what was there before. */
export const undo = (visit) =>
  changing(visit, async (db, stored) => {
    const step = stored.undo.pop();
    if (step?.photo) await takePhotoBack(db, stored, step.anchor, step.photo);
    else if (step) await apply(db, stored, await recordOf(db, stored, step.anchor), step.before);
    return step;
  });

export const addPhoto = (visit, anchor, shows, bytes, thumbnail) =>
  changing(visit, async (db, stored) => {
    const [record, photo] = [await recordOf(db, stored, anchor), { id: crypto.randomUUID(), ...shows }];
    await db.put("files", bytes, photo.id);
    await db.put("pictures", thumbnail, [stored.id, photo.id]);
    await enqueue(db, stored, { kind: "photo", anchor, ...photo });
    await apply(db, stored, record, { photos: [...record.photos, photo] });
    remember(stored, { anchor, photo: photo.id });
    return photo.id;
  });

/** `values` has a new `caption` or `mark`. They travel apart from the picture, which may be sent already. */
export const describePhoto = (visit, anchor, id, values) =>
  changing(visit, async (db, stored) => {
    const record = await recordOf(db, stored, anchor);
    const photo = record.photos.find((each) => each.id === id);
    if (!photo) return;
    const { caption, mark } = Object.assign(photo, values);
    await db.put("records", record);
    for (const item of await queuedFor(db, stored)) if (item.photo === id) await drop(db, item);
    await enqueue(db, stored, { kind: "photo_details", anchor, photo: id, caption, mark });
  });

async function forgetPhoto(db, visit, anchor, id) {
  const record = await recordOf(db, visit, anchor);
  await apply(db, visit, record, { photos: record.photos.filter((each) => each.id !== id) });
  await db.remove("pictures", [visit.id, id]);
  visit.undo = visit.undo.filter((step) => step.photo !== id);
}

async function takePhotoBack(db, visit, anchor, id) {
  await forgetPhoto(db, visit, anchor, id);
  for (const item of await queuedFor(db, visit)) if (item.id === id || item.photo === id) await drop(db, item);
  // Also for one that seems unsent: it may be the answer that was lost.
  await enqueue(db, visit, { kind: "photo_removal", anchor, photo: id });
}

export const removePhoto = (visit, anchor, id) => changing(visit, (db, stored) => takePhotoBack(db, stored, anchor, id));

const withContent = async (db, visit) =>
  (await db.all("records", under(visit.id))).filter(hasContent);

async function close(db, visit) {
  if (visit.unfinished.length) throw new Refusal(say("finish_tests_first"));
  visit.submitted = true;
  await supersede(db, visit, { kind: "submit" });
}

export const submit = (visit) => changing(visit, close);

export const reopen = (visit) =>
  changing(visit, async (db, stored) => {
    stored.submitted = false;
    for (const item of await queuedFor(db, stored)) if (item.kind === "submit") await drop(db, item);
  }, { evenIfSubmitted: true });

/** An inspection has one date, so a second day is a second inspection that skips the first's anchors. */
export const continueOn = (visit, today, doneByColleagues) =>
  changing(visit, async (db, stored) => {
    const records = await withContent(db, stored);
    if (!records.length) {
      stored.started_on = today;
      return redate(db, stored, { ...stored.details, inspected_on: today });
    }
    await close(db, stored);
    stored.current = false;
    await db.put("visits", stored);
    const seen = records.filter(({ findings }) => findings.length && findings.every(({ state }) => state !== "unreachable"));
    const details = { inspected_on: today, kind: stored.details.kind, weather: "", temperature_c: null };
    const carried = [...stored.carried, ...doneByColleagues, ...seen.map((each) => each.anchor)];
    await begin(db, stored.member, stored.site, details, today, carried);
  });

/** After its draft was discarded on the server. */
export const sendAgain = (visit) =>
  changing(visit, async (db, stored) => {
    for (const record of await withContent(db, stored)) {
      for (const kind of SENT_KINDS.filter((each) => record[each]?.length)) {
        await supersede(db, stored, { kind, anchor: record.anchor, content: record[kind] });
      }
    }
    if (stored.submitted) await supersede(db, stored, { kind: "submit" });
    stored.drafts_resent = stored.drafts_lost;
  }, { evenIfSubmitted: true });

export const leaveDiscarded = (visit) =>
  changing(visit, (db, stored) => void (stored.drafts_resent = stored.drafts_lost), { evenIfSubmitted: true });

/** Deletes a refused item. The anchor then shows what the server last took. */
export const giveUp = (item) =>
  changing(item.visit, async (db, stored) => {
    if (!(await db.get("queue", item.sequence))) return;
    await drop(db, item);
    if (item.kind === "submit" && stored.current) stored.submitted = false;
    if (item.kind === "photo") await forgetPhoto(db, stored, item.anchor, item.id);
    if (SENT_KINDS.includes(item.kind)) {
      const record = await recordOf(db, stored, item.anchor);
      await db.put("records", { ...record, [item.kind]: record.acknowledged[item.kind] ?? [] });
    }
  }, { evenIfSubmitted: true });
