/** Labels are Unicode text with `_{…}` for a subscript and `^{…}` for a superscript. */

const SCRIPT = /([_^])\{([^}]*)\}/g;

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

/** For text that is already escaped. It shifts by `dy`, since Firefox has no `baseline-shift`. */
export function toSvgText(escaped: string): string {
  return escaped.replace(
    /([_^])\{([^}]*)\}([^_^]*)/g,
    (_, kind: string, text: string, rest: string) => {
      const shift = kind === '_' ? 4 : -6;
      return `<tspan dy="${shift}" font-size="75%">${text}</tspan><tspan dy="${-shift}">${rest}</tspan>`;
    },
  );
}

const LATEX_SYMBOLS: Record<string, string> = {
  ...{ α: '\\alpha', β: '\\beta', γ: '\\gamma', η: '\\eta', ν: '\\nu', σ: '\\sigma', χ: '\\chi' },
  ...{ '∞': '\\infty', '−': '-', '≈': '\\approx', '×': '\\times', '<': '<', '>': '>' },
  ...{ '⟨': '\\langle', '⟩': '\\rangle' },
  ...{ '\\': '\\backslash', '~': '\\sim', '^': '\\wedge' },
};

export function toLatex(label: string): string {
  if (/^[+-]?\d[\d.()]*$/.test(label)) return `$${label}$`;
  return label.replace(/([_^])\{([^}]*)\}|./gu, (piece, kind?: string, text?: string) => {
    if (text !== undefined) return `$${kind}{${LATEX_SYMBOLS[text] ?? `\\mathrm{${text}}`}}$`;
    const symbol = LATEX_SYMBOLS[piece];
    return symbol === undefined ? piece.replace(/[#$%&_{}]/, '\\$&') : `$${symbol}$`;
  });
}
