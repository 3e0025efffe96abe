/** Where in a frame a block covers nothing. */

import type { Block, Spot } from './scene.js';

/** Between a block and the frame, which leaves the ticks free. */
export const BORDER = 7;
const CLEARANCE = 3.5;

export interface Placed extends Block {
  x: number;
  y: number;
}

/** The frame as a raster of square points. */
export class FreeSpace {
  readonly #taken: Uint8Array;
  readonly #columns: number;
  readonly #rows: number;

  constructor(width: number, height: number) {
    [this.#columns, this.#rows] = [Math.floor(width), Math.floor(height)];
    this.#taken = new Uint8Array(this.#columns * this.#rows);
  }

  takeBox([left, top]: Spot, [right, bottom]: Spot): void {
    const within = (value: number, end: number): number =>
      Math.max(0, Math.min(end, Math.round(value)));
    const [first, last] = [
      within(left - CLEARANCE, this.#columns),
      within(right + CLEARANCE, this.#columns),
    ];
    for (
      let row = within(top - CLEARANCE, this.#rows);
      row < within(bottom + CLEARANCE, this.#rows);
      row++
    ) {
      this.#taken.fill(1, row * this.#columns + first, row * this.#columns + last);
    }
  }

  takeLine(spots: readonly Spot[]): void {
    for (const [place, [x, y]] of spots.entries()) {
      const [nextX, nextY] = spots[place + 1] ?? [x, y];
      const length = Math.hypot(nextX - x, nextY - y) || 1;
      for (let way = 0; way < length; way += CLEARANCE) {
        const spot: Spot = [x + ((nextX - x) * way) / length, y + ((nextY - y) * way) / length];
        this.takeBox(spot, spot);
      }
    }
  }

  /** Takes the free place that is nearest to a corner, for the first variant that has one. */
  place(variants: readonly Block[]): Placed | undefined {
    for (const block of variants) {
      const spot = this.#bestSpot(Math.ceil(block.width), Math.ceil(block.height));
      if (spot === undefined) continue;
      const [x, y] = spot;
      this.takeBox([x - CLEARANCE, y], [x + block.width + CLEARANCE, y + block.height]);
      return { ...block, x, y };
    }
    return undefined;
  }

  #bestSpot(width: number, height: number): Spot | undefined {
    const [lastX, lastY] = [this.#columns - BORDER - width, this.#rows - BORDER - height];
    // For each left edge, the number of rows up to this one that are free over the whole width.
    const depths = new Uint32Array(this.#columns);
    let best: { spot: Spot; distance: number } | undefined;
    for (let row = BORDER; row < this.#rows - BORDER; row++) {
      for (let x = this.#columns - 1, free = 0; x >= BORDER; x--) {
        free = this.#taken[row * this.#columns + x] ? 0 : free + 1;
        const depth = free >= width ? (depths[x] as number) + 1 : 0;
        depths[x] = depth;
        if (depth < height || x > lastX) continue;
        const y = row + 1 - height;
        const distance =
          2 * Math.min(x - BORDER, lastX - x + 0.25) + Math.min(y - BORDER, lastY - y + 1);
        if (best === undefined || distance < best.distance) best = { spot: [x, y], distance };
      }
    }
    return best?.spot;
  }
}
