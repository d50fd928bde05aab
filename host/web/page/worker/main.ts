// The worker's loop: one request at a time, and one reply to each job.

import start, { Refusal } from "../../pkg/hopsum_web";
import type { Reply, Request } from "../protocol";
import { jobs } from "./jobs";

let panic: string | undefined;
let queue = Promise.resolve();

function reply(message: Reply): void {
  postMessage(message);
}

// The module imports these by name.
Object.assign(globalThis, {
  hopsumHost: {
    progress: (text: string): void => reply({ kind: "progress", text }),
    panicked(message: string): void {
      panic = message;
    },
  },
});

async function serve(request: Request): Promise<void> {
  try {
    if ("module" in request) {
      await start({ module_or_path: request.module });
    } else {
      const result: unknown = await Reflect.apply(jobs[request.name], jobs, request.parameters);
      reply({ kind: "done", result });
    }
  } catch (error) {
    if (error instanceof Refusal) {
      reply({ kind: "refused", message: error.message, wantsPassword: error.wantsPassword });
    } else {
      reply({ kind: "crashed", message: panic ?? String(error) });
    }
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(() => serve(data));
});
