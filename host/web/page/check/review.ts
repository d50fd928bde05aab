// The reviewer's decisions. They live here and not in the worker, so that no crash can lose them.

import type { Finding } from "./outline";

export type Decision = "open" | "accepted" | "confirmed";

/** As in the review file. */
export interface Entry {
  key: string;
  decision: Decision;
  note: string;
  headline: string;
}

const FILE_VERSION = 1;

const saysSomething = (entry: Entry): boolean => entry.decision !== "open" || entry.note !== "";
const figuresOf = (key: string): string | undefined => key.split("-")[0];

export function reviewFile(decisions: Entry[]): string {
  return `${JSON.stringify({ version: FILE_VERSION, decisions }, null, 2)}\n`;
}

export class Review {
  readonly #entries = new Map<string, Entry>();
  isUnsaved = false;

  of({ key, headline }: Finding): Entry {
    return this.#entries.get(key) ?? { key, decision: "open", note: "", headline };
  }

  change(finding: Finding, change: Partial<Pick<Entry, "decision" | "note">>): void {
    this.#entries.set(finding.key, { ...this.of(finding), ...change });
    this.isUnsaved = true;
  }

  /** Of this draft and of earlier ones. */
  all(): Entry[] {
    return [...this.#entries.values()].filter(saysSomething);
  }

  on(findings: Finding[]): Entry[] {
    return findings.map((finding) => this.of(finding)).filter(saysSomething);
  }

  notOn(findings: Finding[]): Entry[] {
    const keys = new Set(findings.map((finding) => finding.key));
    return this.all().filter((entry) => !keys.has(entry.key));
  }

  /** Takes in a file that the module has read, and gives the number of its decisions. */
  load(file: string): number {
    const entries: Entry[] = JSON.parse(file).decisions;
    for (const entry of entries) this.#entries.set(entry.key, entry);
    return entries.length;
  }

  /** Moves decisions to the keys that their findings have in a new draft, as the module found them. */
  follow(ofDraft: Entry[]): void {
    const keys = new Set(ofDraft.map((entry) => entry.key));
    for (const entry of ofDraft.filter(saysSomething)) {
      if (this.#entries.has(entry.key)) continue;
      const former = this.all().find(
        ({ key, note }) =>
          !keys.has(key) && figuresOf(key) === figuresOf(entry.key) && note === entry.note,
      );
      if (former) this.#entries.delete(former.key);
      this.#entries.set(entry.key, entry);
    }
  }
}
