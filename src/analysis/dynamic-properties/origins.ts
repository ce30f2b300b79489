import {
  enclosingClass,
  enclosingFunction,
  isFunctionLike,
  isInside,
  isThis,
  memberName,
  type Node,
  type Parameter,
  type Property,
  type StaticProperty,
  type TypeNode,
  type Variable,
} from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import { literalString } from "../literals.js";
import { foldCase } from "../names.js";
import { declaredProperties } from "../properties/declared.js";
import { classesOfType, localClassesOf } from "../properties/receivers.js";
import { argumentRoute, documentedClass, isDeclaredGlobal, resultRoute, type Route } from "../properties/routes.js";
import { propertyWritesIn } from "../properties/writes.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";

/** A class in lower case, or else the route by which the object came. */
export type Origin = { class: string; route?: undefined } | { route: Route; class?: undefined } | undefined;

const MOST_STEPS = 5;

/** Where the object was last seen to come from. A wrong guess costs only a needless attribute. */
export function originOf(object: Node, file: SourceFile): Origin {
  return new Tracer(file).trace(object, 0);
}

class Tracer {
  private steps = 0;

  constructor(private readonly file: SourceFile) {}

  /** Of the objects that lie `depth` levels of array inside the value. */
  trace(value: Node | null | undefined, depth: number): Origin {
    const { file } = this;
    if (!value || this.steps++ > MOST_STEPS) return undefined;
    switch (value.kind) {
      case "new":
        return depth === 0 ? ofClass(file.resolveClass(value.class)) : undefined;
      case "clone":
        return this.trace(value.operand, depth);
      case "array":
        return depth > 0 ? this.trace(value.items[0]?.value, depth - 1) : undefined;
      case "offset": {
        const global = file.text(value.base) === "$GLOBALS" ? literalString(value.index) : undefined;
        return global === undefined ? this.trace(value.base, depth + 1) : byRoute(`$${global}`, depth);
      }
      case "variable":
        if (isThis(value)) return depth === 0 ? ofClass(localClassesOf(file, value)?.[0]) : undefined;
        return (depth === 0 ? this.testedClass(value) : undefined) ?? this.traceVariable(value, depth);
      case "property":
      case "staticProperty":
        return this.traceProperty(value, depth);
      case "call":
        return byRoute(resultRoute("", calledName(value)), depth);
      case "staticCall":
      case "methodCall": {
        const owner = value.kind === "staticCall" ? file.resolveClass(value.class) : this.trace(value.object, 0)?.class;
        return owner === undefined ? undefined : byRoute(resultRoute(owner, memberName(value) ?? ""), depth);
      }
      default:
        return undefined;
    }
  }

  private testedClass(variable: Variable): Origin {
    for (let above = variable.parent; above && !isFunctionLike(above); above = above.parent) {
      if (above.kind !== "if" || !isInside(variable, above.then)) continue;
      let { test } = above;
      while (test.kind === "binary" && test.operator === "&&") test = test.left;
      if (test.kind === "instanceof" && this.file.text(test.operand) === this.file.text(variable))
        return ofClass(this.file.resolveClass(test.class));
    }
    return undefined;
  }

  private traceVariable(variable: Variable, depth: number): Origin {
    const { file } = this;
    const scope = file.scopeOf(variable);
    for (const use of scope.occurrences(variable.name).toReversed()) {
      if (use.start >= variable.start) continue;
      const parent = use.parent!;
      const stored = storedBy(use, depth);
      if (stored && isInside(variable, stored.value)) continue;
      if (stored) return this.trace(stored.value, stored.depth);
      if (parent.kind === "parameter") return this.traceParameter(parent, depth);
      if (parent.kind === "catch") return depth === 0 ? ofClass(file.resolveClass(parent.types[0]!)) : undefined;
      if (parent.kind === "foreach" && parent.value === use) return this.trace(parent.subject, depth + 1);
      if (localAccessOf(use) === "assign") return undefined;
    }
    return isDeclaredGlobal(file, variable.name, scope.owner) ? byRoute(`$${variable.name}`, depth) : undefined;
  }

  private traceParameter(parameter: Parameter, depth: number): Origin {
    const owner = enclosingFunction(parameter.variable)!;
    const tags = [...(owner.doc?.text.matchAll(/@param\s+(\S+(?:, \S+)?)\s+&?\$(\w+)/g) ?? [])];
    const documented = tags.find(([, , name]) => name === parameter.variable.name)?.[1];
    const declared = this.declaredClass(parameter.type, documented, owner, depth);
    if (declared || (owner.kind !== "function" && owner.kind !== "method")) return declared;
    if (documented !== undefined && !/^(mixed|object|array)$/.test(documented)) return undefined;
    return byRoute(argumentRoute(owner.name.name, owner.parameters.indexOf(parameter)), depth);
  }

  private traceProperty(holder: Property | StaticProperty, depth: number): Origin {
    const { file } = this;
    const owner = enclosingClass(holder);
    const isOwn = holder.kind === "property" ? isThis(holder.object) : /^(self|static)::/i.test(file.text(holder));
    if (!owner || !isOwn) return undefined;
    const name = memberName(holder) ?? "";
    const declaration = declaredProperties(owner).get(name)?.declaration;
    const documented = /@var\s+(\S+(?:, \S+)?)/.exec(declaration?.doc?.text ?? "")?.[1];
    const declared = declaration && this.declaredClass(declaration.type, documented, owner, depth);
    if (declared) return declared;
    const mentions =
      holder.kind === "property"
        ? (propertyWritesIn(file).get(name) ?? []).flatMap(({ node, isThis }) => (isThis ? node : []))
        : file.tree.all("staticProperty").filter((other) => memberName(other) === name);
    const stored = mentions
      .flatMap((mention) => (isInside(mention, owner) ? (storedBy(mention, depth) ?? []) : []))
      .find(({ value }) => value.kind !== "null" && !(value.kind === "array" && value.items.length === 0));
    return stored && this.trace(stored.value, stored.depth);
  }

  private declaredClass(type: TypeNode | null, documented: string | undefined, place: Node, depth: number): Origin {
    const classes = depth === 0 ? classesOfType(this.file, type) : undefined;
    if (classes?.length === 1) return ofClass(classes[0]);
    const held = documentedClass(this.file, documented, place);
    return held?.[1] === depth ? ofClass(held[0]) : undefined;
  }
}

/** The value that this mention assigns to the variable or property, or to an element of it. */
function storedBy(mention: Node, depth: number): { value: Node; depth: number } | undefined {
  const { parent } = mention;
  if (parent?.kind === "offset") return parent.base === mention && depth > 0 ? storedBy(parent, depth - 1) : undefined;
  return parent?.kind === "assign" && parent.target === mention ? { value: parent.value, depth } : undefined;
}

function ofClass(name: string | undefined): Origin {
  return name === undefined ? undefined : { class: foldCase(name) };
}

function byRoute(route: Route, depth: number): Origin {
  return { route: route + "[]".repeat(depth) };
}
