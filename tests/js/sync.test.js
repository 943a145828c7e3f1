import { all, json, member, queue, server, stored, visit } from "./rig.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { supersede } from "../../inspections/field/static/field/queue.js";
import { connection } from "../../inspections/field/static/field/server.js";
import { reading, writing } from "../../inspections/field/static/field/store.js";
import { insistOn, sync, tryAgain } from "../../inspections/field/static/field/sync.js";

const send = () => sync(() => {});
const kinds = (items) => items.map((item) => item.kind);
const findings = (anchor, state = "none") => queue("findings", { anchor, content: [{ state }] });

test("records go first, then the submission, then photos", async () => {
  await queue("photo", { anchor: 1, bytes: [1, 2] });
  await queue("submit");
  await findings(1);
  await send();
  assert.deepEqual(kinds(server.items), ["findings", "submit", "photo"]);
  assert.deepEqual([await all("queue"), await all("files")], [[], []]);
});

test("a queue as release 1 stored it is sent whole and unchanged", async () => {
  const header = { format: 1, member: 7, visit: { id: "old", site: 3, details: { inspected_on: "2024-05-01" } } };
  const items = [
    { ...header, id: "a", sequence: 4, kind: "tests", anchor: 1, content: [{ readings: [{ load_kn: 100, displacement_mm: 0.2 }] }] },
    { ...header, id: "b", sequence: 9, kind: "photo", anchor: 1, name: "b.jpg", part: "cap", state: "rust" },
  ];
  await writing(async (db) => {
    for (const item of items) await db.put("queue", { ...item, cause: { text: "500", is_final: false } });
    await db.put("files", new Uint8Array([5, 6]).buffer, "b");
  });
  await send();
  assert.deepEqual(server.items, [items[0], { ...items[1], bytes: [5, 6] }]);
});

const FAILURES = {
  "no signal": [() => Promise.reject(new TypeError("failed")), "offline"],
  "a hotel's sign-in page": [() => new Response("<html>"), "offline"],
  "an answer for another item": [() => stored({ id: "other" }), "offline"],
  "a proxy without its server": [() => json({}, 502), "offline"],
  "an expired sign-in": [() => json({}, 401), "signed_out"],
  "another member signing in": [() => json({ cause: "Another" }, 409), "signed_out"],
};

for (const [name, [answer, state]] of Object.entries(FAILURES)) {
  test(`after ${name} the item stays, and goes again under the same id`, async () => {
    await findings(1);
    server.answer = answer;
    await send();
    assert.equal(connection.state, state);
    server.answer = stored;
    await send();
    assert.deepEqual([server.items.length, server.items[0], await all("queue")], [2, server.items[1], []]);
  });
}

test("a refused record holds back its submission, but no other record, until it is tried again", async () => {
  await findings(1);
  await findings(2);
  await queue("submit");
  server.answer = (item) => (item.anchor === 1 ? json({ cause: "No such anchor" }, 400) : stored(item));
  await send();
  await send();
  assert.deepEqual(server.items.map((item) => item.anchor), [1, 2]);
  assert.deepEqual((await all("queue")).map((item) => item.cause?.text), ["No such anchor", undefined]);
  server.answer = stored;
  await tryAgain(member.id);
  await send();
  assert.deepEqual(await all("queue"), []);
});

test("a server's fault is tried again unasked, but a file too large is not", async () => {
  await findings(1);
  await queue("photo", { anchor: 1, bytes: [1] });
  server.answer = (item) => new Response("", { status: item.kind === "photo" ? 413 : 500 });
  await send();
  await send();
  assert.deepEqual(kinds(server.items), ["findings", "photo", "findings"]);
});

test("another member's items are never sent", async () => {
  await queue("findings", { anchor: 1 }, { ...visit, member: 8 });
  await send();
  assert.deepEqual([server.items, (await all("queue")).length], [[], 1]);
});

test("a correction made while its record is on the way is sent too, once", async () => {
  await findings(1);
  server.answer = async (item) => {
    server.answer = stored;
    await writing((db) => supersede(db, visit, { kind: "findings", anchor: 1, content: [{ state: "ejected" }] }));
    send();
    return stored(item);
  };
  await send();
  assert.deepEqual(server.items.map((item) => item.content[0].state), ["none", "ejected"]);
});

test("a record passed over for another phone's stays until a person insists, and then comes later", async () => {
  await findings(1, "ejected");
  server.answer = (item) => stored(item, item.sequence < 50 ? { overtaken_by: 50 } : {});
  await send();
  const [item] = await all("queue");
  assert.equal(item.cause.text, "overtaken");
  await insistOn(item);
  await send();
  assert.deepEqual([server.items[1].sequence, server.items[1].content, await all("queue")], [51, item.content, []]);
});

async function lost() {
  await findings(1);
  await queue("photo", { anchor: 1, bytes: [1] });
  await writing(async (db) => {
    await db.put("sites", { member: 8, id: 3 });
    await db.put("pictures", "data:", [8, 3, 1]);
    await db.put("records", { visit: "v", anchor: 1 });
  });
  server.wipe = true;
}

const sizes = (...stores) => Promise.all(stores.map(async (store) => (await all(store)).length));
const reported = () => server.contacts.flatMap((contact) => contact.unsent ?? []);

test("a lost phone sends its queue, then deletes every member's sites and says so", async () => {
  await lost();
  await send();
  assert.deepEqual(kinds(server.items), ["findings", "photo"]);
  assert.deepEqual(await sizes("sites", "pictures", "visits", "records", "queue", "files"), [0, 0, 0, 0, 0, 0]);
  assert.deepEqual([await reading((db) => db.keys("meta")), reported(), connection.state], [["phone"], ["0"], "signed_out"]);
});

test("a lost phone that is shut out deletes its sites, and keeps and counts what it could not send", async () => {
  await lost();
  await writing((db) => db.put("visits", { ...visit, id: "jack", unfinished: [2] }));
  server.greet = () => json({}, 401);
  await send();
  assert.deepEqual([await sizes("sites", "pictures", "visits", "records", "queue", "files"), reported()], [[0, 0, 2, 1, 2, 1], ["3"]]);
});

test("a lost phone stays signed in while a record may still get through", async () => {
  await lost();
  server.answer = () => new Response("", { status: 500 });
  await send();
  assert.deepEqual([await sizes("sites", "queue"), reported()], [[0, 2], []]);
  server.answer = stored;
  await send();
  assert.deepEqual(reported(), ["0"]);
});

test("without an order nothing is wiped, and the phone keeps one id", async () => {
  await lost();
  server.wipe = false;
  await send();
  await send();
  assert.deepEqual([await sizes("sites", "pictures"), server.contacts[0]], [[1, 1], server.contacts[1]]);
});
