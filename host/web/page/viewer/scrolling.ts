// Brings figures into view, and finds those that are.

/** Figures are kept this far from the edges of the frame. */
const MARGIN = 36;

export function isInView(frame: Element, element: Element, margin = 0): boolean {
  const [room, box] = [frame.getBoundingClientRect(), element.getBoundingClientRect()];
  return box.top >= room.top + margin && box.bottom <= room.bottom - margin;
}

/** Puts `figure` in the middle of the frame, or as near as lets its `company` be seen too. */
export function centre(frame: Element, figure: Element, company: Element[] = []): void {
  figure.scrollIntoView({ block: "nearest", inline: "nearest" });
  const [room, own] = [frame.getBoundingClientRect(), figure.getBoundingClientRect()];
  const reach = room.height - 2 * MARGIN;
  const distance = (box: DOMRect): number => Math.abs(box.top - own.top);
  const boxes = company.filter((it) => frame.contains(it)).map((it) => it.getBoundingClientRect());
  let [top, bottom] = [own.top, own.bottom];
  for (const box of boxes.sort((a, b) => distance(a) - distance(b))) {
    const [above, below] = [Math.min(top, box.top), Math.max(bottom, box.bottom)];
    if (below - above <= reach) [top, bottom] = [above, below];
  }
  frame.scrollTop += (top + bottom - room.top - room.bottom) / 2;
}

/** Scrolls only if the figure is at an edge or beyond it. */
export function keepInView(frame: Element, figure: Element, company: Element[]): void {
  if (isInView(frame, figure, MARGIN))
    figure.scrollIntoView({ block: "nearest", inline: "nearest" });
  else centre(frame, figure, company);
}

/** The first of some elements, in reading order, that does not end above the line `y`. */
export function firstBelow<Item extends Element>(items: Item[], y: number): Item | undefined {
  return items.find((item) => item.getBoundingClientRect().bottom > y);
}
