// A phone with an empty store, and a server that stores whatever it is sent.

import "./page.js";

import { beforeEach } from "node:test";

import { enqueue } from "../../inspections/field/static/field/queue.js";
import { reading, writing } from "../../inspections/field/static/field/store.js";

export const member = { id: 7, name: "Aoki" };
export const visit = { id: "v", member: 7, site: 3, details: { inspected_on: "2024-05-01" }, current: true, unfinished: [], undo: [], drafts_lost: 0 };
export const server = {};

export const json = (body, status = 200) => new Response(JSON.stringify(body), { status });
export const stored = (item, more) => json({ stored: item.id, drafts_lost: 0, ...more });
export const all = (store) => reading((db) => db.all(store));

/** Queues an item. `bytes` are a photo's. */
export const queue = (kind, { bytes, ...values } = {}, of = visit) =>
  writing(async (db) => {
    const id = crypto.randomUUID();
    if (bytes) await db.put("files", new Uint8Array(bytes).buffer, id);
    await db.put("visits", of);
    await enqueue(db, of, { id, kind, ...values });
  });

/** Its sequence starts again from 1. */
export async function newPhone() {
  globalThis.location = { reload: () => {} };
  const request = indexedDB.deleteDatabase("karte-field");
  await new Promise((resolve) => (request.onsuccess = resolve));
  // The store finds its connection closed once, then opens another.
  await all("meta").catch(() => {});
}

globalThis.fetch = async (url, { body }) => {
  if (url === "/session/") return server.greet();
  if (url === "/phone/") {
    server.contacts.push(Object.fromEntries(body));
    return json({ wipe: server.wipe });
  }
  const [item, file] = [JSON.parse(body.get("item")), body.get("file")];
  server.items.push(file ? { ...item, bytes: [...new Uint8Array(await file.arrayBuffer())] } : item);
  return server.answer(item);
};

beforeEach(async () => {
  await newPhone();
  const greet = () => json({ member, sites: [], csrf_token: "token", now: new Date() });
  Object.assign(server, { items: [], contacts: [], wipe: false, greet, answer: stored });
});
