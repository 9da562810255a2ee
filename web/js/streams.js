// WebAssembly, sorted for compression. A module's code mixes opcodes with locals, offsets and
// constants; with each kind in a stream of its own, brotli makes a tenth less of it.
// `scripts/pack.js` sorts at build time, and `unpack` puts the module together again.

/** The streams. A constant's is `CONSTANT` plus the opcode that follows it. */
export const [HEAD, TAIL, CODE, LOCAL, OFFSET, LABEL, WIDE, ADDRESS, CONSTANT] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
export const STREAMS = CONSTANT + 256;
/** The file is a valid module with one custom section, so that hosts type and compress it. */
export const HEADER = 16;
export const I32_CONST = 0x41;
/** Stands in `CODE` for an `i32.const` whose operand is in `ADDRESS`. */
export const ADDRESS_CONST = 0xff;

/**
 * Makes a function that moves one function's body, in whichever direction `byte` moves a byte.
 * @param {(stream: number) => number} byte Moves one byte of that stream, and returns it.
 * @param {() => number} opcode Moves an opcode. For a constant, it returns minus its stream.
 */
export function bodyMover(byte, opcode) {
  /** Moves a LEB128 number. @param {number} stream */
  const number = (stream) => {
    let value = 0;
    for (let shift = 0, last = 128; last > 127; shift += 7) value |= ((last = byte(stream)) & 127) << shift;
    return value;
  };
  /** @param {number} op */
  const rare = (op) => {
    if (op === 0x0e) for (let labels = number(LABEL) + 1; labels > 0; labels--) number(LABEL);
    else if (op === 0x42) number(WIDE);
    else if (op === 0x43 || op === 0x44) for (let bytes = op === 0x43 ? 4 : 8; bytes > 0; bytes--) byte(WIDE);
    else for (let operands = op === 0xfc ? bulkOperands(number(CODE)) : indexOperands(op); operands > 0; operands--) number(CODE);
  };
  return () => {
    for (let locals = 2 * number(CODE); locals > 0; locals--) number(CODE);
    for (let depth = 1; depth > 0; ) {
      const op = opcode();
      if (op < 0) number(-op);
      else if (op >= 0x20 && op <= 0x22) number(LOCAL);
      else if (op >= 0x28 && op <= 0x3e) {
        number(CODE);
        number(OFFSET);
      } else if (op >= 0x02 && op <= 0x04) {
        number(CODE);
        depth++;
      } else if (op === 0x0b) depth--;
      else if (op === 0x0c || op === 0x0d) number(LABEL);
      else if (op === 0x10) number(CODE);
      else if (op < 0x45 || op > 0xc4) rare(op);
    }
  };
}

const INDEXED = new Set([0x23, 0x24, 0x25, 0x26, 0x3f, 0x40, 0xd0, 0xd2]);
/** @param {number} op */
const indexOperands = (op) => (op === 0x11 ? 2 : +INDEXED.has(op));
/** @param {number} op The number after the prefix 0xfc. */
const bulkOperands = (op) => (op < 8 ? 0 : op < 15 && op % 2 === 0 ? 2 : 1);

/**
 * Writes `size` in four bytes, which LEB128 allows, so that it can be filled in afterwards.
 * @param {Uint8Array} bytes
 * @param {number} at
 * @param {number} size
 */
export function writeSize(bytes, at, size) {
  for (let index = 0; index < 4; index++) bytes[at + index] = ((size >> (7 * index)) & 127) | (index < 3 ? 128 : 0);
}

/** @param {ArrayBuffer} file */
export function unpack(file) {
  const packed = new Uint8Array(file);
  // Where each stream begins, and then how many functions there are.
  const cursors = new Uint32Array(file.slice(HEADER, HEADER + 4 * (STREAMS + 1)));
  const functions = cursors[STREAMS];
  const [head, tail] = [HEAD, TAIL].map((stream) => packed.subarray(cursors[stream], cursors[stream + 1]));
  const module = new Uint8Array(packed.length + 4 * functions);
  module.set(head);
  let end = head.length + 8;
  /** @param {number} stream */
  const byte = (stream) => (module[end++] = packed[cursors[stream]++]);
  const opcode = () => {
    const op = byte(CODE);
    if (op !== I32_CONST && op !== ADDRESS_CONST) return op;
    module[end - 1] = I32_CONST;
    const next = packed[cursors[CODE]];
    return op === I32_CONST ? -CONSTANT - (next === ADDRESS_CONST ? I32_CONST : next) : -ADDRESS;
  };
  const moveBody = bodyMover(byte, opcode);
  for (let left = functions; left > 0; left--) {
    const start = (end += 4);
    moveBody();
    writeSize(module, start - 4, end - start);
  }
  writeSize(module, head.length, end - head.length - 4);
  writeSize(module, head.length + 4, functions);
  module.set(tail, end);
  return module.subarray(0, end + tail.length);
}
