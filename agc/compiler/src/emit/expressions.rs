//! Writes types, expressions and statements. Each stands on one line if it fits.
//!
//! `tail` is the number of columns that must follow on the same line.

use super::line::Line;
use super::marks::Mark;
use crate::lower::rust::{Arm, Block, Expr, Infix, Name, Prefix, Statement, Type};

/// The room that the first line of a last argument is assumed to need.
const OPENING: usize = 24;

impl Line<'_> {
    pub fn ty(&mut self, ty: &Type) {
        match ty {
            Type::Path(name, arguments) => {
                self.put(name);
                if !arguments.is_empty() {
                    self.types("<", arguments, ", ", ">");
                }
            }
            Type::Reference { lifetime, is_mutable, to } => {
                self.put("&");
                lifetime.iter().for_each(|it| self.put(&format!("{it} ")));
                self.put(if *is_mutable { "mut " } else { "" });
                self.ty(to);
            }
            Type::Tuple(types) => {
                self.types("(", types, ", ", if types.len() == 1 { ",)" } else { ")" })
            }
            Type::Slice(element) => self.types("[", std::slice::from_ref(element), "", "]"),
            Type::Impl(bound) => self.types("impl ", std::slice::from_ref(bound), "", ""),
            Type::Binding(name, ty) => {
                self.types(&format!("{name} = "), std::slice::from_ref(ty), "", "")
            }
            Type::Bounded(name, bounds) => self.types(&format!("{name}: "), bounds, " + ", ""),
            Type::Written(place) => self.mark(Mark::Text { place: *place, is_cited: false }),
            Type::At(place, ty) => {
                self.mark(Mark::Open { place: *place, is_cited: false });
                self.ty(ty);
                self.mark(Mark::Close);
            }
        }
    }

    pub fn types(&mut self, open: &str, types: &[Type], separator: &str, close: &str) {
        self.put(open);
        for (index, ty) in types.iter().enumerate() {
            self.put(if index == 0 { "" } else { separator });
            self.ty(ty);
        }
        self.put(close);
    }

    pub fn expr(&mut self, expr: &Expr, tail: usize) {
        if self.is_flat() {
            if !self.has_failed() {
                self.spell(expr, tail);
            }
        } else if !self.fits(tail, |line| line.spell(expr, tail)) {
            self.spell(expr, tail);
        }
    }

    /// Writes `expr` in one line within an attempt, and else with its own breaks.
    fn spell(&mut self, expr: &Expr, tail: usize) {
        match expr {
            Expr::Name(name) => self.put(name),
            Expr::Number(number) => self.put(&number.to_string()),
            Expr::Text(text) => self.put(&format!("{text:?}")),
            Expr::RawText(text) => self.put(&raw(text)),
            Expr::Generic(path, types) => {
                self.expr(path, 0);
                self.types("::<", types, ", ", ">");
            }
            Expr::Type(ty) => self.ty(ty),
            Expr::Call(function, arguments) => {
                self.operand(function, 1);
                // The lints of an attribute are as many as the entries of a table.
                let fills = matches!(&**function, Expr::Name(name) if &**name == "allow");
                self.list("(", arguments, ")", fills, tail);
            }
            Expr::Field(of, name) => {
                self.operand(of, name.len() + 1 + tail);
                self.put(".");
                self.put(name);
            }
            Expr::Index(of, index) => {
                self.operand(of, 1);
                self.enclosed("[", index, "]", tail);
            }
            Expr::Try(value) => {
                self.operand(value, tail + 1);
                self.put("?");
            }
            Expr::Prefix(prefix, value) => self.enclosed(prefix_text(*prefix), value, "", tail),
            Expr::Infix(left, infix, right) => {
                self.expr(left, 0);
                self.enclosed(infix_text(*infix), right, "", tail);
            }
            Expr::Either(patterns) => self.alternatives(patterns, tail),
            Expr::Bracketed(inner) => self.enclosed("(", inner, ")", tail),
            Expr::Tuple(items) if items.len() == 1 => self.enclosed("(", &items[0], ",)", tail),
            Expr::Tuple(items) => self.list("(", items, ")", false, tail),
            Expr::Array(items) => self.list("[", items, "]", items.iter().all(is_entry), tail),
            Expr::Struct { path, fields, rest } => self.record(path, fields, rest.as_deref()),
            Expr::Closure { moves, parameters, body } => {
                self.put(if *moves { "move " } else { "" });
                self.flat_list("|", parameters, "| ");
                self.body(body, tail);
            }
            Expr::Block(block) => self.block(block),
            Expr::Matches(pattern, value) => {
                self.enclosed("let ", pattern, " = ", OPENING);
                self.expr(value, tail);
            }
            Expr::If(..) | Expr::For(..) | Expr::Match(..) | Expr::Remarked(..)
                if self.is_flat() =>
            {
                self.fail()
            }
            Expr::If(condition, then) => {
                self.enclosed("if ", condition, " ", 1);
                self.block(then);
            }
            Expr::For(pattern, items, body) => {
                self.enclosed("for ", pattern, " in ", 0);
                self.enclosed("", items, " ", 1);
                self.block(body);
            }
            Expr::Match(subject, arms) => {
                self.enclosed("match ", subject, " {", 0);
                self.lines(arms, Self::arm);
                self.put("}");
            }
            Expr::Written(written) => self.written(written, tail),
            Expr::At(place, inner) => {
                self.mark(Mark::Open { place: *place, is_cited: true });
                self.expr(inner, tail);
                self.mark(Mark::Close);
            }
            Expr::Remarked(inner, remark) => {
                self.expr(inner, tail);
                self.remark(remark);
            }
        }
    }

    pub fn enclosed(&mut self, open: &str, inner: &Expr, close: &str, tail: usize) {
        self.put(open);
        self.expr(inner, close.len() + tail);
        self.put(close);
    }

    /// What a call, a field or an index applies to.
    fn operand(&mut self, operand: &Expr, tail: usize) {
        match operand {
            Expr::Prefix(..) | Expr::Infix(..) | Expr::Closure { .. } => {
                self.enclosed("(", operand, ")", tail)
            }
            _ => self.expr(operand, tail),
        }
    }

    /// Writes each of `items` on a line of its own.
    pub fn lines<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        let Some((first, rest)) = items.split_first() else { return };
        self.indented(|line| {
            write(line, first);
            for item in rest {
                line.newline();
                write(line, item);
            }
        });
    }

    fn flat_list(&mut self, open: &str, items: &[Expr], close: &str) {
        self.put(open);
        for (index, item) in items.iter().enumerate() {
            if self.has_failed() {
                return;
            }
            self.enclosed(if index == 0 { "" } else { ", " }, item, "", 0);
        }
        self.put(close);
    }

    fn list(&mut self, open: &str, items: &[Expr], close: &str, fills: bool, tail: usize) {
        let Some((last, others)) = items.split_last().filter(|_| !self.is_flat()) else {
            return self.flat_list(open, items, close);
        };
        if self.fits(tail, |line| line.flat_list(open, items, close)) {
            return;
        }
        let comma = if others.is_empty() { "" } else { ", " };
        if open == "(" && others.is_empty() && hugs(last, true) {
            return self.enclosed(open, last, close, tail);
        }
        if open == "("
            && hugs(last, false)
            && self.fits(OPENING, |it| it.flat_list(open, others, comma))
        {
            return self.enclosed("", last, close, tail);
        }
        self.put(open);
        self.indented(|line| {
            let fills = fills || open == "(" && line.would_fit(|it| it.flat_list("", items, ","));
            for (index, item) in items.iter().enumerate() {
                // The user's arguments may end in a comma of their own, and a macro of one argument
                // need not take any.
                let is_only = open == "(" && others.is_empty();
                let is_open = is_only || index == others.len() && matches!(item, Expr::Written(_));
                let comma = if is_open { "" } else { "," };
                if fills && index > 0 && line.fits(0, |it| it.enclosed(" ", item, comma, 0)) {
                    continue;
                }
                if index > 0 {
                    line.newline();
                }
                line.enclosed("", item, comma, 0);
            }
        });
        self.put(close);
    }

    fn alternatives(&mut self, patterns: &[Expr], tail: usize) {
        for (index, pattern) in patterns.iter().enumerate() {
            match index {
                0 => {}
                _ if self.is_flat() => self.put(" | "),
                _ => {
                    self.newline();
                    self.put("| ");
                }
            }
            self.expr(pattern, tail);
        }
    }

    fn record(&mut self, path: &str, fields: &[(Name, Expr)], rest: Option<&str>) {
        let mut all: Vec<_> = fields.iter().map(Some).collect();
        all.extend(rest.map(|_| None));
        let field = |line: &mut Self, field: &Option<&(Name, Expr)>, comma| match field {
            None => {
                line.put("..");
                line.put(rest.unwrap_or_default());
            }
            Some((name, value)) => {
                let bare = if let Expr::At(_, inner) = value { inner } else { value };
                if !matches!(bare, Expr::Name(it) if it == name) {
                    line.put(name);
                    line.put(": ");
                }
                line.enclosed("", value, comma, 0);
            }
        };
        self.put(path);
        self.put(" {");
        if self.is_flat() {
            for (index, it) in all.iter().enumerate() {
                self.put(" ");
                field(self, it, if index + 1 == all.len() { "" } else { "," });
            }
            self.put(" ");
        } else {
            self.lines(&all, |line, it| field(line, it, ","));
        }
        self.put("}");
    }

    /// The body of a closure or an arm. Tells whether it ends in a brace.
    fn body(&mut self, body: &Expr, tail: usize) -> bool {
        if self.is_flat() || body.is_block() || matches!(body, Expr::Remarked(..)) {
            self.expr(body, tail);
            return matches!(body, Expr::Block(_));
        }
        if self.fits(tail, |line| line.expr(body, tail)) {
            return false;
        }
        // A call that breaks anyway needs no braces.
        let checkpoint = self.checkpoint();
        self.put("{");
        let mut is_one_line = true;
        self.indented(|line| is_one_line = line.fits(0, |line| line.expr(body, 0)));
        if is_one_line {
            self.put("}");
        } else {
            self.restore(checkpoint);
            self.expr(body, tail);
        }
        is_one_line
    }

    fn arm(&mut self, Arm { pattern, body }: &Arm) {
        self.enclosed("", pattern, " => ", 1);
        if !self.body(body, 1) {
            self.put(",");
        }
    }

    fn block(&mut self, block: &Block) {
        self.put("{");
        match (&block.statements[..], &block.value) {
            ([], None) => {}
            ([], Some(value)) if self.is_flat() => self.enclosed(" ", value, " ", 0),
            _ if self.is_flat() => self.fail(),
            _ => self.indented(|line| line.statements(block)),
        }
        self.put("}");
    }

    /// The inside of a block.
    pub fn statements(&mut self, block: &Block) {
        for (index, statement) in block.statements.iter().enumerate() {
            self.statement(statement);
            if index + 1 < block.statements.len() || block.value.is_some() {
                self.newline();
            }
        }
        block.value.iter().for_each(|value| self.expr(value, 0));
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(pattern, ty, value) => {
                self.enclosed("let ", pattern, "", OPENING);
                ty.iter().for_each(|ty| self.types(": ", std::slice::from_ref(ty), "", ""));
                self.enclosed(" = ", value, ";", 0);
            }
            Statement::LetElse(pattern, value, otherwise) => {
                self.enclosed("let ", pattern, "", OPENING);
                self.enclosed(" = ", value, " else {", 0);
                if !self.fits(0, |line| line.enclosed(" ", otherwise, " };", 0)) {
                    self.indented(|line| line.enclosed("", otherwise, ";", 0));
                    self.put("};");
                }
            }
            Statement::Do(expr) => {
                self.enclosed("", expr, if expr.is_block() { "" } else { ";" }, 0)
            }
        }
    }
}

