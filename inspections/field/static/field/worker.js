// Keeps the app's own files. Records are in IndexedDB, which no update touches.
// The server puts RELEASE before this text.

const CACHE = `karte-field-${RELEASE.version}`;

async function install() {
  const cache = await caches.open(CACHE);
  // All or nothing: the release before stays in use until this one is whole.
  await cache.addAll(RELEASE.files.map((url) => new Request(url, { cache: "reload", redirect: "error" })));
  await self.skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith("karte-field-") && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function kept(request) {
  // Never the network first: one bar of signal would hang for minutes.
  const found = await caches.match(request, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  return found ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && RELEASE.files.includes(new URL(event.request.url).pathname)) {
    event.respondWith(kept(event.request));
  }
});
