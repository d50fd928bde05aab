// The dialog of options, and the prompt for a password.

import { byId, filledIn, make } from "../dom";
import type { Settings } from "../protocol";

/** Gives the settings as the user left them, unless the dialog was cancelled. */
export function editOptions(settings: Settings, apply: (settings: Settings) => void): void {
  const [dialog, form] = [byId("options", "dialog"), byId("options-form", "form")];
  for (const field of form.querySelectorAll<HTMLInputElement>("[name]")) {
    if (field.type === "checkbox") field.checked = field.name in settings;
    else field.value = settings[field.name] ?? "";
  }
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue === "apply") apply(filledIn(form));
  };
  dialog.showModal();
}

export function passwordPrompt(retry: (password: string) => void): HTMLFormElement {
  const field = Object.assign(make("input"), {
    type: "password",
    placeholder: "Password",
    ariaLabel: "Password",
    autocomplete: "off",
    required: true,
  });
  const form = make("form", "", field, " ", make("button", "primary", "Open"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    retry(field.value);
  });
  queueMicrotask(() => field.focus());
  return form;
}
