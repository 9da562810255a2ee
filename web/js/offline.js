// The service worker. It keeps whole releases, and ties each page to one of them for as long as the page is open.
// A page is asked of the network first, and names its release. If that release is here or comes soon, the page
// is shown; if not, the page comes from the latest release that is here. `scripts/release.js` does the naming.

/** @typedef {{ name: string, files: Record<string, string> }} Release Its files, with their SHA-256. */
/** @typedef {{ page: Response, release?: string }} Visit */

/** How long a slow network is waited for, in milliseconds. */
const PATIENCE = 4000;
/** How many ties of closed pages are remembered, since the Back button may revive such a page. */
const SPARE_TIES = 50;
const MANIFEST = "release.json";

const worker = /** @type {any} */ (globalThis);
/** @type {string} */
const SCOPE = worker.registration.scope;
/** A release's cache has this before its name. */
const FAMILY = `fdscope ${SCOPE} `;
/** The browser stops an idle worker, so what it must remember is in a cache too. */
const [TIES, LATEST] = [`fdscope-ties ${SCOPE}`, `fdscope-latest ${SCOPE}`];

/** The releases that are on their way. @type {Map<string, Promise<void>>} */
const arriving = new Map();

/**
 * @param {string} cacheName
 * @param {string} key
 * @param {unknown} value
 */
const remember = async (cacheName, key, value) => (await caches.open(cacheName)).put(key, new Response(JSON.stringify(value)));

/**
 * @param {string} cacheName
 * @param {string | Request} key
 */
const recall = async (cacheName, key) => (await caches.match(key, { cacheName }))?.json();

/** The names of the latest release and the one before. @returns {Promise<string[]>} */
const latest = async () => (await recall(LATEST, "names")) ?? [];

/** @param {string} client */
const tieOf = (client) => `${SCOPE}?client=${client}`;

/** The ids of the open pages. @returns {Promise<string[]>} */
async function openPages() {
  /** @type {{ id: string }[]} */
  const clients = await worker.clients.matchAll({ includeUncontrolled: true });
  return clients.map(({ id }) => id);
}

/**
 * @param {string | undefined} release
 * @param {string} address
 */
async function kept(release, address) {
  const { origin, pathname } = new URL(address, SCOPE);
  return release ? caches.match(origin + pathname.replace(/\/$/, "/index.html"), { cacheName: FAMILY + release }) : undefined;
}

/** @param {Response} page */
async function releaseOf(page) {
  if (!page.headers.get("content-type")?.includes("html")) return undefined;
  const stamp = (await page.clone().text()).match(/<meta [^>]*fdscope-release[^>]*>/)?.[0];
  return stamp?.match(/[\da-f]{16}/)?.[0];
}

/**
 * @param {Response} response
 * @param {string} file
 * @param {Release} release
 */
async function belongs(response, file, release) {
  // Some hosts add to every page that they serve, so a page is known by its stamp.
  if (file.endsWith(".html")) return (await releaseOf(response)) === release.name;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await response.clone().arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === release.files[file];
}

/**
 * A file of `release`, from the `previous` one if it has not changed.
 * @param {string} file
 * @param {Release} release
 * @param {string | undefined} previous
 */
async function obtain(file, release, previous) {
  const old = await kept(previous, file);
  if (old && (await belongs(old, file, release))) return old;
  const response = await fetch(file, { cache: "no-cache" });
  if (!response.ok || !(await belongs(response, file, release))) throw new Error(`${file} is not of release ${release.name}.`);
  const headers = new Headers(response.headers);
  // Or the browser would hand the file to the next page, of whatever release, without asking here.
  headers.set("cache-control", "no-cache");
  headers.delete("vary");
  // A response that came by a redirect may not answer a navigation, but its copy may.
  return new Response(await response.blob(), { headers });
}

/** @returns {Promise<Release>} */
const published = async () => (await fetch(MANIFEST, { cache: "no-cache" })).json();

