/**
 * Runs the jobs that the pool sends, one at a time.
 * @module
 */
import { loadModules } from "./modules.ts";
import type { ScenarioResult } from "./result.ts";
import { type Job, runJob } from "./run.ts";

export type Request = { job: Job; modules: readonly string[] };
export type Reply = { share: number } | { result: ScenarioResult };

const port = self as unknown as {
  onmessage: (event: MessageEvent<Request>) => void;
  postMessage(reply: Reply): void;
};

port.onmessage = async ({ data: { job, modules } }): Promise<void> => {
  await loadModules(modules);
  let told = performance.now();
  const { result } = await runJob(job, (share) => {
    if (performance.now() - told < 200) return;
    told = performance.now();
    port.postMessage({ share });
  });
  port.postMessage({ result });
};
