// Requests to the server, and what the last one showed of the connection.

import { writing } from "./store.js";
import { settings } from "./words.js";

const PATIENCE_MS = 30_000;
export const PATIENCE_FOR_PHOTOS_MS = 600_000;

/** `state` is unknown, online, offline, signed_out or forbidden. */
export const connection = { state: "unknown" };

export class Unreachable extends Error {}

export function lose(state) {
  connection.state = state;
  return new Unreachable(state);
}

export async function request(url, options = {}, patience = PATIENCE_MS) {
  const signal = AbortSignal.timeout(patience);
  const response = await fetch(url, { redirect: "manual", signal, ...options }).catch(() => null);
  if (!response || [502, 503, 504].includes(response.status)) throw lose("offline");
  if (response.type === "opaqueredirect" || response.status === 401) throw lose("signed_out");
  return response;
}

/** A hotel's log-in page answers 200 too, though never with our JSON. */
export const jsonOf = (response) => response.json().catch(() => null);

/** Asks who is signed in, and keeps the answer for when there is no signal. */
export async function greet() {
  const response = await request(settings.urls.session);
  const session = await jsonOf(response);
  if (!session?.member) throw lose(response.status === 403 ? "forbidden" : "offline");
  const { member, sites } = session;
  const known = { member, sites, clock_offset_ms: Date.parse(session.now) - Date.now() };
  // A phone too full for this must still send: that is how it gains room.
  await writing((db) => db.put("meta", known, "session")).catch(() => {});
  connection.state = "online";
  return session;
}

/** The date at the server, by the phone's clock and the error it had at the last contact. */
export function today(session) {
  const options = { timeZone: settings.time_zone, year: "numeric", month: "2-digit", day: "2-digit" };
  const parts = new Intl.DateTimeFormat("en", options).formatToParts(Date.now() + session.clock_offset_ms);
  return ["year", "month", "day"].map((type) => parts.find((each) => each.type === type).value).join("-");
}
