// Small helpers for the document.

type Tags = HTMLElementTagNameMap;

/** An element of index.html. */
export function byId<Tag extends keyof Tags>(id: string, tag: Tag): Tags[Tag] {
  const element = document.getElementById(id);
  if (element?.localName !== tag) throw new Error(`the page has no ${tag} #${id}`);
  return element as Tags[Tag];
}

export function make<Tag extends keyof Tags>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): Tags[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const element = make("button", "", label);
  element.type = "button";
  element.addEventListener("click", onClick);
  return element;
}

export function onClick(id: string, action: () => void): void {
  byId(id, "button").addEventListener("click", action);
}

/** Only for markup from the module, which escapes whatever a document says. */
export function parsed(markup: string): DocumentFragment {
  const template = make("template");
  template.innerHTML = markup;
  return template.content;
}

export function closest(target: EventTarget | null, selector: string): HTMLElement | undefined {
  return (target instanceof Element && target.closest<HTMLElement>(selector)) || undefined;
}

/** Whether a key is meant as a shortcut, and not for a field, a dialog or the browser. */
export function isShortcut(event: KeyboardEvent): boolean {
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  const isTaken = closest(event.target, "input, textarea, select, dialog, [popover]");
  return !isModified && !isTaken && !event.defaultPrevented;
}

/** The fields that are filled in. */
export function filledIn(form: HTMLFormElement): Record<string, string> {
  const fields = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  return Object.fromEntries(fields.filter(([, value]) => value !== ""));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function sentence(clause: string): string {
  return /[.?!]$/.test(clause) ? clause : `${clause}.`;
}
