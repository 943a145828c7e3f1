import { all, member, newPhone, queue, server, visit } from "./rig.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { supersede } from "../../inspections/field/static/field/queue.js";
import { writing } from "../../inspections/field/static/field/store.js";
import { sync } from "../../inspections/field/static/field/sync.js";
import { loadUnsent, readUnsent, saveUnsent } from "../../inspections/field/static/field/unsent_file.js";

const save = () => saveUnsent(member, "https://karte.example");
const load = async (file, as = member.id) => loadUnsent(await readUnsent(file), as);
const correct = (note) =>
  writing(async (db) => {
    await db.put("records", { visit: "v", anchor: 1, findings: [{ note }] });
    await supersede(db, visit, { kind: "findings", anchor: 1, content: [{ note }] });
  });

async function aDaysFile() {
  await queue("photo", { anchor: 1, bytes: [0, 10, 255] });
  await queue("photo", { anchor: 2, bytes: [13] }, { ...visit, unfinished: [2] });
  await correct("腐食\n");
  await writing((db) => db.put("records", { visit: "v", anchor: 2, readings: [{ load_kn: 100 }] }));
  await queue("submit", {}, { ...visit, id: "of another member", member: 8 });
  return save();
}

test("another phone sends just what the first would have, and has the unfinished test", async () => {
  const file = await aDaysFile();
  const records = await all("records");
  await sync(() => {});
  const sent = server.items.splice(0);
  await newPhone();
  await queue("details", {}, { ...visit, id: "own", site: 4 });
  assert.deepEqual([await load(file), await load(file)], [4, 0]);
  assert.deepEqual([await all("records"), (await all("visits")).map((each) => each.unfinished)], [records, [[], [2]]]);
  await sync(() => {});
  assert.deepEqual(server.items.filter((item) => item.kind !== "details"), sent);
  assert.deepEqual([await load(file), await all("queue")], [0, []]);
});

test("an old file undoes no correction on the phone that saved it", async () => {
  const file = await aDaysFile();
  await correct("later");
  const before = [await all("queue"), await all("records"), await all("visits")];
  assert.equal(await load(file), 0);
  assert.deepEqual([await all("queue"), await all("records"), await all("visits")], before);
});

test("a correction after loading is numbered later than the file's record", async () => {
  for (const note of "abcdefgh") await correct(note);
  await writing((db) => db.put("visits", visit));
  const file = await save();
  await newPhone();
  await load(file);
  await sync(() => {});
  await correct("later");
  await sync(() => {});
  assert.deepEqual(server.items.map((item) => item.content[0].note), ["h", "later"]);
  assert.ok(server.items[0].sequence === 8 && server.items[1].sequence > 8);
});

test("a wrong file, a cut file, another's file or a second open inspection loads nothing", async () => {
  const file = await aDaysFile();
  await newPhone();
  await writing((db) => db.put("visits", { ...visit, id: "open" }));
  await assert.rejects(load(new Blob(["{}"])), /not_unsent_file/);
  for (const end of [-1, 80]) await assert.rejects(load(file.slice(0, end)), /file_damaged/);
  await assert.rejects(load(file, 8), /file_of_another Aoki/);
  await assert.rejects(load(file), /submit_before_loading/);
  assert.deepEqual([await all("queue"), await all("records"), await all("files")], [[], [], []]);
});
