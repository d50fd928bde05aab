// hopsum in a worker. Cancelling ends the worker, as does a crash, and the next job starts another.

import { asset, startWorker } from "./assets";
import type { Jobs, Reply, Request } from "./protocol";

export class Cancelled extends Error {}

export class Refused extends Error {
  constructor(
    message: string,
    readonly wantsPassword = false,
  ) {
    super(message);
  }
}

export class Crashed extends Error {}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

let compiled: Promise<WebAssembly.Module> | undefined;

export class Engine {
  #worker: Promise<Worker> | undefined;
  #waiting: Waiting[] = [];

  constructor(private readonly onProgress: (text: string) => void) {}

  /** Starts the worker ahead of its first job. */
  async warmUp(): Promise<void> {
    await this.#started();
  }

  call<Name extends keyof Jobs>(
    name: Name,
    ...parameters: Parameters<Jobs[Name]>
  ): ReturnType<Jobs[Name]> {
    const result = new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#started().then(
        (worker) => worker.postMessage({ name, parameters } satisfies Request),
        (error: Error) => this.#end(error),
      );
    });
    return result as ReturnType<Jobs[Name]>;
  }

  cancel(): void {
    if (this.#waiting.length > 0) this.#end(new Cancelled());
  }

  #started(): Promise<Worker> {
    if (this.#worker) return this.#worker;
    const starting = launch().then((worker) => {
      // What a worker had sent before it was ended may still arrive.
      const ifCurrent = (reply: Reply): void => {
        if (this.#worker === starting) this.#receive(reply);
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => ifCurrent(data);
      worker.onerror = ({ message }) => ifCurrent({ kind: "crashed", message });
      return worker;
    });
    this.#worker = starting;
    return starting;
  }

  #receive(reply: Reply): void {
    if (reply.kind === "progress") this.onProgress(reply.text);
    else if (reply.kind === "crashed") this.#end(new Crashed(reply.message));
    else if (reply.kind === "done") this.#waiting.shift()?.resolve(reply.result);
    else this.#waiting.shift()?.reject(new Refused(reply.message, reply.wantsPassword));
  }

  #end(cause: Error): void {
    this.#worker?.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(cause);
  }
}

async function launch(): Promise<Worker> {
  try {
    compiled ??= asset("hopsum.wasm").then((bytes) => WebAssembly.compile(bytes));
    const module = await compiled;
    const worker = await startWorker("hopsum.worker.js");
    worker.postMessage({ module } satisfies Request);
    return worker;
  } catch (error) {
    throw new Refused(`this browser cannot run hopsum, or may not run WebAssembly (${error})`);
  }
}
