;; Puts together the function bodies that pack.js has sorted into streams. A script would take
;; several times as long, at the one moment when a reader is waiting.
;;
;; pack.js adds the memory, and the globals that are in capitals. The memory begins with one cursor
;; for each stream, and already has all of the module in its place but the bodies.

;; Where the next byte of a body goes.
(global $end (mut i32) (i32.const 0))

;; Moves one byte of a stream, and returns it.
(func $byte (param $stream i32) (result i32) (local $from i32) (local $byte i32)
  (local.set $from (i32.load (local.tee $stream (i32.shl (local.get $stream) (i32.const 2)))))
  (i32.store (local.get $stream) (i32.add (local.get $from) (i32.const 1)))
  (i32.store8 (global.get $end) (local.tee $byte (i32.load8_u (local.get $from))))
  (global.set $end (i32.add (global.get $end) (i32.const 1)))
  (local.get $byte))

;; Moves one LEB128 number, and returns it.
(func $number (param $stream i32) (result i32) (local $byte i32)
  (if (result i32) (i32.lt_u (local.tee $byte (call $byte (local.get $stream))) (i32.const 128))
    (then (local.get $byte))
    (else (i32.add
      (i32.sub (local.get $byte) (i32.const 128))
      (i32.shl (call $number (local.get $stream)) (i32.const 7))))))

(func $numbers (param $stream i32) (param $count i32)
  (loop $next
    (if (local.get $count) (then
      (drop (call $number (local.get $stream)))
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (br $next)))))

;; Moves one instruction, as its entry in the table of forms says. Returns its opcode.
(func $instruction (result i32) (local $op i32) (local $form i32) (local $stream i32)
  (local.set $op (call $byte (global.get $CODE)))
  (local.set $form (i32.add (global.get $FORMS) (i32.shl (local.get $op) (i32.const 1))))
  (local.set $stream (i32.load8_u offset=1 (local.get $form)))
  (block $done
    (block $number (block $pair (block $constant (block $address (block $labels (block $float (block $bulk
      (br_table $done $number $pair $constant $address $labels $float $bulk (i32.load8_u (local.get $form))))
    ;; $bulk: a second opcode, and as many indices as that takes.
    (call $numbers (local.get $stream) (i32.load8_u (i32.add (global.get $BULK) (call $byte (local.get $stream)))))
    (br $done))
    ;; $float: four bytes or eight.
    (local.set $form (i32.add (global.get $end) (i32.shl (i32.sub (local.get $op) (i32.const 0x42)) (i32.const 2))))
    (loop $next
      (drop (call $byte (local.get $stream)))
      (br_if $next (i32.lt_u (global.get $end) (local.get $form))))
    (br $done))
    ;; $labels: a count and that many, and then the default.
    (call $numbers (local.get $stream) (call $number (local.get $stream)))
    (br $number))
    ;; $address: an i32.const in disguise.
    (i32.store8 (i32.sub (global.get $end) (i32.const 1)) (i32.const 0x41))
    (br $number))
    ;; $constant: its stream goes by the next opcode.
    (local.set $stream (i32.add (local.get $stream) (i32.load8_u (i32.load (i32.shl (global.get $CODE) (i32.const 2))))))
    (br $number))
    ;; $pair: the first of the two stays with the code.
    (drop (call $number (global.get $CODE))))
    ;; $number
    (drop (call $number (local.get $stream))))
  (local.get $op))

(func $body (local $start i32) (local $depth i32) (local $op i32) (local $size i32)
  (global.set $end (local.tee $start (i32.add (global.get $end) (i32.const 3))))
  ;; The locals, as pairs of a count and a type.
  (call $numbers (global.get $CODE) (i32.shl (call $number (global.get $CODE)) (i32.const 1)))
  (loop $next
    ;; Opcodes 2 to 4 open a block, and 0x0b ends one.
    (local.set $op (call $instruction))
    (local.set $depth (i32.add (local.get $depth) (i32.sub
      (i32.lt_u (i32.sub (local.get $op) (i32.const 2)) (i32.const 3))
      (i32.eq (local.get $op) (i32.const 0x0b)))))
    (br_if $next (i32.ge_s (local.get $depth) (i32.const 0))))
  ;; The size, in the three bytes that were left for it. LEB128 allows such padding.
  (local.set $size (i32.sub (global.get $end) (local.get $start)))
  (local.set $start (i32.sub (local.get $start) (i32.const 3)))
  (i32.store8 offset=0 (local.get $start) (i32.or (local.get $size) (i32.const 128)))
  (i32.store8 offset=1 (local.get $start) (i32.or (i32.shr_u (local.get $size) (i32.const 7)) (i32.const 128)))
  (i32.store8 offset=2 (local.get $start) (i32.shr_u (local.get $size) (i32.const 14))))

;; Returns the address and the size of the module.
(func (export "unpack") (result i32 i32)
  (global.set $end (global.get $BODIES))
  (loop $next
    (call $body)
    (br_if $next (i32.lt_u (global.get $end) (global.get $TAIL))))
  (global.get $MODULE)
  (global.get $SIZE))
