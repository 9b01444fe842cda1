//! The indentation of lines, as evidence of what their author meant.

/// How far back the start of a line is looked for.
const LONGEST_LINE: usize = 400;

/// The column of `offset`, if only blanks stand before it in its line.
pub(super) fn margin(text: &str, offset: u32) -> Option<u32> {
    let before = &text.as_bytes()[..offset as usize];
    let blanks = before.iter().rev().take(LONGEST_LINE).take_while(|it| matches!(it, b' ' | b'\t'));
    let (rest, blanks) = before.split_at(before.len() - blanks.count());
    rest.last().is_none_or(|&it| it == b'\n').then(|| width(blanks))
}

/// The indentation of the line that holds `offset`, unless that line is very long.
pub(super) fn line_margin(text: &str, offset: u32) -> Option<u32> {
    let from = (offset as usize).saturating_sub(LONGEST_LINE);
    let before = &text.as_bytes()[from..offset as usize];
    let start = before.iter().rposition(|&it| it == b'\n').map(|it| it + 1);
    start.or((from == 0).then_some(0)).map(|it| width(&before[it..]))
}

fn width(line: &[u8]) -> u32 {
    let blanks = line.iter().take_while(|it| matches!(it, b' ' | b'\t'));
    blanks.fold(0, |width, &blank| if blank == b' ' { width + 1 } else { (width / 8 + 1) * 8 })
}
