import { groupBy } from "../analysis/group-by.js";
import { foldCase } from "../analysis/names.js";
import { memberName, type Node, type NodeKind } from "../syntax/index.js";
import { TransformError, type Change, type Outcome } from "./outcome.js";
import { Unprintable } from "./printing/replacement.js";
import type { TransformFile } from "./transform-file.js";
import type { Transform, Visitor } from "./transform.js";

/** One visitor of one transform, and the kind of node or the name that it waits for. */
interface Stop {
  order: number;
  transform: Transform;
  onlyReports: boolean;
  table: "visit" | "calls" | "methods";
  key: string;
  visitor: Visitor<Node>;
}

/** Runs some transforms over files. The parser has sorted the nodes by kind, so no transform walks the tree. */
export class Pass {
  private readonly byKind: Stop[];
  private readonly byFunction: Map<string, Stop[]>;
  private readonly byMethod: Map<string, Stop[]>;

  constructor(transforms: readonly Transform[]) {
    const stops: Stop[] = [];
    for (const transform of transforms) {
      const onlyReports = transform.example !== undefined && transform.example.after === undefined;
      for (const table of ["visit", "calls", "methods"] as const) {
        for (const [key, visitor] of Object.entries(transform[table] ?? {}))
          stops.push({ order: stops.length, transform, onlyReports, table, key, visitor: visitor as Visitor<Node> });
      }
    }
    const stopsIn = (wanted: Stop["table"]): Stop[] => stops.filter(({ table }) => table === wanted);
    this.byKind = stopsIn("visit");
    this.byFunction = groupBy(stopsIn("calls"), ({ key }) => key);
    this.byMethod = groupBy(stopsIn("methods"), ({ key }) => key);
  }

  /** Only a file's last pass is reported, so the transforms that just report wait for one that nothing follows. */
  run(
    file: TransformFile,
    leadToAnotherPass: (changes: Change[]) => boolean,
    onTransform?: (transform: Transform) => void,
  ): Outcome {
    const { recorder } = file;
    const work = file.suppressions.coversFile ? [] : this.workIn(file);
    for (const isLate of [false, true]) {
      if (isLate && leadToAnotherPass(recorder.changes)) break;
      for (const { stop, nodes } of work) {
        if (stop.onlyReports !== isLate) continue;
        recorder.transform = stop.transform;
        onTransform?.(stop.transform);
        visitAll(nodes, stop.visitor, file);
      }
    }
    return recorder.finish();
  }

  /** In running order. */
  private workIn(file: TransformFile): { stop: Stop; nodes: readonly Node[] }[] {
    const { tree } = file;
    const work: { stop: Stop; nodes: readonly Node[] }[] = [];
    for (const stop of this.byKind) {
      const nodes = tree.all(stop.key as NodeKind);
      if (nodes.length > 0) work.push({ stop, nodes });
    }
    const hasAliases = tree.all("useItem").some(({ type, alias }) => type === "function" && alias);
    const byName = hasAliases ? groupBy(tree.all("call"), (call) => file.builtinName(call) ?? "") : file.callsByName;
    for (const [name, calls] of byName) {
      const stops = this.byFunction.get(name);
      if (!stops) continue;
      const nodes = calls.filter((call) => file.builtinName(call) === name);
      for (const stop of stops) work.push({ stop, nodes });
    }
    const methodCalls = [...tree.all("methodCall"), ...tree.all("staticCall")];
    for (const [stops, nodes] of groupBy(methodCalls, (call) => this.byMethod.get(foldCase(memberName(call) ?? ""))))
      for (const stop of stops ?? []) work.push({ stop, nodes });
    return work.sort((a, b) => a.stop.order - b.stop.order);
  }
}

function visitAll(nodes: readonly Node[], visitor: Visitor<Node>, file: TransformFile): void {
  const { recorder } = file;
  for (const node of nodes) {
    try {
      visitor(node, file);
      recorder.commit();
    } catch (error) {
      if (!(error instanceof Unprintable)) throw failureOf(recorder.transform, node, error);
      recorder.skip(node, error.message);
    }
  }
}

function failureOf({ id }: Transform, node: Node, error: unknown): TransformError {
  const message = error instanceof Error ? error.message : String(error);
  const cause = error instanceof RangeError ? "the code is nested too deeply" : message;
  return Object.assign(new TransformError(`${id} failed: ${cause}`, node.start), { cause: error });
}
