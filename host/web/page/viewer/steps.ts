// Which figure an arrow key leads to.

import { firstBelow } from "./scrolling";
import { FIGURE, SHEET } from "./surface";

export const ARROWS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];

/** Leaving the column counts this many times as much as going down it. */
const SIDEWAYS = 4;

function figuresIn(root: Element): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>(FIGURE)];
}

/** The first figure in view, or else the next one after that. */
export function firstInView(surface: HTMLElement): HTMLElement | undefined {
  const { top } = surface.getBoundingClientRect();
  const sheets = [...surface.querySelectorAll(SHEET)];
  for (const sheet of sheets.slice(sheets.indexOf(firstBelow(sheets, top) ?? surface))) {
    const figure = firstBelow(figuresIn(sheet), top);
    if (figure) return figure;
  }
  return undefined;
}

/** Left and right follow the order of the markup, and so reach every figure. Up and down keep the column. */
export function stepFrom(
  surface: HTMLElement,
  from: HTMLElement,
  key: string,
): HTMLElement | undefined {
  const way = key === "ArrowRight" || key === "ArrowDown" ? 1 : -1;
  const all = figuresIn(surface);
  const onward =
    way > 0 ? all.slice(all.indexOf(from) + 1) : all.slice(0, all.indexOf(from)).reverse();
  if (key === "ArrowLeft" || key === "ArrowRight") return onward[0];

  const sheet = from.closest(SHEET) ?? surface;
  const own = from.getBoundingClientRect();
  const ahead = figuresIn(sheet).flatMap((figure) => {
    const box = figure.getBoundingClientRect();
    const along = way * (box.top - own.top);
    const cost = along + SIDEWAYS * Math.abs(box.right - own.right);
    return along > own.height / 2 ? [{ figure, cost }] : [];
  });
  const [nearest] = ahead.sort((a, b) => a.cost - b.cost);
  return nearest?.figure ?? onward.find((figure) => !sheet.contains(figure));
}
