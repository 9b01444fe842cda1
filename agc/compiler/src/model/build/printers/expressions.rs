//! Finds what each mention of a node needs of it, and tells Tera with the runtime's filters.
//!
//! `|_text` gives a node's text if some use in the template needs that, and else its hole. `|_all`
//! does so for a list and joins the results, `|_get` reads a member through lists and options, and
//! `|_then` is a `~` that escapes nothing twice.

use super::frame::{Known, Variable};
use super::names::Resolver;
use crate::model::messages;
use crate::model::printers::Origin;
use crate::syntax::Name;
use crate::syntax::template::{Binder, Call, Expression, ExpressionKind as Is, Range, is_plain};

pub const FILTERS: &str = "abs bracketed capitalize default escape escape_html escape_xml first float \
    get group_by indent int join keys last length lower newlines_to_br nth pairs pluralize replace \
    reverse round safe sort split str title trim trim_end trim_start truncate unique upper values \
    wordcount";
pub const TESTS: &str = "array bool containing defined divisible_by ending_with even float integer \
    iterable map none number odd starting_with string undefined";
pub const FUNCTIONS: &str = "range throw";
const LOOP_FIELDS: &str = "first index index0 last length";

/// The filters that the runtime wraps, under the same name with `_` before it.
const WRAPPED: [&str; 5] = ["default", "reverse", "split", "str", "truncate"];

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// It is printed as it is.
    Output,
    /// Its elements are.
    Joined,
    /// Only its truth counts.
    Condition,
    /// Anything else.
    Text,
}

impl<'a> Resolver<'a, '_, '_> {
    pub fn visit(&mut self, expression: &'a Expression, used: Use) {
        match &*expression.kind {
            Is::String if used == Use::Output => self.pipe(expression, "|safe"),
            Is::String => {}
            Is::Constant => {
                let name = self.name(&expression.range);
                if self.frame.component.is_none() && self.bound(&name.text).is_some() {
                    self.report(messages::constant_hides_name(&name));
                }
            }
            Is::Super => self.printed(used, |this| this.replaced_block(&expression.range)),
            Is::Component(call) => self.printed(used, |this| drop(this.call_component(call))),
            Is::Group(inner) => self.visit(inner, used),
            Is::Not(operand) => self.visit(operand, Use::Condition),
            Is::Logic(left, right) => {
                // Text decides what is true here, except for a list or an option of nodes.
                let known = self.without_holes(|this| this.known_or_visit(left, used));
                if let Known::Nodes { lists: 0, is_optional: false, .. } = known {
                    self.finish(left, known, Use::Text);
                } else {
                    self.finish(left, known, used);
                }
                self.visit(right, used);
            }
            Is::Choice { then, condition, otherwise } => {
                self.visit(then, used);
                self.visit(condition, Use::Condition);
                self.visit(otherwise, used);
            }
            Is::Concatenation(operands) => self.concatenation(operands, used),
            Is::List(elements) => elements.iter().for_each(|it| self.visit(it, element(used))),
            Is::Comprehension { element: each, binder, condition } => {
                self.open_loop(binder);
                self.visit(each, element(used));
                condition.iter().for_each(|it| self.visit(it, Use::Condition));
                self.variables.pop();
            }
            Is::Test(operand, test) => {
                self.call(test, "test", TESTS, Use::Text);
                match self.text.get(&test.name) {
                    "none" | "defined" | "undefined" => drop(self.known(operand)),
                    _ => self.visit(operand, Use::Text),
                }
            }
            Is::Function(function) => self.call(function, "function", FUNCTIONS, Use::Text),
            Is::Other(operands) => operands.iter().for_each(|it| self.visit(it, Use::Text)),
            Is::Filter(operand, filter) if self.is_transparent(filter, used) => {
                let is_join = self.text.get(&filter.name) == "join";
                self.visit(operand, if is_join { Use::Joined } else { Use::Output });
                self.filter_call(filter, Use::Output);
            }
            Is::Name | Is::Field(..) | Is::Index(..) | Is::Slice(..) | Is::Filter(..) => {
                let known = self.known(expression);
                self.finish(expression, known, used);
            }
        }
    }

    /// Resolves other text of the templates, which has no holes unless it is printed as it is.
    fn printed(&mut self, used: Use, resolve: impl FnOnce(&mut Self)) {
        if used == Use::Output { resolve(self) } else { self.without_holes(resolve) }
    }

