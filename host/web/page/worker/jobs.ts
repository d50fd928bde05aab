// The jobs, each a call into the WebAssembly module.

import { Checked, Input, Reconciled, readReview, solve } from "../../pkg/hopsum_web";
import type { CheckJob, Jobs, ReconcileJob } from "../protocol";

async function input(file: File): Promise<Input> {
  return new Input(file.name, new Uint8Array(await file.arrayBuffer()));
}

/** Keeps the result of the last job that succeeded, for what is asked of it afterwards. */
function remembering<Job extends { id: number }, Result extends { free(): void }>(
  work: (job: Job) => Promise<Result>,
): (job: Job) => Promise<Result> {
  let held: { id: number; result: Result } | undefined;
  return async (job) => {
    if (held?.id !== job.id) {
      const result = await work(job);
      held?.result.free();
      held = { id: job.id, result };
    }
    return held.result;
  };
}

const checked = remembering(async ({ report, prior, settings }: CheckJob) => {
  const earlier = prior && (await input(prior));
  return new Checked(await input(report), earlier, JSON.stringify(settings));
});

const reconciled = remembering(async ({ left, right, settings }: ReconcileJob) => {
  return new Reconciled(await input(left), await input(right), JSON.stringify(settings));
});

const blob = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

export const jobs: Jobs = {
  part: async (job, part) => (await checked(job)).part(part),
  decisions: async (job, review) => (await checked(job)).decisions(review),
  async write(job, extension, review) {
    const written = (await checked(job)).write(extension, review);
    const download = { content: blob(written.bytes), warnings: written.warnings };
    written.free();
    return download;
  },
  readReview: async (file) => readReview(await input(file)),
  solve: async (list, settings) => solve(await input(list), JSON.stringify(settings)),
  async reconcile(job) {
    const result = await reconciled(job);
    const text = (extension: string): string => new TextDecoder().decode(result.write(extension));
    return { json: text("json"), text: text("txt") };
  },
  reconciliationWorkbook: async (job) => blob((await reconciled(job)).write("xlsx")),
};
