// @ts-check
// What is still to be sent. An item is whole in itself: it names its format, its member and its visit.

/**
 * @typedef {{ id: string, site: number, details: Record<string, any> }} Header
 * @typedef {Header & { member: number }} Visit
 * @typedef {{ text: string, is_final: boolean, is_overtaken?: boolean }} Cause Why the server refused an item.
 * @typedef {{ kind: string, anchor?: number, [key: string]: any }} Values
 * @typedef {Values & { format: number, id: string, sequence: number, member: number, visit: Header, cause?: Cause }} Item
 * @typedef {import("./store.js").Database} Database
 */

const FORMAT = 1;

/** @param {Header} visit */
export const headerOf = ({ id, site, details }) => ({ id, site, details });

/** @type {(db: Database, visit: { id: string }) => Promise<Item[]>} */
export const queuedFor = async (db, visit) => (await db.all("queue")).filter((item) => item.visit.id === visit.id);

/** @param {Database} db @param {Item} item */
export async function drop(db, item) {
  await db.remove("queue", item.sequence);
  await db.remove("files", item.id);
}

/** @param {Database} db @param {Visit} visit @param {Values} values */
export function enqueue(db, visit, values) {
  const item = { format: FORMAT, id: crypto.randomUUID(), member: visit.member, visit: headerOf(visit) };
  return db.put("queue", { ...item, ...values });
}

/**
 * For an item that says all that an earlier one of its kind said.
 * @param {Database} db @param {Visit} visit @param {Values} values
 */
export async function supersede(db, visit, values) {
  for (const item of await queuedFor(db, visit)) {
    if (item.kind === values.kind && item.anchor === values.anchor) await drop(db, item);
  }
  await enqueue(db, visit, values);
}

/**
 * Whatever is queued from now on gets a higher sequence than this.
 * @param {Database} db @param {number} sequence
 */
export async function numberAbove(db, sequence) {
  if (await db.get("queue", sequence)) return;
  await db.put("queue", { sequence });
  await db.remove("queue", sequence);
}

/**
 * A submission waits for the records before it, though not for photos, which may follow it.
 * @param {Item} item @param {Item[]} queue
 */
export const isHeldBack = (item, queue) =>
  item.kind === "submit" &&
  queue.some((each) => each.visit.id === item.visit.id && ["findings", "tests", "slope", "details"].includes(each.kind));
