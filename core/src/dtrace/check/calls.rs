//! The arguments of functions, actions and aggregations.

use super::{Checker, are_alike, require, require_keys, require_value};
use crate::dtrace::aggregate::Function;
use crate::dtrace::print::format::{self, Piece};
use crate::dtrace::syntax::tree::{Expr, Kind};
use crate::dtrace::types::{INT, LONG, Type, ULONG};
use crate::source::{Fault, Span};

/// A letter for each parameter: `i` an integer, `s` a string, `v` either. Those after `|` may be left out.
const FUNCTIONS: [(&str, &str, Type); 21] = [
    ("basename", "s", Type::String),
    ("cleanpath", "s", Type::String),
    ("copyinstr", "i|i", Type::String),
    ("dirname", "s", Type::String),
    ("index", "ss|i", INT),
    ("lltostr", "i|i", Type::String),
    ("progenyof", "i", INT),
    ("rand", "", INT),
    ("rindex", "ss|i", INT),
    ("speculation", "", INT),
    ("stack", "|i", Type::Stack),
    ("strchr", "si", Type::String),
    ("strjoin", "ss", Type::String),
    ("strlen", "s", ULONG),
    ("strrchr", "si", Type::String),
    ("strstr", "ss", Type::String),
    ("strtok", "ss", Type::String),
    ("strtoll", "s|i", LONG),
    ("substr", "si|i", Type::String),
    ("tolower", "s", Type::String),
    ("toupper", "s", Type::String),
];

/// These stand only as statements. `@` is an aggregation, and `*` any further values.
const ACTIONS: [(&str, &str); 12] = [
    ("clear", "@"),
    ("commit", "i"),
    ("denormalize", "@"),
    ("discard", "i"),
    ("exit", "i"),
    ("normalize", "@i"),
    ("printa", "*"),
    ("printf", "s*"),
    ("setopt", "s|s"),
    ("speculate", "i"),
    ("trace", "v"),
    ("trunc", "@|i"),
];

const AGGREGATING: [(&str, &str); 8] = [
    ("count", ""),
    ("sum", "i"),
    ("min", "i"),
    ("max", "i"),
    ("avg", "i"),
    ("stddev", "i"),
    ("quantize", "i|i"),
    ("lquantize", "iii|ii"),
];

pub struct Signature {
    pub name: String,
    pub keys: Vec<Type>,
    pub function: Function,
}

fn arguments(span: Span, name: &str, args: &[Expr], parameters: &str) -> Result<(), Fault> {
    let least = parameters.find(['|', '*']).unwrap_or(parameters.len());
    let letters = parameters.replace(['|', '*'], "");
    if args.len() < least {
        return Err(span.fault(format!("`{name}` has too few arguments: it needs {least}")));
    }
    if args.len() > letters.len() && !parameters.contains('*') {
        return Err(
            span.fault(format!("`{name}` has too many arguments: it takes {}", letters.len()))
        );
    }
    args.iter().zip(letters.chars()).try_for_each(|(arg, letter)| match letter {
        'i' => require(arg, INT),
        's' => require(arg, Type::String),
        '@' if matches!(arg.kind, Kind::Aggregation(..)) => Ok(()),
        '@' => Err(arg.span.fault(format!("`{name}` needs an aggregation here"))),
        _ => require_value(arg),
    })
}

pub fn function(span: Span, name: &str, args: &[Expr]) -> Result<Type, Fault> {
    if let Some((_, parameters, ty)) = FUNCTIONS.iter().find(|row| row.0 == name) {
        arguments(span, name, args, parameters)?;
        if let ("stack", [depth]) = (name, args)
            && depth.constant().is_none_or(|depth| depth < 1)
        {
            return Err(depth.span.fault("the depth of a stack must be a positive constant"));
        }
        return Ok(*ty);
    }
    if ACTIONS.iter().any(|row| row.0 == name) {
        return Err(span.fault(format!("`{name}` is an action, and must be a statement by itself")));
    }
    if AGGREGATING.iter().any(|row| row.0 == name) {
        return Err(
            span.fault(format!("`{name}` can only be assigned to an aggregation, such as `@a`"))
        );
    }
    let mut known = FUNCTIONS.iter().map(|row| row.0).chain(ACTIONS.map(|row| row.0));
    Err(span.fault(format!("fdscope's D has no function `{name}`")).suggest(name, &mut known))
}

fn pieces_of(format: &Expr) -> Result<Vec<Piece>, Fault> {
    let text = format.literal().ok_or(format.span.fault("a format must be a string in quotes"))?;
    format::parse(text).map_err(|message| format.span.fault(message))
}

fn printf(args: &mut [Expr]) -> Result<(), Fault> {
    let pieces = pieces_of(&args[0])?;
    if format::conversions(&pieces).any(|conversion| conversion.is_of_aggregation) {
        return Err(args[0].span.fault("`%@` is only for `printa`"));
    }
    let wanted: Vec<_> =
        format::conversions(&pieces).flat_map(|conversion| conversion.wants()).collect();
    if wanted.len() != args.len() - 1 {
        let (wanted, given) = (wanted.len(), args.len() - 1);
        return Err(args[0]
            .span
            .fault(format!("the number of values is {given}, and this format takes {wanted}")));
    }
    args[0].kind = Kind::Format(pieces.into());
    args[1..].iter().zip(wanted).try_for_each(|(arg, ty)| require(arg, ty))
}

