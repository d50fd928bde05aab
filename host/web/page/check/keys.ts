// The shortcuts of a review. Those within the document are the viewer's own.

import { byId, closest, isShortcut } from "../dom";
import type { Viewer } from "../viewer/viewer";
import type { FindingList } from "./findings";

export function wireKeys(list: FindingList, viewer: Viewer): void {
  const anywhere: Record<string, () => void> = {
    j: () => list.step(1),
    k: () => list.step(-1),
    a: () => list.toggle("accepted"),
    c: () => list.toggle("confirmed"),
    n: () => list.focusNote(),
    d: () => viewer.focus(),
    f: () => list.focus(),
    "+": () => viewer.zoom(1),
    "=": () => viewer.zoom(1),
    "-": () => viewer.zoom(-1),
  };
  const inList: Record<string, () => void> = {
    ArrowDown: () => list.step(1),
    ArrowUp: () => list.step(-1),
    ArrowRight: () => viewer.focus(),
  };
  addEventListener("keydown", (event) => {
    const isReviewing = !byId("check", "section").inert && !byId("desk", "div").hidden;
    if (!isReviewing || !isShortcut(event)) return;
    const ofList = closest(event.target, "#findings .head") && inList[event.key];
    const action = ofList ?? anywhere[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