    /// Turns nodes into what their use needs.
    fn finish(&mut self, expression: &Expression, known: Known, used: Use) {
        let Known::Nodes { member, lists, is_optional } = known else { return };
        if used == Use::Condition && (lists > 0 || is_optional) {
            return;
        }
        let is_inserted = match used {
            Use::Output => true,
            Use::Joined => lists == 1,
            Use::Condition | Use::Text => false,
        };
        self.members[member].needs_text |= !is_inserted || self.captures > 0;
        self.pipe(expression, if used == Use::Output && lists > 0 { "|_all" } else { "|_text" });
    }

    /// Visits an expression, and leaves any nodes in its value as they are.
    pub fn known(&mut self, expression: &'a Expression) -> Known {
        self.known_or_visit(expression, Use::Text)
    }

    fn known_or_visit(&mut self, expression: &'a Expression, used: Use) -> Known {
        match &*expression.kind {
            Is::Name => self.bare(&expression.range),
            Is::Group(inner) => self.known_or_visit(inner, used),
            Is::Field(of, name) => self.field_of(of, name, &expression.range),
            Is::Index(of, index) => {
                let list = self.list(of);
                self.visit(index, Use::Text);
                one_of(list, false)
            }
            Is::Slice(of, bounds) => {
                let list = self.list(of);
                bounds.iter().for_each(|bound| self.visit(bound, Use::Text));
                list
            }
            Is::Filter(of, filter) if self.text.get(&filter.name) == "bracketed" => {
                self.bracketed(of, filter)
            }
            Is::Filter(of, filter) if !self.is_transparent(filter, used) => {
                self.filtered(of, filter)
            }
            _ => {
                self.visit(expression, used);
                Known::Plain
            }
        }
    }

    /// Like [`Resolver::known`] for a list of nodes. A single node gives its text.
    fn list(&mut self, expression: &'a Expression) -> Known {
        match self.known(expression) {
            known @ Known::Nodes { lists: 1.., .. } => known,
            known => {
                self.finish(expression, known, Use::Text);
                Known::Plain
            }
        }
    }

    fn field_of(&mut self, of: &'a Expression, name: &Range, whole: &Range) -> Known {
        match self.text.get(&of.range) {
            "self" => return self.own(whole, name),
            "loop" if self.is_field_of_loop(name) => {
                self.check(name, "field of `loop`", LOOP_FIELDS);
                if self.frame.loops == 0 {
                    self.bare(&of.range);
                }
                return Known::Plain;
            }
            _ => {}
        }
        let owner = self.known(of);
        let key = self.key_of_field(owner, name);
        let is_direct =
            matches!(owner, Known::Plain | Known::Nodes { lists: 0, is_optional: false, .. });
        // Tera reads no field after a filter.
        if !is_direct || self.edits.has_changed(&of.range, "|_") {
            let filter = format!("|_get(key='{key}')");
            self.edits.replace(of.range.end..whole.end, filter);
        } else if !is_plain(&key) || key != self.text.get(name) {
            let is_optional = self.text.get(&(of.range.end..name.start)).contains('?');
            let index = format!("{}['{key}']", if is_optional { "?" } else { "" });
            self.edits.replace(of.range.end..whole.end, index);
        }
        let Known::Nodes { member, lists: outer, is_optional: may_lack } = owner else {
            return owner;
        };
        match self.field(member, &key, name) {
            Known::Nodes { member, lists, is_optional } => {
                Known::Nodes { member, lists: outer + lists, is_optional: is_optional || may_lack }
            }
            Known::Plain => Known::Plain,
        }
    }

    /// Whether `loop.name` is Tera's. It is the grammar's where only that has such a field.
    fn is_field_of_loop(&self, name: &Range) -> bool {
        let is_teras =
            self.frame.loops > 0 && LOOP_FIELDS.split(' ').any(|it| it == self.text.get(name));
        let is_bound = self.frame.component.is_none() && self.bound("loop").is_some();
        is_teras || !is_bound && !self.variables.iter().any(|it| it.contains_key("loop"))
    }

