/** A seeded source of choices. */
export class Dice {
  constructor(private state: number) {}

  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }
  chance = (share: number) => this.next() < share;
  pick = <T>(list: readonly T[]): T => list[Math.floor(this.next() * list.length)];
  shuffle = <T>(list: readonly T[]): T[] =>
    list.map((item) => [this.next(), item] as const).sort((a, b) => a[0] - b[0]).map(([, item]) => item);
}
