/** The library's terms that the page rewords, and the marks of its flags and options. */
export const JARGON = /\b(user|server|quota|edge|graph|weight|label|node|pair)s?\b|--\w|`/i;
