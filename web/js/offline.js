// The service worker. The network comes first, so that a new release is seen at once; without one,
// the page comes from a copy of the whole release that was taken when this script last changed.

/* global RELEASE -- scripts/bundle.js puts in the release's hash and its files. */

/** How long a slow network is waited for, in milliseconds. */
const PATIENCE = 4000;

const worker = /** @type {any} */ (globalThis);
const FAMILY = `fdscope ${worker.registration.scope} `;
const NAME = FAMILY + RELEASE.hash;

async function install() {
  const cache = await caches.open(NAME);
  await cache.addAll(RELEASE.files.map((file) => new Request(file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== NAME);
  await Promise.all([...old.map((name) => caches.delete(name)), worker.clients.claim()]);
}

/** @param {Request} request */
async function answer(request) {
  const { origin, pathname } = new URL(request.url);
  const kept = await caches.match(origin + pathname.replace(/\/$/, "/index.html"), { cacheName: NAME });
  if (!kept) return fetch(request);
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE, kept));
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.ok ? response : kept));
  return Promise.race([fresh.catch(() => kept), late]);
}

worker.addEventListener("install", (/** @type {any} */ event) => event.waitUntil(install()));
worker.addEventListener("activate", (/** @type {any} */ event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (/** @type {any} */ event) => {
  if (event.request.method === "GET") event.respondWith(answer(event.request));
});
