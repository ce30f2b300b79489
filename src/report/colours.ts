const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Palette = { isOn: boolean } & Record<keyof typeof CODES, (text: string) => string>;

export function palette(isOn: boolean): Palette {
  const paints = Object.entries(CODES).map(([name, code]) => [
    name,
    (text: string) => (isOn ? `\x1b[${code}m${text}\x1b[0m` : text),
  ]);
  return { isOn, ...Object.fromEntries(paints) } as Palette;
}

/** Colours go to a terminal only, and NO_COLOR turns them off. */
export function paletteFor(stream: { isTTY?: boolean }): Palette {
  return palette(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}
