import { defineTransform, enclosing, enclosingFunction, isInside, isSameName, php, type New } from "phplift/transform";

export default defineTransform({
  id: "reflection-method-from-name",
  since: "8.4",
  runsFrom: "8.3",
  summary: "Call `ReflectionMethod::createFromMethodName` in place of the constructor with one argument.",
  example: {
    before: "$method = new ReflectionMethod('Cart::total');",
    after: "$method = ReflectionMethod::createFromMethodName('Cart::total');",
  },
  holdsBack: [
    "the `new` is a default value or an attribute's argument, where no call may stand",
    "a subclass calls the constructor",
  ],
  fixes: {
    deprecated: "8.4",
    advice: "Give ReflectionMethod's constructor the class and the method as two arguments.",
  },
  visit: {
    new(node, file) {
      const [name, ...others] = node.args;
      if (!name || name.spread || others.length > 0 || node.class.kind !== "name") return;
      if (!/reflectionmethod$/i.test(file.resolveName(node.class))) return;
      const constructor = file.project.memberOf(file.resolveClass(node.class), "method", "__construct");
      if (constructor?.declaredIn.name !== "ReflectionMethod") return;
      if (isInitializer(node)) return file.skip(node, "no call may stand in a constant expression");
      const { parens, argumentList } = node;
      const isDereferenced = node.parent?.kind === "methodCall" || node.parent?.kind === "property";
      if (parens && isDereferenced) {
        file.replaceText({ start: parens.start, end: node.start }, "");
        file.replaceText({ start: node.end, end: parens.end }, "");
      }
      file.replaceText({ start: node.start, end: argumentList!.start }, `${node.class.text}::createFromMethodName`);
      if (name.name) file.replaceRange(argumentList!, php`(${name.value})`);
    },
  },
  methods: {
    __construct(call, file) {
      if (call.kind !== "staticCall" || call.args.length !== 1 || call.args[0]!.spread) return;
      if (isSameName(file.resolveClass(call.class) ?? "", "ReflectionMethod"))
        file.skip(call, "a subclass calls the constructor");
    },
  },
});

function isInitializer(node: New): boolean {
  const owner = enclosingFunction(node);
  const holder = enclosing(node, "parameter") ?? enclosing(node, "attribute") ?? enclosing(node, "constantItem");
  return holder !== undefined && !(owner && isInside(owner, holder));
}
