function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (let at = 0; at < first.length; at++) {
    const next = [at + 1];
    for (let index = 0; index < second.length; index++) {
      next.push(Math.min(next[index]! + 1, row[index + 1]! + 1, row[index]! + Number(first[at] !== second[index])));
    }
    row = next;
  }
  return row[second.length]!;
}

/** ` Did you mean "x"?`, or nothing if no choice is near. */
export function suggestion(wrong: string, choices: readonly string[]): string {
  const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");
  const typed = plain(wrong).slice(0, 100);
  const distanceTo = (choice: string): number =>
    Math.min(editDistance(typed, plain(choice)), typed.length > 3 && plain(choice).includes(typed) ? 2 : Infinity);
  const [best] = choices.toSorted((a, b) => distanceTo(a) - distanceTo(b) || a.length - b.length);
  return best !== undefined && distanceTo(best) <= Math.max(2, typed.length / 3) ? ` Did you mean "${best}"?` : "";
}
