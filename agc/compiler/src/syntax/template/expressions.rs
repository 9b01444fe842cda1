//! Expressions, by precedence climbing with Tera's binding powers.

use super::ast::{Binder, Call, Expression, ExpressionKind as Is, RESERVED};
use super::lexer::{Kind, Parsed, Tokens, is_bool, is_none, is_plain};
use super::messages;
use super::text::Range;

/// Tera's own limits are higher, which leaves room for the filters that agc adds.
pub const MAX_DEPTH: usize = 16;
pub const MAX_OPERATORS: usize = 64;
/// Tera's limits on lists in lists, and on indices in indices.
const MAX_LISTS: usize = 2;
const MAX_INDICES: usize = 4;

pub struct Parser<'a> {
    pub tokens: Tokens<'a>,
    /// The first `super()`.
    pub calls_super: Option<Range>,
    depth: usize,
    operators: usize,
    lists: usize,
    indices: usize,
}

/// How tightly an operator binds to its left, and to its right.
fn binding_power(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "if" => (0, 0),
        "or" => (1, 2),
        "and" => (3, 4),
        "in" | "is" | "not" => (5, 6),
        "==" | "!=" | "<" | "<=" | ">" | ">=" => (7, 8),
        "+" | "-" => (11, 12),
        "*" | "/" | "%" | "//" | "~" => (13, 14),
        "**" => (16, 15),
        "|" => (17, 18),
        "[" => (u8::MAX, 0),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens<'a>) -> Self {
        Self { tokens, calls_super: None, depth: 0, operators: 0, lists: 0, indices: 0 }
    }

    pub fn expression(&mut self) -> Parsed<Expression> {
        self.operand(0)
    }

    fn operand(&mut self, power: u8) -> Parsed<Expression> {
        self.enter()?;
        let start = self.tokens.range().start;
        let kind = self.primary()?;
        let mut left = self.finish(start, kind);
        while let Some((_, right)) = binding_power(self.tokens.peek()).filter(|it| it.0 >= power) {
            let kind = self.operator(left, right)?;
            left = self.finish(start, kind);
        }
        self.leave();
        Ok(left)
    }

    pub fn enter(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.check(self.depth <= MAX_DEPTH)
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn in_list<T>(&mut self, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.lists += 1;
        self.check(self.lists <= MAX_LISTS)?;
        parse(self).inspect(|_| self.lists -= 1)
    }

    pub fn finish(&self, start: usize, kind: Is) -> Expression {
        Expression { range: self.tokens.since(start), kind: Box::new(kind) }
    }

    fn check(&self, is_within_limit: bool) -> Parsed<()> {
        let place = self.tokens.text.place(&self.tokens.range());
        if is_within_limit { Ok(()) } else { Err(messages::too_complex(place)) }
    }

    /// Takes an operator.
    fn count(&mut self) -> Parsed<&'a str> {
        self.operators += 1;
        self.check(self.operators <= MAX_OPERATORS)?;
        Ok(self.tokens.text.get(&self.tokens.take()))
    }

    fn operator(&mut self, left: Expression, power: u8) -> Parsed<Is> {
        Ok(match self.count()? {
            "[" => self.subscript(left)?,
            "|" => Is::Filter(left, self.call("a filter")?),
            "is" => {
                self.tokens.eat("not");
                Is::Test(left, self.call("a test")?)
            }
            "if" => {
                let condition = self.expression()?;
                self.tokens.expect("else")?;
                Is::Choice { then: left, condition, otherwise: self.expression()? }
            }
            "and" | "or" => Is::Logic(left, self.operand(power)?),
            "~" => {
                let mut operands = match *left.kind {
                    Is::Concatenation(operands) => operands,
                    _ => vec![left],
                };
                // Tera refuses most signs here, but never sees this `~`: it becomes a filter.
                operands.push(self.operand(power)?);
                Is::Concatenation(operands)
            }
            operator => {
                if operator == "not" {
                    self.tokens.expect("in")?;
                }
                Is::Other(vec![left, self.operand(power)?])
            }
        })
    }

    /// An operand that does not start with a prefix operator.
    fn unsigned(&mut self, power: u8) -> Parsed<Expression> {
        match self.tokens.peek() {
            "-" | "not" => Err(self.tokens.unexpected("a value")),
            _ => self.operand(power),
        }
    }

    fn is_at_value(&self) -> bool {
        !matches!(self.tokens.kind(), Kind::Punctuation | Kind::End)
            || matches!(self.tokens.peek(), "-" | "(" | "[" | "{" | "<")
    }

    /// A keyword is a name where it cannot be Tera's.
    fn primary(&mut self) -> Parsed<Is> {
        let (kind, text) = (self.tokens.kind(), self.tokens.peek());
        if !self.is_at_value() {
            return Err(self.tokens.unexpected("a value"));
        }
        let range = self.tokens.take();
        let has_field = matches!(self.tokens.peek(), "." | "?.");
        Ok(match (kind, text) {
            (Kind::String, _) => Is::String,
            (Kind::Integer | Kind::Float, _) => Is::Other(vec![]),
            _ if (is_bool(text) || is_none(text)) && !has_field => Is::Constant,
            (_, "-") => Is::Other(vec![self.unsigned(20)?]),
            (_, "not") if self.is_at_value() => Is::Not(self.unsigned(5)?),
            (_, "<") => {
                let call = self.component_call()?;
                self.tokens.expect("/")?;
                self.tokens.expect(">")?;
                Is::Component(call)
            }
            (_, "super") if self.tokens.eat("(") => {
                self.tokens.expect(")")?;
                self.calls_super.get_or_insert(range);
                Is::Super
            }
            (_, "(") => {
                let inner = self.expression()?;
                self.tokens.expect(")")?;
                Is::Group(inner)
            }
            (_, "[") => self.in_list(Self::list)?,
            (_, "{") => Is::Other(self.separated("}", Self::entry)?),
            _ if self.tokens.peek() == "(" && is_plain(text) => {
                Is::Function(self.arguments(range)?)
            }
            _ => self.path(range)?,
        })
    }

    fn path(&mut self, name: Range) -> Parsed<Is> {
        let mut kind = Is::Name;
        while matches!(self.tokens.peek(), "." | "?." | "[" | "?[") {
            let of = self.finish(name.start, kind);
            kind = match self.count()? {
                "." | "?." => Is::Field(of, self.tokens.name("a name")?),
                _ => self.subscript(of)?,
            };
        }
        if self.tokens.peek() == "(" {
            return Err(messages::method_call(
                self.tokens.text.place(&self.tokens.since(name.start)),
            ));
        }
        Ok(kind)
    }

    fn subscript(&mut self, of: Expression) -> Parsed<Is> {
        self.indices += 1;
        self.check(self.indices <= MAX_INDICES)?;
        let first = (self.tokens.peek() != ":").then(|| self.expression()).transpose()?;
        let kind = match (first, self.tokens.eat(":")) {
            (Some(index), false) => Is::Index(of, index),
            (first, _) => {
                let has_end = !matches!(self.tokens.peek(), ":" | "]");
                let end = has_end.then(|| self.expression()).transpose()?;
                let step = self.tokens.eat(":").then(|| self.expression()).transpose()?;
                Is::Slice(of, [first, end, step].into_iter().flatten().collect())
            }
        };
        self.indices -= 1;
        self.tokens.expect("]")?;
        Ok(kind)
    }

    fn list(&mut self) -> Parsed<Is> {
        let (mut elements, mut has_spread) = (Vec::new(), false);
        Ok(loop {
            if self.tokens.eat("]") {
                break if has_spread { Is::Other(elements) } else { Is::List(elements) };
            }
            has_spread |= self.tokens.eat("...");
            let element = self.expression()?;
            if elements.is_empty() && !has_spread && self.tokens.eat("for") {
                // Only its element counts as inside a list.
                self.lists -= 1;
                let binder = self.binder(1)?;
                let condition = self.tokens.eat("if").then(|| self.operand(1)).transpose()?;
                self.tokens.expect("]")?;
                self.lists += 1;
                break Is::Comprehension { element, binder, condition };
            }
            elements.push(element);
            if self.tokens.peek() != "]" {
                self.tokens.expect(",")?;
            }
        })
    }

    fn entry(&mut self) -> Parsed<Expression> {
        if !self.tokens.eat("...") {
            self.key()?;
        }
        self.expression()
    }

    /// The key of an entry in a map, and its colon.
    pub fn key(&mut self) -> Parsed<()> {
        let is_key = matches!(self.tokens.kind(), Kind::String | Kind::Integer);
        if !is_key && !is_bool(self.tokens.peek()) {
            return Err(self.tokens.unexpected("a string, an integer or a bool"));
        }
        self.tokens.take();
        self.tokens.expect(":")
    }

    /// Items with commas between them, and then `close`.
    pub fn separated<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.eat(close) {
            items.push(item(self)?);
            if self.tokens.peek() != close && !self.tokens.eat(",") {
                return Err(self.tokens.unexpected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    pub fn call(&mut self, what: &str) -> Parsed<Call> {
        let name = self.tokens.word(what)?;
        self.arguments(name)
    }

    fn arguments(&mut self, name: Range) -> Parsed<Call> {
        let argument = |parser: &mut Self| {
            let key = parser.tokens.word("the name of an argument, as in `sep=\", \"`")?;
            parser.tokens.expect("=")?;
            Ok((key, parser.expression()?))
        };
        let arguments = if self.tokens.eat("(") { self.separated(")", argument)? } else { vec![] };
        let (text, mut seen) = (self.tokens.text, rustc_hash::FxHashSet::default());
        match arguments.iter().find(|(key, _)| !seen.insert(text.get(key))) {
            Some((key, _)) => Err(messages::argument_twice(text, key)),
            None => Ok(Call { name, arguments }),
        }
    }

    /// The name of a new variable.
    pub fn variable(&mut self) -> Parsed<Range> {
        match RESERVED.contains(&self.tokens.peek()) {
            true => Err(messages::reserved_variable(self.tokens.text, &self.tokens.range())),
            false => self.tokens.name("a name"),
        }
    }

    pub fn binder(&mut self, power: u8) -> Parsed<Binder> {
        let mut names = vec![self.variable()?];
        names.extend(self.tokens.eat(",").then(|| self.variable()).transpose()?);
        self.tokens.expect("in")?;
        Ok(Binder { names, items: self.operand(power)? })
    }
}