    fn bracketed(&mut self, of: &'a Expression, filter: &'a Call) -> Known {
        let (errors, known) = (self.mistakes, self.known(of));
        match known {
            Known::Nodes { member, .. }
                if matches!(self.members[member].origin, Origin::Child(..)) =>
            {
                self.members[member].needs_brackets = true;
            }
            _ if self.mistakes > errors => {}
            _ => self.report(messages::not_a_child(self.text.place(&of.range))),
        }
        self.filter_call(filter, Use::Text);
        known
    }

    fn filtered(&mut self, of: &'a Expression, filter: &'a Call) -> Known {
        let list = self.list(of);
        let (known, used) = match self.text.get(&filter.name) {
            "length" => (Known::Plain, Use::Text),
            "first" | "last" | "nth" => (one_of(list, true), Use::Text),
            "reverse" => (list, Use::Text),
            name => {
                self.finish(of, list, Use::Text);
                let is_printed = name == "join" && list != Known::Plain;
                (Known::Plain, if is_printed { Use::Output } else { Use::Text })
            }
        };
        // The arguments become part of a text that is looked at, so they may hold no hole.
        self.without_holes(|this| this.filter_call(filter, used));
        known
    }

    fn without_holes<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        self.captures += 1;
        let result = visit(self);
        self.captures -= 1;
        result
    }

    /// Whether a filter passes on what it is given unseen, so that holes may go through it.
    fn is_transparent(&self, filter: &Call, used: Use) -> bool {
        match self.text.get(&filter.name) {
            "join" | "safe" => used == Use::Output,
            "default" => used == Use::Output && filter.arguments.len() == 1,
            _ => false,
        }
    }

    fn concatenation(&mut self, operands: &'a [Expression], used: Use) {
        let used = if used == Use::Output { used } else { Use::Text };
        let known: Vec<_> = operands.iter().map(|it| self.known_or_visit(it, used)).collect();
        let has_nodes = known.iter().any(|&it| it != Known::Plain);
        for (operand, known) in operands.iter().zip(known) {
            self.finish(operand, known, used);
            if used == Use::Text && has_nodes && matches!(*operand.kind, Is::String) {
                self.pipe(operand, "|safe");
            }
        }
        self.pipe(&operands[0], "");
        for pair in operands.windows(2) {
            self.edits.replace(pair[0].range.end..pair[1].range.start, "|_then(next=");
            self.edits.insert(pair[1].range.end, ")");
        }
    }

    /// Applies a filter to the whole of an expression.
    pub fn pipe(&mut self, expression: &Expression, filter: &str) {
        let binds_loosely = match &*expression.kind {
            Is::Other(operands) => !operands.is_empty(),
            kind => matches!(kind, Is::Test(..) | Is::Not(_) | Is::Logic(..) | Is::Choice { .. }),
        };
        if binds_loosely {
            self.edits.parenthesize(&expression.range);
        }
        self.edits.insert(expression.range.end, filter);
    }

    pub fn open_loop(&mut self, binder: &'a Binder) {
        let (known, text) = (one_of(self.list(&binder.items), false), self.text);
        binder.names.iter().for_each(|name| self.respell(name));
        let variable = |name| (text.name(name), Variable { known, place: text.place(name) });
        self.variables.push(binder.names.iter().map(variable).collect());
    }

    pub fn filter_call(&mut self, filter: &'a Call, arguments: Use) {
        if WRAPPED.contains(&self.text.get(&filter.name)) {
            self.edits.insert(filter.name.start, "_");
        }
        self.call(filter, "filter", FILTERS, arguments);
    }

    fn call(&mut self, call: &'a Call, what: &str, known: &str, arguments: Use) {
        self.check(&call.name, what, known);
        call.arguments.iter().for_each(|(_, value)| self.visit(value, arguments));
    }

    fn check(&mut self, name: &Range, what: &str, known: &str) {
        let name = Name { text: self.text.get(name).to_owned(), ..self.name(name) };
        if !known.split(' ').any(|it| it == name.text) {
            self.report(messages::unknown_in_tera(&name, what, known.split(' ')));
        }
    }
}

/// The use of each element of a list that has this use.
fn element(used: Use) -> Use {
    if used == Use::Joined { Use::Output } else { Use::Text }
}

/// An element of a list.
fn one_of(list: Known, may_lack: bool) -> Known {
    match list {
        Known::Nodes { member, lists, is_optional } => {
            Known::Nodes { member, lists: lists - 1, is_optional: is_optional || may_lack }
        }
        Known::Plain => Known::Plain,
    }
}
