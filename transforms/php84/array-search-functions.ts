import { defineTransform } from "phplift/transform";
import { replaceFilter } from "./array-search-functions/filters.js";
import { replaceLoop } from "./array-search-functions/loops.js";

export default defineTransform({
  id: "array-search-functions",
  since: "8.4",
  summary: "Call `array_any`, `array_all`, `array_find` and `array_find_key` in place of loops and `array_filter`.",
  description: `
    A loop must hold just one \`if\`, which returns, throws, or sets a variable that was given its other value right
    before the loop. A call to \`array_filter\` must be tested for being empty or complete, or give only its first value
    or key.`,
  example: {
    before: `
      function hasAdmin(array $users): bool {
          foreach ($users as $user) {
              if ($user->isAdmin()) {
                  return true;
              }
          }
          return false;
      }`,
    after: `
      function hasAdmin(array $users): bool {
          return array_any($users, fn ($user) => $user->isAdmin());
      }`,
  },
  holdsBack: [
    "the loop's subject may be no array, or it is walked by reference",
    "a loop variable may be read afterwards or by name",
    "the condition writes a variable, yields, or reads one that a call in it can change through a reference",
    "the condition has `__FUNCTION__` or `__METHOD__`, which in an arrow function name that one",
    "the search would stop early, and the rest of it had side effects",
    "the callback of `array_filter` could take the key as a second argument",
    "a value that was found may be null, and nothing found gives something else",
    "the condition is too long to read well in an arrow function",
  ],
  assumes: `
    The subject is an array where a docblock or a default says so, a function that cannot be found takes no argument by
    reference, and the calls in a test that now stops early have no side effects.`,
  visit: { foreach: replaceLoop },
  calls: { array_filter: replaceFilter },
});
