// Matches two lists.

import { button, make } from "../dom";
import { download } from "../files";
import type { ReconcileJob } from "../protocol";
import type { Status } from "../status";
import { amounts, DETAILS, type Field, fields, folded, READING, ROWS, SIDES } from "./fields";
import { wireForm } from "./form";
import { ListBox } from "./list-box";
import { reconciliation } from "./reconciliation";

function reading(side: string): HTMLElement {
  const all = [amounts("amount"), ...SIDES, ...DETAILS, ...READING];
  const ofSide = all.map(([flag, ...rest]): Field => [`${side}-${flag}`, ...rest]);
  return folded(`How to read the ${side} list`, ofSide);
}

async function saveWorkbook(status: Status, job: ReconcileJob): Promise<void> {
  const name = "reconciliation.xlsx";
  try {
    const write = (): Promise<Blob> => status.engine.call("reconciliationWorkbook", job);
    download(name, await status.during(`Writing ${name}`, write));
  } catch (error) {
    status.fail(error);
  }
}

export function wireReconcile(status: Status): void {
  const fail = (error: unknown): void => status.fail(error);
  const [left, right] = [new ListBox("Left list", fail), new ListBox("Right list", fail)];
  let jobs = 0;
  wireForm(status, {
    name: "reconcile",
    action: "Reconcile",
    doing: "Matching",
    main: [
      left.element,
      right.element,
      fields([
        ["days", "Most days apart", "90"],
        ["tolerance", "Fees, at most", "15.00 or 2.9%+0.30"],
      ]),
    ],
    more: [
      folded("More options", [["signs", "Signs of the lists", ["same", "opposite"]], ...ROWS]),
      reading("left"),
      reading("right"),
    ],
    async fillInExample() {
      await Promise.all([left.showExample("bank.csv"), right.showExample("cash-book.csv")]);
    },
    async answer(settings) {
      const job = { id: ++jobs, left: left.content(), right: right.content(), settings };
      const { json, text } = await status.engine.call("reconcile", job);
      const downloads = [
        button("Download workbook", () => saveWorkbook(status, job)),
        button("Download JSON", () => download("reconciliation.json", new Blob([json]))),
      ];
      const printout = make(
        "details",
        "",
        make("summary", "", "As text, with the columns that were read"),
      );
      printout.append(make("pre", "", text));
      return [...reconciliation(JSON.parse(json), downloads), printout];
    },
  });
}
