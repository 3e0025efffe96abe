/** The labels of one side of a graph that changes, and the numbers that the core has for them. */

import { ZMatchError } from '../../base/errors.js';
import { isLabel, type Label } from '../../graph/graph.js';
import { show } from '../../input/options.js';

/** Fewer free numbers are not worth a new start. */
const FEW_FREE = 1000;

export class Names {
  readonly #noun: string;
  /** `undefined` where a number is free. */
  readonly #labels: (Label | undefined)[] = [];
  /** A label that is its own number needs no entry. */
  readonly #numbers = new Map<Label, number>();
  readonly #free: number[] = [];

  constructor(noun: string, count: number, labelOf: (index: number) => Label) {
    this.#noun = noun;
    for (let index = 0; index < count; index++) this.add(labelOf(index));
    if (this.#numbers.size > 0 && this.#labels.some((its, at) => this.find(its) !== at)) {
      const twice = this.#labels.find((its, at) => this.find(its) !== at);
      throw new ZMatchError('bad-data', `two ${noun}s have the label ${show(twice)}`);
    }
  }

  get count(): number {
    return this.#labels.length - this.#free.length;
  }

  /** Whether most numbers are free, so that the core holds memory for nodes that are gone. */
  get isSparse(): boolean {
    return this.#free.length > FEW_FREE + 3 * this.count;
  }

  labelAt(number: number): Label {
    return this.#labels[number] as Label;
  }

  find(label: unknown): number | undefined {
    if (typeof label === 'number' && this.#labels[label] === label) return label + 0;
    const number = this.#numbers.get(label as Label);
    if (number !== undefined || isLabel(label)) return number;
    const message = `a ${this.#noun} must be a string or a number, not ${show(label)}`;
    throw new ZMatchError('invalid-option', message);
  }

  require(label: Label): number {
    const number = this.find(label);
    if (number !== undefined) return number;
    const twin = typeof label === 'number' ? String(label) : Number(label);
    const hasTwin =
      isLabel(twin) && String(twin) === String(label) && this.find(twin) !== undefined;
    const hint = hasTwin ? `, though there is ${show(twin)}` : '';
    throw new ZMatchError('invalid-option', `there is no ${this.#noun} ${show(label)}${hint}`);
  }

  /** The number that the next new label gets. */
  get next(): number {
    return this.#free.at(-1) ?? this.#labels.length;
  }

  add(label: Label): number {
    const number = this.next;
    try {
      if (label !== number) this.#numbers.set(label, number);
    } catch (cause) {
      const message = `there is no room for more than ${this.#numbers.size} labels of ${this.#noun}s`;
      throw new ZMatchError('too-large', message, { cause });
    }
    this.#free.pop();
    this.#labels[number] = label;
    return number;
  }

  /** `isUnknown` says that the core has not heard of it. */
  remove(number: number, isUnknown = false): void {
    this.#numbers.delete(this.labelAt(number));
    this.#labels[number] = undefined;
    if (isUnknown && number === this.#labels.length - 1) this.#labels.pop();
    else this.#free.push(number);
  }

  /** The numbers in use. Labels that are all numbers ascend, so that indices stay indices. */
  inOrder(): Uint32Array {
    const labels = this.#labels;
    const numbers = new Uint32Array(this.count);
    for (let number = 0, place = 0; number < labels.length; number++) {
      if (labels[number] !== undefined) numbers[place++] = number;
    }
    const isMixed = this.#numbers.size > 0 && !labels.some((its) => typeof its === 'string');
    return isMixed ? numbers.sort((a, b) => Number(labels[a]) - Number(labels[b])) : numbers;
  }
}
