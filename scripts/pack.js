// Wraps a WebAssembly module in one that unpacks it, and that compresses better. Code mixes opcodes
// with locals, offsets and constants; with each kind in a stream of its own, brotli makes a tenth
// less of it. `unpack.wat` goes the other way.

import { readFileSync } from "node:fs";
import binaryen from "binaryen";
import { unpack } from "../web/js/unpack.js";

/** The streams. A constant's is `CONSTANTS` plus the opcode that follows it. */
const [CODE, LOCALS, OFFSETS, LABELS, WIDE, ADDRESSES, CONSTANTS] = [0, 1, 2, 3, 4, 5, 6];
const STREAMS = CONSTANTS + 256;
/** What may follow an opcode, in the order of the `br_table` in unpack.wat. */
const [NOTHING, NUMBER, PAIR, CONSTANT, ADDRESS, LABEL_LIST, FLOAT, BULK] = [0, 1, 2, 3, 4, 5, 6, 7];
const [CODE_SECTION, I32_CONST] = [10, 0x41];
/** Stands for an `i32.const` of four bytes. The data lies above a stack of one megabyte, so that is an address. */
const ADDRESS_CONST = 0xff;

/** A first and a last opcode, what follows those, and the stream for it. */
const RANGES = [
  [0x02, 0x04, NUMBER, CODE], // block, loop, if
  [0x0c, 0x0d, NUMBER, LABELS], // br, br_if
  [0x0e, 0x0e, LABEL_LIST, LABELS], // br_table
  [0x10, 0x10, NUMBER, CODE], // call
  [0x11, 0x11, PAIR, CODE], // call_indirect
  [0x20, 0x22, NUMBER, LOCALS],
  [0x23, 0x26, NUMBER, CODE], // globals and tables
  [0x28, 0x3e, PAIR, OFFSETS], // loads and stores
  [0x3f, 0x40, NUMBER, CODE], // memory.size, memory.grow
  [I32_CONST, I32_CONST, CONSTANT, CONSTANTS],
  [0x42, 0x42, NUMBER, WIDE], // i64.const
  [0x43, 0x44, FLOAT, WIDE],
  [0xd0, 0xd0, NUMBER, CODE], // ref.null
  [0xd2, 0xd2, NUMBER, CODE], // ref.func
  [0xfc, 0xfc, BULK, CODE],
  [ADDRESS_CONST, ADDRESS_CONST, ADDRESS, ADDRESSES],
];
const FORMS = Array.from({ length: 256 }, (_, op) => RANGES.find(([first, last]) => first <= op && op <= last)?.slice(2) ?? [NOTHING, 0]);
/** How many indices each instruction with the prefix 0xfc takes. */
const BULK_INDICES = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1, 2, 1, 2, 1, 1, 1];

/** @param {Uint8Array} module */
export async function pack(module) {
  const { before, bodies, after } = split(module);
  const code = Buffer.concat(bodies.flatMap((body) => [padded(body.length, 3), body]));
  const head = Buffer.concat([before, padded(code.length + 3, 4), padded(bodies.length, 3)]);
  const file = assemble(head, sort(bodies), code.length, after);
  const again = await unpack(file);
  if (!WebAssembly.validate(again) || !Buffer.concat([head, code, after]).equals(again)) throw new Error("The module does not survive packing.");
  return file;
}

/** @param {Uint8Array} bytes */
function reader(bytes) {
  let at = 0;
  return {
    rest: () => bytes.subarray(at),
    take: (/** @type {number} */ count) => bytes.subarray(at, (at += count)),
    /** The bytes of a LEB128 number. */
    number: () => bytes.subarray(at, (at += bytes.subarray(at).findIndex((byte) => byte < 128) + 1)),
  };
}

/** @param {Uint8Array} number */
const value = (number) => number.reduceRight((high, byte) => high * 128 + (byte & 127), 0);

