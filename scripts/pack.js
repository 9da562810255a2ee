// Sorts a WebAssembly module into the streams of `web/js/streams.js`.

import * as S from "../web/js/streams.js";

const CODE_SECTION = 10;

/** @param {Uint8Array} module */
export function pack(module) {
  const file = sort(module);
  // Sorting loses nothing but the sizes of functions, so this holds only if unpacking is exact.
  const again = S.unpack(file.buffer);
  if (!WebAssembly.validate(again) || Buffer.compare(sort(again), file) !== 0) throw new Error("The module does not survive packing.");
  return file;
}

/** @param {Uint8Array} module */
function sort(module) {
  /** @type {number[][]} */
  const streams = Array.from({ length: S.STREAMS }, () => []);
  let at = 8;
  const number = () => {
    let [value, scale, last] = [0, 1, 128];
    for (; last > 127; scale *= 128) value += ((last = module[at++]) & 127) * scale;
    return value;
  };
  /** @param {number} stream */
  const byte = (stream) => {
    streams[stream].push(module[at]);
    return module[at++];
  };
  const opcode = () => {
    if (module[at] !== S.I32_CONST) return byte(S.CODE);
    let last = ++at;
    while (module[last] > 127) last++;
    // The data lies above a stack of one megabyte, so its addresses take four bytes.
    const address = last - at === 3;
    streams[S.CODE].push(address ? S.ADDRESS_CONST : S.I32_CONST);
    return address ? -S.ADDRESS : -S.CONSTANT - module[last + 1];
  };

  while (module[at++] !== CODE_SECTION) {
    const size = number();
    at += size;
    if (at >= module.length) throw new Error("The module has no code.");
  }
  streams[S.HEAD] = [...module.subarray(0, at)];
  number();
  const functions = number();
  for (let index = 0; index < functions; index++) {
    const end = number() + at;
    S.bodyMover(byte, () => (at < end ? opcode() : 0x0b))();
    if (at !== end) throw new Error(`Function ${index} has an instruction that streams.js does not know.`);
  }
  streams[S.TAIL] = [...module.subarray(at)];

  const index = new Uint32Array(S.STREAMS + 1);
  let size = S.HEADER + index.byteLength;
  streams.forEach((stream, which) => {
    index[which] = size;
    size += stream.length;
  });
  index[S.STREAMS] = functions;
  const file = new Uint8Array(size);
  file.set(module.subarray(0, 8));
  S.writeSize(file, 9, size - 13);
  file.set([2, ...Buffer.from("fd"), ...new Uint8Array(index.buffer)], 13);
  streams.forEach((stream, which) => file.set(stream, index[which]));
  return file;
}
