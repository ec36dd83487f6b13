// A poset on the elements 0 .. n-1. It never changes.

const bit = (v) => 1n << BigInt(v);

class Poset {
  // Bit u of below[v]: u < v.
  constructor(below) {
    this.below = below;
    this.elements = range(below.length);
  }

  static generated(size, relations) {
    return relations.reduce((poset, [u, v]) => poset.with(u, v), new Poset(Array(size).fill(0n)));
  }

  less(u, v) {
    return (this.below[v] & bit(u)) !== 0n;
  }

  with(u, v) {
    const lower = this.below[u] | bit(u);
    return new Poset(this.below.map((mask, y) => (y === v || this.less(v, y) ? mask | lower : mask)));
  }

  covers() {
    return this.elements.flatMap((v) => {
      const lower = this.elements.filter((u) => this.less(u, v));
      const implied = lower.reduce((mask, u) => mask | this.below[u], 0n);
      return lower.filter((u) => (implied & bit(u)) === 0n).map((u) => [u, v]);
    });
  }

  // Of a chain: its elements, least first.
  order() {
    return [...this.elements].sort((u, v) => (this.less(u, v) ? -1 : 1));
  }
}

