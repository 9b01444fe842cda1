//! What a grammar's text has beyond ordinary tokens, as a constant for the runtime.

use super::rust::*;
use crate::ids::Id;
use crate::lr::{LexemeKind, LexerStateId, Parser, Probe, Terminal};
use crate::model::{CloserPiece, LiteralId, Syntax};

/// The static of the lexemes that are tried only in some places.
pub const OCCASIONAL: &str = "OCCASIONAL";

/// What strings stand between.
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// `FORMS`, unless the grammar has none.
pub fn lower(syntax: &Syntax, parser: &Parser) -> Option<Item> {
    let lexer = &parser.lexer;
    let state = |it: Option<LexerStateId>| optional(it.map(|it| Expr::Number(it.index())));
    let modes = lexer.modes.iter().map(|it| {
        let steps =
            it.classes.iter().chain(&it.literals).flat_map(|&it| &lexer.occasional[it].steps);
        let starts = steps.flat_map(|it| it.first..=it.last).map(usize::from);
        record(
            "rt::Mode",
            [
                ("classes", state(it.classes)),
                ("rivals", state(it.rivals)),
                ("literals", state(it.literals)),
                ("starts", bytes(starts)),
            ],
        )
    });
    let offside = brackets(syntax).map(|brackets| {
        record(
            "rt::Offside",
            [("brackets", brackets), ("layout", bytes(lexer.layout_bytes.ones()))],
        )
    });
    let quotes = syntax.input_literals().filter(|(_, it)| {
        !lexer.modes.is_empty()
            && !it.text.is_empty()
            && it.text.chars().all(|it| QUOTES.contains(&it))
    });
    let occasional =
        (!lexer.occasional.is_empty()).then(|| closure([], name(OCCASIONAL).borrowed()));
    let wordings = parser.wordings.iter().map(|it| {
        let terminals = slice(numbers(it.terminals.iter().map(|it| it.index())));
        let states = slice(numbers(it.states.iter().map(|it| it.index())));
        record(
            "rt::Wording",
            [("message", text(&it.message)), ("terminals", terminals), ("states", states)],
        )
    });
    let fields = [
        ("entries", slice(numbers(syntax.starts().skip(1).map(|it| it.index())))),
        ("offside", optional(offside)),
        ("closers", closers(syntax, parser)),
        ("occasional", optional(occasional)),
        ("first_line", state(lexer.first_line)),
        ("modes", slice(modes)),
        ("after_space", optional(lexer.after_space.as_ref().map(|it| bytes(it.ones())))),
        ("quotes", slice(numbers(quotes.map(|it| it.0.index())))),
        ("strings", strings(syntax, parser)),
        ("wordings", slice(wordings)),
    ];
    let all = fields.len();
    let fields = fields.into_iter().filter(|it| it.1 != slice([]) && it.1 != optional(None));
    let fields: Vec<_> = fields.map(|(name, value)| (name.into(), value)).collect();
    fields.first()?;
    let rest = (fields.len() < all).then(|| "rt::Forms::NONE".into());
    let forms = Expr::Struct { path: "rt::Forms".into(), fields, rest };
    let ty = Type::named("rt::Forms").borrowed_for("'static");
    Some(ItemKind::Const("FORMS".into(), ty, forms.borrowed()).item())
}

/// A set of bytes, by its ranges.
fn bytes(all: impl Iterator<Item = usize>) -> Expr {
    let all = Vec::from_iter(all);
    let runs = all.chunk_by(|byte, next| byte + 1 == *next);
    name("rt::Bytes::new").call([slice(runs.map(|it| tuple(numbers([it[0], it[it.len() - 1]]))))])
}

/// The brackets of the offside rule, if the grammar has that.
pub fn brackets(syntax: &Syntax) -> Option<Expr> {
    let pair = |it: &[LiteralId; 2]| Expr::Array(numbers(it.map(Id::index)));
    syntax.offside.as_ref().map(|it| slice(it.brackets.iter().map(pair)))
}

fn closers(syntax: &Syntax, parser: &Parser) -> Expr {
    slice(parser.lexer.openers.iter().map(|(lexeme, opener)| {
        let noun = match parser.lexer.lexemes[*lexeme].kind {
            LexemeKind::Class(class) => syntax.classes[class].noun.as_deref().unwrap_or("string"),
            _ => "comment",
        };
        let pieces = opener.pieces.iter().map(|piece| match piece {
            CloserPiece::Text(own) => name("rt::Closing::Text").call([text(own)]),
            CloserPiece::Group(number) => numbered("rt::Closing::Group", [*number]),
        });
        let probes = opener.probes().into_iter().map(|probe| match probe {
            Probe::Bytes(ranges) => {
                let ranges = ranges
                    .into_iter()
                    .map(|(first, last, to)| tuple(numbers([first.into(), last.into(), to])));
                name("rt::Probe::Bytes").call([slice(ranges)])
            }
            Probe::Either(states) => name("rt::Probe::Either").call([slice(numbers(states))]),
            Probe::Mark { slot, next } => numbered("rt::Probe::Mark", [slot, next]),
            Probe::Done => name("rt::Probe::Done"),
        });
        let (lexeme, noun) = (Expr::Number(*lexeme), text(noun));
        record(
            "rt::Closer",
            [
                ("lexeme", lexeme),
                ("noun", noun),
                ("pieces", slice(pieces)),
                ("probes", slice(probes)),
            ],
        )
    }))
}

/// The named classes whose shortest text stands between two quotes.
fn strings(syntax: &Syntax, parser: &Parser) -> Expr {
    let named = syntax.classes.iter().filter(|it| it.1.noun.is_some() && !it.1.is_contextual);
    slice(named.filter_map(|(id, _)| {
        let terminal = Terminal::Class(id).id(syntax);
        let mut sample = parser.samples[terminal].chars();
        let quote =
            sample.next().filter(|it| QUOTES.contains(it) && sample.next_back() == Some(*it))?;
        Some(tuple(vec![name(format!("{quote:?}")), Expr::Number(terminal.index())]))
    }))
}
