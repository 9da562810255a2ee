// Shows the meaning of a kernel term while it is pointed at, or after a tap.

/** @param {HTMLElement} root Where terms are looked for, and the tip is put. */
export function explainTerms(root) {
  const tip = Object.assign(document.createElement("div"), { className: "meaning", hidden: true });
  tip.setAttribute("role", "tooltip");
  /** @param {Event} event */
  const follow = ({ target }) => {
    const term = target instanceof HTMLElement ? target.closest("dfn") : null;
    if (target === tip) return;
    tip.hidden = term === null;
    if (!term) return;
    // Nothing outside a modal dialog can be drawn over it.
    (term.closest("dialog") ?? root).append(tip);
    tip.style.left = "0";
    tip.textContent = term.dataset.meaning ?? "";
    const { left, top, bottom } = term.getBoundingClientRect();
    tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${top > tip.offsetHeight ? top - tip.offsetHeight : bottom}px`;
  };
  const hide = () => (tip.hidden = true);
  root.addEventListener("pointerover", follow);
  root.addEventListener("click", follow);
  root.addEventListener("mouseleave", hide);
  root.addEventListener("keydown", hide);
  // A pane's scrolling does not bubble.
  addEventListener("scroll", hide, { capture: true, passive: true });
}
