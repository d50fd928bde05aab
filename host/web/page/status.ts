// A tab's strip for the work under way, and for what went wrong.

import { button, make, sentence } from "./dom";
import { Cancelled, Crashed, Engine, Refused } from "./engine";

export class Status {
  readonly engine = new Engine((text) => this.#stage.replaceChildren(text));
  readonly #stage = make("span", "stage");
  readonly #work = make("div", "work");
  readonly #notices = make("div");
  #current: symbol | undefined;

  constructor(element: HTMLElement) {
    this.#work.role = "status";
    this.#notices.role = "alert";
    element.append(this.#work, this.#notices);
  }

  get isBusy(): boolean {
    return this.#current !== undefined;
  }

  /** Shows `work` until it ends. It takes the place of any other, which is cancelled. */
  async during<Result>(label: string, work: () => Promise<Result>): Promise<Result> {
    if (this.#current) this.engine.cancel();
    const [mine, started, clock] = [Symbol(label), performance.now(), make("span", "stage")];
    this.#current = mine;
    clock.ariaHidden = "true";
    const ticking = setInterval(() => {
      clock.textContent = `${Math.round((performance.now() - started) / 1000)} s`;
    }, 1000);
    const cancel = button("Cancel", () => {
      this.#current = undefined;
      this.#work.replaceChildren();
      this.engine.cancel();
      this.tell("note", "Cancelled.");
    });
    this.clear();
    this.#stage.replaceChildren();
    this.#work.replaceChildren(make("progress"), label, this.#stage, clock, cancel);
    try {
      const result = await work();
      if (this.#current !== mine) throw new Cancelled();
      return result;
    } finally {
      clearInterval(ticking);
      if (this.#current === mine) {
        this.#current = undefined;
        this.#work.replaceChildren();
      }
    }
  }

  tell(tone: "note" | "warning" | "error", text: string, ...controls: HTMLElement[]): void {
    const close = button("×", () => notice.remove());
    close.ariaLabel = "Dismiss";
    close.className = "close";
    const notice = make("div", `notice is-${tone}`, make("p", "", text), ...controls, close);
    this.#notices.append(notice);
  }

  /** Says what went wrong, unless the user wanted it so. */
  fail(error: unknown, ...controls: HTMLElement[]): void {
    if (error instanceof Cancelled) return;
    const cause = error instanceof Crashed ? error.message : String(error);
    const text =
      error instanceof Refused
        ? sentence(error.message)
        : `hopsum stopped: it ran out of memory, or met a bug of its own. Nothing on this page is lost. (${cause})`;
    this.tell("error", text, ...controls);
  }

  clear(): void {
    this.#notices.replaceChildren();
  }
}
