// A document as the tables and sentences that were read from it.

import { make, parsed } from "../dom";
import { copied, type Surface, scroller } from "./surface";

export class TableSurface implements Surface {
  readonly pageCount = 0;
  readonly element: HTMLElement;
  readonly #content: HTMLElement;

  constructor(label: string, markup: string) {
    this.#content = make("div", "", parsed(markup));
    for (const folded of this.#content.querySelectorAll("details")) folded.open = true;
    this.element = scroller("tables", label, this.#content);
  }

  fit(zoom: number): void {
    this.#content.style.zoom = String(zoom);
  }

  copyInto(frame: HTMLElement, figure: HTMLElement): () => void {
    const copy = copied(figure.closest("dd, article") ?? figure);
    copy.removeAttribute("id");
    frame.replaceChildren(
      make("div", "tables", make("div", copy.matches("dd") ? "prose" : "", copy)),
    );
    return () => frame.replaceChildren();
  }

  close(): void {
    this.element.remove();
  }
}
