// Sends the queue. An item leaves it only when the server has named its id.

import { drop, isHeldBack } from "./queue.js";
import { PATIENCE_FOR_PHOTOS_MS, Unreachable, greet, jsonOf, lose, request } from "./server.js";
import { isFull, reading, writing } from "./store.js";
import { say, settings } from "./words.js";

let running = null;
let askedAgain = false;

/** Calls `onProgress` whenever there may be something new to show. */
export function sync(onProgress) {
  askedAgain = true;
  return (running ??= run(onProgress));
}

async function run(onProgress) {
  try {
    // Looked at outside the lock: releasing it takes time, and a call in between must not be lost.
    while (askedAgain) await navigator.locks.request("karte-field-sync", () => attempt(onProgress));
  } finally {
    running = null;
    onProgress();
  }
}

async function attempt(onProgress) {
  askedAgain = false;
  try {
    await sendAll(await greet(), onProgress);
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
  }
}

// A submission waits for its records. On a weak signal, a broken tendon must not wait behind photos.
const turnOf = ({ kind }) => ({ submit: 1, photo: 2 })[kind] ?? 0;

async function sendAll(session, onProgress) {
  const queue = (await reading((db) => db.all("queue"))).filter((item) => item.member === session.member.id);
  for (const { sequence } of queue.sort((one, other) => turnOf(one) - turnOf(other))) {
    onProgress();
    const [item, bytes] = await reading((db) => readyToSend(db, sequence));
    if (!item) continue;
    await send(session, item, bytes);
    if (item.kind === "photo" && askedAgain) return;
  }
}

async function readyToSend(db, sequence) {
  const item = await db.get("queue", sequence);
  if (!item || item.cause?.is_final) return [];
  if (item.kind === "submit" && isHeldBack(item, await db.all("queue"))) return [];
  return [item, await db.get("files", item.id)];
}

async function send(session, { cause, ...item }, bytes) {
  const body = new FormData();
  body.set("item", JSON.stringify(item));
  if (bytes) body.set("file", new Blob([bytes]), "photo");
  const options = { method: "POST", body, headers: { "X-CSRFToken": session.csrf_token } };
  const response = await request(settings.urls.items, options, bytes && PATIENCE_FOR_PHOTOS_MS);
  const answer = await jsonOf(response);
  if (response.ok && answer?.stored === item.id) return acknowledge(item, answer);
  if (response.ok) throw lose("offline");
  // Someone else signed in since the greeting.
  if (response.status === 409) throw lose("signed_out");
  const text = answer?.cause ?? say(response.status === 413 ? "too_large" : "server_failed", { status: response.status });
  const refusal = { text, is_final: Boolean(answer?.cause) || response.status === 413 };
  // On a full phone it stays queued without its cause, and the items behind it still go.
  return writing((db) => setCause(db, item, refusal)).catch(ignoreIfFull);
}

function ignoreIfFull(error) {
  if (!isFull(error)) throw error;
}

/** A full phone can delete but not write. It forgoes the copy of what was sent, or it could never gain room. */
async function acknowledge(item, answer) {
  try {
    await writing((db) => dequeue(db, item, answer).then(() => keepAsSent(db, item)));
  } catch (error) {
    ignoreIfFull(error);
    await writing((db) => dequeue(db, item, answer));
  }
}

async function dequeue(db, item, answer) {
  await drop(db, item);
  const visit = await db.get("visits", item.visit.id);
  if (visit && visit.drafts_lost !== answer.drafts_lost) await db.put("visits", { ...visit, drafts_lost: answer.drafts_lost });
}

async function keepAsSent(db, item) {
  const record = item.content && (await db.get("records", [item.visit.id, item.anchor]));
  if (record) await db.put("records", { ...record, acknowledged: { ...record.acknowledged, [item.kind]: item.content } });
}

async function setCause(db, sent, cause) {
  const item = await db.get("queue", sent.sequence);
  // Its date may have been corrected while it was on its way.
  if (item && JSON.stringify(item.visit) === JSON.stringify(sent.visit)) await db.put("queue", { ...item, cause });
}

export const tryAgain = (member) =>
  writing(async (db) => {
    for (const { cause, ...item } of await db.all("queue")) if (cause && item.member === member) await db.put("queue", item);
  });
