// The second tab. It has a worker of its own, so that cancelling a search leaves a check alone.

import { byId, onClick } from "../dom";
import { Status } from "../status";
import { wireReconcile } from "./reconcile";
import { wireSolve } from "./solve";

const QUESTIONS = ["solve", "reconcile"];

export function wireLists(): void {
  const status = new Status(byId("lists-status", "div"));
  wireSolve(status);
  wireReconcile(status);
  for (const chosen of QUESTIONS) {
    onClick(`show-${chosen}`, () => {
      for (const name of QUESTIONS) {
        byId(`show-${name}`, "button").ariaPressed = String(name === chosen);
        byId(name, "form").hidden = name !== chosen;
        byId(`${name}-result`, "output").hidden = name !== chosen;
      }
    });
  }
}
