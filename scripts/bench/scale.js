// The command with many objects alive at once. Ten times as many should take about ten times as long.

import { readFileSync } from "node:fs";
import { measureRun } from "./command.js";

const FEW = 1000;
const MANY = 10_000;
const FEW_RECORDS = 100_000;
const MANY_RECORDS = 1_000_000;
/** Each file takes four calls, and a run may make two million. */
const FEW_FILES = 40_000;
const MANY_FILES = 400_000;
/** The pid of a traced program. Its threads and children count on from it. */
const MAIN = 1000;
const OPEN_AT_FORK = 500;

/**
 * @param {number} count
 * @param {(index: number) => string} lines
 */
const each = (count, lines) => Array.from({ length: count }, (_, index) => lines(index)).join("");

/** @param {number} count */
const connections = (count) => `
setrlimit(RLIMIT_NOFILE, 65536)
listener = socket(AF_INET, SOCK_STREAM, 0)
bind(listener, "127.0.0.1:80")
listen(listener, 5)
repeat ${count} {
  client = socket(AF_INET, SOCK_STREAM, 0)
  connect(client, "127.0.0.1:80") => 0
  accept(listener, NULL) => ok
}`;

/** @param {number} count */
const timers = (count) => `
port = port_create()
repeat ${count} as i {
  timer_create(CLOCK_REALTIME, port_notify(port, i), timer) => 0
  timer_settime(timer, 0, itimerspec(1ms * (i + 1), 0), NULL) => 0
}
advance(1h)
check port_t(port).portq_nent == ${count}`;

/** Each thread sleeps on a pipe of its own. @param {number} count */
const sleepingThreads = (count) => `
setrlimit(RLIMIT_NOFILE, 65536)
repeat ${count} {
  pipe(ends) => 0
  reader = thread()
  reader: read(ends[0], buf, 1) => sleeps
}`;

/** All the threads are made first, so that every call finds them alive. @param {number} count */
function tracedThreads(count) {
  const flags = "CLONE_VM|CLONE_FS|CLONE_FILES|CLONE_SIGHAND|CLONE_THREAD|CLONE_SYSVSEM";
  const clones = each(count, (index) => `${MAIN} clone(child_stack=0x7f0000000000, flags=${flags}) = ${MAIN + 1 + index}\n`);
  const calls = each(count, (index) => {
    const thread = MAIN + 1 + index;
    return `${thread} openat(AT_FDCWD, "/etc/passwd", O_RDONLY) = 3
${thread} read(3, "root", 4) = 4
${thread} close(3) = 0
`;
  });
  return clones + calls;
}

/** @param {number} count */
function tracedForks(count) {
  const opens = each(OPEN_AT_FORK, (index) => `${MAIN} openat(AT_FDCWD, "/data/${index}", O_RDONLY) = ${3 + index}\n`);
  const forks = each(count, (index) => {
    const child = MAIN + 1 + index;
    return `${MAIN} clone(child_stack=NULL, flags=CLONE_CHILD_CLEARTID|CLONE_CHILD_SETTID|SIGCHLD) = ${child}
${child} exit_group(0) = ?
${child} +++ exited with 0 +++
${MAIN} wait4(${child}, NULL, 0, NULL) = ${child}
`;
  });
  return opens + forks;
}

export const WORKLOADS = {
  connections,
  timers,
  "threads asleep": sleepingThreads,
  "living threads, in a trace": tracedThreads,
  [`forks with ${OPEN_AT_FORK} descriptors, in a trace`]: tracedForks,
};

/**
 * A scenario of `tests/scale`, for any count in place of its own.
 * @param {string} name
 */
const resized = (name) => (/** @type {number} */ count) =>
  readFileSync(`tests/scale/${name}.fds`, "utf8").replaceAll("10000", String(count));

/**
 * @param {(count: number) => string} workload
 * @param {number} fewCount
 * @param {number} manyCount
 */
function compare(workload, fewCount, manyCount) {
  const few = measureRun(workload(fewCount));
  const many = measureRun(workload(manyCount));
  return {
    count: manyCount,
    ms: many.ms,
    "ms ratio": many.ms / few.ms,
    MB: many.MB,
    "MB ratio": many.MB / few.MB,
  };
}

export function scale() {
  /** @type {[string, (count: number) => string, number, number][]} */
  const cases = Object.entries(WORKLOADS).map(([name, workload]) => [name, workload, FEW, MANY]);
  cases.push(
    ["ZFS: records written, synced and read", resized("zfs-records"), FEW_RECORDS, MANY_RECORDS],
    ["ZFS: small files with fsync", resized("zfs-files"), FEW_FILES, MANY_FILES],
  );
  /** @type {import("./figures.js").Table} */
  const rows = {};
  for (const [name, workload, few, many] of cases) {
    try {
      rows[name] = compare(workload, few, many);
    } catch (error) {
      // The other rows are still worth having.
      console.error(`${name}: ${error}`);
      rows[name] = { "ms ratio": "failed" };
      process.exitCode = 1;
    }
  }
  return rows;
}
