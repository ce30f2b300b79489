import {
  defineTransform,
  documentedReturn,
  exitsOf,
  isOpenToOverrides,
  mayFallOffEnd,
  methodsAbove,
  tentativeTypesOf,
  type NamedFunction,
  type TransformFile,
} from "phplift/transform";
import { isFallbackFunction, objectionToReturnType, OVERRIDE_FACTS, removeSaidTags } from "../shared/native-types.js";

export default defineTransform({
  id: "never-return-type",
  since: "8.1",
  summary: "Declare `never` on a function or method that always throws or exits.",
  description: "It also replaces `void`. A call to a function that is itself `never` counts as an exit.",
  example: {
    before: "function stop($why) { throw new Halt($why); }",
    after: "function stop($why): never { throw new Halt($why); }",
  },
  holdsBack: [
    "the function is a generator, or has a `return`",
    "the function is declared behind `function_exists`",
    "the docblock names a value that it returns, as that of an unfinished method does",
    "the method is magic, or overrides one of PHP's own",
    "an override is not `never`, or code outside the project, generated code or a test double may override the method",
  ],
  facts: OVERRIDE_FACTS,
  visit: { function: declareNever, method: declareNever },
});

function declareNever(declaration: NamedFunction, file: TransformFile): void {
  const { body, returnType } = declaration;
  const { name } = declaration.name;
  if (!body || name.startsWith("__") || (returnType && file.typeText(returnType) !== "void")) return;
  const { values, bareReturns, isGenerator } = exitsOf(file, declaration);
  if (isGenerator || values.length + bareReturns.length > 0 || mayFallOffEnd(file, declaration)) return;
  const doc = documentedReturn(file, declaration);
  if (doc && doc.type !== "void" && doc.type !== "never")
    return file.skip(declaration.name, "it is documented to return a value");
  if (isFallbackFunction(declaration, file)) return file.skip(declaration.name, "other code may declare it first");
  if (declaration.kind === "method") {
    const owner = file.classAround(declaration)!;
    if (tentativeTypesOf(methodsAbove(file.project, owner, name)).length > 0) return;
    const objection = objectionToReturnType(file, { type: "never", owner }, name);
    if (objection) return file.skip(declaration.name, objection.reason);
    if (isOpenToOverrides(file.project, owner, name))
      return file.skipWithoutApp(declaration.name, "code outside the project may override the method");
  }
  file.setReturnType(declaration, "never");
  removeSaidTags(file, [[doc, doc?.type ?? "never"]]);
}
