// What is still to be sent. An item is whole in itself: it names its format, its member and its visit.

const FORMAT = 1;

export const headerOf = ({ id, site, details }) => ({ id, site, details });

export const queuedFor = async (db, visit) => (await db.all("queue")).filter((item) => item.visit.id === visit.id);

export async function drop(db, item) {
  await db.remove("queue", item.sequence);
  await db.remove("files", item.id);
}

export function enqueue(db, visit, values) {
  const item = { format: FORMAT, id: crypto.randomUUID(), member: visit.member, visit: headerOf(visit) };
  return db.put("queue", { ...item, ...values });
}

/** For an item that says all that an earlier one of its kind said. */
export async function supersede(db, visit, values) {
  for (const item of await queuedFor(db, visit)) {
    if (item.kind === values.kind && item.anchor === values.anchor) await drop(db, item);
  }
  await enqueue(db, visit, values);
}

/** A submission waits for the records before it, though not for photos, which may follow it. */
export const isHeldBack = (item, queue) =>
  item.kind === "submit" &&
  queue.some((each) => each.visit.id === item.visit.id && ["findings", "tests", "details"].includes(each.kind));
