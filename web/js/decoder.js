// Takes the place of `TextDecoder` in the generated bindings. Each name and value of an attribute
// passes through it, and for a few ASCII bytes the call into the browser costs more than the work.

export class TextDecoder extends globalThis.TextDecoder {
  /** @param {Uint8Array} [bytes] */
  decode(bytes) {
    if (!bytes || bytes.length > 64) return super.decode(bytes);
    for (let index = 0; index < bytes.length; index += 1) if (bytes[index] > 127) return super.decode(bytes);
    return Reflect.apply(String.fromCharCode, null, bytes);
  }
}
