// A box that takes a list, pasted or as a file.

import { asset } from "../assets";
import { button, make } from "../dom";
import { Refused } from "../engine";
import { choose, loaded, onDrop } from "../files";

export class ListBox {
  readonly element: HTMLElement;
  readonly #text = make("textarea");
  readonly #fileName = make("b");
  readonly #fileRow: HTMLElement;
  /** Kept as it came, since it may be a workbook or in any encoding. */
  #file: File | undefined;

  constructor(
    private readonly title: string,
    private readonly fail: (error: unknown) => void,
  ) {
    const placeholder = "Paste rows from Excel or a CSV file, or drop a file here";
    Object.assign(this.#text, { placeholder, ariaLabel: title, wrap: "off", spellcheck: false });
    const remove = button("Remove", () => this.#hold(undefined));
    const open = button("Choose a file…", () => choose((files) => this.#take(files)));
    this.#fileRow = make("p", "file", this.#fileName, remove);
    this.element = make("div", "list-box", make("p", "", make("b", "", title), open));
    this.element.append(this.#text, this.#fileRow);
    onDrop(this.element, (files) => this.#take(files));
    this.#hold(undefined);
  }

  content(): File {
    if (this.#file) return this.#file;
    if (this.#text.value.trim() === "") throw new Refused(`${this.title}: paste or drop a list`);
    return new File([this.#text.value], this.title);
  }

  async showExample(name: string): Promise<void> {
    this.#text.value = new TextDecoder().decode(await asset(name));
    this.#hold(undefined);
  }

  async #take([file, ...more]: File[]): Promise<void> {
    try {
      if (more.length > 0) throw new Refused(`${this.title}: give one file`);
      if (file) this.#hold(await loaded(file));
    } catch (error) {
      this.fail(error);
    }
  }

  #hold(file: File | undefined): void {
    this.#file = file;
    this.#fileName.textContent = file?.name ?? "";
    this.#fileRow.hidden = !file;
    this.#text.hidden = !!file;
  }
}
