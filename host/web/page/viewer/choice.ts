// The figure that is chosen or pointed at, and the ways from it to others.

import { closest, isShortcut } from "../dom";
import { type Lights, light, lightsOf, putOut } from "./lights";
import { centre, isInView, keepInView } from "./scrolling";
import type { Stage } from "./stage";
import { ARROWS, firstInView, stepFrom } from "./steps";
import { FIGURE, SHEET } from "./surface";
import { Tip } from "./tip";
import { TwinStrip } from "./twin";

/** The pointer may cross other figures on its way without lighting them. */
const HOVER_MS = 250;

export class Choice {
  readonly #tip = new Tip();
  readonly #twin = new TwinStrip((id) => this.goTo(id));
  #chosen: Lights | undefined;
  #hovering: number | undefined;
  #cameFrom: string[] = [];

  /** `onFinding` is told when a figure of a finding is chosen. */
  constructor(
    private readonly stage: Stage,
    private readonly onFinding: (number: number) => void,
  ) {
    const { element } = stage;
    element.addEventListener("click", ({ target }) => {
      const figure = closest(target, FIGURE);
      if (figure && !closest(target, "a")) this.#chooseFigure(figure);
    });
    element.addEventListener("mouseover", ({ target }) => this.#hover(closest(target, FIGURE)));
    element.addEventListener("mouseleave", () => this.#hover(undefined));
    element.addEventListener("focusout", () => this.#tip.show(undefined, []));
    element.addEventListener("scroll", () => this.#tip.place(), { capture: true, passive: true });
    element.addEventListener("keydown", (event) => {
      if (isShortcut(event) && !closest(event.target, "summary, a") && this.#press(event.key))
        event.preventDefault();
    });
  }

  clear(): void {
    this.#chosen = undefined;
    this.#cameFrom = [];
    this.#twin.show([]);
    this.#light(undefined);
  }

  /** Goes to a figure and lights it so, but leaves the focus where it is. */
  present(lights: Lights): void {
    const figure = document.getElementById(lights.figure);
    const surface = figure && this.stage.surfaceOf(figure);
    if (!surface) {
      this.clear();
      return;
    }
    this.stage.bringForward(surface);
    centre(surface.element, figure, this.#choose(figure, lights));
  }

  /** Goes to a figure, or to the first figure of a table. */
  goTo(id: string, remember = true): void {
    const { element } = this.stage;
    const figure = element.querySelector<HTMLElement>(`[id="${id}"], [id^="${id}-"]`);
    const surface = figure && this.stage.surfaceOf(figure);
    if (!surface) return;
    const from = this.#chosen?.figure;
    if (remember && from && from !== figure.id) this.#cameFrom.push(from);
    this.stage.bringForward(surface);
    figure.tabIndex = -1;
    this.#chooseFigure(figure);
  }

  /** Gives the focus to the chosen figure if it is in view, or else to the first that is. */
  focus(): void {
    const surface = this.stage.front?.element;
    if (!surface) return;
    const figure = this.#chosenInView(surface) ?? firstInView(surface);
    if (figure) this.#chooseFigure(figure);
    else surface.focus();
  }

  #chosenInView(surface: HTMLElement): HTMLElement | undefined {
    const figure = this.#chosen && document.getElementById(this.#chosen.figure);
    return figure && surface.contains(figure) && isInView(surface, figure) ? figure : undefined;
  }

  #chooseFigure(figure: HTMLElement): void {
    const surface = this.stage.surfaceOf(figure)?.element;
    if (!surface) return;
    figure.focus({ preventScroll: true });
    keepInView(surface, figure, this.#choose(figure, lightsOf(figure)));
    this.#tip.place();
    const link = figure.querySelector('a[href^="#finding-"]')?.getAttribute("href");
    if (link) this.onFinding(Number(link.replace(/\D/g, "")));
  }

  /** Gives the lit figures of the same sheet. */
  #choose(figure: HTMLElement, lights: Lights): HTMLElement[] {
    this.#chosen = lights;
    const sheet = figure.closest(SHEET) ?? figure;
    const elsewhere = lights.twins.flatMap((id) => {
      const twin = document.getElementById(id);
      const surface = twin && this.stage.surfaceOf(twin);
      const isApart = surface && (!sheet.contains(twin) || isFar(figure, twin, surface.element));
      return isApart ? [{ figure: twin, surface }] : [];
    });
    this.#twin.show(elsewhere);
    return this.#light(undefined);
  }

  #hover(figure: HTMLElement | undefined): void {
    clearTimeout(this.#hovering);
    this.#hovering = setTimeout(() => this.#light(figure), figure ? HOVER_MS : 0);
  }

  #light(pointedAt: HTMLElement | undefined): HTMLElement[] {
    clearTimeout(this.#hovering);
    putOut(this.stage.element);
    const lights = pointedAt ? lightsOf(pointedAt) : this.#chosen;
    const lit = lights ? light(lights) : [];
    const focused = lit.find((it) => it === document.activeElement && it.id === lights?.figure);
    this.#tip.show(pointedAt ?? focused, lit);
    return lit;
  }

  /** Whether the key did something. */
  #press(key: string): boolean {
    const surface = this.stage.front?.element;
    if (!surface) return false;
    if (ARROWS.includes(key)) {
      const from = this.#chosenInView(surface);
      const next = from?.matches(FIGURE) ? stepFrom(surface, from, key) : firstInView(surface);
      if (next) this.#chooseFigure(next);
      return next !== undefined;
    }
    if (key === "Enter") {
      const twin = this.#twin.figure?.id ?? this.#chosen?.twins[0];
      if (twin) this.goTo(twin);
      return twin !== undefined;
    }
    if (key === "Backspace") {
      const earlier = this.#cameFrom.pop();
      if (earlier) this.goTo(earlier, false);
      return true;
    }
    if (key !== "Escape") return false;
    surface.focus({ preventScroll: true });
    this.clear();
    return true;
  }
}

/** Whether two figures of one sheet cannot be in view together. */
function isFar(a: Element, b: Element, frame: Element): boolean {
  const apart = Math.abs(a.getBoundingClientRect().top - b.getBoundingClientRect().top);
  return apart > 0.6 * (frame.closest("#viewer") ?? frame).clientHeight;
}
