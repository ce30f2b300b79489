const QUIET_MS = 700;
const WIDTH = 30;

/** A bar on standard error, at a terminal, once a run has lasted long enough to need one. */
export class ProgressBar {
  private readonly started = Date.now();
  private isShown = false;

  readonly update = (share: number): void => {
    if (!process.stderr.isTTY || Date.now() - this.started < QUIET_MS) return;
    const filled = Math.round(Math.min(share, 1) * WIDTH);
    const label = share < 1 ? `${Math.floor(share * 100)}%` : "follow-up passes";
    process.stderr.write(`\r\x1b[K[${"#".repeat(filled)}${"-".repeat(WIDTH - filled)}] ${label}`);
    this.isShown = true;
  };

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
