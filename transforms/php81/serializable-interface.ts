import {
  contains,
  defineTransform,
  isSameName,
  php,
  startsLine,
  type ClassInfo,
  type Node,
  type Project,
} from "phplift/transform";

const MAGIC_METHODS = ["__serialize", "__unserialize"];

export default defineTransform({
  id: "serializable-interface",
  since: "8.1",
  runsFrom: "7.4",
  summary: "Add `__serialize` and `__unserialize` to a class that only implements `Serializable`.",
  description: "They call the old methods, which stay, so that payloads written before still load.",
  example: {
    before: `
      class Token implements Serializable {
          public function serialize() { return $this->id; }
          public function unserialize($data) { $this->id = $data; }
      }`,
    after: `
      class Token implements Serializable {
          public function serialize() { return $this->id; }
          public function unserialize($data) { $this->id = $data; }

          public function __serialize(): array {
              return ['serialized' => $this->serialize()];
          }

          public function __unserialize(array $data): void {
              $this->unserialize($data['serialized']);
          }
      }`,
  },
  holdsBack: [
    "the class has one of the two methods, or a subclass has either",
    "`serialize` can return null, which stored null in place of the object",
  ],
  assumes: "nothing depends on the bytes of new payloads, or on objects that are shared across nested payloads",
  fixes: { deprecated: "8.1", advice: "Add `__serialize` and `__unserialize` to this `Serializable` class." },
  visit: {
    class(declaration, file) {
      if (declaration.type !== "class" || (!declaration.extends && declaration.interfaces.length === 0)) return;
      const { project } = file;
      const info = file.classInfoOf(declaration);
      if (!introducesInterface(info, project)) return;
      const own = MAGIC_METHODS.map((name) => project.findMember(info, "method", name));
      if (!own.includes("absent")) return;
      const place = declaration.name ?? declaration;
      const declaresOne = (other: ClassInfo): boolean =>
        MAGIC_METHODS.some((name) => project.memberOf(other.name, "method", name));
      const descendants = project.descendantsOf(info).classes;
      // PHP does not object to an abstract class itself.
      if (info.isAbstract && descendants.length > 0 && descendants.every(declaresOne)) return;
      if ([info, ...descendants].some(declaresOne))
        return file.skip(place, "the class or a subclass has one of the methods");
      const serialize = declaration.members.find(
        (member) => member.kind === "method" && isSameName(member.name.name, "serialize"),
      );
      if (serialize && contains(serialize, returnsNull)) return file.skip(place, "`serialize` can return null");
      if (!file.settings.unsafe) return file.skip(place, "only --unsafe changes the format of new payloads");
      const body = serialize?.kind === "method" ? serialize.body : null;
      const gap = !body || startsLine(file.tree.source, body.start) ? "\n" : " ";
      file.assume("nothing depends on the format of new payloads");
      file.addMember(
        declaration,
        php`
          public function __serialize(): array${gap}{
              return ['serialized' => $this->serialize()];
          }

          public function __unserialize(array $data): void${gap}{
              $this->unserialize($data['serialized']);
          }`,
      );
    },
  },
});

/** Whether the class is `Serializable` and has no parent in the project that would get the methods first. */
function introducesInterface(info: ClassInfo, project: Project): boolean {
  const parent = project.findClass(info.parent);
  const bases = [...(info.interfaces ?? []), ...(info.parent ? [info.parent] : [])];
  if (parent?.origin === "project" && project.isA(parent.name, "Serializable")) return false;
  return bases.some((name) => project.isA(name, "Serializable"));
}

function returnsNull(node: Node): boolean {
  if (node.kind !== "return") return false;
  const { value } = node;
  return (value?.kind === "ternary" ? [value.then ?? value.test, value.else] : [value]).some(
    (one) => !one || one.kind === "null",
  );
}
