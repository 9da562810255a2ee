/**
 * The address of a lesson that comes with the release. `scripts/bundle.js` writes this module, and spells out
 * each address, so that a user's bundler takes the lessons along.
 */
export function knownLessonUrl(name: string): URL | undefined;
