// The command with many objects alive at once. Ten times as many should take about ten times as long.

import { measureRun } from "./command.js";

const FEW = 1000;
const MANY = 10_000;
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

export function scale() {
  /** @type {import("./figures.js").Table} */
  const rows = {};
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    try {
      const few = measureRun(workload(FEW));
      const many = measureRun(workload(MANY));
      rows[name] = { [`${FEW}: ms`]: few.ms, [`${MANY}: ms`]: many.ms, ratio: many.ms / few.ms, [`${MANY}: MB`]: many.MB };
    } catch (error) {
      // The other rows are still worth having.
      console.error(`${name}: ${error}`);
      rows[name] = { ratio: "failed" };
      process.exitCode = 1;
    }
  }
  return rows;
}