fn aggregating_function(call: &Expr, name: &str, args: &[Expr]) -> Result<Function, Fault> {
    let Some((_, parameters)) = AGGREGATING.iter().find(|row| row.0 == name) else {
        return Err(not_aggregating(call));
    };
    arguments(call.span, name, args, parameters)?;
    Ok(match name {
        "count" => Function::Count,
        "sum" => Function::Sum,
        "min" => Function::Min,
        "max" => Function::Max,
        "avg" => Function::Avg,
        "stddev" => Function::Stddev,
        "quantize" => Function::Quantize,
        _ => {
            let bound = |arg: &Expr| {
                let value = arg.constant().filter(|value| i32::try_from(*value).is_ok());
                value.ok_or(arg.span.fault("this must be a constant of 32 bits"))
            };
            let (low, high, step) =
                (bound(&args[1])?, bound(&args[2])?, args.get(3).map_or(Ok(1), bound)?);
            let levels =
                if (1..=u16::MAX.into()).contains(&step) { (high - low) / step } else { 0 };
            if !(1..=u16::MAX.into()).contains(&levels) {
                let fault = call.span.fault("there must be 1 to 65535 steps between the bounds");
                return Err(fault.hint("a step is 1 to 65535 too"));
            }
            Function::Lquantize { low, step, levels }
        }
    })
}

fn not_aggregating(value: &Expr) -> Fault {
    let names = AGGREGATING.map(|row| format!("`{}`", row.0)).join(", ");
    value.span.fault(format!("an aggregation can only be assigned one of {names}"))
}

impl Checker {
    /// An expression that is a whole statement.
    pub(super) fn action(&mut self, expr: &mut Expr) -> Result<(), Fault> {
        match &mut expr.kind {
            Kind::Assign { place, operator: None, value, .. }
                if matches!(place.kind, Kind::Aggregation(..)) =>
            {
                self.aggregation(place, value)
            }
            Kind::Call(name, args) => {
                let Some((_, parameters)) = ACTIONS.iter().find(|row| row.0 == name) else {
                    return self.expression(expr);
                };
                let takes_aggregations = name == "printa" || parameters.starts_with('@');
                for arg in args.iter_mut() {
                    match arg.kind {
                        Kind::Aggregation(..) if takes_aggregations => _ = self.signature(arg)?,
                        _ => self.expression(arg)?,
                    }
                }
                arguments(expr.span, name, args, parameters)?;
                match name.as_str() {
                    "printf" => printf(args),
                    "printa" => self.printa(expr.span, args),
                    _ => Ok(()),
                }
            }
            _ => self.expression(expr),
        }
    }

    fn signature(&self, arg: &Expr) -> Result<&Signature, Fault> {
        let Kind::Aggregation(name, _) = &arg.kind else {
            return Err(arg.span.fault("this must be an aggregation"));
        };
        let known = self.aggregations.iter().find(|known| known.name == *name);
        known.ok_or(arg.span.fault(format!("`{name}` has not been assigned before this")))
    }

    fn aggregation(&mut self, place: &mut Expr, value: &mut Expr) -> Result<(), Fault> {
        let (Kind::Aggregation(name, keys), Kind::Call(_, args)) =
            (&mut place.kind, &mut value.kind)
        else {
            return Err(not_aggregating(value));
        };
        self.expressions(keys)?;
        self.expressions(args)?;
        let Kind::Call(called, args) = &value.kind else { return Err(not_aggregating(value)) };
        let function = aggregating_function(value, called, args)?;
        if self.aggregations.iter().all(|known| known.name != *name) {
            let keys = keys.iter().map(|key| key.ty).collect();
            self.aggregations.push(Signature { name: name.clone(), keys, function });
        }
        let known = self.signature(place)?;
        if known.function != function {
            return Err(value
                .span
                .fault(format!("`{}` is aggregated in another way elsewhere", known.name)));
        }
        let Kind::Aggregation(_, keys) = &place.kind else { return Ok(()) };
        require_keys(place.span, keys, &known.keys)
    }

    fn printa(&self, span: Span, args: &mut [Expr]) -> Result<(), Fault> {
        let format = args.first().filter(|arg| arg.ty == Type::String);
        let listed = &args[usize::from(format.is_some())..];
        let keys = &self
            .signature(listed.first().ok_or(span.fault("`printa` needs an aggregation"))?)?
            .keys;
        for arg in listed {
            let other = &self.signature(arg)?.keys;
            if other.len() != keys.len() || other.iter().zip(keys).any(|(a, b)| !are_alike(*a, *b))
            {
                return Err(arg
                    .span
                    .fault("aggregations that are printed together must have the same keys"));
            }
        }
        let Some(format) = format else { return Ok(()) };
        let pieces = pieces_of(format)?;
        let (of_values, of_keys): (Vec<_>, Vec<_>) =
            format::conversions(&pieces).partition(|it| it.is_of_aggregation);
        let wanted: Vec<_> = of_keys.iter().flat_map(|conversion| conversion.wants()).collect();
        let suits_keys =
            wanted.len() <= keys.len() && wanted.iter().zip(keys).all(|(a, b)| are_alike(*a, *b));
        if suits_keys && of_values.iter().all(|conversion| conversion.wants() == [INT]) {
            args[0].kind = Kind::Format(pieces.into());
            return Ok(());
        }
        Err(format
            .span
            .fault("this format does not suit the keys and the value of the aggregation"))
    }
}
