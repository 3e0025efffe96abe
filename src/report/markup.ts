/**
 * Labels are Unicode text with `_{…}` for a subscript and `^{…}` for a superscript. A letter that
 * stands alone is a variable, which figures and LaTeX set in italics. Subscripts are names, and stay upright.
 */

const SCRIPT = /([_^])\{([^}]*)\}/g;
/** The article and the pronoun are words where another follows, and a letter as in "T (K)" is a unit. */
const VARIABLE =
  /(?<![\p{L}\d'’_])(?![aAI] [\p{L}\d])(?!(?<= \()\w\))([A-Za-zα-ω])(?![\p{L}\d'’_])/u;

export interface Run {
  text: string;
  isVariable: boolean;
}

/** A stretch of a label on one line: the base line, or that of a script. */
export interface Stretch {
  script: '_' | '^' | undefined;
  runs: Run[];
}

function stretchOf(text: string, script: Stretch['script']): Stretch {
  const parts = script === '_' ? [text] : text.split(VARIABLE);
  const runs = parts.map((part, place) => ({ text: part, isVariable: place % 2 === 1 }));
  return { script, runs: runs.filter((run) => run.text !== '') };
}

export function stretchesOf(label: string): Stretch[] {
  // Splitting gives plain text, a kind of script, and the script, in turns.
  const parts = label.split(SCRIPT);
  return parts.flatMap((part, place) => {
    const script = place % 3 === 2 ? (parts[place - 1] as '_' | '^') : undefined;
    return place % 3 === 1 || part === '' ? [] : stretchOf(part, script);
  });
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);
}

export function toPlain(label: string): string {
  return label.replace(SCRIPT, (_, kind: string, text: string) =>
    /^[\p{L}\d∞]+$/u.test(text) ? `${kind}${text}` : `${kind}(${text})`,
  );
}

export function toHtml(label: string): string {
  return escapeXml(label).replace(SCRIPT, (_, kind: string, text: string) =>
    kind === '_' ? `<sub>${text}</sub>` : `<sup>${text}</sup>`,
  );
}
