import { createInterface, type Interface } from "node:readline";
import { realPath, relativePath } from "../project/paths.js";
import { paletteFor } from "../report/colours.js";
import { colouredDiff, fileDiff } from "../report/diff.js";
import { printable } from "../report/text.js";
import type { Proposal } from "../run/offers.js";

const HELP = `y - make this change
n - leave it out
s - skip the rest of this file
a - make this and all later changes of this transform
d - leave out this and all later changes of this transform
q - stop here, and keep what was accepted
`;

/** Asks about each change, in the manner of `git add -p`. Nothing is written until the last answer is in. */
export class Review {
  private input: { reader: Interface; lines: AsyncIterator<string> } | undefined;
  /** A plan can be made twice, and no question is. */
  private readonly answers = new Map<string, boolean>();
  private readonly byTransform = new Map<string, boolean>();
  private readonly skippedFiles = new Set<string>();
  private hasQuit = false;

  async decide(proposal: Proposal): Promise<boolean> {
    const parts = proposal.map((offer) => ({ ...offer, path: relativePath(realPath("."), offer.path) }));
    const key = parts.map(({ path, identity }) => `${path} ${identity}`).join("\n");
    const isPassedOver = this.hasQuit || parts.some(({ path }) => this.skippedFiles.has(path));
    const answer =
      this.answers.get(key) ?? (isPassedOver ? false : (this.byTransform.get(parts[0]!.id) ?? (await this.ask(parts))));
    this.answers.set(key, answer);
    return answer;
  }

  close(): void {
    this.input?.reader.close();
  }

  private async ask(parts: Proposal): Promise<boolean> {
    const { stderr } = process;
    const colours = paletteFor(stderr);
    const { id, tier, path } = parts[0]!;
    const shown = parts.filter(({ preview }) => preview);
    const paths = new Set(shown.map((part) => part.path));
    stderr.write("\n");
    for (const part of shown)
      stderr.write(colouredDiff(fileDiff({ path: part.path, hunks: part.preview! }), colours), "latin1");
    for (;;) {
      stderr.write(
        colours.bold(
          `Apply ${printable(id)} (${tier}${paths.size > 1 ? `, ${paths.size} files together` : ""}) [y,n,s,a,d,q,?]? `,
        ),
      );
      const answer = await this.nextAnswer();
      if (answer === "q") this.hasQuit = true;
      else if (answer === "s") this.skippedFiles.add(path);
      else if (answer === "a" || answer === "d") this.byTransform.set(id, answer === "a");
      else if (answer !== "y" && answer !== "n") {
        stderr.write(HELP);
        continue;
      }
      return answer === "y" || answer === "a";
    }
  }

  private async nextAnswer(): Promise<string> {
    if (!this.input) {
      const reader = createInterface({ input: process.stdin, terminal: false });
      this.input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    const { done, value } = await this.input.lines.next();
    if (done || !process.stdin.isTTY) process.stderr.write("\n");
    return done ? "q" : value.trim().slice(0, 1).toLowerCase();
  }
}
