/**
 * Runs the jobs that the pool sends, one at a time.
 * @module
 */
import { loadModules } from "./modules.ts";
import type { ScenarioResult } from "./result.ts";
import { type Job, runJob } from "./run.ts";

export type Request = { job: Job; modules: readonly string[] };
export type Reply = { share: number } | { result: ScenarioResult };

/** The pool imports this, since `deno pack` builds only what is imported and renames it to `.js`. */
export const WORKER_URL: string = import.meta.url;

const port = self as unknown as {
  onmessage: (event: MessageEvent<Request>) => void;
  postMessage(reply: Reply): void;
};

async function serve({ data: { job, modules } }: MessageEvent<Request>): Promise<void> {
  await loadModules(modules);
  let told = performance.now();
  const { result } = await runJob(job, (share) => {
    if (performance.now() - told < 200) return;
    told = performance.now();
    port.postMessage({ share });
  });
  port.postMessage({ result });
}

if (import.meta.main) port.onmessage = serve;
