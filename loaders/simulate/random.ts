/** A seeded stream of random numbers (Doty-Humphrey's sfc32). Streams of one seed with different names are independent. */
export class Random {
  private readonly state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);

  constructor(seed: number, stream: string) {
    for (const character of `${seed}/${stream}`.padEnd(32)) {
      this.state[0] ^= character.charCodeAt(0);
      this.next();
      this.next();
    }
  }

  /** In [0, 1). */
  next(): number {
    const { state } = this;
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** By the Box-Muller transform. */
  normal(sigma = 1): number {
    return sigma * Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** Up to `count` different items. */
  sample<Item>(items: readonly Item[], count: number): Item[] {
    const pool = [...items];
    const size = Math.max(0, Math.min(count, pool.length));
    for (let i = 0; i < size; i++) {
      const pick = Math.floor(this.between(i, pool.length));
      [pool[i], pool[pick]] = [pool[pick], pool[i]];
    }
    return pool.slice(0, size);
  }
}
