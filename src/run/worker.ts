import { parentPort, workerData } from "node:worker_threads";
import { Beacon } from "./beacon.js";
import { loadCatalogue } from "./catalogue.js";
import type { ShardSetup } from "./protocol.js";
import { Shard } from "./shard.js";

const { setup, beacon } = workerData as { setup: ShardSetup; beacon: SharedArrayBuffer };
const shard = new Shard(setup, await loadCatalogue(setup.plugins), new Beacon(beacon));

parentPort!.on("message", async ({ method, args }: { method: keyof Shard; args: never[] }) => {
  parentPort!.postMessage(await (shard[method] as (...given: never[]) => unknown)(...args));
});
