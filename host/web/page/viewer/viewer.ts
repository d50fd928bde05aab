// The right-hand side: loads the documents of a checked report, and goes where it is sent.

import type { Finding, Outline, Shown } from "../check/outline";
import { button, byId, make, onClick } from "../dom";
import type { CheckJob } from "../protocol";
import type { Status } from "../status";
import { Choice } from "./choice";
import { openSurface } from "./open";
import { Stage } from "./stage";

export class Viewer {
  readonly #stage = new Stage();
  readonly #choice: Choice;
  readonly #asTables = byId("as-tables", "button");
  readonly #acceptedStyle = document.head.appendChild(make("style"));
  #subject: Shown | undefined;
  #finding: Finding | undefined;
  #loads = 0;

  constructor(
    private readonly status: Status,
    onFinding: (number: number) => void,
  ) {
    this.#choice = new Choice(this.#stage, onFinding);
    onClick("as-tables", () => {
      this.#asTables.ariaPressed = String(this.#asTables.ariaPressed !== "true");
      this.#load();
    });
  }

  show(job: CheckJob, outline: Outline): void {
    this.#subject = { job, outline };
    this.#finding = undefined;
    this.#asTables.ariaPressed = "false";
    this.#asTables.hidden = !outline.isPdf;
    this.#load();
  }

  /** Goes to it now, or once the document is there. */
  showFinding(finding: Finding): void {
    this.#finding = finding;
    if (finding.figure) this.#choice.present({ ...finding, figure: finding.figure });
  }

  goTo(id: string): void {
    this.#choice.goTo(id);
  }

  focus(): void {
    this.#choice.focus();
  }

  zoom(by: number): void {
    this.#stage.zoom(by);
  }

  /** The marks of accepted findings lose their alarming colour. */
  markAccepted(numbers: number[]): void {
    const links = numbers.map((number) => `[href="#finding-${number}"]`).join();
    this.#acceptedStyle.textContent =
      links &&
      `#viewer :is(td, .marks > span, .tied):has(${links}) { --alarm: var(--soft); --flagged: #e6e9ed; --suspected: #e6e9ed }`;
  }

  async #load(isInsisted = false): Promise<void> {
    if (!this.#subject) return;
    const { job, outline } = this.#subject;
    const [load, asPages] = [++this.#loads, this.#asTables.ariaPressed !== "true"];
    const { isPdf, priorIsPdf } = outline;
    this.#choice.clear();
    this.#stage.set({});
    this.#stage.element.ariaBusy = "true";
    const results = await Promise.allSettled([
      openSurface(this.status, job, "report", { asPages: isPdf && asPages, isInsisted }),
      priorIsPdf === null
        ? undefined
        : openSurface(this.status, job, "prior", { asPages: priorIsPdf && asPages, isInsisted }),
    ]);
    const [report, prior] = results.map((it) => (it.status === "fulfilled" ? it.value : undefined));
    const failure = results.find((it) => it.status === "rejected");
    if (failure || load !== this.#loads) {
      report?.close();
      prior?.close();
    }
    if (load !== this.#loads) return;
    this.#stage.element.ariaBusy = "false";
    if (failure) {
      this.status.fail(failure.reason);
      this.#stage.element.append(button("Show the document", () => this.#load(true)));
      return;
    }
    this.#stage.set({ report, prior });
    if (this.#finding) this.showFinding(this.#finding);
  }
}
