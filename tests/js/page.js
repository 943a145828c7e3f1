// What the app's modules expect of a browser. Import it before them.

import "fake-indexeddb/auto";
import { webcrypto } from "node:crypto";

const words = { server_failed: "server_failed %(status)s", file_of_another: "file_of_another %(name)s" };
for (const key of ["too_large", "overtaken", "not_unsent_file", "file_damaged", "submit_before_loading"]) words[key] = key;

const settings = {
  urls: { session: "/session/", items: "/items/", phone: "/phone/" },
  languages: { en: { words, vocabulary: {} } },
};

globalThis.crypto ??= webcrypto;
globalThis.document = { documentElement: {}, getElementById: () => ({ textContent: JSON.stringify(settings) }) };
Object.defineProperty(globalThis, "navigator", { value: { language: "en", locks: { request: (_, work) => work() } } });
