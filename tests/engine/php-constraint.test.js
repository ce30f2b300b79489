import { allowsVersion, lowestVersion } from "../../src/project/php-constraint.js";

test.each([
  ["^7.4", "7.4"],
  ["^8.0 || ^7.3", "7.3"],
  ["~8.1.0|~8.2.0", "8.1"],
  [">= 7.2.5, <8.3", "7.2"],
  [">7.4", "7.4"],
  [">7.4.99", "8.0"],
  ["8.*", "8.0"],
  ["8.1.x-dev", "8.1"],
  ["7.4 - 8.3", "7.4"],
  [">=5.2.4", "5.3"],
  ["^8.2@dev", "8.2"],
  ["*", undefined],
  ["<8.0", undefined],
  ["latest", undefined],
])("the lowest version of %s is %s", (constraint, version) => {
  expect(lowestVersion(constraint)).toBe(version);
});

test.each([
  ["^7.4", "8.0", false],
  ["~8.1", "8.5", true],
  ["~8.1.0", "8.2", false],
  ["7.4 - 8.3", "8.3", true],
  ["7.4 - 8.3", "8.4", false],
  [">=7.1 <8.4", "8.4", false],
  [">=7.1 <=8.4", "8.4", true],
  ["^8.4.3", "8.4", true],
  ["nonsense", "8.4", undefined],
])("%s on %s: %s", (constraint, version, isAllowed) => {
  expect(allowsVersion(constraint, version)).toBe(isAllowed);
});
