// A strip below the document that shows a twin where it stands, when that is somewhere else.

import { button, byId, onClick } from "../dom";
import { putOut } from "./lights";
import { centre } from "./scrolling";
import { SHEET, type Surface } from "./surface";

export interface Twin {
  figure: HTMLElement;
  surface: Surface;
}

const MAX_PLACES = 6;

export class TwinStrip {
  readonly #element = byId("twin", "section");
  readonly #frame = byId("twin-frame", "div");
  #shown: HTMLElement | undefined;
  #release = (): void => undefined;

  constructor(goTo: (id: string) => void) {
    onClick("twin-go", () => this.#shown && goTo(this.#shown.id));
    onClick("twin-close", () => this.show([]));
  }

  get figure(): HTMLElement | undefined {
    return this.#shown;
  }

  /** Offers each sheet that has one of the twins, and shows the first. */
  show(twins: Twin[]): void {
    const sheetOf = (twin: Twin): Element | null => twin.figure.closest(SHEET);
    const firsts = twins.filter(
      (twin) => twins.find((it) => sheetOf(it) === sheetOf(twin)) === twin,
    );
    const places = firsts.slice(0, MAX_PLACES).map((twin) => {
      const place = button(placeOf(twin.figure), () => {
        for (const each of places) each.ariaPressed = String(each === place);
        this.#showOne(twin, twins);
      });
      return place;
    });
    this.#release();
    this.#release = () => undefined;
    this.#shown = undefined;
    this.#element.hidden = places.length === 0;
    byId("twin-places", "span").replaceChildren(...places);
    places[0]?.click();
  }

  #showOne({ figure, surface }: Twin, all: Twin[]): void {
    this.#release();
    this.#release = surface.copyInto(this.#frame, figure);
    this.#shown = figure;
    putOut(this.#frame);
    const copyOf = ({ id }: HTMLElement): HTMLElement | null =>
      this.#frame.querySelector(`[data-id="${id}"]`);
    for (const twin of all) copyOf(twin.figure)?.classList.add("twin");
    const copy = copyOf(figure);
    if (copy) centre(this.#frame, copy);
  }
}

function placeOf(figure: HTMLElement): string {
  const page = figure.closest<HTMLElement>(".page")?.dataset.number;
  const table = /t(\d+)-/.exec(figure.id)?.[1];
  const place = page ? `page ${page}` : table ? `table ${table}` : "the text";
  return figure.id.startsWith("prior-") ? `last year's ${place}` : place;
}
