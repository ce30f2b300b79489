import {
  argumentFor,
  defineFact,
  defineTransform,
  memberName,
  type Call,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { crosses } from "../shared/findings.js";

/** Whether a file chooses the error mode of `mysqli` or of `pdo` itself. */
const errorModes = defineFact<1>({
  name: "errorModes",
  collect(file, emit) {
    const { tree } = file;
    const setsProperty =
      tree.source.includes("report_mode") && tree.all("property").some((it) => memberName(it) === "report_mode");
    if (setsProperty || file.callsNamed("mysqli_report").length > 0) emit("mysqli", 1);
    if (tree.all("classConstant").some((constant) => memberName(constant) === "ATTR_ERRMODE")) emit("pdo", 1);
  },
});

export default defineTransform({
  id: "changed-defaults",
  since: "8.1",
  runsFrom: "8.0",
  summary: "Note, once a project, the new defaults of `htmlspecialchars` and of the error modes of mysqli and PDO.",
  example: { before: "echo htmlspecialchars($name);" },
  holdsBack: [
    "the code is not known to come from an older version: see `--from`",
    "the call passes its flags, or the project sets the error mode",
  ],
  facts: [errorModes],
  calls: {
    get_html_translation_table: checkFlags,
    html_entity_decode: checkFlags,
    htmlentities: checkFlags,
    htmlspecialchars: checkFlags,
    htmlspecialchars_decode: checkFlags,
    mysqli_connect: checkMysqli,
    mysqli_init: checkMysqli,
  },
  visit: {
    new(creation, file) {
      if (creation.class.kind !== "name" || !/^\\?(mysqli|pdo)$/i.test(creation.class.text)) return;
      const name = file.resolveName(creation.class).toLowerCase();
      if (name === "mysqli") checkMysqli(creation, file);
      if (name !== "pdo" || !crosses("8.0", file) || file.project.facts(errorModes, "pdo").length > 0) return;
      const advice =
        "PDO throws where it returned false. Catch PDOException, or set PDO::ATTR_ERRMODE to ERRMODE_SILENT.";
      file.report(creation, advice, { changed: "8.0", once: "pdo-error-mode" });
    },
  },
});

function checkFlags(call: Call, file: TransformFile): void {
  if (!crosses("8.1", file) || argumentFor(call, 1, "flags") !== null) return;
  const advice =
    "htmlspecialchars() and its kin also convert single quotes, and replace invalid UTF-8. " +
    "Pass ENT_COMPAT wherever the old output matters, here and elsewhere.";
  file.report(call, advice, { changed: "8.1", once: "html-escaping-flags" });
}

function checkMysqli(node: Node, file: TransformFile): void {
  if (!crosses("8.1", file) || file.project.facts(errorModes, "mysqli").length > 0) return;
  const advice =
    "mysqli throws where it returned false. Catch mysqli_sql_exception, or call mysqli_report(MYSQLI_REPORT_OFF).";
  file.report(node, advice, { changed: "8.1", once: "mysqli-error-mode" });
}
