// The fields of the two forms. Each is named after a flag, since hopsum's messages speak of those.

import { make } from "../dom";

/** The flag, its label, and a hint, the choices, or `true` for a tick box. */
export type Field = [flag: string, label: string, kind: string | string[] | true];

const COLUMN = "heading or number";

export const SIDES: Field[] = [
  ["debit", "Debits", COLUMN],
  ["credit", "Credits", COLUMN],
  ["direction", "Debit or credit mark", COLUMN],
];

export const DETAILS: Field[] = [
  ["date", "Dates", COLUMN],
  ["reference", "References", COLUMN],
  ["name", "Names", COLUMN],
  ["description", "Free text", COLUMN],
];

export const READING: Field[] = [
  ["where", "Only the rows", "Status=open"],
  ["sheet", "Worksheet", "name or number"],
  ["date-order", "Order of dates", ["dmy", "mdy", "ymd"]],
  ["number-format", "Number format", ["1,234.56", "1.234,56"]],
  ["delimiter", "Delimiter", ["comma", "semicolon", "tab", "pipe"]],
  ["encoding", "Encoding", "windows-1252"],
];

export const ROWS: Field[] = [
  ["currency", "Only the currency", "EUR"],
  ["keep-totals", "Keep total rows", true],
];

export const amounts = (flag: string): Field => [flag, "Amounts", COLUMN];

function control([name, , kind]: Field): HTMLElement {
  if (kind === true) return Object.assign(make("input"), { name, type: "checkbox" });
  if (typeof kind === "string") return Object.assign(make("input"), { name, placeholder: kind });
  const options = kind.map((choice) => new Option(choice));
  return Object.assign(make("select", "", new Option("worked out", ""), ...options), { name });
}

export function fields(list: Field[]): HTMLElement {
  const row = (field: Field): HTMLElement =>
    make(
      "label",
      "",
      make("span", "", field[1], make("code", "", `--${field[0]}`)),
      control(field),
    );
  return make("div", "rows", ...list.map(row));
}

export function folded(summary: string, list: Field[]): HTMLElement {
  return make("details", "", make("summary", "", summary), fields(list));
}
