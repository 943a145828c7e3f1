// The phone's database. Unsent work of every earlier release may be in it, so a new
// version adds a step to UPGRADES, and no step deletes or rewrites the queue.

/**
 * @typedef {object} Database One transaction over every store.
 * @property {(store: string, key: IDBValidKey) => Promise<any>} get
 * @property {(store: string, keys?: IDBValidKey | IDBKeyRange) => Promise<any[]>} all
 * @property {(store: string, keys?: IDBValidKey | IDBKeyRange) => Promise<any[]>} keys
 * @property {(store: string, value: any, key?: IDBValidKey) => Promise<any>} put
 * @property {(store: string, keys: IDBValidKey | IDBKeyRange) => Promise<void>} remove
 * @typedef {<Result>(work: (db: Database) => Result) => Promise<Awaited<Result>>} Transact
 */

const UPGRADES = [
  (database) => {
    database.createObjectStore("meta");
    database.createObjectStore("sites", { keyPath: ["member", "id"] });
    database.createObjectStore("pictures");
    database.createObjectStore("visits", { keyPath: "id" });
    database.createObjectStore("records", { keyPath: ["visit", "anchor"] });
    database.createObjectStore("queue", { keyPath: "sequence", autoIncrement: true });
    database.createObjectStore("files");
  },
];

const answerTo = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let opening;

function open() {
  const request = indexedDB.open("karte-field", UPGRADES.length);
  request.onupgradeneeded = ({ oldVersion }) => UPGRADES.slice(oldVersion).forEach((step) => step(request.result));
  return answerTo(request).then((database) => {
    // A newer release in another tab wants to upgrade.
    database.onversionchange = () => {
      database.close();
      location.reload();
    };
    database.onclose = () => (opening = null);
    return database;
  });
}

async function transact(mode, work) {
  let transaction;
  try {
    const database = await (opening ??= open());
    transaction = database.transaction([...database.objectStoreNames], mode, { durability: "strict" });
  } catch (error) {
    opening = null;
    throw error;
  }
  const ended = new Promise((resolve) => {
    transaction.oncomplete = () => resolve(null);
    transaction.onabort = () => resolve(transaction.error ?? new Error("aborted"));
  });
  const call = (method) => (store, ...values) => answerTo(transaction.objectStore(store)[method](...values));
  const db = { get: call("get"), all: call("getAll"), keys: call("getAllKeys"), put: call("put"), remove: call("delete") };
  let result;
  try {
    result = await work(db);
  } catch (error) {
    try {
      transaction.abort();
    } catch {
      // The failure has ended it already.
    }
    throw transaction.error ?? error;
  }
  // A full phone fails only now, after every request has succeeded.
  const failure = await ended;
  if (failure) throw failure;
  return result;
}

// `work` may await nothing but `db`, or the browser ends the transaction.
/** @type {Transact} */
export const reading = (work) => transact("readonly", work);
/** @type {Transact} */
export const writing = (work) => transact("readwrite", work);

export const isFull = (error) => error.name === "QuotaExceededError";

export function ignoreIfFull(error) {
  if (!isFull(error)) throw error;
}

/** Every key that begins with these parts. */
export const under = (...parts) => IDBKeyRange.bound(parts, [...parts, []]);
