export interface InitOptions {
  /**
   * With `false`, HiGHS is only fetched when `assignAsync` or `solve` needs it, for groups, slots,
   * closing or rounds. `assign` cannot wait for it, and refuses those rules. Default `true`.
   */
  highs?: boolean | undefined;
  /** With `false`, all calls work on the calling thread, where nothing can cut them short. Default `true`. */
  workers?: boolean | undefined;
}

/**
 * Loads the core. Every other call needs it. It may be called again.
 *
 * @example
 * await init();
 * assignMatrix([[4, 1], [2, 0]]).cost; // 3
 */
export type Init = (options?: InitOptions) => Promise<void>;
