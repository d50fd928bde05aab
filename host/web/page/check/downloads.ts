// What the reviewer takes away. Only the decisions on the report's own findings go into any of it.

import { onClick, sentence } from "../dom";
import { download, stem } from "../files";
import type { Extension } from "../protocol";
import type { Status } from "../status";
import type { Shown } from "./outline";
import { type Review, reviewFile } from "./review";

const SUFFIXES: Record<Extension, string> = {
  pdf: "marked",
  xlsx: "workpaper",
  html: "report",
  json: "results",
};

export function saveReview({ job, outline }: Shown, review: Review): void {
  const file = reviewFile(review.on(outline.findings));
  download(`${stem(job.report.name)}-review.json`, new Blob([file]));
  review.isUnsaved = false;
}

export function wireDownloads(
  status: Status,
  review: Review,
  shown: () => Shown | undefined,
): void {
  const write = async ({ job, outline }: Shown, extension: Extension): Promise<void> => {
    const name = `${stem(job.report.name)}-${SUFFIXES[extension]}.${extension}`;
    const notes = reviewFile(review.on(outline.findings));
    const { content, warnings } = await status.during(`Writing ${name}`, () =>
      status.engine.call("write", job, extension, notes),
    );
    download(name, content);
    for (const text of warnings) status.tell("warning", `${name}: ${sentence(text)}`);
  };
  for (const extension of Object.keys(SUFFIXES) as Extension[]) {
    onClick(`download-${extension}`, () => {
      const report = shown();
      if (status.isBusy)
        status.tell("note", "Download once the work under way is done, or cancel it.");
      else if (report) write(report, extension).catch((error) => status.fail(error));
    });
  }
}
