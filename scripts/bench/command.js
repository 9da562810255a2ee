// The command: how it scales, and how it compares with recording a trace.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { quantile } from "./page.js";

export const INPUT = "target/bench.txt";
export const REPLAY = ["target/release/fdscope", "run", "--summary", INPUT];
// Node cannot ask for a child's peak memory.
const MEASURE = `import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print((time.perf_counter() - began) * 1e3, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3)`;

/** The median of five runs. @param {string[]} command */
function measure(...command) {
  const runs = Array.from({ length: 5 }, () => execFileSync("python3", ["-c", MEASURE, ...command], { encoding: "utf8" }).split(" ").map(Number));
  const [ms, MB] = [0, 1].map((column) => quantile(runs.map((run) => run[column]), 0.5));
  return { ms, MB };
}

const replay = () => measure(...REPLAY);

export function command() {
  /** @type {Record<string, Record<string, number>>} */
  const rows = {};
  const kinds = {
    scenario: 'fd = open("/etc/passwd", O_RDONLY)\nclose(fd)\n',
    trace: 'openat(AT_FDCWD, "/etc/passwd", O_RDONLY) = 3\nclose(3) = 0\n',
  };
  for (const [kind, pair] of Object.entries(kinds)) {
    for (const calls of [50_000, 500_000, 1_000_000]) {
      writeFileSync(INPUT, pair.repeat(calls / 2));
      rows[`${kind} of ${calls} calls`] = replay();
    }
  }
  const reading = "for _ in range(20000): open('/etc/passwd', 'rb').read()";
  rows["strace records"] = measure("strace", "-f", "-o", INPUT, "python3", "-c", reading);
  rows["fdscope replays that"] = replay();
  return rows;
}
