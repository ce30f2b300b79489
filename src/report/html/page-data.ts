/** What the page's script is given. All text is as people read it, not bytes. */
export interface PageData {
  headline: string;
  /** Whether line numbers refer to the text before the changes. */
  isDryRun: boolean;
  transforms: Record<string, { since: string; summary: string }>;
  files: { path: string; hunks: string; changes: { id: string; line: number; tier: string }[] }[];
  findings: { id: string; path: string; line: number; message: string; severity: string; code: string }[];
  /** Grouped, since a few reasons cover thousands of places. */
  skips: { id: string; reason: string; places: [path: string, line: number][] }[];
  errors: { path: string; line?: number; message: string }[];
}
