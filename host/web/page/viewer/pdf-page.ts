// One page of a PDF under its marks. It holds a picture only while it is near the screen.

import {
  type PDFPageProxy,
  RenderingCancelledException,
  type RenderTask,
  TextLayer,
} from "pdfjs-dist/legacy/build/pdf.mjs";
import { make } from "../dom";

const GUTTER = 28;
/** CSS pixels to a point, at most, before any zoom. */
const MAX_FIT = 1.8;
const MAX_CANVAS_PIXELS = 16e6;

export class PdfPage {
  readonly element = make("div", "page");
  readonly #picture = make("div", "picture");
  #scale = 0;
  #isWanted = false;
  #task: RenderTask | undefined;

  constructor(
    readonly source: PDFPageProxy,
    readonly marks: HTMLElement | undefined,
  ) {
    this.element.dataset.number = String(source.pageNumber);
    this.element.append(this.#picture, ...(marks ? [marks] : []));
  }

  fit(room: number, zoom: number): void {
    const { width } = this.source.getViewport({ scale: 1 });
    const scale = zoom * Math.min(Math.max(room - GUTTER, GUTTER) / width, MAX_FIT);
    if (scale === this.#scale) return;
    this.#scale = scale;
    const viewport = this.source.getViewport({ scale });
    const { style } = this.element;
    style.width = `${viewport.width}px`;
    style.height = `${viewport.height}px`;
    style.setProperty("--total-scale-factor", String(scale * viewport.userUnit));
    // The marks have y negated.
    const matrix = new DOMMatrix(viewport.transform).scale(1, -1);
    this.marks?.style.setProperty("transform", matrix.toString());
    if (this.#isWanted) this.#draw();
  }

  want(isWanted: boolean): void {
    if (isWanted === this.#isWanted) return;
    this.#isWanted = isWanted;
    if (isWanted) {
      this.#draw();
    } else {
      this.#task?.cancel();
      this.#task = undefined;
      this.#picture.replaceChildren();
      this.source.cleanup();
    }
  }

  async #draw(): Promise<void> {
    this.#task?.cancel();
    const viewport = this.source.getViewport({ scale: this.#scale });
    const most = Math.sqrt(MAX_CANVAS_PIXELS / (viewport.width * viewport.height));
    const density = Math.min(devicePixelRatio, most);
    const canvas = make("canvas");
    canvas.width = Math.round(viewport.width * density);
    canvas.height = Math.round(viewport.height * density);
    const task = this.source.render({
      canvas,
      viewport,
      transform: [density, 0, 0, density, 0, 0],
    });
    this.#task = task;
    try {
      await task.promise;
      if (this.#task !== task) return;
      const container = make("div", "text");
      this.#picture.replaceChildren(canvas, container);
      const textContentSource = this.source.streamTextContent();
      // Text that cannot be selected is no reason to hide the page.
      new TextLayer({ textContentSource, container, viewport }).render().catch(() => undefined);
    } catch (error) {
      if (error instanceof RenderingCancelledException) return;
      const message = `This page cannot be drawn (${error}). “As tables” shows what was read.`;
      this.#picture.replaceChildren(make("p", "", message));
    }
  }
}
