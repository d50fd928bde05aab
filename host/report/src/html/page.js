"use strict";
// Lights up the parts of the total, or the twins of the tied figure, that is pointed at or has
// the focus, and shows its arithmetic.
(() => {
  const tip = document.getElementById("tip");
  const MARGIN = 10;
  let shown = null;
  let lit = [];

  const totalAt = (node) => node?.closest?.("td.total, .tied") ?? null;

  function show(total) {
    if (total === shown) return;
    for (const cell of lit) cell.classList.remove("part", "minus", "twin", "active");
    shown?.removeAttribute("aria-describedby");
    shown = total;
    lit = [];
    tip.hidden = !total;
    if (!total) return;
    tip.replaceChildren(total.querySelector("template").content.cloneNode(true));
    const table = total.closest("article").id;
    for (const { dataset } of tip.children) {
      for (const id of dataset.figures?.split(" ") ?? []) {
        const figure = document.getElementById(id);
        figure?.classList.add("twin");
        if (figure) lit.push(figure);
      }
      for (const part of dataset.parts?.split(" ") ?? []) {
        const cell = document.getElementById(`${table}-${part.slice(1)}`);
        if (!cell) continue;
        cell.classList.add("part");
        cell.classList.toggle("minus", part[0] === "-");
        lit.push(cell);
      }
    }
    total.classList.add("active");
    total.setAttribute("aria-describedby", tip.id);
    lit.push(total);
    place();
  }

  // Takes the spot on screen that hides the least of the lit cells.
  function place() {
    if (!shown) return;
    const total = shown.getBoundingClientRect();
    const { width, height } = tip.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const onScreen = (box) => box.bottom > 0 && box.top < clientHeight;
    tip.style.visibility = onScreen(total) ? "" : "hidden";
    const boxes = lit.map((cell) => cell.getBoundingClientRect()).filter(onScreen);
    const within = (at, size, room) => Math.max(MARGIN, Math.min(at, room - size - MARGIN));
    const overlap = (from, size, start, end) =>
      Math.max(0, Math.min(from + size, end) - Math.max(from, start));
    const spots = [
      [total.right + MARGIN, total.bottom - height],
      [total.right - width, total.bottom + MARGIN],
      [total.left - width - MARGIN, total.bottom - height],
      [total.right - width, total.top - height - MARGIN],
    ].map(([left, top]) => {
      const x = within(left, width, clientWidth);
      const y = within(top, height, clientHeight);
      const hides = (box) =>
        overlap(x, width, box.left, box.right) * overlap(y, height, box.top, box.bottom);
      return { x, y, hidden: boxes.reduce((area, box) => area + hides(box), 0) };
    });
    const best = spots.reduce((best, spot) => (spot.hidden < best.hidden ? spot : best));
    tip.style.left = `${best.x}px`;
    tip.style.top = `${best.y}px`;
  }

  const point = (event) => show(totalAt(event.target) ?? totalAt(document.activeElement));
  document.addEventListener("mouseover", point);
  document.addEventListener("focusin", point);
  document.addEventListener("focusout", () => show(null));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    if (totalAt(document.activeElement)) document.activeElement.blur();
    show(null);
  });
  window.addEventListener("hashchange", () => {
    const target = document.querySelector(":target");
    const folded = target?.querySelector(":scope > details") ?? target?.closest("details");
    if (!folded || folded.open) return;
    folded.open = true;
    target.scrollIntoView();
  });
  document.addEventListener("scroll", place, { capture: true, passive: true });
  window.addEventListener("resize", place);
  window.addEventListener("beforeprint", () => {
    show(null);
    for (const details of document.querySelectorAll("details:not(#prior *)")) details.open = true;
  });
})();
