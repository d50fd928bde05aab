// Which of these amounts make this total?

import { button, make } from "../dom";
import { download } from "../files";
import type { Status } from "../status";
import { amounts, fields, folded, READING, ROWS, SIDES } from "./fields";
import { warnings, wireForm } from "./form";
import { ListBox } from "./list-box";

interface Answer {
  isSolved: boolean;
  /** As the command prints it: sentences, and indented rows. */
  text: string;
  json: string;
  warnings: string[];
}

function card(answer: Answer): HTMLElement {
  const blocks = answer.text.match(/(^ .*\n)+|^.+/gm) ?? [];
  const [first, ...rest] = blocks.map((block) =>
    make(block.startsWith(" ") ? "pre" : "p", "", block),
  );
  const toneIfSolved = JSON.parse(answer.json).probably_coincidence ? "rounding" : "exact";
  first?.classList.add("lead", answer.isSolved ? toneIfSolved : "broken");
  return make("article", "", first ?? "", ...rest, ...warnings(answer.warnings));
}

export function wireSolve(status: Status): void {
  const list = new ListBox("Amounts", (error) => status.fail(error));
  wireForm(status, {
    name: "solve",
    action: "Solve",
    doing: "Searching",
    main: [
      list.element,
      fields([
        ["target", "Total", "1,234.56"],
        ["tolerance", "May miss it by", "0.05 or 2%"],
        ["max-parts", "Most amounts", "any number"],
        ["all", "List every answer", true],
        ["nearest", "Else the nearest", true],
      ]),
    ],
    more: [
      folded("More options", [
        ["time-limit", "Seconds", "30"],
        amounts("column"),
        ...SIDES,
        ["positive", "Positive side", ["debit", "credit"]],
        ...ROWS,
        ...READING,
      ]),
    ],
    async fillInExample(form) {
      await list.showExample("invoices.csv");
      (form.elements.namedItem("target") as HTMLInputElement).value = "7,412.35";
    },
    async answer(settings) {
      const answers: Answer[] = JSON.parse(
        await status.engine.call("solve", list.content(), settings),
      );
      const lines = new Blob(answers.map((answer) => `${answer.json}\n`));
      const save = button("Download JSON", () => download("answers.jsonl", lines));
      return [...answers.map(card), make("p", "", save)];
    },
  });
}
