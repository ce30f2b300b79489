// Loaded before the product with --require. It makes the nth file-system call of a kind go wrong, as SABOTAGE says.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const { calls, nth, folder = "", action, path, text } = JSON.parse(process.env.SABOTAGE);
const { writeFileSync } = fs;
let count = 0;

for (const name of calls) {
  const original = fs[name];
  fs[name] = (...args) => {
    const isWatched = String(args[0]).includes(".phplift-work-") && String(args[0]).includes(folder);
    if (!isWatched || (nth !== undefined && ++count !== nth)) return original(...args);
    if (action === "edit") writeFileSync(path, text);
    else if (action.startsWith("SIG")) process.kill(process.pid, action);
    else {
      if (action === "ENOSPC") writeFileSync(args[0], "half");
      throw Object.assign(new Error(action), { code: action });
    }
    return original(...args);
  };
}
syncBuiltinESMExports();