/// Whether the last argument can start in the line of its call, and break by itself.
fn hugs(last: &Expr, is_only: bool) -> bool {
    match last {
        Expr::Closure { .. } | Expr::Struct { .. } | Expr::Array(_) => true,
        Expr::Block(_) | Expr::Match(..) => true,
        Expr::Prefix(_, inner) | Expr::At(_, inner) => hugs(inner, is_only),
        Expr::Call(..) => is_only,
        _ => false,
    }
}

/// Whether it is small enough to share a line of a table with others.
fn is_entry(expr: &Expr) -> bool {
    match expr {
        Expr::Name(_) | Expr::Number(_) | Expr::Text(_) => true,
        Expr::Prefix(_, inner) => is_entry(inner),
        Expr::Tuple(items) | Expr::Array(items) => items.iter().all(is_entry),
        Expr::Call(_, items) => {
            items.iter().all(is_entry)
                && !matches!(items.last(), Some(Expr::Prefix(_, it)) if is_table(it))
        }
        _ => false,
    }
}

fn is_table(expr: &Expr) -> bool {
    matches!(expr, Expr::Array(rows) if rows.iter().all(|it| matches!(it, Expr::Tuple(_))))
}

/// A raw string where that is safe, since it reads like the grammar.
fn raw(text: &str) -> String {
    if text.contains("\"#") || !text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        format!("{text:?}")
    } else if text.contains('"') {
        format!("r#\"{text}\"#")
    } else {
        format!("r\"{text}\"")
    }
}

fn prefix_text(prefix: Prefix) -> &'static str {
    match prefix {
        Prefix::Borrow => "&",
        Prefix::BorrowMut => "&mut ",
        Prefix::Dereference => "*",
        Prefix::Not => "!",
        Prefix::Mut => "mut ",
        Prefix::Return => "return ",
        Prefix::Const => "const ",
    }
}

fn infix_text(infix: Infix) -> &'static str {
    match infix {
        Infix::Assign => " = ",
        Infix::As => " as ",
        Infix::Equal => " == ",
        Infix::NotEqual => " != ",
        Infix::Less => " < ",
        Infix::Add => " + ",
        Infix::Subtract => " - ",
        Infix::BitOr => " | ",
        Infix::Range => "..",
        Infix::RangeInclusive => "..=",
        Infix::Colon => ": ",
        Infix::Guard => " if ",
    }
}
