// The widget's WebAssembly comes inside a module that unpacks it. `scripts/pack.js` says why.

/** @param {BufferSource} file */
export async function unpack(file) {
  const { instance } = await WebAssembly.instantiate(file);
  const exports = /** @type {{ memory: WebAssembly.Memory, unpack: () => [number, number] }} */ (instance.exports);
  return new Uint8Array(exports.memory.buffer, ...exports.unpack());
}
