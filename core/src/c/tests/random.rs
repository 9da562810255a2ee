//! Random programs, which must print what gcc's builds of them do. `FDSCOPE_C_SEEDS=500` tries that
//! many.
//!
//! They are free of undefined behaviour by construction. Sums that could overflow are done on
//! narrow or unsigned operands, divisors and shift counts are forced into range, and indexes are
//! masked. Only statements have side effects, so the order of operands does not matter. Loops
//! count, and a function calls only earlier ones.

use super::language::assert_same_lines;
use super::{gcc, host};

pub struct Random(pub u64);

impl Random {
    /// SplitMix64.
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

const INTEGERS: [(&str, usize); 12] = [
    ("_Bool", 1),
    ("char", 8),
    ("signed char", 8),
    ("unsigned char", 8),
    ("short", 16),
    ("unsigned short", 16),
    ("int", 32),
    ("unsigned", 32),
    ("long", 64),
    ("unsigned long", 64),
    ("long long", 64),
    ("unsigned long long", 64),
];
const MEMBERS: usize = 6;
const VARIABLES: usize = 6;
const FUNCTIONS: usize = 4;

const PRELUDE: &str = "#include <stdio.h>
static unsigned long sum;
static void mix(unsigned long value) { sum = (sum ^ value) * 1099511628211UL + (sum >> 29); }
static double tame(double value) { return value > -1e15 && value < 1e15 ? value : 1.5; }
union bytes { unsigned long whole; int halves[2]; short quarters[4]; unsigned char bytes[8]; } u;
double d = 0.75;
float f = -3.25f;
";

struct Writer {
    random: Random,
    /// How many functions have been written, and can be called.
    functions: usize,
    labels: usize,
}

impl Writer {
    fn integer_type(&mut self) -> &'static str {
        self.random.pick(&INTEGERS).0
    }

    fn constant(&mut self) -> String {
        let bits = self.random.pick(&[1, 3, 7, 8, 15, 16, 31, 32, 63, 64]);
        let value =
            if self.random.below(3) == 0 { u64::MAX } else { self.random.next() } >> (64 - bits);
        format!("{value:#x}{}", self.random.pick(&["", "", "u", "l", "ul", "ll"]))
    }

    fn list(
        &mut self,
        count: usize,
        mut item: impl FnMut(&mut Self, usize) -> String,
        separator: &str,
    ) -> String {
        (0..count).map(|index| item(self, index)).collect::<Vec<_>>().join(separator)
    }

    fn record(&mut self) -> String {
        let member = |writer: &mut Self, index| {
            let (ty, bits) = writer.random.pick(&INTEGERS);
            // gcc works on a bit-field that is wider than an int in its exact width, which C leaves
            // open.
            let width = 1 + writer.random.below(bits.min(31));
            if writer.random.below(2) == 0 {
                format!("{ty} m{index} : {width};")
            } else {
                format!("{ty} m{index};")
            }
        };
        let members = self.list(MEMBERS, member, " ");
        format!(
            "struct record {{ {members} }} {};\n",
            self.random.pick(&["", "", "__attribute__((packed))"])
        )
    }

    fn place(&mut self, depth: usize) -> String {
        let (variable, member) = (self.random.below(VARIABLES), self.random.below(MEMBERS));
        match self.random.below(if depth == 0 { 6 } else { 11 }) {
            0 | 1 => format!("v{variable}"),
            2 => format!("g{variable}"),
            3 => format!("r.m{member}"),
            4 => format!("p->m{member}"),
            5 => self
                .random
                .pick(&["(*q)", "u.whole", "u.halves[1]", "u.quarters[2]", "argument"])
                .into(),
            6 => format!("u.bytes[{} & 7]", self.integer(depth - 1)),
            7 => format!("records[{} & 3].m{member}", self.integer(depth - 1)),
            8 => format!("(*(grid[1] + ({} & 3)))", self.integer(depth - 1)),
            _ => format!("grid[{} & 1][{} & 3]", self.integer(depth - 1), self.integer(depth - 1)),
        }
    }

    fn integer(&mut self, depth: usize) -> String {
        if depth == 0 || self.random.below(8) == 0 {
            return if self.random.below(4) == 0 { self.constant() } else { self.place(depth) };
        }
        let (a, b) = (self.integer(depth - 1), self.integer(depth - 1));
        let sum = self.random.pick(&["+", "-", "*"]);
        match self.random.below(13) {
            0 | 1 => format!("({a} {} {b})", self.random.pick(&["&", "|", "^", "^"])),
            2 => format!(
                "({a} {} {b})",
                self.random.pick(&["<", "<=", ">", ">=", "==", "!=", "&&", "||", ","])
            ),
            3 => format!(
                "((short){a} {sum} ({}){b})",
                self.random.pick(&["signed char", "short", "unsigned char"])
            ),
            4 => format!("((long)(int){a} {sum} (int){b})"),
            5 => format!(
                "(({}){a} {sum} (int){b})",
                self.random.pick(&["unsigned", "unsigned long"])
            ),
            6 => format!("({a} {} ({b} & ~2 | 1))", self.random.pick(&["/", "%"])),
            7 => format!("({a} >> ({b} & 31))"),
            8 => {
                format!("(({}){a} << ({b} & 31))", self.random.pick(&["unsigned", "unsigned long"]))
            }
            9 => format!("({} ? {a} : {b})", self.integer(depth - 1)),
            10 => format!(
                "(({}){a} ^ {}{b})",
                self.integer_type(),
                self.random.pick(&["~", "!", "+", "-(short)"])
            ),
            11 => format!("({} < {a})", self.real(depth - 1)),
            _ => format!("(long)tame({})", self.real(depth - 1)),
        }
    }

