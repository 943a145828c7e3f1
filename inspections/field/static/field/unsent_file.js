// @ts-check
// Unsent work as one file: a line that gives the index's length, the index as JSON, then each photo's bytes.
// Items keep their ids, so the server stores each once, whichever phone sends it.

import { Refusal } from "./dom.js";
import { numberAbove } from "./queue.js";
import { ignoreIfFull, reading, under, writing } from "./store.js";
import { say } from "./words.js";

/**
 * @typedef {import("./store.js").Database} Database
 * @typedef {import("./queue.js").Item} Item
 * @typedef {{ id: number, name: string }} Member
 * @typedef {{ visit: any, records: any[], pictures: [IDBValidKey, string][] }} Work
 * @typedef {{ origin: string, member: Member, queue: Item[], sizes: Record<string, number>, visits: Work[] }} Index
 * @typedef {{ index: Index, photos: Map<string, Blob> }} Saved
 */

const MARK = "Anchor Karte unsent work, format 1, index";
const FIRST_LINE = new RegExp(`^${MARK} (\\d+)\\n`);

/** @param {Database} db @param {any} visit @returns {Promise<Work>} */
async function workOf(db, visit) {
  const [keys, pictures] = [await db.keys("pictures", under(visit.id)), await db.all("pictures", under(visit.id))];
  return { visit, records: await db.all("records", under(visit.id)), pictures: keys.map((key, at) => [key, pictures[at]]) };
}

/**
 * Ids of what this phone has saved or loaded. It has dealt with those, so it never loads them.
 * @param {Database} db @returns {Promise<string[]>}
 */
const filed = async (db) => (await db.get("meta", "filed")) ?? [];

/** @param {Database} db @param {{ id: string }[]} things */
const noteFiled = async (db, things) => db.put("meta", [...new Set([...(await filed(db)), ...things.map(({ id }) => id)])], "filed");

/** @param {Member} member @param {string} origin */
export async function saveUnsent({ id, name }, origin) {
  /** @type {Index} */
  const index = { origin, member: { id, name }, queue: [], sizes: {}, visits: [] };
  /** @type {Blob[]} */
  const photos = [];
  await reading(async (db) => {
    index.queue = (await db.all("queue")).filter((item) => item.member === id);
    for (const item of index.queue) {
      const bytes = await db.get("files", item.id);
      if (!bytes) continue;
      photos.push(new Blob([bytes]));
      index.sizes[item.id] = bytes.byteLength;
    }
    for (const visit of (await db.all("visits")).filter((each) => each.member === id)) {
      if (visit.unfinished.length || index.queue.some((item) => item.visit.id === visit.id)) index.visits.push(await workOf(db, visit));
    }
  });
  await writing((db) => noteFiled(db, [...index.queue, ...index.visits.map(({ visit }) => visit)])).catch(ignoreIfFull);
  const text = new Blob([JSON.stringify(index)]);
  return new Blob([`${MARK} ${text.size}\n`, text, ...photos], { type: "application/octet-stream" });
}

/** @param {Blob} file @returns {Promise<Saved>} */
export async function readUnsent(file) {
  const line = FIRST_LINE.exec(await file.slice(0, 100).text());
  if (!line) throw new Refusal(say("not_unsent_file"));
  let end = line[0].length;
  const next = (/** @type {number} */ size) => file.slice(end, (end += size));
  try {
    /** @type {Index} */
    const index = JSON.parse(await next(Number(line[1])).text());
    const photos = new Map(index.queue.filter(({ id }) => id in index.sizes).map(({ id }) => [id, next(index.sizes[id])]));
    if (end === file.size) return { index, photos };
  } catch {
    // Refused below, like a file that was cut short.
  }
  throw new Refusal(say("file_damaged"));
}

/**
 * All or nothing. Gives how many records were new to this phone.
 * @param {Saved} saved @param {number} member Who is signed in.
 */
export async function loadUnsent({ index, photos }, member) {
  if (index.member.id !== member) throw new Refusal(say("file_of_another", { name: index.member.name }));
  const bytes = new Map();
  for (const [id, photo] of photos) bytes.set(id, await photo.arrayBuffer());
  return writing(async (db) => {
    const known = new Set([...(await filed(db)), ...(await db.all("queue")).map(({ id }) => id)]);
    const fresh = index.queue.filter(({ id }) => !known.has(id));
    let count = fresh.length;
    for (const work of index.visits) {
      const items = fresh.filter((item) => item.visit.id === work.visit.id);
      const isGone = known.has(work.visit.id) && !(await db.get("visits", work.visit.id));
      if (items.length || !isGone) count += await loadWork(db, work, items);
    }
    for (const { sequence, cause, ...item } of fresh) {
      // The server orders an anchor's records by the numbers that they were first given.
      const first = item.first_sequence ?? sequence;
      await numberAbove(db, first);
      await db.put("queue", { ...item, first_sequence: first });
      if (bytes.has(item.id)) await db.put("files", bytes.get(item.id), item.id);
    }
    await noteFiled(db, [...fresh, ...index.visits.map(({ visit }) => visit)]);
    return count;
  });
}

/**
 * What the phone has stays, except on anchors of which the file brings news. Gives how many unfinished tests it took.
 * @param {Database} db @param {Work} work @param {Item[]} items
 */
async function loadWork(db, { visit, records, pictures }, items) {
  const own = await db.get("visits", visit.id);
  const taken = new Set();
  for (const record of records) {
    const stored = await db.get("records", [visit.id, record.anchor]);
    const isNews = !stored || items.some((item) => item.anchor === record.anchor);
    if (!isNews || own?.unfinished.includes(record.anchor)) continue;
    await db.put("records", record);
    taken.add(record.anchor);
  }
  if (own && !items.length && !taken.size) return 0;
  for (const [key, picture] of pictures) await db.put("pictures", picture, key);
  const unfinished = visit.unfinished.filter((/** @type {number} */ anchor) => taken.has(anchor));
  const merged = { ...visit, judged: false, undo: own ? [] : visit.undo, unfinished: [...(own?.unfinished ?? []), ...unfinished] };
  await db.put("visits", { ...merged, current: await makeRoomFor(db, merged) });
  return unfinished.length;
}

/**
 * A site has one current visit, and only that one may be open. Gives whether it is this one.
 * @param {Database} db @param {any} visit
 */
async function makeRoomFor(db, visit) {
  const isRival = (/** @type {any} */ each) => each.current && each.id !== visit.id && each.member === visit.member && each.site === visit.site;
  const rival = (await db.all("visits")).find(isRival);
  if (!rival) return visit.current;
  if (visit.submitted) return false;
  if (!rival.submitted) throw new Refusal(say("submit_before_loading"));
  await db.put("visits", { ...rival, current: false });
  return true;
}
