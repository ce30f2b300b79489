import { defineTransform, positionalArguments, type Call, type TransformFile } from "phplift/transform";

export default defineTransform({
  id: "pg-explicit-row",
  since: "8.4",
  runsFrom: "8.3",
  summary: "Pass null for the current row to `pg_fetch_result`, `pg_field_prtlen` and `pg_field_is_null`.",
  example: { before: "pg_fetch_result($result, 'name');", after: "pg_fetch_result($result, null, 'name');" },
  holdsBack: ["an argument is named or spread"],
  calls: { pg_fetch_result: addRow, pg_field_prtlen: addRow, pg_field_is_null: addRow },
});

function addRow(call: Call, file: TransformFile): void {
  if (positionalArguments(call)?.length === 2) file.insertAt(call.args[1]!.start, "null, ");
}
