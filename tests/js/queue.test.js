import "./page.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { drop, enqueue, isHeldBack, queuedFor, supersede } from "../../inspections/field/static/field/queue.js";
import { reading, writing } from "../../inspections/field/static/field/store.js";

const newVisit = () => ({ id: crypto.randomUUID(), member: 7, site: 3, details: { inspected_on: "2024-05-01" }, undo: [] });
const queued = (visit) => reading((db) => queuedFor(db, visit));

test("an item names its format, member and visit, and nothing else of the visit", async () => {
  const visit = newVisit();
  await writing((db) => enqueue(db, visit, { kind: "submit" }));
  const [{ id, sequence, ...item }] = await queued(visit);
  assert.deepEqual(item, { format: 1, member: 7, kind: "submit", visit: { id: visit.id, site: 3, details: visit.details } });
});

test("a newer record replaces only that of the same visit, anchor and kind", async () => {
  const [visit, other] = [newVisit(), newVisit()];
  await writing(async (db) => {
    await supersede(db, other, { kind: "findings", anchor: 1, content: "other visit" });
    await supersede(db, visit, { kind: "findings", anchor: 1, content: "old" });
    await supersede(db, visit, { kind: "findings", anchor: 2, content: "other anchor" });
    await supersede(db, visit, { kind: "tests", anchor: 1, content: "other kind" });
    await supersede(db, visit, { kind: "findings", anchor: 1, content: "new" });
  });
  assert.deepEqual((await queued(visit)).map((item) => item.content), ["other anchor", "other kind", "new"]);
  assert.equal((await queued(other)).length, 1);
});

test("a change that fails halfway leaves the earlier record queued", async () => {
  const visit = newVisit();
  await writing((db) => enqueue(db, visit, { kind: "findings", anchor: 1, content: "old" }));
  await assert.rejects(writing((db) => supersede(db, visit, { kind: "findings", anchor: 1, content: Symbol("cannot be stored") })));
  assert.deepEqual((await queued(visit)).map((item) => item.content), ["old"]);
});

test("dropping a photo frees its bytes", async () => {
  const visit = newVisit();
  await writing((db) => db.put("files", new ArrayBuffer(8), "p").then(() => enqueue(db, visit, { kind: "photo", id: "p" })));
  const [item] = await queued(visit);
  await writing((db) => drop(db, item));
  assert.deepEqual([await queued(visit), await reading((db) => db.keys("files"))], [[], []]);
});

test("a submission waits for its own records, but not for photos or another visit", () => {
  const item = (kind, id = "a") => ({ kind, visit: { id } });
  for (const kind of ["findings", "tests", "details"]) assert.ok(isHeldBack(item("submit"), [item(kind)]));
  assert.ok(!isHeldBack(item("submit"), [item("photo"), item("findings", "b"), item("submit")]));
  assert.ok(!isHeldBack(item("tests"), [item("findings")]));
});
