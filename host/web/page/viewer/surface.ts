// A document on screen, whichever way it is drawn.

import { make } from "../dom";

/** What can be chosen: totals, tied figures, suspects and likely totals. */
export const FIGURE = ".total, .tied, .suspect, [id]:has(> .tick, > .signs)";
/** A PDF's page, a table, or a sentence: what the eye takes in at once. */
export const SHEET = ".page, .figures, .prose dd";

export interface Surface {
  /** It scrolls. */
  readonly element: HTMLElement;
  /** 0 if it is not a PDF. */
  readonly pageCount: number;
  /** Fits the content to the element's width, times `zoom`. */
  fit(zoom: number): void;
  /** Puts a copy of the sheet that holds `figure` in `frame`, until the result is called. */
  copyInto(frame: HTMLElement, figure: HTMLElement): () => void;
  close(): void;
}

export function scroller(className: string, label: string, ...content: Node[]): HTMLElement {
  const element = make("div", `surface ${className}`, ...content);
  Object.assign(element, { tabIndex: 0, role: "region", ariaLabel: label });
  // The arrow keys go from figure to figure, so that Tab need not.
  for (const stop of element.querySelectorAll<HTMLElement>(`${FIGURE}, a`)) stop.tabIndex = -1;
  return element;
}

/** A copy in which each id has become a `data-id`, and nothing takes the focus. */
export function copied(original: Element): HTMLElement {
  const copy = original.cloneNode(true) as HTMLElement;
  for (const element of copy.querySelectorAll<HTMLElement>("[id]")) {
    element.dataset.id = element.id;
    element.removeAttribute("id");
    element.removeAttribute("tabindex");
  }
  return copy;
}
