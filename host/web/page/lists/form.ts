// What the two forms share.

import { button, byId, filledIn, make } from "../dom";
import type { Settings } from "../protocol";
import type { Status } from "../status";

interface Question {
  /** The id of its form. */
  name: string;
  action: string;
  doing: string;
  /** Above the buttons, and below them. */
  main: HTMLElement[];
  more: HTMLElement[];
  fillInExample(form: HTMLFormElement): Promise<void>;
  answer(settings: Settings): Promise<Node[]>;
}

export function wireForm(status: Status, question: Question): void {
  const [form, result] = [byId(question.name, "form"), byId(`${question.name}-result`, "output")];
  const example = button("Try an example", async () => {
    for (const field of form.querySelectorAll<HTMLInputElement>("[name]")) {
      if (field.type === "checkbox") field.checked = false;
      else field.value = "";
    }
    await question.fillInExample(form);
    form.requestSubmit();
  });
  const buttons = make("p", "buttons", make("button", "primary", question.action), " ", example);
  form.append(...question.main, buttons, ...question.more);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    // An earlier answer must not be taken for this one's.
    result.replaceChildren();
    try {
      const answer = await status.during(question.doing, () => question.answer(filledIn(form)));
      result.replaceChildren(...answer);
    } catch (error) {
      status.fail(error);
    }
  });
}

export function warnings(texts: string[]): HTMLElement[] {
  return texts.map((text) => make("p", "caution", `Warning: ${text}`));
}
