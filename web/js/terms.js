// Shows the meaning of a kernel term while it is pointed at, or after a tap.

/** @param {HTMLElement} root Where terms are looked for, and the tip is put. */
export function explainTerms(root) {
  const tip = Object.assign(document.createElement("div"), { className: "meaning", role: "tooltip", popover: "manual" });
  root.append(tip);
  /** @param {Event} event */
  const follow = ({ target }) => {
    const term = target instanceof HTMLElement ? target.closest("dfn") : null;
    if (!tip.isConnected || target === tip) return;
    tip.togglePopover(term !== null);
    if (!term) return;
    tip.textContent = term.dataset.meaning ?? "";
    const { left, top, bottom } = term.getBoundingClientRect();
    tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${top > tip.offsetHeight ? top - tip.offsetHeight : bottom}px`;
  };
  const hide = () => tip.isConnected && tip.togglePopover(false);
  root.addEventListener("pointerover", follow);
  root.addEventListener("click", follow);
  root.addEventListener("mouseleave", hide);
  root.addEventListener("keydown", hide);
  root.addEventListener("wheel", hide, { passive: true });
}