/**
 * Keeps all of a release, or fails.
 * @param {string} name
 */
async function download(name) {
  const [release, [previous]] = await Promise.all([published(), latest()]);
  if (release.name !== name) throw new Error(`Release ${name} is not the one that is published.`);
  const files = Object.keys(release.files);
  const responses = await Promise.all(files.map((file) => obtain(file, release, previous)));
  const cache = await caches.open(FAMILY + name);
  await Promise.all(files.map((file, index) => cache.put(file, responses[index])));
  // Last, as the sign that the rest is there.
  await remember(FAMILY + name, MANIFEST, release);
}

/**
 * Makes a release the latest, once all of it is here.
 * @param {string} name
 */
async function adopt(name) {
  if (!(await kept(name, MANIFEST))) {
    if (!arriving.has(name)) arriving.set(name, download(name).finally(() => arriving.delete(name)));
    await arriving.get(name);
  }
  const [previous] = await latest();
  if (previous !== name) await remember(LATEST, "names", previous ? [name, previous] : [name]);
}

/** Deletes the releases that no page can want, and old ties. */
async function sweep() {
  const [names, ties, open] = [await caches.keys(), await caches.open(TIES), (await openPages()).map(tieOf)];
  const closed = (await ties.keys()).filter(({ url }) => !open.includes(url));
  await Promise.all(closed.slice(0, -SPARE_TIES).map((tie) => ties.delete(tie)));
  const wanted = [...arriving.keys(), ...(await Promise.all(open.map((tie) => recall(TIES, tie)))), ...(await latest())];
  const unwanted = names.filter((name) => name.startsWith(FAMILY) && !wanted.includes(name.slice(FAMILY.length)));
  await Promise.all(unwanted.map((name) => caches.delete(name)));
}

async function install() {
  await adopt((await published()).name);
  await worker.skipWaiting();
}

async function activate() {
  // A page of the first visit came straight from the network, a moment before this release did.
  const [release] = await latest();
  for (const tie of (await openPages()).map(tieOf)) if (!(await recall(TIES, tie))) await remember(TIES, tie, release);
  await Promise.all([sweep(), worker.clients.claim()]);
}

/**
 * The network's answer, once its release is here. A redirect has no release, nor has another page of the host.
 * @param {Promise<Response>} answer
 * @returns {Promise<Visit>}
 */
async function visitNetwork(answer) {
  const page = await answer;
  if (page.status >= 400) throw new Error(`The host answered ${page.status}.`);
  const release = await releaseOf(page);
  if (release) await adopt(release);
  return { page, release };
}

/** @param {any} event */
async function navigate(event) {
  const answer = fetch(event.request, { cache: "no-cache" });
  const fresh = visitNetwork(answer);
  // A release that comes too late for this page is there for the next.
  event.waitUntil(fresh.then(sweep).catch(() => {}));
  const [release] = await latest();
  const page = await kept(release, event.request.url);
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  /** @type {Visit} */
  const visit = (await Promise.race([fresh.catch(() => {}), late])) ?? (page ? { page, release } : { page: await answer });
  const client = event.resultingClientId;
  // With storage full, the page is still shown.
  if (visit.release && client) await remember(TIES, tieOf(client), visit.release).catch(() => {});
  return visit.page;
}

/** @param {{ request: Request, clientId: string }} event */
async function load({ request, clientId }) {
  const release = await recall(TIES, tieOf(clientId));
  if (release) return (await kept(release, request.url)) ?? fetch(request);
  return fetch(request).catch(async () => (await kept((await latest())[0], request.url)) ?? Response.error());
}

worker.addEventListener("install", (/** @type {any} */ event) => event.waitUntil(install()));
worker.addEventListener("activate", (/** @type {any} */ event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const { method, mode, url } = event.request;
  if (method === "GET" && url.startsWith(SCOPE)) event.respondWith(mode === "navigate" ? navigate(event) : load(event));
});
