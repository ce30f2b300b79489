import {
  defineTransform,
  exposures,
  namesInStrings,
  type ClassDeclaration,
  type TransformFile,
} from "phplift/transform";
import { offerPart } from "../shared/parts.js";
import { candidateOf, enumCandidates, type Candidate } from "./enums/candidates.js";
import { rewriteDeclaration } from "./enums/declaration.js";
import { carriers, filesConcerning, mentions, obstacleTo } from "./enums/reach.js";
import { rewriteUses } from "./enums/uses.js";

export default defineTransform({
  id: "enums",
  since: "8.1",
  tier: "opt-in",
  summary: "Turn a class of only constants, or a myclabs/php-enum class, into a backed enum.",
  description: `
    It needs \`--app\`, and changes the class and all its uses at once. A constant becomes \`Suit::HEARTS->value\`, so
    that the code gets the same scalar as before. A myclabs object becomes the case itself; each one is followed from
    where it is made, through variables and through the parameters, properties and results that declare its class.
    Constants that are named in other languages, such as YAML or Twig, are not seen.`,
  example: {
    before: `
      final class Suit { const HEARTS = 'h'; const SPADES = 's'; }
      echo Suit::HEARTS;`,
    after: `
      enum Suit: string { case HEARTS = 'h'; case SPADES = 's'; }
      echo Suit::HEARTS->value;`,
  },
  holdsBack: [
    "the values are not all different ints or all different strings, or are used as numbers or bit flags",
    "the class is extended, instantiated, or named by `::class`, a string, an annotation or a file that does not parse",
    "a constant of that name is read from a computed class",
    "a constant is used in a constant expression before PHP 8.2, which cannot read `->value` there",
    "code runs before the declaration in its file, since PHP does not hoist an enum",
    "a myclabs object goes where it cannot be followed, or is cloned, serialized or compared by identity",
  ],
  assumes:
    "A value of unknown type from which a myclabs object is made has the enum's backing type, and code that lists or serializes an unknown object is given none that holds one.",
  facts: [enumCandidates, mentions, carriers, namesInStrings, exposures],
  visit: {
    class(declaration, file) {
      if (!file.project.isApp && candidateOf(declaration, file))
        file.skipWithoutApp(declaration, "outside code may use the class");
    },
    program(program, file) {
      if (!file.project.isApp) return;
      for (const { value: candidate } of file.project.facts(enumCandidates, "all")) {
        const files = filesConcerning(candidate, file.project);
        if (!files.some(({ path }) => path === file.path)) continue;
        const declaration = file.tree.all("class").find((one) => file.classNameOf(one) === candidate.name);
        if (convert(candidate, declaration, file)) offerPart(file, declaration ?? program, candidate.name, files);
      }
    },
  },
});

function convert(candidate: Candidate, declaration: ClassDeclaration | undefined, file: TransformFile): boolean {
  const obstacle = declaration && obstacleTo(candidate, declaration, file);
  const refusal = obstacle ? { place: declaration, reason: obstacle } : rewriteUses(candidate, file);
  if (refusal) file.skip(refusal.place, refusal.reason);
  else if (declaration) rewriteDeclaration(declaration, candidate, file);
  return !refusal;
}
