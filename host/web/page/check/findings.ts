// The list of findings, of which one is open, and the reviewer's word on that one.

import { byId, make, onClick, parsed } from "../dom";
import type { Finding } from "./outline";
import type { Decision, Review } from "./review";

interface Item {
  finding: Finding;
  element: HTMLLIElement;
  head: HTMLButtonElement;
  word: HTMLElement;
}

interface Listeners {
  chosen(finding: Finding): void;
  decided(): void;
}

const WORDS: Record<Decision, string> = { open: "", accepted: "Accepted", confirmed: "Confirmed" };

export class FindingList {
  readonly #list = byId("findings", "ol");
  readonly #form = byId("decide", "div");
  readonly #note = byId("note", "textarea");
  readonly #buttons = { accepted: byId("accept", "button"), confirmed: byId("confirm", "button") };
  #items: Item[] = [];
  #open: Item | undefined;

  constructor(
    private readonly review: Review,
    private readonly listeners: Listeners,
  ) {
    onClick("accept", () => this.toggle("accepted"));
    onClick("confirm", () => this.toggle("confirmed"));
    onClick("previous", () => this.step(-1));
    onClick("next", () => this.step(1));
    this.#note.addEventListener("input", () => this.#change({ note: this.#note.value.trim() }));
    this.#note.addEventListener("keydown", (event) => {
      const isDone = event.key === "Escape" || (event.key === "Enter" && !event.shiftKey);
      if (!isDone || event.isComposing) return;
      event.preventDefault();
      this.focus();
    });
  }

  /** Opens the finding that was open before, or else the first that is not yet decided. */
  show(findings: Finding[]): void {
    const before = this.#open?.finding.key;
    this.#open = undefined;
    this.#items = findings.map((finding) => this.#item(finding));
    this.#list.replaceChildren(...this.#items.map((item) => item.element));
    this.#form.hidden = findings.length === 0;
    const first =
      findings.find((it) => it.key === before) ??
      findings.find((it) => this.review.of(it).decision === "open") ??
      findings[0];
    if (first) this.choose(first.number);
  }

  /** Opens a finding and goes to it. */
  choose(number: number): void {
    this.open(number);
    // A check may end while a note is being typed, whose next letters would then be shortcuts.
    if (document.activeElement !== this.#note) this.focus();
    if (this.#open) this.listeners.chosen(this.#open.finding);
  }

  /** Opens a finding, and leaves the document and the focus where they are. */
  open(number: number): void {
    const item = this.#items.find((it) => it.finding.number === number);
    if (!item || item === this.#open) return;
    const closed = this.#open;
    this.#open = item;
    closed?.element.querySelector(".finding")?.remove();
    const card = parsed(item.finding.card);
    card.querySelector("h3")?.remove();
    item.element.append(card);
    if (closed) this.#refresh(closed);
    this.#refresh(item);
    this.#note.value = this.review.of(item.finding).note;
    item.element.scrollIntoView({ block: "nearest" });
    item.head.scrollIntoView({ block: "nearest" });
    // What the checks cover stands above the first finding.
    if (item === this.#items[0]) byId("panel-body", "div").scrollTop = 0;
  }

  step(by: number): void {
    const next = this.#open && this.#items[this.#items.indexOf(this.#open) + by];
    if (next) this.choose(next.finding.number);
  }

  /** Making the same decision again takes it back. */
  toggle(decision: Decision): void {
    const now = this.#open && this.review.of(this.#open.finding).decision;
    this.#change({ decision: now === decision ? "open" : decision });
  }

  focus(): void {
    this.#open?.head.focus({ preventScroll: true });
  }

  focusNote(): void {
    this.#note.focus();
  }

  #change(change: { decision?: Decision; note?: string }): void {
    if (!this.#open) return;
    this.review.change(this.#open.finding, change);
    this.#refresh(this.#open);
    this.listeners.decided();
  }

  #item(finding: Finding): Item {
    const word = make("small", "word");
    const head = make(
      "button",
      "head",
      make("span", "number", String(finding.number)),
      make("span", "headline", finding.headline, word),
      make("span", "reference", finding.reference),
    );
    head.addEventListener("click", () => this.choose(finding.number));
    const item = { finding, element: make("li", "", head), head, word };
    this.#refresh(item);
    return item;
  }

  #refresh(item: Item): void {
    const { decision, note } = this.review.of(item.finding);
    const isOpen = item === this.#open;
    item.element.dataset.decision = decision;
    item.word.textContent = [WORDS[decision], note].filter(Boolean).join(": ");
    item.head.ariaExpanded = String(isOpen);
    item.head.tabIndex = isOpen ? 0 : -1;
    if (!isOpen) return;
    byId("decide-label", "span").textContent = `${item.finding.number} of ${this.#items.length}`;
    for (const [name, button] of Object.entries(this.#buttons)) {
      button.ariaPressed = String(name === decision);
    }
  }
}
