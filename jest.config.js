export default {
  testMatch: ["<rootDir>/tests/**/*.test.js"],
  testTimeout: 120_000,
  globalSetup: "<rootDir>/tests/support/global-setup.js",
  globalTeardown: "<rootDir>/tests/support/global-teardown.js",
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": "<rootDir>/tests/support/typescript-transformer.js" },
  // Sources import each other as ".js".
  moduleNameMapper: { "^(\\.{1,2}/(?!.*dist/).*)\\.js$": "$1", "^phplift/transform$": "<rootDir>/src/transform.ts" },
  modulePathIgnorePatterns: ["<rootDir>/examples"],
  maxWorkers: "100%",
};
