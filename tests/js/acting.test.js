import "./page.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { acting, drawWith, isWorking } from "../../inspections/field/static/field/dom.js";

document.getElementById = () => /** @type {any} */ ({ replaceChildren() {} });

test("while a tap is being saved, a second tap is dropped and a choice is kept", async () => {
  drawWith(() => {});
  const [done, ends] = [[], []];
  const handler = acting((event) => new Promise((resolve) => ends.push(() => resolve(done.push(event.type)))));
  const [tap, secondTap, choice] = ["click", "click", "change"].map((type) => handler(new Event(type)));
  await secondTap;
  assert.equal(ends.length, 2);
  ends[0]();
  await tap;
  assert.ok(isWorking());
  ends[1]();
  await choice;
  assert.deepEqual([done, isWorking()], [["click", "change"], false]);
});
