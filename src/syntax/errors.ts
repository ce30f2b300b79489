/** Source that PHP would refuse, or that is past one of the stated limits. */
export class PhpSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly isPastLimit: boolean = false,
  ) {
    super(message);
  }
}

export const LIMITS = { fileBytes: 20_000_000, nodes: 4_500_000, nesting: 1_000 } as const;
