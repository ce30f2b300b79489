import { Worker } from "node:worker_threads";
import { causeOf, codeOf } from "../project/errors.js";
import { Beacon } from "./beacon.js";
import type { Job } from "./job.js";
import type { ShardSetup } from "./protocol.js";
import { Shard } from "./shard.js";

// A large young generation lets most trees die young; a large stack takes 20,000 terms in one expression.
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 96, stackSizeMb: 128 };

type Method = keyof Shard;
type Reply<Name extends Method> = Awaited<ReturnType<Shard[Name]>>;

/** A worker died. `file` and `transform` are numbers as in `Beacon`. */
export class WorkerCrash extends Error {
  constructor(
    cause: string,
    readonly file: number,
    readonly transform: number,
  ) {
    super(cause);
  }
}

interface Channel {
  beacon: Beacon;
  call(method: Method, args: unknown[]): Promise<unknown>;
  close(): void;
}

/** The shards of one job: that many workers, or with none, one shard on this thread. */
export class Pool {
  private readonly channels: Channel[];

  constructor(job: Job, workers: number) {
    const { root, isApp, plugins, profiles, facts, overlay, vendorFolders } = job;
    const setup = { root, isApp, plugins, profiles, facts, overlay, vendorFolders, isLocal: workers === 0 };
    this.channels =
      workers === 0 ? [localChannel(setup, job)] : Array.from({ length: workers }, () => workerChannel(setup));
  }

  get size(): number {
    return this.channels.length;
  }

  get stepsDone(): number {
    return this.channels.reduce((sum, { beacon }) => sum + beacon.done, 0);
  }

  /** Calls a method of every shard at once. */
  all<Name extends Method>(method: Name, argsFor: (shard: number) => Parameters<Shard[Name]>): Promise<Reply<Name>[]> {
    return Promise.all(
      this.channels.map((channel, shard) => channel.call(method, argsFor(shard)) as Promise<Reply<Name>>),
    );
  }

  close(): void {
    for (const channel of this.channels) channel.close();
  }
}

let hasCachedJobRun = false;

/** Whether this thread has compiled the transforms, in a job that may write to the cache. */
export function hasRunCachedJobHere(): boolean {
  return hasCachedJobRun;
}

function localChannel(setup: ShardSetup, { catalogue, usesCache }: Job): Channel {
  hasCachedJobRun ||= usesCache;
  const beacon = new Beacon();
  const shard = new Shard(setup, catalogue, beacon);
  return {
    beacon,
    call: async (method, args) => (shard[method] as (...given: unknown[]) => unknown)(...args),
    close: () => {},
  };
}

function workerChannel(setup: ShardSetup): Channel {
  const beacon = new Beacon();
  const workerData = { setup, beacon: beacon.memory };
  // The host's flags, such as --input-type, need not suit a worker; V8's own apply to the whole process anyway.
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData,
    resourceLimits: WORKER_LIMITS,
    execArgv: [],
  });
  const death = new Promise<never>((_, reject) => {
    const die = (cause: string): void => reject(new WorkerCrash(cause, beacon.file, beacon.transform));
    worker.once("error", (error) =>
      die(codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY" ? "ran out of memory" : `crashed: ${causeOf(error)}`),
    );
    worker.once("exit", (code) => die(`ended its thread with code ${code}`));
  });
  death.catch(() => {});
  return {
    beacon,
    call(method, args) {
      worker.postMessage({ method, args });
      return Promise.race([new Promise((resolve) => worker.once("message", resolve)), death]);
    },
    close: () => void worker.terminate(),
  };
}
