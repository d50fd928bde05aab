// The working of a figure, beside it.

import { byId } from "../dom";
import { tipOf } from "./lights";

const GAP = 8;
/** Room for the tick and the reference after a figure. */
const SIGNS = 26;

export class Tip {
  readonly #element = byId("tip", "div");
  #figure: HTMLElement | undefined;
  #lit: HTMLElement[] = [];

  /** `lit` is what it should not cover. */
  show(figure: HTMLElement | undefined, lit: HTMLElement[]): void {
    const content = figure && tipOf(figure);
    this.#figure?.removeAttribute("aria-describedby");
    this.#figure = content && figure;
    this.#lit = lit;
    this.#element.hidden = !content;
    if (!content) return;
    this.#element.replaceChildren(content.cloneNode(true));
    figure.setAttribute("aria-describedby", this.#element.id);
    this.place();
  }

  /** Takes the spot within the surface that covers the least of what is lit. */
  place(): void {
    const surface = this.#figure?.closest(".surface");
    if (!this.#figure || !surface) return;
    const [room, figure] = [surface.getBoundingClientRect(), this.#figure.getBoundingClientRect()];
    const { width, height } = this.#element.getBoundingClientRect();
    const boxes = this.#lit
      .filter((it) => surface.contains(it))
      .map((it) => it.getBoundingClientRect());
    const clamp = (at: number, least: number, most: number): number =>
      Math.max(least + GAP, Math.min(at, most - GAP));
    const corners: [number, number][] = [
      [figure.right + SIGNS, figure.bottom - height],
      [figure.right - width, figure.bottom + GAP],
      [figure.left - width - SIGNS, figure.bottom - height],
      [figure.right - width, figure.top - height - GAP],
    ];
    const spots = corners.map(([left, top]) => {
      const x = clamp(left, room.left, room.left + surface.clientWidth - width);
      const spot = new DOMRect(x, clamp(top, room.top, room.bottom - height), width, height);
      return { spot, covered: boxes.reduce((area, box) => area + overlap(spot, box), 0) };
    });
    const { spot } = spots.reduce((best, next) => (next.covered < best.covered ? next : best));
    const { style } = this.#element;
    style.left = `${spot.left}px`;
    style.top = `${spot.top}px`;
    style.visibility = overlap(figure, room) > 0 ? "" : "hidden";
  }
}

function overlap(a: DOMRect, b: DOMRect): number {
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return Math.max(0, across) * Math.max(0, down);
}
