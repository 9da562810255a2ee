// How soon the command refuses what passes a limit.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { INPUT, REPLAY } from "./command.js";
import { quantile } from "./page.js";

const TRACED = '812 openat(AT_FDCWD, "/usr/lib/python3/dist-packages/yaml/loader.py", O_RDONLY|O_CLOEXEC) = 3\n812 close(3) = 0\n';

const WORKLOADS = {
  "too many lines": "close(9)\n".repeat(2_000_001),
  "a trace of too many calls": TRACED.repeat(700_001),
  "loops that are bound to pass": "repeat 1500000 {\nclose(9)\n}\n".repeat(2),
  "calls, by their pace": "repeat 1000000 {\nn = dup2(0, 3)\nrepeat n {\nclose(9)\n}\n}",
  "data, by its pace": `f = creat("a", 0)\nrepeat 900000 {\npwrite(f, "${"x".repeat(200)}", 200, 0)\n}`,
  "too many events": "repeat 20 {\np = port_create()\nrepeat 60000 {\nport_send(p, 1, 0)\n}\n}",
  "too many terms": 'pwrite(1, "abc", 1 + 2, 0) => 3\n'.repeat(900_000),
  "too high a descriptor, after a million calls": `${TRACED.repeat(500_000)}812 dup2(0, 2000000) = 2000000`,
  "a count that a call's result chooses": "repeat 1000000 {\nn = dup2(0, 3)\nrepeat n > 0 ? n : 0 {\nclose(9)\n}\n}",
  "the same, with dearer calls": 'repeat 1000000 {\nn = open("/etc/passwd", O_RDONLY)\nrepeat n > 0 ? 2 : 0 {\nclose(n)\n}\n}',
};

function timeRefusal() {
  const began = performance.now();
  const { stderr } = spawnSync(REPLAY[0], REPLAY.slice(1), { encoding: "utf8" });
  if (!/^[^\n]*(limit|at most)/.test(stderr)) throw new Error(`No limit was named: ${stderr}`);
  return performance.now() - began;
}

export function refusals() {
  /** @type {Record<string, Record<string, number>>} */
  const rows = {};
  for (const [name, text] of Object.entries(WORKLOADS)) {
    writeFileSync(INPUT, text);
    rows[name] = { "refusal ms": quantile(Array.from({ length: 5 }, timeRefusal), 0.5) };
  }
  return rows;
}
