import { defineTransform, type Call, type TransformFile } from "phplift/transform";
import { dropIdleCall } from "../shared/idle-calls.js";

export default defineTransform({
  id: "remove-free-calls",
  since: "8.0",
  summary: "Remove `openssl_free_key`, `openssl_pkey_free`, `openssl_x509_free` and `shmop_close`.",
  description: "Their handles are objects now, which PHP frees with the last reference.",
  example: {
    before: `
      openssl_sign($body, $signature, $key);
      openssl_free_key($key);`,
    after: "openssl_sign($body, $signature, $key);",
  },
  holdsBack: ["the result is used and the argument does work of its own"],
  fixes: { deprecated: "8.0", advice: "This function does nothing; remove the call." },
  calls: { openssl_free_key: drop, openssl_pkey_free: drop, openssl_x509_free: drop, shmop_close: drop },
});

function drop(call: Call, file: TransformFile): void {
  dropIdleCall(call, "null", file);
}
