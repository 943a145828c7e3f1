// The face, and the way across it. Row 1 is at the bottom.

import { earlierRecords } from "./earlier.js";
import { isListed } from "./plan.js";

export const ORDERS = ["rows_down", "snake_down", "rows_up", "snake_up"];

/** Rows from the top, each from the left, and the anchors that have no place of their own. */
export function faceOf(anchors) {
  const [rows, unplaced] = [new Map(), []];
  for (const anchor of anchors) {
    const row = rows.get(anchor.row) ?? new Map();
    if (anchor.row === null || anchor.column === null || row.has(anchor.column)) unplaced.push(anchor);
    else rows.set(anchor.row, row.set(anchor.column, anchor));
  }
  const fromTheLeft = (row) => [...row.values()].sort((one, other) => one.column - other.column);
  return { rows: [...rows].sort(([one], [other]) => other - one).map(([, row]) => fromTheLeft(row)), unplaced };
}

export function walkOf(anchors, order = ORDERS[0]) {
  const { rows, unplaced } = faceOf(anchors);
  if (order.endsWith("up")) rows.reverse();
  return [...rows.flatMap((row, index) => (order.startsWith("snake") && index % 2 ? row.reverse() : row)), ...unplaced];
}

/** What colleagues had sent of the same day's inspection when the phone last had a signal. */
export const byColleagues = (anchor, visit) =>
  anchor.recent.filter((each) => each.visit !== visit.id && each.on === visit.details.inspected_on && each.kind === visit.details.kind);

export function isDone(anchor, scene) {
  const { visit, records } = scene;
  const wasSeenToday = earlierRecords(scene, anchor).some(({ on, kind, findings }) =>
    on === visit.details.inspected_on && kind === visit.details.kind && findings.length && findings.every(({ state }) => state !== "unreachable"));
  return Boolean(records.get(anchor.id)?.findings.length || wasSeenToday || visit.carried.includes(anchor.id) || byColleagues(anchor, visit).length);
}

const isLeft = (anchor, scene) => isListed(scene, anchor) && !isDone(anchor, scene);

export const anchorsLeft = (scene) => walkOf(scene.site.anchors, scene.visit.order).filter((each) => isLeft(each, scene));

/** The next anchor without a record, coming back for skipped ones at the end. */
export function nextLeft(scene, fromId) {
  const walk = walkOf(scene.site.anchors, scene.visit.order);
  const index = walk.findIndex((each) => each.id === fromId);
  return [...walk.slice(index + 1), ...walk.slice(0, Math.max(index, 0))].find((each) => isLeft(each, scene));
}

export function pathOnward(scene) {
  const next = nextLeft(scene, scene.anchor.id);
  return next ? `/anchors/${next.id}` : `/sites/${scene.site.id}/summary`;
}
