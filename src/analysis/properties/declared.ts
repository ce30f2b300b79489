import type { ClassDeclaration, Method, Parameter, PropertyDeclaration, PropertyItem } from "../../syntax/index.js";
import { isSameName } from "../names.js";
import { scratchMap } from "../scratch.js";

export interface DeclaredProperty {
  name: string;
  owner: ClassDeclaration;
  /** A parameter, for a promoted property. */
  declaration: PropertyDeclaration | Parameter;
  /** Null for a promoted property. */
  item: PropertyItem | null;
}

const known = scratchMap<ClassDeclaration, Map<string, DeclaredProperty>>();

/** The properties that the class's own body declares, by name, in the order in which PHP lists them. */
export function declaredProperties(owner: ClassDeclaration): ReadonlyMap<string, DeclaredProperty> {
  let properties = known.get(owner);
  if (properties) return properties;
  known.set(owner, (properties = new Map()));
  for (const member of owner.members) {
    if (member.kind === "propertyDeclaration") {
      for (const item of member.items) {
        properties.set(item.name.name, { name: item.name.name, owner, declaration: member, item });
      }
    } else if (member.kind === "method") {
      for (const declaration of member.parameters) {
        const { name } = declaration.variable;
        if (declaration.modifiers.length > 0) properties.set(name, { name, owner, declaration, item: null });
      }
    }
  }
  return properties;
}

export function isConstructorMethod(node: { kind: string } | null | undefined): node is Method {
  return node?.kind === "method" && isSameName((node as Method).name.name, "__construct");
}
