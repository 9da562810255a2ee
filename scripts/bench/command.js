// The command on long inputs, and against the time that it takes to record a trace.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { median } from "./figures.js";

const RUNS = 5;
const INPUT = "target/bench.txt";
const REPLAY = ["target/release/fdscope", "run", "--summary", INPUT];

// Node cannot ask for a child's peak memory. macOS gives it in bytes, and Linux in kilobytes.
const MEASURE = `import json, resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
ms = (time.perf_counter() - began) * 1e3
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps({"ms": ms, "MB": peak / (1e6 if sys.platform == "darwin" else 1e3)}))
sys.exit(status)`;

/**
 * The median time and peak memory of a command. A run that fails is an error, and not a quick time.
 * @param {string[]} command
 */
export function measure(command) {
  /** @type {{ ms: number, MB: number }[]} */
  const runs = [];
  while (runs.length < RUNS) {
    const { status, stdout, stderr } = spawnSync("python3", ["-c", MEASURE, ...command], { encoding: "utf8" });
    if (status !== 0) throw new Error(`${command[0]} failed: ${stderr}`);
    runs.push(JSON.parse(stdout));
  }
  return { ms: median(runs.map((run) => run.ms)), MB: median(runs.map((run) => run.MB)) };
}

/** @param {string} text A scenario or a trace. */
export function measureRun(text) {
  writeFileSync(INPUT, text);
  return measure(REPLAY);
}

export function command() {
  /** @type {import("./figures.js").Table} */
  const rows = {};
  const kinds = {
    scenario: 'fd = open("/etc/passwd", O_RDONLY)\nclose(fd)\n',
    trace: 'openat(AT_FDCWD, "/etc/passwd", O_RDONLY) = 3\nclose(3) = 0\n',
  };
  for (const [kind, pair] of Object.entries(kinds)) {
    for (const calls of [50_000, 500_000, 1_000_000]) {
      rows[`${kind} of ${calls} calls`] = measureRun(pair.repeat(calls / 2));
    }
  }
  const canTrace = spawnSync("strace", ["-o", "/dev/null", "true"]).status === 0;
  if (canTrace) {
    const reading = "for _ in range(20000): open('/etc/passwd', 'rb').read()";
    rows["strace records"] = measure(["strace", "-f", "-o", INPUT, "python3", "-c", reading]);
    rows["fdscope replays that"] = measure(REPLAY);
  }
  return rows;
}
