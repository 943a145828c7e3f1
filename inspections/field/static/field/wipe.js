// @ts-check
// An owner can have a lost phone wiped. Work that the server lacks is never deleted.

import { isHeldBack } from "./queue.js";
import { jsonOf, lose, request } from "./server.js";
import { ignoreIfFull, reading, under, writing } from "./store.js";
import { settings } from "./words.js";

/** The only entries of "meta" that say nothing of a member or a site. */
const HARMLESS = ["phone", "filed"];

/** @returns {Promise<string | void>} Nothing, on a phone too full to keep one. */
const phoneId = async () =>
  (await reading((db) => db.get("meta", "phone"))) ??
  writing(async (db) => {
    const id = crypto.randomUUID();
    await db.put("meta", id, "phone");
    return id;
  }).catch(ignoreIfFull);

/** @param {Record<string, string>} values */
const tell = (values) => request(settings.urls.phone, { method: "POST", body: new URLSearchParams(values) }).then(jsonOf);

/** @param {import("./store.js").Database} db */
async function wipe(db) {
  /** @type {import("./queue.js").Item[]} */
  const queue = await db.all("queue");
  let unsent = queue.length;
  for (const visit of await db.all("visits")) {
    unsent += visit.unfinished.length;
    if (visit.unfinished.length || queue.some((item) => item.visit.id === visit.id)) continue;
    await db.remove("visits", visit.id);
    await db.remove("records", under(visit.id));
  }
  for (const store of ["sites", "pictures", "meta"]) {
    for (const key of await db.keys(store)) if (!HARMLESS.includes(key)) await db.remove(store, key);
  }
  return { queue, unsent };
}

/**
 * Follows each round of sending. The order reaches a phone that is signed out too.
 * @param {number} [member] Who is signed in.
 */
export async function wipeIfOrdered(member) {
  const id = await phoneId();
  if (!id || !(await tell({ id }))?.wipe) return;
  const { queue, unsent } = await writing(wipe);
  // The report signs the phone out, so it waits for what may still get through.
  if (queue.some((item) => item.member === member && !item.cause?.is_final && !isHeldBack(item, queue))) return;
  await tell({ id, unsent: String(unsent) });
  lose("signed_out");
}
