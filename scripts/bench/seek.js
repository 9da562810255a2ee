// Seeking in long runs, in a widget.

const OPEN = 'open("/etc/passwd", O_RDONLY)';

const WORKLOADS = {
  "100 calls": `repeat 50 {\nfd = ${OPEN}\nclose(fd)\n}`,
  "100,000 calls, small table": `repeat 50000 {\nfd = ${OPEN}\nclose(fd)\n}`,
  "100,000 calls, 60,000 open": `
    setrlimit(RLIMIT_NOFILE, 65536)
    repeat 60000 {
      ${OPEN}
    }
    repeat 20000 as i {
      close(3 + i * 7919 % 60000)
      ${OPEN}
    }
    closefrom(3)`,
};

/**
 * Runs in the page. A seek is timed from the call until the step is in the DOM and laid out.
 * @param {string} source
 */
async function measure(source) {
  await customElements.whenDefined("fd-scope");
  const widget = /** @type {import("../../web/js/fdscope.js").FdScope} */ (document.querySelector("fd-scope"));
  await widget.ready;
  const began = performance.now();
  widget.source = source;
  await widget.ready;
  const load = performance.now() - began;
  /** @param {number} step */
  const timeSeek = async (step) => {
    await new Promise(requestAnimationFrame);
    const shown = new Promise((resolve) => widget.addEventListener("fdscope-step", resolve, { once: true }));
    const asked = performance.now();
    widget.seek(step);
    await shown;
    widget.getBoundingClientRect();
    return performance.now() - asked;
  };
  // Multiples of the golden ratio cover the run evenly, and each is far from the one before.
  const targets = Array.from({ length: 200 }, (_, i) => Math.floor((((i + 1) * 0.618034) % 1) * widget.steps));
  /** @type {number[][]} */
  const times = targets.map(() => []);
  for (let pass = 0; pass < 3; pass += 1) {
    for (const [i, step] of targets.entries()) times[i].push(await timeSeek(step));
  }
  /** @param {number[]} values */
  const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
  const bindings = await import(new URL("fdscope-widget.js", document.scripts[0].src).href);
  const memory = (await bindings.default()).memory.buffer.byteLength / 1e6;
  return {
    steps: widget.steps,
    "load ms": load,
    "median seek ms": median(times.flat()),
    "slowest step ms": Math.max(...times.map(median)),
    "memory MB": memory,
  };
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {import("./page.js").Build[]} builds
 */
export async function seeking(browser, [{ server }]) {
  /** @type {import("./figures.js").Table} */
  const rows = {};
  for (const [name, source] of Object.entries(WORKLOADS)) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 810 } });
    await page.goto(server.post('<fd-scope lesson="lowest-descriptor"></fd-scope>'));
    rows[name] = await page.evaluate(measure, source);
    await page.close();
  }
  return rows;
}
