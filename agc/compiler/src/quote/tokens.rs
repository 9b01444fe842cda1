//! Reads the tokens of a quotation.

use super::messages;
use super::prefix::{Prefix, Rules};
use super::term::Bindings;
use super::text::Text;
use super::token::{Kind, Token};
use crate::ids::{Id, Table};
use crate::lr::{Scanned, Scanner, Terminal};
use crate::mistake::Mistake;
use crate::model::{
    ChildKind, Count, Line, Meaning, Neighbour, Quote, QuoteId, Side, SortId, Syntax, Variable,
};
use crate::source::Place;
use agc_runtime::internal::{Indentation, Level, Levels, Nesting, skipped_line_end};
use std::ops::Range;

/// What all quotations of a grammar are read with.
pub struct Lexer<'a> {
    pub syntax: &'a Syntax,
    scanner: Scanner,
    /// Present if a token is contextual.
    rules: Option<Rules<'a>>,
    /// Those of the offside rule.
    brackets: Vec<[u16; 2]>,
    /// Each of the [`LEADS`], with the sorts that can start with it.
    leads: [(&'static [Line], Table<SortId, bool>); 2],
}

/// What can start a block, and has no text that a quotation could start with.
const LEADS: [&[Line]; 2] = [&[Line::End, Line::Indent], &[Line::Indent]];

/// One way to read a quotation.
#[derive(Clone, Copy)]
pub struct Manner {
    /// The tokens before its first line.
    lead: &'static [Line],
    /// Whether any metavariable may be a choice of literals, where that decides on a contextual token.
    guesses: bool,
}

struct Reader<'a> {
    lexer: &'a Lexer<'a>,
    text: &'a Text<'a>,
    tokens: Vec<Token<'a>>,
    prefix: Option<Prefix<'a>>,
    /// Under the offside rule, where the line starts if it has no token yet.
    line: Option<usize>,
    levels: Levels,
    level: Level,
    nesting: Nesting,
    /// Whether the first line is, once that has a token.
    is_indented: Option<bool>,
}

impl<'a> Lexer<'a> {
    /// `None` if the tokens have mistakes.
    pub fn new(syntax: &'a Syntax) -> Option<Self> {
        let brackets = syntax.offside.iter().flat_map(|it| &it.brackets);
        let brackets = brackets.map(|pair| pair.map(|it| it.index() as u16)).collect();
        let rules = syntax.has_contextual().then(|| Rules::new(syntax));
        let leads = LEADS.map(|lead| {
            let first = syntax.offside.as_ref().map(|_| Neighbour::Literal(lead[0].literal()));
            (lead, syntax.bordering(Side::First, |it| Some(it) == first))
        });
        Some(Self { syntax, scanner: Scanner::new(syntax)?, rules, brackets, leads })
    }

    /// The likeliest first. A text that starts with a line break is a block if its sort can be one.
    pub fn manners(&self, quote: &Quote, text: &Text<'_>) -> Vec<Manner> {
        let blocks = self.leads.iter().filter(|it| it.1[quote.sort]);
        let mut leads: Vec<_> = blocks.map(|it| it.0).collect();
        let starts_below = text.text.trim_start_matches([' ', '\t']).starts_with('\n');
        leads.insert(if starts_below { leads.len() } else { 0 }, &[]);
        let guesses = [false].into_iter().chain(self.rules.as_ref().map(|_| true));
        guesses
            .flat_map(|guesses| leads.iter().map(move |&lead| Manner { lead, guesses }))
            .collect()
    }

    /// The tokens, of which the last line has no end.
    pub fn scan(
        &'a self,
        quote: &Quote,
        text: &'a Text<'_>,
        patterns: &Table<QuoteId, Option<Bindings>>,
        Manner { lead, guesses }: Manner,
    ) -> Result<Vec<Token<'a>>, Option<Mistake>> {
        let (tokens, levels, level, nesting, is_indented) = Default::default();
        let prefix = self.rules.as_ref().map(|it| Prefix::new(it, quote.sort));
        let line = self.syntax.offside.as_ref().map(|_| 0);
        let mut reader =
            Reader { lexer: self, text, tokens, prefix, line, levels, level, nesting, is_indented };
        lead.iter().for_each(|&it| reader.push_line(it, quote.place));
        let mut start = 0;
        for (range, variable) in text.variables() {
            reader.read(start..range.start, Some(variable))?;
            reader.start_line(variable.place)?;
            let kind = Kind::Variable(variable, known(quote, variable, patterns).ok_or(None)?);
            let token = Token { kind, place: variable.place };
            if let Some(prefix) = &mut reader.prefix {
                prefix.variable(|kind, count| {
                    token.fits(self.syntax, kind, count)
                        && (guesses || !token.is_guess(self.syntax, kind))
                });
            }
            reader.tokens.push(token);
            start = range.end;
        }
        reader.read(start..text.text.len(), None)?;
        (0..reader.nesting.blocks).for_each(|_| reader.push_line(Line::Dedent, quote.place));
        Ok(reader.tokens)
    }
}

/// What a metavariable must stand for, if anything. `None` if its pattern has a mistake.
fn known(
    quote: &Quote,
    variable: &Variable,
    patterns: &Table<QuoteId, Option<Bindings>>,
) -> Option<Option<(ChildKind, Count)>> {
    Some(match variable.meaning {
        Meaning::Known(kind, count) | Meaning::Child(_, kind, count) => Some((kind, count)),
        Meaning::BoundBy(pattern) => {
            patterns[pattern].as_ref()?.get(&variable.name).map(|it| (it.kind, it.count))
        }
        // One annotation serves for all uses of a name.
        Meaning::Open => quote.variables().find_map(|other| match other.meaning {
            Meaning::Known(kind, count) if other.name == variable.name && other.name != "_" => {
                Some((kind, count))
            }
            _ => None,
        }),
    })
}