    fn real(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.random.pick(&["d", "f", "0.1", "2.5f", "-d", "1e-3f"]).into();
        }
        let (a, operator) = (self.real(depth - 1), self.random.pick(&["+", "-", "*"]));
        match self.random.below(4) {
            0 => format!("({a} {operator} {})", self.real(depth - 1)),
            1 => format!("({a} / ({} | 1))", self.integer(depth - 1)),
            2 => format!("(float)tame({a})"),
            _ => format!("tame({a} {operator} {})", self.integer(depth - 1)),
        }
    }

    fn simple_statement(&mut self) -> String {
        let (place, value) = (self.place(2), self.integer(3));
        match self.random.below(12) {
            0 => format!("{place} {} {value};", self.random.pick(&["&=", "|=", "^="])),
            1 => format!("{place} {} {value} + 0UL;", self.random.pick(&["+=", "-=", "*="])),
            2 => format!("{place} {} {value} & 13 | 1;", self.random.pick(&["/=", "%=", ">>="])),
            3 => format!("mix({place} = {value});"),
            4 => format!(
                "v0 >>= 1; v0 /= 2; mix({});",
                self.random.pick(&["v0++", "--v0", "++v0", "v0--"])
            ),
            5 => format!("{} = tame({});", self.random.pick(&["d", "f"]), self.real(3)),
            6 => format!("p = {value} ? &r : records + ({place} & 3); q = &grid[1][{place} & 3];"),
            7 => self.random.pick(&["r = *p;", "*p = records[1];", "records[2] = r;"]).into(),
            8 if self.functions > 0 => {
                format!("r = function{}({value}, *p);", self.random.below(self.functions))
            }
            9 => format!("mix({value});"),
            _ => format!("{place} = {value};"),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        if depth == 0 || self.random.below(3) > 0 {
            return self.simple_statement();
        }
        let (condition, a, b) = (self.integer(2), self.block(depth - 1), self.block(depth - 1));
        let (rounds, leave) = (1 + self.random.below(4), self.random.pick(&["break", "continue"]));
        self.labels += 1;
        match self.random.below(5) {
            0 => format!("if ({condition}) {a} else {b}"),
            1 => format!(
                "for (int i = 0; i < {rounds}; i++) {{ {a} if ({condition}) {leave}; mix(i); {b} }}"
            ),
            2 => format!(
                "{{ int n = {rounds}; do {{ {a} if ({condition}) {leave}; {b} }} while (--n); }}"
            ),
            3 => format!(
                "switch ({condition} % 4) {{ case 0: {a} case -1: mix(1); break; default: {b} case 2: mix(2); }}"
            ),
            _ => format!("if ({condition}) goto skip{0}; {a} skip{0}: {b}", self.labels),
        }
    }

    fn block(&mut self, depth: usize) -> String {
        let count = 1 + self.random.below(4);
        format!("{{\n{}\n}}", self.list(count, |writer, _| writer.statement(depth), "\n"))
    }

    fn variables(&mut self, prefix: &str) -> String {
        self.list(
            VARIABLES,
            |writer, index| {
                format!("{} {prefix}{index} = {};", writer.integer_type(), writer.constant())
            },
            " ",
        )
    }

    fn function(&mut self) -> String {
        let (number, parameter, locals) =
            (self.functions, self.integer_type(), self.variables("v"));
        let body = self.list(3, |writer, _| writer.block(2), "\n");
        let results = self.list(
            VARIABLES,
            |_, index| format!("mix(v{index}); mix(g{index}); mix(r.m{index});"),
            " ",
        );
        self.functions += 1;
        format!(
            "struct record function{number}({parameter} argument, struct record r) {{
             {locals} struct record *p = &r; cell *q = *grid;\n{body}\n{results}\nreturn *p; }}\n"
        )
    }

    fn program(&mut self) -> String {
        let (record, globals, cell) = (self.record(), self.variables("g"), self.integer_type());
        let (records, cells) = (
            self.list(20, |writer, _| writer.constant(), ", "),
            self.list(7, |writer, _| writer.constant(), ", "),
        );
        let functions = self.list(FUNCTIONS, |writer, _| writer.function(), "");
        let call = |_: &mut Self, index| {
            format!("records[0] = function{index}(sum, records[{index}]); printf(\"%lx\\n\", sum);")
        };
        let calls = self.list(FUNCTIONS, call, "\n");
        format!(
            "{PRELUDE}{record}{globals}\ntypedef {cell} cell; cell grid[2][4] = {{{cells}}};
             struct record records[4] = {{{records}}};\n{functions}
             int main(void) {{\n{calls}\nprintf(\"%zu %lx %e %e\\n\", sizeof records, u.whole, d, f); }}\n"
        )
    }
}

#[test]
fn random_programs_agree_with_gcc() {
    let seeds = std::env::var("FDSCOPE_C_SEEDS").map_or(8, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let text = Writer { random: Random(seed), functions: 0, labels: 0 }.program();
        let output = host::output(&text);
        let Some(expected) = gcc::output("random", &text) else { return };
        assert_same_lines(&output, &expected, &format!("seed {seed}:\n{text}"));
    }
}
