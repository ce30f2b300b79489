// The built product and real PHP, in a process outside jest's sandbox, where WebAssembly and workers run as for users.
import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

let host;
let queue = Promise.resolve();

function call(name, args) {
  host ??= fork(fileURLToPath(new URL("product-host.js", import.meta.url)), {
    serialization: "advanced",
    execArgv: [],
  });
  return new Promise((resolve, reject) => {
    const onExit = (code) => {
      host = undefined;
      reject(new Error(`the product's process ended with ${code}`));
    };
    host.once("exit", onExit).once("message", ({ value, error }) => {
      host.off("exit", onExit);
      if (error === undefined) resolve(JSON.parse(value));
      else reject(new Error(error));
    });
    host.send({ name, args });
  });
}

function remote(name) {
  return (...args) => {
    const reply = queue.then(() => call(name, args));
    queue = reply.catch(() => {});
    return reply;
  };
}

afterAll(() => host?.kill());

export const checkFixture = remote("checkFixture");
/** (version, code) gives { output, deprecations }. */
export const runPhp = remote("runPhp");
export const upgradeProject = remote("upgradeProject");
export const upgradeSource = remote("upgradeSource");
