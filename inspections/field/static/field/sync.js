// @ts-check
// Sends the queue. An item leaves it only when the server has named its id.

import { drop, isHeldBack, numberAbove, supersede } from "./queue.js";
import { PATIENCE_FOR_PHOTOS_MS, Unreachable, connection, greet, jsonOf, lose, request } from "./server.js";
import { ignoreIfFull, reading, writing } from "./store.js";
import { wipeIfOrdered } from "./wipe.js";
import { say, settings } from "./words.js";

/**
 * @typedef {import("./store.js").Database} Database
 * @typedef {import("./queue.js").Item} Item
 * @typedef {{ member: { id: number }, csrf_token: string }} Session
 * @typedef {{ drafts_lost: number, overtaken_by?: number }} Answer
 */

/** @type {Promise<void> | null} */
let running = null;
let askedAgain = false;

/** @param {() => void} onProgress Called whenever there may be something new to show. */
export function sync(onProgress) {
  askedAgain = true;
  return (running ??= run(onProgress));
}

/** @param {() => void} onProgress */
async function run(onProgress) {
  try {
    // Looked at outside the lock: releasing it takes time, and a call in between must not be lost.
    while (askedAgain) await navigator.locks.request("karte-field-sync", () => attempt(onProgress));
  } finally {
    running = null;
    onProgress();
  }
}

/** @param {() => void} onProgress */
async function attempt(onProgress) {
  askedAgain = false;
  const session = await greet().catch(ignoreIfUnreachable);
  if (session) await sendAll(session, onProgress).catch(ignoreIfUnreachable);
  if (connection.state !== "offline" && !askedAgain) await wipeIfOrdered(session?.member.id).catch(ignoreIfUnreachable);
}

/** @param {unknown} error */
function ignoreIfUnreachable(error) {
  if (!(error instanceof Unreachable)) throw error;
}

// A submission waits for its records. On a weak signal, a broken tendon must not wait behind photos.
const turnOf = (/** @type {Item} */ { kind }) => ({ submit: 1, photo: 2 })[kind] ?? 0;

/** @param {Session} session @param {() => void} onProgress */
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

/** @param {Database} db @param {number} sequence */
async function readyToSend(db, sequence) {
  const item = await db.get("queue", sequence);
  if (!item || item.cause?.is_final) return [];
  if (item.kind === "submit" && isHeldBack(item, await db.all("queue"))) return [];
  return [item, await db.get("files", item.id)];
}

/** @param {Session} session @param {Item} item @param {ArrayBuffer} [bytes] */
async function send(session, item, bytes) {
  const { cause, first_sequence, ...sent } = item;
  const body = new FormData();
  body.set("item", JSON.stringify({ ...sent, sequence: first_sequence ?? item.sequence }));
  if (bytes) body.set("file", new Blob([bytes]), "photo");
  const options = { method: "POST", body, headers: { "X-CSRFToken": session.csrf_token } };
  const response = await request(settings.urls.items, options, bytes && PATIENCE_FOR_PHOTOS_MS);
  const answer = await jsonOf(response);
  if (response.ok && answer?.stored === item.id) return answer.overtaken_by ? keepOvertaken(item, answer.overtaken_by) : acknowledge(item, answer);
  if (response.ok) throw lose("offline");
  // Someone else signed in since the greeting.
  if (response.status === 409) throw lose("signed_out");
  const text = answer?.cause ?? say(response.status === 413 ? "too_large" : "server_failed", { status: response.status });
  const refusal = { text, is_final: Boolean(answer?.cause) || response.status === 413 };
  // On a full phone it stays queued without its cause, and the items behind it still go.
  return writing((db) => setCause(db, item, refusal)).catch(ignoreIfFull);
}

/**
 * The server passed it over for another phone's record. Only a person knows which is right.
 * @param {Item} item @param {number} later
 */
const keepOvertaken = (item, later) =>
  writing(async (db) => {
    await numberAbove(db, later);
    await setCause(db, item, { text: say("overtaken"), is_final: true, is_overtaken: true });
  }).catch(ignoreIfFull);

/**
 * A full phone can delete but not write. It forgoes the copy of what was sent, or it could never gain room.
 * @param {Item} item @param {Answer} answer
 */
async function acknowledge(item, answer) {
  try {
    await writing((db) => dequeue(db, item, answer).then(() => keepAsSent(db, item)));
  } catch (error) {
    ignoreIfFull(error);
    await writing((db) => dequeue(db, item, answer));
  }
}

/** @param {Database} db @param {Item} item @param {Answer} answer */
async function dequeue(db, item, answer) {
  await drop(db, item);
  const visit = await db.get("visits", item.visit.id);
  if (visit && visit.drafts_lost !== answer.drafts_lost) await db.put("visits", { ...visit, drafts_lost: answer.drafts_lost });
}

/** @param {Database} db @param {Item} item */
async function keepAsSent(db, item) {
  const record = item.content && (await db.get("records", [item.visit.id, Number(item.anchor)]));
  if (record) await db.put("records", { ...record, acknowledged: { ...record.acknowledged, [item.kind]: item.content } });
}

/** @param {Database} db @param {Item} sent @param {import("./queue.js").Cause} cause */
async function setCause(db, sent, cause) {
  const item = await db.get("queue", sent.sequence);
  // Its date may have been corrected while it was on its way.
  if (item && JSON.stringify(item.visit) === JSON.stringify(sent.visit)) await db.put("queue", { ...item, cause });
}

/** @param {Item} item One that was overtaken. */
export const insistOn = ({ kind, anchor, content, visit, member, sequence }) =>
  writing(async (db) => {
    if (await db.get("queue", sequence)) await supersede(db, { ...visit, member }, { kind, anchor, content });
  });

/** @param {number} member */
export const tryAgain = (member) =>
  writing(async (db) => {
    for (const { cause, ...item } of await db.all("queue")) if (cause && item.member === member) await db.put("queue", item);
  });
