//! The heads of components, and their calls.

use super::ast::{Component, ComponentCall, ComponentName, ExpressionKind, Parameter};
use super::expressions::Parser;
use super::lexer::{Kind, Parsed, is_bool, is_none};
use super::messages;
use super::text::Range;
use rustc_hash::FxHashMap;

const TYPES: [&str; 8] = ["string", "bool", "integer", "float", "number", "array", "map", "bytes"];

impl Parser<'_> {
    pub fn component_name(&mut self) -> Parsed<ComponentName> {
        let (start, mut words) = (self.tokens.range().start, Vec::new());
        while words.is_empty() || self.tokens.eat(".") {
            words.push(self.tokens.text.name(&self.tokens.name("the name of a component")?));
        }
        Ok(ComponentName { text: words.join("."), range: self.tokens.since(start) })
    }

    /// What follows the word `component`.
    pub fn component(&mut self) -> Parsed<Component> {
        let (text, name) = (self.tokens.text, self.component_name()?);
        let (mut parameters, mut rest) = (Vec::new(), None);
        self.tokens.expect("(")?;
        while rest.is_none() && self.tokens.peek() != ")" {
            if self.tokens.eat("...") {
                rest = Some(self.tokens.name("a name")?);
            } else {
                parameters.push(self.parameter()?);
                if self.tokens.peek() != ")" && !self.tokens.eat(",") {
                    return Err(self.tokens.unexpected("`,` or `)`"));
                }
            }
        }
        self.tokens.expect(")")?;
        // Tera keeps such a map for the program, and no template can see it.
        if self.tokens.peek() == "{" {
            self.literal()?;
        }
        let mut seen = FxHashMap::default();
        for range in parameters.iter().map(|it| &it.name).chain(&rest) {
            let (name, place) = (text.name(range), text.place(range));
            if name == "body" {
                return Err(messages::parameter_named_body(place));
            }
            if let Some(first) = seen.insert(name, place) {
                return Err(messages::defined_twice("parameter", name, place, first));
            }
        }
        Ok(Component { name, parameters, rest })
    }

    fn parameter(&mut self) -> Parsed<Parameter> {
        let is_implicit = self.tokens.eat("@");
        let name = self.tokens.name("the name of a parameter")?;
        let declared = self.tokens.eat(":").then(|| self.type_name()).transpose()?;
        let has_default = self.tokens.eat("=");
        if has_default {
            let start = self.tokens.range().start;
            if let Some((found, declared)) = self.literal()?.zip(declared)
                && found != declared
                && !matches!((found, declared), ("integer" | "float", "number"))
            {
                let place = self.tokens.text.place(&self.tokens.since(start));
                return Err(messages::wrong_default(place, found, declared));
            }
        }
        Ok(Parameter { details: self.tokens.since(name.end), name, is_implicit, has_default })
    }

    fn type_name(&mut self) -> Parsed<&'static str> {
        let found = TYPES.into_iter().find(|it| it.eq_ignore_ascii_case(self.tokens.peek()));
        let unexpected = || self.tokens.unexpected(&format!("a type ({})", TYPES.join(", ")));
        found.ok_or_else(unexpected).inspect(|_| _ = self.tokens.take())
    }

    /// Reads a constant, and gives its type unless it is `none`.
    fn literal(&mut self) -> Parsed<Option<&'static str>> {
        self.enter()?;
        let ty = if self.tokens.eat("[") {
            self.in_list(|this| this.separated("]", Self::literal))?;
            Some("array")
        } else if self.tokens.eat("{") {
            self.separated("}", |this| this.key().and_then(|()| this.literal()))?;
            Some("map")
        } else {
            let (is_signed, word) = (self.tokens.eat("-"), self.tokens.peek());
            let ty = match self.tokens.kind() {
                Kind::Integer => Some("integer"),
                Kind::Float => Some("float"),
                _ if is_signed => return Err(self.tokens.unexpected("a number")),
                Kind::String => Some("string"),
                _ if is_bool(word) => Some("bool"),
                _ if is_none(word) => None,
                _ => return Err(self.tokens.unexpected("a constant")),
            };
            self.tokens.take();
            ty
        };
        self.leave();
        Ok(ty)
    }

    /// What follows the `<` of a call, up to the `/` or `>`.
    pub fn component_call(&mut self) -> Parsed<ComponentCall> {
        let (text, name) = (self.tokens.text, self.component_name()?);
        let mut arguments = Vec::<(Option<Range>, _)>::new();
        while self.tokens.kind() == Kind::Word || self.tokens.peek() == "{" {
            let start = self.tokens.range().start;
            let key = (self.tokens.kind() == Kind::Word).then(|| self.tokens.take());
            let value = if key.is_some() && !self.tokens.eat("=") {
                self.finish(start, ExpressionKind::Name)
            } else if self.tokens.kind() == Kind::String {
                let start = self.tokens.take().start;
                self.finish(start, ExpressionKind::String)
            } else if self.tokens.eat("{") {
                if key.is_none() {
                    self.tokens.expect("...")?;
                }
                let value = self.expression()?;
                self.tokens.expect("}")?;
                value
            } else {
                return Err(self.tokens.unexpected("a string, or a value in braces"));
            };
            let mut earlier = arguments.iter().filter_map(|it| it.0.as_ref());
            if let Some(key) = &key
                && earlier.any(|it| text.name(it) == text.name(key))
            {
                return Err(messages::argument_twice(text, key));
            }
            arguments.push((key, value));
        }
        Ok(ComponentCall { name, arguments })
    }
}
