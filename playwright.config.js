import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/harness.js";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // The test of working offline allows the service worker again.
  use: { launchOptions, serviceWorkers: "block", viewport: { width: 1440, height: 810 } },
});
