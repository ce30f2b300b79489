import {
  defineTransform,
  isFunctionLike,
  join,
  outerRange,
  php,
  type Parameter,
  type TransformFile,
  type TypeNode,
} from "phplift/transform";

export default defineTransform({
  id: "explicit-nullable-parameters",
  since: "8.4",
  runsFrom: "7.1",
  summary: "Write the null into the type of a parameter whose default is null.",
  description: `
    Before a required parameter the default goes too: it served only to make the type nullable, and beside a nullable
    type PHP deprecates it.`,
  example: {
    before: "function find(Filter $filter = null, int|string $id = null) {}",
    after: "function find(?Filter $filter = null, int|string|null $id = null) {}",
  },
  holdsBack: ["the target is 8.0 and a required parameter follows: there alone, named arguments can use the default"],
  fixes: { deprecated: "8.4", advice: "The default makes this parameter nullable; add null to its type." },
  visit: {
    parameter(parameter, file) {
      const { type, variable, default: fallback } = parameter;
      if (!type || fallback?.kind !== "null" || allowsNull(type)) return;
      if (precedesRequired(parameter)) {
        if (file.target === "8.0") return file.skip(parameter, "named arguments can use the default on PHP 8.0");
        const end = outerRange(fallback).end;
        const comments = file.tree.commentsIn({ start: variable.end, end });
        if (comments.length > 0) file.replaceRange({ start: variable.end, end }, php` ${join(comments, " ")}`);
        else file.replaceText({ start: variable.end, end }, "");
      }
      addNull(type, file);
    },
  },
});

function allowsNull(type: TypeNode): boolean {
  if (type.kind === "unionType") return type.types.some(allowsNull);
  return type.kind === "nullableType" || (type.kind === "namedType" && /^(null|mixed)$/i.test(type.text));
}

function precedesRequired(parameter: Parameter): boolean {
  const owner = parameter.parent!;
  const parameters = isFunctionLike(owner) ? owner.parameters : [];
  return parameters.some((other) => other.start > parameter.start && !other.default && !other.variadic);
}

function addNull(type: TypeNode, file: TransformFile): void {
  const insert = (at: number, text: string): void => file.replaceText({ start: at, end: at }, text);
  switch (type.kind) {
    case "unionType":
      return insert(type.end, file.text(type).includes(" | ") ? " | null" : "|null");
    case "intersectionType":
      insert(type.start, "(");
      return insert(type.end, ")|null");
    default:
      return insert(type.start, "?");
  }
}
