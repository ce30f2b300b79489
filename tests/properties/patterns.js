// What the transforms look for. `%kind` is a hole for an operand of that kind; a name that recurs is the same operand.

/** How tightly a pattern's top operator binds, which decides where it needs parentheses. */
export const BINDS = { assignment: 0, ternary: 1, logical: 2, comparison: 3, unary: 4, primary: 5 };

const group =
  (level) =>
  (id, ...texts) =>
    texts.map((text) => ({ id, text, level }));
const [assignment, ternary, logical, comparison, unary, primary] = Object.values(BINDS).map(group);
const statements = group(undefined);

export const EXPRESSIONS = [
  ternary(
    "null-coalescing",
    "isset(%array[%key]) ? %array[%key] : %any",
    "!isset(%place) ? %any : %place",
    "null !== %place ? %place : %any",
    "is_null(%any) ? %any2 : %any",
    "isset($v['k']) ? $v['k'] : null",
    "isset(%string[%int]) ? %string[%int] : %any",
    "isset(%array['k']) && isset(%array['k']['k']) ? %array['k']['k'] : %any",
    "isset(%place) ? %place : (isset(%place2) ? %place2 : %any)",
    "array_key_exists(%key, %array) ? %array[%key] : null",
  ),
  assignment("null-coalescing-assignment", "%place = %place ?? %any"),
  ternary(
    "spaceship-operator",
    "%int < %int2 ? -1 : (%int > %int2 ? 1 : 0)",
    "%any == %any2 ? 0 : (%any < %any2 ? -1 : 1)",
    "%int === %int2 ? 0 : (%int2 > %int ? 1 : -1)",
    "%string > %string2 ? 1 : (%string == %string2 ? 0 : -1)",
  ),
  logical("is-iterable", "is_array(%any) || %any instanceof Traversable"),
  logical("is-countable", "!(%any instanceof Countable) && !is_array(%any)"),
  primary("dirname-levels", "dirname(dirname(%string))"),
  primary(
    "array-key-first-last",
    "array_keys(%array)[0]",
    "array_keys(%array)[count(%array) - 1]",
    "key(array_slice(%array, -1, 1, true))",
  ),
  primary(
    "array-spread",
    "array_merge(%array, %array2)",
    "array_merge([%any, 'k' => %any2], %array)",
    "array_merge(array_merge(%array, [%any]), %array2)",
  ),
  primary(
    "arrow-functions",
    "(function ($v) use ($s, $t, $n, $m, $a, $b, $o, $g) { return [$s, $t, $n, $m, $a, $b, $o, $g, %any]; })(%any2)",
    "(function ($s) use ($n) { return $s . $n . ($own ?? ''); })(%string)",
  ),
  comparison(
    "string-functions",
    "strpos(%string, %string2) !== false",
    "false === strpos(%string, %any)",
    "strpos(%string, %string2) > -1",
    "0 === strpos(%string, %string2)",
    "strstr(%string, %string2) !== false",
    "substr(%string, 0, 2) === 'ab'",
    "'b' != substr(%string, -1)",
    "%string2 === substr(%string, 0, strlen(%string2))",
    "substr(%string, strlen(%string) - strlen(%string2)) === %string2",
    "substr(%string, -strlen(%text)) == %text",
    "strncmp(%string2, %string, strlen(%string2)) === 0",
    "substr_compare(%string, %text, -strlen(%text)) !== 0",
  ),
  logical("string-functions", "%string2 === '' || substr(%string, -strlen(%string2)) === %string2"),
  unary("string-functions", "!strstr(%string, %text)"),
  primary("class-on-object", "get_class(%object)"),
  ternary(
    "nullsafe-operator",
    "%object !== null ? %object->label : null",
    "%object ? %object->echo(%any) : null",
    "null === %object ? %any : %object->size()",
    "%object !== null && %object->next !== null ? %object->next->label : null",
  ),
  logical(
    "nullsafe-operator",
    "%object !== null && %object->next !== null",
    "!%object || !%object->echo(%any)",
    "%object !== null && %object->label === %text",
  ),
  ternary("get-debug-type", "is_object(%array) ? get_class(%array) : gettype(%array)"),
  unary("canonical-casts", "(integer) %any", "(boolean) %any", "(double) %string"),
  primary("string-interpolation", '"${s}-$${t}"'),
  primary("utf8-functions", "utf8_encode(%string)", "utf8_decode(%string)"),
  primary("chr-byte-range", "chr(%int + 300)"),
  primary("ord-single-byte", "ord(%string . 'yz')"),
  primary("null-array-key", "%array[null]", "array_key_exists(null, %array)"),
  primary("csv-escape-argument", "str_getcsv(%string)"),
  logical("remove-e-strict", "%int & ~E_STRICT"),
  comparison("array-is-list", "array_values(%array) === %array", "array_keys(%array) !== range(0, count(%array) - 1)"),
  primary(
    "array-first-last",
    "%array[array_key_last(%array)]",
    "array_values(%array)[0]",
    "array_slice(%array, -1)[0]",
  ),
  comparison("array-search-functions", "count(array_filter(%array, fn ($x) => $x > %int)) > 0"),
  primary("first-class-callables", "array_map('is_string', %array)", "Closure::fromCallable('strrev')(%string)"),
  primary("dynamic-class-constants", "constant(Item::class . '::' . %constant)"),
  primary("new-without-parentheses", "(new Item())->echo(%any)"),
  primary("rounding-mode", "round(%int / 2, 0, PHP_ROUND_HALF_EVEN)"),
  primary("explicit-octal", "intdiv(0755, %int)"),
].flat();

