// prettier-ignore
export const PHP_VERSIONS = [
  "5.3", "5.4", "5.5", "5.6", "7.0", "7.1", "7.2", "7.3", "7.4", "8.0", "8.1", "8.2", "8.3", "8.4", "8.5",
] as const;

/** Versions compare rightly as strings: `file.target >= "8.1"`. */
export type PhpVersion = (typeof PHP_VERSIONS)[number];

export function isPhpVersion(text: unknown): text is PhpVersion {
  return (PHP_VERSIONS as readonly unknown[]).includes(text);
}
