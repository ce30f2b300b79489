import { defineTransform, isSameName } from "phplift/transform";

export default defineTransform({
  id: "stringable-interface",
  since: "8.0",
  summary: "Declare `implements \\Stringable` on a class that has `__toString`.",
  description: "PHP 8 adds the interface by itself, so this only states it. A class that inherits it is left.",
  example: {
    before: "class Tag { public function __toString(): string { return 'tag'; } }",
    after: "class Tag implements \\Stringable { public function __toString(): string { return 'tag'; } }",
  },
  holdsBack: ["an ancestor cannot be found, and may declare the interface already"],
  visit: {
    class(declaration, file) {
      const { type, name, members, interfaces } = declaration;
      if (type !== "class" || !name) return;
      if (!members.some((member) => member.kind === "method" && isSameName(member.name.name, "__toString"))) return;
      const bases = [declaration.extends ?? [], interfaces].flat().map((base) => file.resolveName(base));
      const inherits = bases.map((base) => file.project.isA(base, "Stringable"));
      if (inherits.includes(true)) return;
      if (inherits.includes(undefined)) return file.skip(name, "an ancestor is unknown or declared twice");
      const { end } = interfaces.at(-1) ?? declaration.extends ?? name;
      const lead = interfaces.length > 0 ? `,${gapBefore(interfaces.at(-1)!.start, file.tree.source)}` : " implements ";
      file.replaceText({ start: end, end }, lead + file.spellAttribute("Stringable", declaration));
    },
  },
});

/** A list with one name a line gets one more line. */
function gapBefore(offset: number, source: string): string {
  const lineBreak = source.lastIndexOf("\n", offset);
  const gap = source.slice(source[lineBreak - 1] === "\r" ? lineBreak - 1 : lineBreak, offset);
  return /^\r?\n[ \t]*$/.test(gap) ? gap : " ";
}
