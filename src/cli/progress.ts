import { SingleBar } from 'cli-progress';
import { formatDuration } from '../base/format.js';
import type { SweepProgress } from '../sweep/sweep.js';
import { say } from './output.js';

/** A log gets its first line after this time, and then ever fewer. */
const FIRST_LOG_LINE_SECONDS = 5;
const LONGEST_LOG_PAUSE_SECONDS = 300;

/** A bar on a terminal, and a plain line now and then in a log. */
export class ProgressDisplay {
  #bar: SingleBar | undefined;
  #start = 0;
  #nextLogLine = FIRST_LOG_LINE_SECONDS;

  update({ done, total, fraction }: SweepProgress): void {
    if (done === total) {
      this.stop();
      return;
    }
    const seconds = this.#seconds();
    const left =
      fraction > 0 ? `, ${formatDuration((seconds * (1 - fraction)) / fraction)} left` : '';
    this.show(fraction, `${Math.floor(100 * fraction)}%, ${done} of ${total} samples${left}`);
  }

  #seconds(): number {
    this.#start ||= performance.now();
    return (performance.now() - this.#start) / 1000;
  }

  show(fraction: number, text: string): void {
    const seconds = this.#seconds();
    if (process.stderr.isTTY) {
      if (this.#bar === undefined) {
        // `linewrap` cuts the line to fit, where the default would switch the terminal's wrapping off.
        const layout = { format: '[{bar}] {text}', barsize: 24, linewrap: true };
        this.#bar = new SingleBar({ ...layout, clearOnComplete: true, gracefulExit: false });
        this.#bar.start(1, 0, { text });
      }
      this.#bar.update(fraction, { text });
    } else if (seconds >= this.#nextLogLine) {
      this.#nextLogLine = seconds + Math.min(seconds, LONGEST_LOG_PAUSE_SECONDS);
      say(text);
    }
  }

  stop(): void {
    this.#bar?.stop();
    this.#bar = undefined;
    this.#start = 0;
    this.#nextLogLine = FIRST_LOG_LINE_SECONDS;
  }
}
