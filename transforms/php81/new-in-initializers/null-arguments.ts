import {
  defineFact,
  foldCase,
  isThis,
  memberName,
  relativeClassName,
  type Argument,
  type ClassInfo,
  type TransformFile,
} from "phplift/transform";

const ANY = "*";
/** Ends the key for `new static`, and for `new self` since it may be in a trait. */
const AND_BELOW = "+";
const NEVER_NULL = new Set(["new", "clone", "closure", "arrowFunction", "string", "integer", "boolean", "array"]);

/**
 * By class, the positions and names of the constructor arguments that may be null, each with a space on both sides.
 * `*` stands for any argument, and as a key for a class that is chosen at run time.
 */
export const nullArguments = defineFact<string>({
  name: "nullArguments",
  collect(file, emit) {
    const note = (call: { args: readonly Argument[] }, className: string | undefined): void => {
      const doubtful = call.args.flatMap((argument, position) =>
        mayBeNull(argument) ? label(argument, position) : [],
      );
      if (doubtful.length === 0) return;
      if (className === undefined) emit(ANY, ANY);
      else emit(foldCase(className), ` ${doubtful.join(" ")} `);
    };
    for (const call of file.tree.all("new")) {
      const className = file.resolveClass(call.class);
      note(call, className);
      if (className && call.class.kind === "name" && relativeClassName(call.class)) note(call, className + AND_BELOW);
    }
    for (const attribute of file.tree.all("attribute")) note(attribute, file.resolveName(attribute.name));
    for (const call of file.tree.all("staticCall")) {
      if (memberName(call)?.toLowerCase() === "__construct") note(call, file.resolveClass(call.class));
    }
    for (const call of file.tree.all("methodCall")) {
      if (/^(__construct|newInstance(Args)?)$/i.test(memberName(call) ?? "")) note(call, undefined);
    }
  },
});

function mayBeNull({ value, spread }: Argument): boolean {
  return spread || !(NEVER_NULL.has(value.kind) || isThis(value));
}

function label({ name, spread }: Argument, position: number): string {
  return spread ? ANY : (name?.name ?? String(position));
}

/** Whether code in the project that names the class, or one related to it, may pass null for that parameter. */
export function mayBeGivenNull(owner: ClassInfo, position: number, name: string, { project }: TransformFile): boolean {
  const subclasses = project.descendantsOf(owner);
  const heirs = subclasses.classes.filter(
    (info) => project.memberOf(info.name, "method", "__construct")?.owner === owner,
  );
  const above = [owner, ...heirs].flatMap((info) => project.ancestorsOf(info).classes);
  const keys = [...[owner, ...heirs].map(({ name }) => name), ...above.map(({ name }) => name + AND_BELOW)];
  const calls = keys.flatMap((key) => project.facts(nullArguments, foldCase(key)));
  const labels = [ANY, String(position), name].map((text) => ` ${text} `);
  return !subclasses.isComplete || calls.some(({ value }) => labels.some((text) => value.includes(text)));
}

/** Whether the project constructs classes that it chooses at run time, with arguments that may be null. */
export function constructsByName({ project }: TransformFile): boolean {
  return project.facts(nullArguments, ANY).length > 0;
}
