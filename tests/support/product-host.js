import * as api from "../../dist/index.js";
import { checkFixture, executePhp } from "../../dist/testing.js";

const runPhp = (version, code) => executePhp(version, new Map([["main.php", Buffer.from(code)]]));
const offered = { ...api, checkFixture, runPhp };

process.on("disconnect", () => process.exit());
process.on("message", async ({ name, args }) => {
  try {
    process.send({ value: JSON.stringify(await offered[name](...args)) });
  } catch (error) {
    process.send({ error: error.message });
  }
});
