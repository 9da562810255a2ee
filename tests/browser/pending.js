/**
 * Runs in the page before all else, and gives it `atRest()`. That resolves once no timer, frame or idle
 * callback is pending, so a test waits just as long as the page works. It is rejected if the page never stops.
 */
export function trackPending() {
  const PATIENCE = 20_000;
  const KINDS = [
    { ask: "setTimeout", cancel: "clearTimeout" },
    { ask: "setInterval", cancel: "clearInterval", repeats: true },
    { ask: "requestAnimationFrame", cancel: "cancelAnimationFrame" },
    { ask: "requestIdleCallback", cancel: "cancelIdleCallback" },
  ];
  const untrackedFrame = requestAnimationFrame.bind(window);
  const pending = new Set();

  for (const { ask, cancel, repeats } of KINDS) {
    const realAsk = window[ask].bind(window);
    const realCancel = window[cancel].bind(window);
    window[ask] = (callback, ...rest) => {
      const id = realAsk((...args) => {
        if (!repeats) pending.delete(`${ask} ${id}`);
        callback(...args);
      }, ...rest);
      pending.add(`${ask} ${id}`);
      return id;
    };
    window[cancel] = (id) => {
      pending.delete(`${ask} ${id}`);
      realCancel(id);
    };
  }

  window.atRest = async () => {
    const deadline = performance.now() + PATIENCE;
    // Observers of size and of visibility speak after a frame, and may start more work.
    for (let quietFrames = 0; quietFrames < 3; quietFrames = pending.size ? 0 : quietFrames + 1) {
      if (performance.now() > deadline) throw new Error(`The page does not come to rest: ${[...pending]}`);
      await new Promise(untrackedFrame);
    }
  };
}
