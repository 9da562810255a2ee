/** Put into `offline.js` by `scripts/bundle.js`. */
declare const RELEASE: { hash: string; files: string[] };
