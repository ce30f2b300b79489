import {
  attributeReaders,
  classUses,
  constructionUses,
  defineTransform,
  isConstructorMethod,
  namedArguments,
  propertyTests,
  WRITE_FACTS,
} from "phplift/transform";
import { heed, worstOf } from "../shared/property-obstacles.js";
import { candidatesIn } from "./promote-constructor-properties/candidates.js";
import { obstacleInDeclaration } from "./promote-constructor-properties/declaration.js";
import { promote } from "./promote-constructor-properties/edit.js";
import { isCommentedGroup, movable } from "./promote-constructor-properties/groups.js";
import { obstacleToRenaming } from "./promote-constructor-properties/renaming.js";
import { obstacleInTiming } from "./promote-constructor-properties/timing.js";

export default defineTransform({
  id: "promote-constructor-properties",
  since: "8.0",
  summary: "Declare a property in the constructor's parameter that it is copied from.",
  description: `
    The property's docblock, comments and attributes move with it. A \`@var\` goes only if it says no more than the
    native type. An untyped property takes the parameter's type if every write to it fits. Where the two differ in
    name the parameter is renamed, which takes a private constructor, an anonymous class or \`--app\`.`,
  example: {
    before: `
      class Member
      {
          /** Shown on the badge. */
          private string $name;
          private $age;

          public function __construct(string $name, int $age = 3)
          {
              $this->name = $name;
              $this->age = $age;
          }
      }`,
    after: `
      class Member
      {
          public function __construct(
              /** Shown on the badge. */
              private string $name,
              private int $age = 3,
          ) {
          }
      }`,
  },
  holdsBack: [
    "the parameter is variadic, `callable` or by reference, or may change before it is stored",
    "the constructor may return before the assignment, or the code before it may read, test or write the property",
    "the property has hooks, or is `final` before PHP 8.5",
    "the property's type would change, and a write may not fit it, a value would be coerced, or a relative declares the property too",
    "the property's default, or an untyped one's null, may show: a subclass skips the constructor, or the object is unserialized, mocked, ORM-mapped or made by reflection",
    "the order of public properties would change, or that of others in a class whose properties are listed, serialized or compared",
    "one declaration lists several properties with comments between them, and not all can move",
    "the parameter would be renamed and a caller could name it",
    "an attribute would apply to both parameter and property, and the project instantiates all that it finds",
  ],
  assumes:
    "A method of an unknown class takes by value what all its namesakes in the project do; writes by computed name to objects of unknown class go to other classes; factories that spread their arguments do not pass them by name.",
  facts: [...WRITE_FACTS, attributeReaders, classUses, constructionUses, namedArguments, propertyTests],
  visit: {
    method(constructor, file) {
      if (!isConstructorMethod(constructor) || constructor.parameters.length === 0) return;
      const judged = candidatesIn(constructor, file).map((candidate) => ({
        candidate,
        obstacle: worstOf([
          obstacleInDeclaration(candidate, file),
          obstacleInTiming(candidate, file),
          obstacleToRenaming(candidate, file),
        ]),
      }));
      for (const { candidate, obstacle } of judged) {
        if (obstacle?.needs !== "--unsafe") heed(file, candidate.parameter, obstacle);
      }
      const proven = judged.flatMap(({ candidate, obstacle }) => (obstacle ? [] : candidate));
      const assumed = judged.filter(({ obstacle }) => obstacle?.needs === "--unsafe");
      const safe = movable(proven, file);
      for (const { parameter, declaration } of proven.filter((candidate) => !safe.includes(candidate))) {
        if (isCommentedGroup(declaration, file)) file.skip(parameter, "only part of a group with comments could move");
        else file.skip(parameter, "the order of the properties shows, and would change");
      }
      if (safe.length > 0) return promote(safe, file);

      // What rests on an assumption is a change of its own, once the rest is done.
      const unsafe = movable([...proven, ...assumed.map(({ candidate }) => candidate)], file);
      if (unsafe.length === 0) return;
      heed(file, constructor, assumed[0]!.obstacle);
      promote(unsafe, file);
    },
  },
});
