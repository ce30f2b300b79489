const [DONE, FILE, TRANSFORM] = [0, 1, 2];

/** What a shard is working on, in shared memory: it drives the progress bar, and says what a dead worker died of. */
export class Beacon {
  private readonly cells: Int32Array;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(12)) {
    this.cells = new Int32Array(memory);
  }

  /** How many times it has read or first rewritten a file. */
  get done(): number {
    return this.cells[DONE]!;
  }

  /** The number of the file in the job, or -1. */
  get file(): number {
    return this.cells[FILE]! - 1;
  }

  /** The number of the transform in the catalogue, or -1. */
  get transform(): number {
    return this.cells[TRANSFORM]! - 1;
  }

  countStep(): void {
    this.cells[DONE]!++;
  }

  enterFile(number: number): void {
    this.cells[FILE] = number + 1;
    this.cells[TRANSFORM] = 0;
  }

  enterTransform(number: number): void {
    this.cells[TRANSFORM] = number + 1;
  }
}
