// A PDF as its real pages, with the marks on them.

import { parsed } from "../dom";
import type { PdfFile } from "./pdf-file";
import { PdfPage } from "./pdf-page";
import { copied, FIGURE, type Surface, scroller } from "./surface";

export class PdfSurface implements Surface {
  readonly element: HTMLElement;
  readonly pageCount: number;
  readonly #pages = new Map<Element, PdfPage>();
  readonly #nearScreen: IntersectionObserver;
  #zoom = 1;

  /** Throws if a mark has no page to lie on. */
  constructor(
    label: string,
    private readonly file: PdfFile,
    markup: string,
  ) {
    const layers = new Map<number, HTMLElement>();
    for (const layer of parsed(markup).querySelectorAll<HTMLElement>(".marks")) {
      const number = Number(layer.dataset.page);
      if (number > file.pages.length) throw new Error(`it has no page ${number}`);
      for (const figure of layer.querySelectorAll(FIGURE)) figure.role = "button";
      layers.set(number, layer);
    }
    for (const source of file.pages) {
      const page = new PdfPage(source, layers.get(source.pageNumber));
      this.#pages.set(page.element, page);
    }
    this.pageCount = file.pages.length;
    this.element = scroller("pages", label, ...this.#pages.keys());
    this.#nearScreen = new IntersectionObserver(
      (entries) => {
        for (const entry of entries) this.#pages.get(entry.target)?.want(entry.isIntersecting);
      },
      { root: this.element, rootMargin: "60% 100%" },
    );
    for (const element of this.#pages.keys()) this.#nearScreen.observe(element);
  }

  fit(zoom: number): void {
    const { element } = this;
    const { clientWidth, clientHeight } = element;
    const middle = (element.scrollTop + clientHeight / 2) / element.scrollHeight;
    const isAtTop = element.scrollTop === 0;
    this.#zoom = zoom;
    for (const page of this.#pages.values()) page.fit(clientWidth, zoom);
    if (!isAtTop) element.scrollTop = middle * element.scrollHeight - clientHeight / 2;
  }

  copyInto(frame: HTMLElement, figure: HTMLElement): () => void {
    const original = this.#pages.get(figure.closest(".page") ?? figure);
    if (!original) return () => undefined;
    const copy = new PdfPage(original.source, original.marks && copied(original.marks));
    copy.fit(this.element.clientWidth, this.#zoom);
    copy.want(true);
    frame.replaceChildren(copy.element);
    return () => {
      copy.want(false);
      frame.replaceChildren();
    };
  }

  close(): void {
    this.#nearScreen.disconnect();
    for (const page of this.#pages.values()) page.want(false);
    this.element.remove();
    this.file.close();
  }
}
