// What the browser tests and the benchmarks share: the built site on loopback, and Chromium.

import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

const FOLDER = "/some/folder";

export const launchOptions = {
  // ./x finds it. Playwright's own download is not used.
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
};

/** @typedef {{ site: string, post: (body: string) => string, close: () => void }} Server */

/**
 * Serves a build from a sub-folder, as a host might. `/post?body=HTML` is a page that has the widget.
 * @param {string} folder
 * @returns {Promise<Server>}
 */
export async function serve(folder) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    const url = new URL(request.url ?? "/", "http://127.0.0.1");
    if (url.pathname.startsWith(FOLDER)) {
      request.url = url.pathname.slice(FOLDER.length);
      response.setHeader("access-control-allow-origin", "*");
      return files(request, response);
    }
    response.setHeader("content-type", "text/html; charset=utf-8");
    response.end(`<!doctype html><html lang="en"><title>A post</title>
      <script type="module" src="${FOLDER}/fdscope.js"></script>${url.searchParams.get("body") ?? ""}`);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
  return {
    site: `${origin}${FOLDER}/`,
    post: (body) => `${origin}/post?body=${encodeURIComponent(body)}`,
    close: () => server.close().closeAllConnections(),
  };
}