/** A number as LEB128 of a fixed width. @param {number} number @param {number} width */
const padded = (number, width) => Uint8Array.from({ length: width }, (_, index) => ((number >> (7 * index)) & 127) | (index < width - 1 ? 128 : 0));

/** The bodies of the functions, and what lies before and after their section. @param {Uint8Array} module */
function split(module) {
  const read = reader(module);
  read.take(8);
  while (read.take(1)[0] !== CODE_SECTION) {
    if (!read.rest().length) throw new Error("The module has no code.");
    read.take(value(read.number()));
  }
  const before = module.subarray(0, module.length - read.rest().length);
  read.number();
  const bodies = Array.from({ length: value(read.number()) }, () => read.take(value(read.number())));
  return { before, bodies, after: read.rest() };
}

/** @param {Uint8Array[]} bodies */
function sort(bodies) {
  /** @type {number[][]} */
  const streams = Array.from({ length: STREAMS }, () => []);
  for (const read of bodies.map(reader)) {
    const move = (/** @type {number} */ stream, bytes = read.number()) => (streams[stream].push(...bytes), value(bytes));
    /** @param {number} stream @param {number} count */
    const moveMany = (stream, count) => Array.from({ length: count }, () => move(stream));
    const nextOpcode = () => (read.rest()[0] === I32_CONST && reader(read.rest().subarray(1)).number().length === 4 ? ADDRESS_CONST : read.rest()[0]);
    moveMany(CODE, 2 * move(CODE));
    while (read.rest().length) {
      const op = nextOpcode();
      const [form, stream] = FORMS[op];
      streams[CODE].push(op);
      read.take(1);
      if (form === PAIR) move(CODE);
      if (form === LABEL_LIST) moveMany(stream, move(stream));
      if (form === BULK) moveMany(stream, BULK_INDICES[move(stream)]);
      else if (form === FLOAT) move(stream, read.take(op === 0x43 ? 4 : 8));
      else if (form === CONSTANT) {
        const number = read.number();
        move(stream + nextOpcode(), number);
      } else if (form !== NOTHING) move(stream);
    }
  }
  return streams;
}

/**
 * Adds the memory to unpack.wat: the cursors, the tables, the streams, and the module with a gap for its bodies.
 * @param {Uint8Array} head
 * @param {number[][]} streams
 * @param {number} gap
 * @param {Uint8Array} tail
 */
function assemble(head, streams, gap, tail) {
  let end = 4 * STREAMS;
  const parts = [FORMS.flat(), BULK_INDICES, ...streams, head].map((part) => Uint8Array.from(part));
  const [forms, bulk, ...cursors] = parts.map((part) => (end += part.length) - part.length);
  const start = end - head.length;
  const globals = { CODE, FORMS: forms, BULK: bulk, MODULE: start, BODIES: end, TAIL: end + gap, SIZE: head.length + gap + tail.length };
  /** @param {number} address @param {Uint8Array[]} contents */
  const data = (address, contents) => `(data (i32.const ${address}) "${Buffer.concat(contents).toString("hex").replace(/../g, "\\$&")}")`;
  const fields = [
    ...Object.entries(globals).map(([name, value]) => `(global $${name} i32 (i32.const ${value}))`),
    `(memory (export "memory") ${Math.ceil((start + globals.SIZE) / 65536)})`,
    data(0, [new Uint8Array(Uint32Array.from(cursors.slice(0, STREAMS)).buffer), ...parts]),
    data(globals.TAIL, [tail]),
    readFileSync(new URL("unpack.wat", import.meta.url), "utf8"),
  ];
  const module = binaryen.parseText(`(module ${fields.join("\n")})`);
  module.setFeatures(binaryen.Features.Multivalue);
  module.runPasses(["simplify-globals", "remove-unused-module-elements"]);
  return /** @type {Uint8Array<ArrayBuffer>} */ (module.emitBinary());
}
