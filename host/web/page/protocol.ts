// What the page and its worker say to each other.

/** The fields of a form that were filled in, under the names of the command's flags. */
export type Settings = Record<string, string>;

/** All that it takes to check a report, so that a new worker can take over from one that ended. */
export interface CheckJob {
  id: number;
  report: File;
  prior: File | undefined;
  settings: Settings;
}

export type Part = "findings" | "tables" | "marks" | "prior-tables" | "prior-marks";
export type Extension = "pdf" | "xlsx" | "html" | "json";

export interface Download {
  content: Blob;
  warnings: string[];
}

export interface ReconcileJob {
  id: number;
  left: File;
  right: File;
  settings: Settings;
}

/** As the command prints it, with `--format json` and without. */
export interface Reconciliation {
  json: string;
  text: string;
}

/** A `review` is the text of a review file. */
export interface Jobs {
  part(job: CheckJob, part: Part): Promise<string>;
  decisions(job: CheckJob, review: string): Promise<string>;
  write(job: CheckJob, extension: Extension, review: string): Promise<Download>;
  readReview(file: File): Promise<string>;
  solve(list: File, settings: Settings): Promise<string>;
  reconcile(job: ReconcileJob): Promise<Reconciliation>;
  reconciliationWorkbook(job: ReconcileJob): Promise<Blob>;
}

export type Request = { module: WebAssembly.Module } | { name: keyof Jobs; parameters: unknown[] };

/** Each job gets one reply other than `progress`, in the order of the requests. */
export type Reply =
  | { kind: "progress"; text: string }
  | { kind: "done"; result: unknown }
  | { kind: "refused"; message: string; wantsPassword: boolean }
  | { kind: "crashed"; message: string };
