/** The words that the core's readers know, in many languages. */

import { type Binding, native } from './native.js';

type Topic = ReturnType<Binding['topicsOf']>[number];

export function hasTopic(text: string, topic: Topic): boolean {
  return native((core) => core.topicsOf(text.slice(0, 1000))).includes(topic);
}
