// What the app's modules expect of a browser. Import it before them.

import "fake-indexeddb/auto";
import { webcrypto } from "node:crypto";

const settings = {
  urls: { session: "/session/", items: "/items/" },
  languages: { en: { words: { too_large: "Too large", server_failed: "Failed with %(status)s" }, vocabulary: {} } },
};

globalThis.crypto ??= webcrypto;
globalThis.document = { documentElement: {}, getElementById: () => ({ textContent: JSON.stringify(settings) }) };
Object.defineProperty(globalThis, "navigator", { value: { language: "en", locks: { request: (_, work) => work() } } });
