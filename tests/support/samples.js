/** With `--app --php 8.2`, readonly-classes changes both classes together or neither. */
export const HIERARCHY = {
  "Person.php": "<?php\nclass Person\n{\n    public function __construct(public readonly string $name) {}\n}\n",
  "Admin.php": "<?php\nfinal class Admin extends Person\n{\n}\n",
};
export const HIERARCHY_FLAGS = "--app --php 8.2 --only readonly-classes";

/** It has one finding on PHP 8, at line 2, column 6. */
export const WITH_FINDING = "<?php\necho mysql_query($sql);\n";

export function plugin(id, rest) {
  return `import { defineTransform, php } from "phplift/transform";
export default defineTransform({ id: "${id}", since: "7.0", summary: "For a test.", ${rest} });\n`;
}