impl<'a> Reader<'a> {
    /// Reads a `part` of the text that has no metavariable, and ends at the `next` one.
    fn read(&mut self, part: Range<usize>, next: Option<&Variable>) -> Result<(), Mistake> {
        let (text, syntax, mut start) = (self.text, self.lexer.syntax, part.start);
        while let Some(first) = text.text[start..part.end].chars().next() {
            let (rest, here) = (&text.text[start..part.end], text.place(start, first.len_utf8()));
            if let Some(variable) = next
                && !rest.trim().is_empty()
                && let Some((len, Scanned::Comment | Scanned::Skipped)) =
                    self.scan(&text.text[start..])
                && len > rest.len()
            {
                return Err(messages::variable_in_comment(variable, here));
            }
            let mut scanned = self.scan(rest);
            // What the parser can take depends on the tokens that start the line.
            if self.line.is_some()
                && !matches!(scanned, Some((_, Scanned::Comment | Scanned::Skipped)))
            {
                self.start_line(here)?;
                scanned = self.scan(rest);
            }
            let (len, scanned) = scanned.ok_or_else(|| messages::no_token(here, first))?;
            let (own, place) = (&rest[..len], text.place(start, len));
            let line_end = match scanned {
                Scanned::Token(terminal) => {
                    check_value(syntax, terminal, own, place)?;
                    self.push(terminal, own, place);
                    None
                }
                Scanned::Comment => own.ends_with('\n').then_some(len),
                Scanned::Skipped => skipped_line_end(own),
                Scanned::Unclosed(token, close) => {
                    return Err(messages::unclosed(place, token.is_some(), &close));
                }
            };
            if syntax.offside.is_some() && self.nesting.brackets == 0 {
                self.line = line_end.map(|it| start + it).or(self.line);
            }
            start += len;
        }
        Ok(())
    }

    fn scan(&self, rest: &str) -> Option<(usize, Scanned)> {
        let (Lexer { syntax, scanner, .. }, prefix) = (self.lexer, self.prefix.as_ref());
        let scanned = scanner
            .scan(rest, &|it| self.line.is_none() && prefix.is_some_and(|own| own.takes(it)));
        // White space may set a metavariable apart, even in a language that skips none.
        let blank = rest.chars().next().filter(|it| it.is_whitespace());
        let scanned = scanned.or(blank.map(|it| (it.len_utf8(), Scanned::Skipped)));
        // The lexer does not know the literals of abstract productions.
        let literals = syntax.literals.iter().skip(syntax.lexed_literals);
        let longer = literals
            .filter(|(_, it)| {
                it.text.len() > scanned.as_ref().map_or(0, |it| it.0) && rest.starts_with(&it.text)
            })
            .max_by_key(|(_, it)| it.text.len());
        longer.map(|(id, it)| (it.text.len(), Scanned::Token(Terminal::Literal(id)))).or(scanned)
    }

    /// Adds the tokens of the offside rule before one that starts a line. The first line sets the
    /// margin.
    fn start_line(&mut self, place: Place) -> Result<(), Mistake> {
        let Some(start) = self.line.take() else { return Ok(()) };
        let (line, blocks) = (&self.text.text.as_bytes()[start..], self.nesting.blocks);
        let indentation = self.levels.enter(&mut self.level, line, blocks);
        let Some(is_indented) = self.is_indented else {
            self.is_indented = Some(self.level != Level::default());
            return Ok(());
        };
        self.push_line(Line::End, place);
        match indentation {
            Indentation::Deeper => self.push_line(Line::Indent, place),
            Indentation::Closes(_, Some(misfit)) => {
                return Err(messages::bad_line(place, misfit.message()));
            }
            Indentation::Closes(..) if is_indented && self.level == Level::default() => {
                return Err(messages::bad_line(place, "this line is indented less than the first"));
            }
            Indentation::Closes(count, None) => {
                (0..count).for_each(|_| self.push_line(Line::Dedent, place))
            }
        }
        Ok(())
    }

    fn push_line(&mut self, line: Line, place: Place) {
        self.push(Terminal::Literal(line.literal()), "", place);
    }

    fn push(&mut self, terminal: Terminal, text: &'a str, place: Place) {
        let token = Token { kind: Kind::Terminal(terminal, text), place };
        // A metavariable for a whole line has its line end in it.
        let is_optional = token.line(self.lexer.syntax) == Some(Line::End)
            && self.tokens.last().is_some_and(|it| matches!(it.kind, Kind::Variable(..)));
        self.prefix.iter_mut().for_each(|it| it.token(terminal, is_optional));
        if let (Terminal::Literal(literal), Some(_)) = (terminal, &self.lexer.syntax.offside) {
            self.nesting = self.nesting.after(literal.index() as u16, &self.lexer.brackets);
        }
        self.tokens.push(token);
    }
}

fn check_value(
    syntax: &Syntax,
    terminal: Terminal,
    text: &str,
    place: Place,
) -> Result<(), Mistake> {
    if let Terminal::Class(class) = terminal
        && let class = &syntax.classes[class]
        && let (Some(ty), None) = (&class.ty, class.convert)
        && let Some(cause) = refusal(&ty.key, text)
    {
        return Err(messages::bad_token(place, text, class, &cause));
    }
    Ok(())
}

/// Why `text` is no value of `ty`, if that is a type of numbers. Other conversions are the user's Rust.
fn refusal(ty: &str, text: &str) -> Option<String> {
    macro_rules! parse_as {
        ($($ty:ident)*) => {
            match ty {
                $(stringify!($ty) => text.parse::<$ty>().err().map(|it| it.to_string()),)*
                _ => None,
            }
        };
    }
    parse_as!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64)
}
