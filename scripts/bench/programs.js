// C programs: an integer loop against CPython's, compiling, and the search of all schedules.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { measure } from "./command.js";

const COMMAND = "target/release/fdscope";
const INPUT = "target/bench.c";
const ROUNDS = 10_000_000;

const LOOP = `int main(void) {
  long sum = 0;
  for (int i = 0; i < ${ROUNDS}; i++) sum += i % 7;
  return sum == 0;
}`;

// In a function, where CPython's variables are fastest.
const PYTHON_LOOP = `def main():
    total = 0
    for i in range(${ROUNDS}): total += i % 7
main()`;

const FUNCTIONS = Array.from({ length: 12 }, (_, n) => `int step${n}(const char *name) {
  char line[80];
  FILE *file = fopen(name, "r");
  if (file == NULL || fork() < 0) return -1;
  while (fgets(line, sizeof line, file)) printf("%zu\\n", strlen(line) + ${n});
  fclose(file);
  return waitpid(-1, NULL, 0) + atoi(name);
}`);
const HEADERS = ["stdio", "stdlib", "string", "sys/wait", "unistd"].map((name) => `#include <${name}.h>`);
const CALLS = FUNCTIONS.map((_, n) => `step${n}(argv[1]);`).join(" ");
const HUNDRED_LINES = [...HEADERS, ...FUNCTIONS, `int main(int argc, char **argv) { if (argc > 1) { ${CALLS} } }`].join("\n");

const RACE = `#include <unistd.h>
int main(void) {
  char me = 'a';
  for (int i = 0; i < 2 && fork() == 0; i++) me++;
  for (int i = 0; i < 3; i++) write(1, &me, 1);
}`;

/**
 * @param {string} subcommand
 * @param {string} text
 */
function measureProgram(subcommand, text) {
  writeFileSync(INPUT, text);
  return measure([COMMAND, subcommand, INPUT]);
}

/** @returns {import("./figures.js").Table} */
export function programs() {
  const rows = {
    "a loop in C": measureProgram("exec", LOOP),
    "the loop in CPython": measure(["python3", "-c", PYTHON_LOOP]),
    "compiling 100 lines, and libc": measureProgram("exec", HUNDRED_LINES),
  };
  const search = measureProgram("outcomes", RACE);
  const states = Number(execFileSync(COMMAND, ["outcomes", INPUT], { encoding: "utf8" }).match(/(\d+) states/)?.[1]);
  return { ...rows, "a search": { ...search, states, "states a second": (1000 * states) / search.ms } };
}
