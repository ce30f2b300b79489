// The variables that every sample has, the values that they are called with, and the operands made of them.
import fc from "fast-check";

const STRINGS = ["''", "'a'", "'ab'", "'b'", "'abab'", "'0'", "'1'", "'01'", "'1st'", "'/a/b/c'", '"\\xe9"'];
const INTEGERS = ["0", "1", "2", "-1", "97"];
const ARRAYS = ["[]", "[1, 2]", "['k' => 'a', 0 => null]", "[5 => 'x', 'k' => null, '' => 0]", "['k' => ['k' => 3]]"];
const ITEMS = ["null", "new Item()", "new Item(new Item())"];
const ODDITIES = ["false", "true", "1.0", "NAN", "new ArrayObject(['k' => null])", "new Hollow()", "new Text()"];
const ANYTHING = [...STRINGS, ...INTEGERS, ...ARRAYS, ...ITEMS, ...ODDITIES];

const VARIABLES = [
  ["$s", "string", STRINGS],
  ["$t", "string", STRINGS],
  ["$n", "int", INTEGERS],
  ["$m", "int", INTEGERS],
  ["$a", "array", ARRAYS],
  ["$b", "array", ARRAYS],
  ["$o", "?Item", ITEMS],
  ["$g", "Item", ITEMS.slice(1)],
  ["$v", undefined, ANYTHING],
];
const CALLS_PER_SAMPLE = 6;

export const NAMES = VARIABLES.map(([name]) => name);

export function weighted(...choices) {
  return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

const oneOf = (...texts) => fc.constantFrom(...texts);

/** Each parameter with its value in each call. One that has no type is now and then given a value of any other. */
export const parameters = fc.tuple(
  ...VARIABLES.map(([name, type, values]) => {
    const calls = (value) => fc.array(value, { minLength: CALLS_PER_SAMPLE, maxLength: CALLS_PER_SAMPLE });
    const mixed = weighted([1, oneOf(...values)], [1, oneOf(...ANYTHING)]);
    return weighted(
      [type ? 5 : 0, fc.record({ text: fc.constant(`${type} ${name}`), values: calls(oneOf(...values)) })],
      [1, fc.record({ text: fc.constant(name), values: calls(mixed) })],
    );
  }),
);

const kind = (plain, withEffects) => weighted([5, oneOf(...plain)], [1, oneOf(...withEffects)]);

const string = kind(
  ["$s", "$t", "$s", "$t", "($s . 'b')", "'ab'", "$g->label", "trim($t)"],
  ["trace($s)", "text($t)", "($s .= 'a')", "($t = $s)", "$g->rename()", "$v"],
);
const int = kind(["$n", "$m", "$n", "1", "strlen($s)", "count($a)"], ["$n++", "--$m", "trace($n)", "($n = $m)", "$v"]);
const array = kind(["$a", "$b", "$a", "$g->list", "array_values($b)"], ["trace($a)", "($a = $b)", "rows($b)", "$v"]);
const object = kind(["$o", "$o", "$g->next", "$g"], ["trace($o)", "$g->advance()", "$v"]);
const place = kind(
  ["$v", "$o", "$a['k']", "$b[$n]", "$a[$s]", "$g->next", "$g->list['k']", "Item::$shared", "$unset"],
  ["$a[$n++]", "$b[trace($m)]", "$v['k']", "$v->k", "$a['k']['k']", "$g->advance()->next"],
);

export const OPERANDS = {
  string,
  int,
  array,
  object,
  place,
  key: weighted([2, oneOf("'k'", "0", "''")], [1, string], [1, int]),
  text: oneOf("'a'", "'ab'", "'b'", "'0'", "''", "'01'"),
  constant: oneOf("$s", "strtoupper($s)", "text('A')"),
  any: fc.oneof(oneOf("$v", "null", "false"), oneOf("$v"), string, int, array, object, place),
};
