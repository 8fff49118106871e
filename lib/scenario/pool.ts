/**
 * Shares jobs among worker threads.
 * @module
 */
import { RunRecord } from "./record.ts";
import type { ScenarioResult } from "./result.ts";
import type { Job } from "./run.ts";
import { type Reply, type Request, WORKER_URL } from "./worker.ts";

/** Leaves out the lines of the file's other scenarios, which every job would copy again. */
function withOwnLines(job: Job): Job {
  const { document } = job.scenario, lines: string[] = [];
  for (const { line } of [...document.spots.values(), document.problem ?? { line: 0 }]) {
    if (line > 0) lines[line - 1] = document.lines[line - 1]!;
  }
  return { ...job, scenario: { ...job.scenario, document: { ...document, lines } } };
}

/** One thread, started when it is first needed and again if it dies. */
export class Lane {
  readonly #modules: readonly string[];
  #worker?: Worker;

  constructor(modules: readonly string[]) {
    this.#modules = modules;
  }

  run(job: Job, progress: (share: number) => void): Promise<ScenarioResult> {
    const worker = this.#worker ??= new Worker(WORKER_URL, { type: "module" });
    return new Promise((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>): void =>
        "share" in data ? progress(data.share) : resolve(data.result);
      worker.onerror = (event): void => {
        event.preventDefault();
        this.close();
        const record = new RunRecord(job.scenario, {}, progress);
        record.refuse(new Error(event.message));
        resolve(record.finish());
      };
      worker.postMessage({ job: withOwnLines(job), modules: this.#modules } satisfies Request);
    });
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
