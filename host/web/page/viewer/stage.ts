// The report and the prior report, of which one is in front, and the bar above them.

import { byId, onClick } from "../dom";
import type { Side } from "./open";
import { firstBelow } from "./scrolling";
import type { Surface } from "./surface";

const ZOOMS = [0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3];
const SIDES: Side[] = ["report", "prior"];

export class Stage {
  readonly element = byId("stage", "div");
  readonly #pageField = byId("page-number", "input");
  #surfaces: Partial<Record<Side, Surface>> = {};
  #front: Surface | undefined;
  #zoom = 1;

  constructor() {
    for (const side of SIDES)
      onClick(`show-${side}`, () => this.bringForward(this.#surfaces[side]));
    onClick("zoom-in", () => this.zoom(1));
    onClick("zoom-out", () => this.zoom(-1));
    this.#pageField.addEventListener("change", () => this.#turnTo(this.#pageField.valueAsNumber));
    this.#pageField.addEventListener("keyup", ({ key }) => {
      if (key === "Enter") this.#front?.element.focus();
    });
    this.element.addEventListener("scroll", () => this.#showPage(), {
      capture: true,
      passive: true,
    });
    new ResizeObserver(() => this.#fit()).observe(byId("viewer", "div"));
  }

  get front(): Surface | undefined {
    return this.#front;
  }

  /** Closes the surfaces that were there. */
  set(surfaces: Partial<Record<Side, Surface>>): void {
    for (const surface of this.#all()) surface.close();
    this.#surfaces = surfaces;
    this.element.replaceChildren(...this.#all().map((surface) => surface.element));
    byId("sides", "span").hidden = !surfaces.prior;
    this.#fit();
    this.bringForward(surfaces.report);
  }

  surfaceOf(element: Element): Surface | undefined {
    return this.#all().find((surface) => surface.element.contains(element));
  }

  bringForward(surface: Surface | undefined): void {
    this.#front = surface;
    for (const each of this.#all()) each.element.inert = each !== surface;
    for (const side of SIDES) {
      byId(`show-${side}`, "button").ariaPressed = String(this.#surfaces[side] === surface);
    }
    const count = surface?.pageCount ?? 0;
    byId("paging", "label").hidden = count === 0;
    byId("legend", "span").hidden = count === 0;
    byId("page-count", "span").textContent = `of ${count}`;
    this.#pageField.max = String(count);
    this.#showPage();
  }

  zoom(by: number): void {
    this.#zoom = ZOOMS[ZOOMS.indexOf(this.#zoom) + by] ?? this.#zoom;
    this.#fit();
  }

  #all(): Surface[] {
    return SIDES.flatMap((side) => this.#surfaces[side] ?? []);
  }

  #fit(): void {
    for (const surface of this.#all()) surface.fit(this.#zoom);
  }

  #turnTo(number: number): void {
    this.#front?.element.querySelector(`.page[data-number="${number}"]`)?.scrollIntoView();
  }

  #showPage(): void {
    if (!this.#front?.pageCount || document.activeElement === this.#pageField) return;
    const { element } = this.#front;
    const { top, height } = element.getBoundingClientRect();
    const page = firstBelow([...element.children] as HTMLElement[], top + height / 2);
    this.#pageField.value = page?.dataset.number ?? String(this.#front.pageCount);
  }
}
