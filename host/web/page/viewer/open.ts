// Makes the surface for a report or its prior report.

import { Refused } from "../engine";
import type { CheckJob } from "../protocol";
import type { Status } from "../status";
import { PdfSurface } from "./pdf";
import { openPdf, type PdfFile } from "./pdf-file";
import type { Surface } from "./surface";
import { TableSurface } from "./tables";

export type Side = "report" | "prior";

/** About 15,000 totals, which take a browser some seconds to lay out. */
const MAX_MARKUP_UNASKED = 6e6;

/** A PDF that cannot be drawn is shown as its tables. */
export async function openSurface(
  status: Status,
  job: CheckJob,
  side: Side,
  { asPages, isInsisted }: { asPages: boolean; isInsisted: boolean },
): Promise<Surface> {
  const file = job[side] ?? job.report;
  const prefix = side === "prior" ? "prior-" : "";
  if (asPages) {
    const [marks, opened] = await Promise.allSettled([
      status.engine.call("part", job, `${prefix}marks`),
      openPdf(file, job.settings.password),
    ]);
    const pdf: PdfFile | undefined = opened.status === "fulfilled" ? opened.value : undefined;
    try {
      if (marks.status === "rejected") throw marks.reason;
      if (opened.status === "rejected") throw opened.reason;
      return new PdfSurface(file.name, opened.value, marks.value);
    } catch (error) {
      pdf?.close();
      if (marks.status === "rejected") throw error;
      status.tell("warning", `${file.name} is shown as tables: it cannot be drawn (${error}).`);
    }
  }
  const tables = await status.engine.call("part", job, `${prefix}tables`);
  if (tables.length > MAX_MARKUP_UNASKED && !isInsisted) {
    throw new Refused(
      `The tables of ${file.name} are so large that showing them may stall this page`,
    );
  }
  return new TableSurface(file.name, tables);
}