export const STATEMENTS = [
  statements(
    "null-coalescing",
    "if (isset(%place)) { return %place; } return %any;",
    "$r = %text; if (isset(%place)) { $r = %place; } trace($r);",
    "if (%place === null) { %place2 = %any; } else { %place2 = %place; }",
  ),
  statements(
    "null-coalescing-assignment",
    "if (!isset(%place)) { %place = %any; }",
    "if (null === %place) %place = %any;",
  ),
  statements("spaceship-operator", "if (%any == %any2) { return 0; } return %any < %any2 ? -1 : 1;"),
  statements(
    "nullsafe-operator",
    "if (%object !== null) { %object->echo(%any); }",
    "if (%object !== null) { if (%object->next !== null) { return %object->next->echo(%any); } } return null;",
    "$r = null; if (%object) { $x = %object->next; if ($x !== null) { $r = $x->echo(%any); } } trace($r);",
  ),
  statements(
    "throw-expressions",
    "$r = %any; if ($r === null) { throw new Failure(%string); } trace($r);",
    "if (null === $r = %any) { throw new Failure(%string); } trace($r);",
    "if (isset(%place)) { %place2 = %place; } else { throw new Failure(%string); }",
    "if (!isset(%place)) { throw new Failure(%string); } return %place;",
  ),
  statements(
    "match-expressions",
    "switch (%int) { case 0: case 2: return %any; case 1: throw new Failure(); default: return %any2; }",
    "switch (%string) { case 'ab': %place = %any; break; default: %place = %any2; break; case '': %place = 1; }",
    "$r = 0; switch (%string) { case 'a': $r = %any; break; case 'ab': $r = %any2; } trace($r);",
    "if (%any === 1) { echo %string; } elseif (null === %any || %any === 'a') { echo %string2; } else { echo '-'; }",
  ),
  statements("array-key-first-last", "$r = %array; end($r); $k = key($r); trace($k);"),
  statements(
    "array-first-last",
    "$r = %array; if ($r !== []) { return end($r); }",
    "$r = explode('/', %string); $r = end($r); trace($r);",
  ),
  statements(
    "array-search-functions",
    "foreach (%array as $x) { if ($x == %any) { return true; } } return false;",
    "foreach (%array as $k => $x) { if ($x > %int) { return $k; } } return null;",
  ),
  statements("json-validate", "json_decode(%string); return json_last_error() === JSON_ERROR_NONE;"),
].flat();
