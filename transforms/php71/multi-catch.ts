import {
  contains,
  defineTransform,
  isSameCode,
  join,
  php,
  type Catch,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { TOO_LONG } from "../shared/collapse-conditional.js";
import { fitsIn } from "../shared/line-width.js";

export default defineTransform({
  id: "multi-catch",
  since: "7.1",
  summary: "Merge neighbouring `catch` blocks that do the same.",
  example: {
    before: "try { run(); } catch (Timeout $e) { retry($e); } catch (Refused $e) { retry($e); }",
    after: "try { run(); } catch (Timeout | Refused $e) { retry($e); }",
  },
  holdsBack: [
    "another `catch` stands between them, and could take an exception first",
    "they bind different variables, or their comments differ",
    "each has a static variable or an anonymous class of its own",
    "the list of classes would be too long to read well",
  ],
  visit: {
    try({ catches }, file) {
      for (let at = 0; at < catches.length - 1;) {
        const run = [catches[at++]!];
        while (at < catches.length && isAlike(run[0]!, catches[at]!, file)) run.push(catches[at++]!);
        if (run.length > 1) merge(run, file);
        file.commit();
      }
    },
  },
});

function isAlike(first: Catch, second: Catch, file: TransformFile): boolean {
  const commentsOf = ({ body }: Catch): string =>
    file.tree
      .commentsIn(body)
      .map(({ text }) => text)
      .join();
  return (
    first.variable?.name === second.variable?.name &&
    isSameCode(first.body, second.body) &&
    commentsOf(first) === commentsOf(second) &&
    !contains(first.body, differsByPlace)
  );
}

/** Two copies of these are not one thing twice. */
function differsByPlace(node: Node): boolean {
  if (node.kind === "magicConstant") return node.name.toUpperCase() === "__LINE__";
  return node.kind === "staticVariable" || node.kind === "class";
}

function merge(run: Catch[], file: TransformFile): void {
  const [first, ...others] = run as [Catch, ...Catch[]];
  const lastType = first.types.at(-1)!;
  const types = php`${join([lastType, ...others.flatMap((clause) => clause.types)], " | ")}`;
  if (!fitsIn(lastType, types, file)) return file.skip(first, TOO_LONG);
  file.replaceRange(lastType, types);
  file.replaceText({ start: first.end, end: run.at(-1)!.end }, "");
  for (const comment of others.flatMap(({ body }) => file.tree.commentsIn(body))) file.releaseComment(comment);
}
