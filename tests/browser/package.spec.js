// The package as `npm pack` makes it, in a user's project.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { test as base } from "@playwright/test";
import { serve } from "../../scripts/harness.js";
import { SITE, expect } from "./fixtures.js";

const WIDGETS = `<!doctype html><html lang="en"><title>A post</title><link rel="icon" href="data:,">
  <fd-scope lesson="lowest-descriptor"></fd-scope>
  <fd-scope><script type="text/fds">dup(0)</script></fd-scope>
  <fd-scope><script type="text/fds">#include <unistd.h>
    int main(void) { return write(1, "hi", 2) < 0; }</script></fd-scope>
  <fd-scope editable><script type="text/fds">dup(1)</script></fd-scope>`;

const test = base.extend({
  project: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      // Outside the repository, where "fdscope" would name the repository itself.
      const root = mkdtempSync(join(tmpdir(), "fdscope-package-"));
      const [staging, project] = [join(root, "staging"), join(root, "project")];
      cpSync(SITE, join(staging, "dist"), { recursive: true });
      for (const path of ["package.json", "web/types"]) cpSync(path, join(staging, path), { recursive: true });
      const options = ["--offline", "--silent", "--no-update-notifier", `--cache=${join(root, "cache")}`];
      const tarball = execFileSync("npm", ["pack", ...options], { cwd: staging, encoding: "utf8" }).trim();
      const installed = join(project, "node_modules/fdscope");
      mkdirSync(installed, { recursive: true });
      execFileSync("tar", ["-xzf", join(staging, tarball), "--strip-components=1", "-C", installed]);
      writeFileSync(join(project, "package.json"), '{ "type": "module" }');
      writeFileSync(join(project, "main.js"), 'import "fdscope";');
      writeFileSync(join(project, "index.html"), `${WIDGETS}<script type="module" src="./main.js"></script>`);
      await use(project);
      rmSync(root, { recursive: true });
    },
    { scope: "worker" },
  ],
});

// One worker packs once.
test.describe.configure({ mode: "default" });

async function expectWidgetsToPlay(page, url) {
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(url);
  await expect(page.locator("fd-scope:defined")).toHaveCount(4);
  for (const widget of await page.locator("fd-scope").all()) {
    await widget.evaluate((element) => element.ready.then(() => element.next()));
    await expect.poll(() => widget.evaluate((element) => element.step)).toBeGreaterThan(0);
  }
  await page.getByLabel("Edit the scenario").fill("dup(2)");
  await expect(page.locator("fd-scope[editable]")).toHaveJSProperty("source", "dup(2)");
  expect(faults).toEqual([]);
}

async function expectBuildToPlay(page, folder) {
  const server = await serve(folder);
  await expectWidgetsToPlay(page, server.site).finally(server.close);
}

/** Vite, with options that only collect its warnings. */
async function viteIn(root) {
  const [vite, warnings] = [await import("vite"), []];
  const note = (message) => warnings.push(message);
  const customLogger = { ...vite.createLogger("silent"), warn: note, warnOnce: note, error: note };
  return { vite, warnings, options: { root, customLogger, logLevel: "warn" } };
}

test("a server can import the package", ({ project }) => {
  const script = 'import { FdScope } from "fdscope"; console.log(typeof FdScope)';
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: project, encoding: "utf8" });
  expect(output.trim()).toBe("function");
});

test("widgets play in a build by Vite", async ({ page, project }) => {
  const { vite, warnings, options } = await viteIn(project);
  await vite.build({ ...options, base: "./", build: { outDir: "by-vite", minify: false, reportCompressedSize: false } });
  expect(warnings).toEqual([]);
  await expectBuildToPlay(page, join(project, "by-vite"));
});

test("widgets play on Vite's development server", async ({ page, project }) => {
  const { vite, warnings, options } = await viteIn(project);
  const server = await vite.createServer({ ...options, server: { host: "127.0.0.1", port: 0, watch: null } });
  await server.listen();
  await expectWidgetsToPlay(page, server.resolvedUrls.local[0]).finally(() => server.close());
  expect(warnings).toEqual([]);
});

test("widgets play in a build by webpack", async ({ page, project }) => {
  const { default: webpack } = await import("webpack");
  const path = join(project, "by-webpack");
  const options = { mode: "production", context: project, entry: "./main.js", output: { path } };
  const stats = await promisify(webpack)({ ...options, optimization: { minimize: false }, performance: false });
  expect([...stats.compilation.errors, ...stats.compilation.warnings].map(String)).toEqual([]);
  expect(readFileSync(join(path, "main.js"), "utf8"), "a path on the author's disk").not.toContain("file://");
  writeFileSync(join(path, "index.html"), `${WIDGETS}<script src="main.js"></script>`);
  await expectBuildToPlay(page, path);
});

test("the script names each file of the engines once, for the exported player to replace", () => {
  const script = readFileSync(join(SITE, "fdscope.js"), "utf8");
  for (const file of ["widget.js", "widget_bg.wasm", "full.js", "full_bg.wasm"]) {
    expect(script.split(`"./fdscope-${file}"`).length - 1, file).toBe(1);
  }
});

test("the script uses import.meta only in the form that every webpack 5 follows", () => {
  const rest = readFileSync(join(SITE, "fdscope.js"), "utf8").replace(/new URL\("\.\/[^"]+",import\.meta\.url\)/g, "");
  expect(rest.match(/.{0,60}import\.meta.{0,10}/g)).toBeNull();
});
