import { tierOf, type Transform } from "../rewrite/transform.js";

/** The tiers that its changes can have. */
export function tiersOf(transform: Transform): string {
  return tierOf(transform) === "safe" && transform.assumes ? "safe+unsafe" : tierOf(transform);
}

export function transformList(transforms: readonly Transform[]): string {
  const width = Math.max(...transforms.map(({ id }) => id.length));
  const rows = byVersion(transforms).map(
    (one) => `${one.id.padEnd(width)}  ${one.since}  ${tiersOf(one).padEnd(11)}  ${one.summary}\n`,
  );
  return rows.join("");
}

export function byVersion(transforms: readonly Transform[]): Transform[] {
  return transforms.toSorted((a, b) => (`${a.since} ${a.id}` < `${b.since} ${b.id}` ? -1 : 1));
}

/** Without the margin and blank first line that a template literal gives it. */
function unindented(text: string): string {
  const margin = /^\n([ ]*)/.exec(text)?.[1] ?? "";
  return text.replaceAll(`\n${margin}`, "\n").trim();
}

/** All that a transform says of itself, as Markdown that also reads well at a terminal. */
export function explanation(transform: Transform): string {
  const { since, runsFrom, summary, description, example, holdsBack = [], assumes, fixes, options = {} } = transform;
  const code = (label: string, text: string): string => `\`\`\`php\n// ${label}\n${unindented(text)}\n\`\`\``;
  const optionLines = Object.entries(options).map(
    ([name, option]) => `- \`${name}\`: ${option.description} Default: \`${JSON.stringify(option.default)}\`.`,
  );
  const paragraphs = [
    `PHP ${since}, ${tiersOf(transform)}${runsFrom && runsFrom !== since ? `; runs on targets from ${runsFrom}` : ""}. ${summary}`,
    description && unindented(description),
    example && code(example.after === undefined ? "Reported" : "Before", example.before),
    example?.after !== undefined && code("After", example.after),
    assumes && `Unsafe changes assume that ${assumes.replace(/\.$/, "")}.`,
    holdsBack.length > 0 && `It holds back when:\n\n${holdsBack.map((clause) => `- ${clause}`).join("\n")}`,
    fixes && "What it cannot fix, it reports as a finding.",
    optionLines.length > 0 && `Options:\n\n${optionLines.join("\n")}`,
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}
