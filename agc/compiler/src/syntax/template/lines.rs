//! Which white space around the tags is not printed, and how each section is indented.

use super::ast::{SectionKind, Shape, Tag, TagKind};
use super::text::{BLANKS, Range, TemplateText};

/// Fills in how the tags lie among the lines, and gives the gaps.
pub fn lay_out(text: &TemplateText, tags: &mut [Tag]) -> Vec<Range> {
    let mut gaps = Vec::new();
    let is_silent = |tag: &Tag| !matches!(tag.kind, TagKind::Output(_));
    let adjoin = |a: &Tag, b: &Tag| is_silent(a) && a.range.end == b.range.start;
    for run in tags.chunk_by_mut(adjoin) {
        let follows_text = !starts_line(text, run[0].range.start);
        run.iter_mut().for_each(|tag| tag.follows_text = follows_text);
    }
    // The starts of the lines that print nothing.
    let mut idle = Vec::new();
    for run in tags.chunk_by_mut(|a, b| adjoin(a, b) && is_silent(b)) {
        let range = run[0].range.start..run[run.len() - 1].range.end;
        let Some(around) = gaps_around(text, &range) else { continue };
        let prints = |tag: &Tag| match &tag.kind {
            TagKind::Output(_) | TagKind::Link(_) => true,
            TagKind::Section(section) => {
                matches!(section.kind, SectionKind::Call(_))
                    || section.close == section.open + 1 && run.len() > 1
            }
            _ => false,
        };
        idle.extend((!run.iter().any(prints)).then_some(around[0].start));
        gaps.extend(around);
        run.iter_mut().for_each(|tag| tag.is_alone = true);
    }
    let mut definitions = Vec::new();
    for open in 0..tags.len() {
        let TagKind::Section(section) = &tags[open].kind else { continue };
        if matches!(section.kind, SectionKind::Component(_)) {
            definitions.push(tags[open].range.start..tags[section.close].range.end);
        }
        let shape = shape(text, &tags[open..=section.close], &idle, &mut gaps);
        if let TagKind::Section(section) = &mut tags[open].kind {
            section.shape = shape;
        }
    }
    gaps.sort_by_key(|gap| (gap.start, gap.end));
    gaps.iter_mut().for_each(|gap| take_blank_lines(text, gap, &definitions));
    gaps
}

fn starts_line(text: &TemplateText, offset: usize) -> bool {
    let before = text.value[..offset].trim_end_matches(BLANKS);
    before.is_empty() || before.ends_with('\n')
}

/// The blanks and the line break around `tags`, if they stand alone on their line, and no `-` in a
/// delimiter controls that white space.
fn gaps_around(text: &TemplateText, tags: &Range) -> Option<[Range; 2]> {
    let (before, after) = (&text.value[..tags.start], &text.value[tags.end..]);
    let next = after.trim_start_matches(BLANKS).strip_prefix('\n')?;
    let is_alone = starts_line(text, tags.start)
        && !(text.trims_before(tags.start)
            || text.trims_after(tags.end)
            || text.trims_after(before.trim_end().len())
            || text.trims_before(text.value.len() - after.trim_start().len()));
    is_alone.then(|| [text.margin(tags.start), tags.end..text.value.len() - next.len()])
}

/// `tags` are those of a section, with its own two.
fn shape(text: &TemplateText, tags: &[Tag], idle: &[usize], gaps: &mut Vec<Range>) -> Shape {
    let (open, close) = (&tags[0], &tags[tags.len() - 1]);
    let mut shape = Shape {
        body: open.range.end..close.range.start,
        margin: text.margin(open.range.start),
        starts_line: open.is_alone,
        ends_line: close.is_alone,
        tail: 0..0,
    };
    if text.trims_before(close.range.start) {
        shape.body.end = shape.body.start + text.get(&shape.body).trim_end().len();
    } else if !close.is_alone && starts_line(text, close.range.start) {
        shape.tail = text.margin(close.range.start);
        (shape.body.end, shape.ends_line) = (shape.tail.start, true);
    }
    let (body, is_trimmed) = (text.get(&shape.body), text.trims_after(open.range.end));
    if open.is_alone || is_trimmed && body.trim_start_matches(BLANKS).starts_with('\n') {
        let is_in_tag = |offset: usize| {
            let next = tags.get(tags.partition_point(|tag| tag.range.end <= offset));
            next.is_some_and(|tag| tag.range.start < offset)
        };
        let starts = body.match_indices('\n').map(|(at, _)| shape.body.start + at + 1);
        let margins = starts.filter_map(|start| {
            let line = text.value[start..shape.body.end].trim_start_matches(BLANKS);
            let prints =
                !line.is_empty() && !line.starts_with('\n') && idle.binary_search(&start).is_err();
            (prints && !is_in_tag(start)).then(|| start..shape.body.end - line.len())
        });
        shape.margin = margins.min_by_key(Range::len).unwrap_or(shape.margin);
    }
    if is_trimmed {
        shape.body.start = shape.body.end - body.trim_start().len();
    }
    if !shape.starts_line
        && !shape.ends_line
        && let Some(around) = gaps_around(text, &(open.range.start..close.range.end))
    {
        gaps.extend(around);
        (shape.starts_line, shape.ends_line) = (true, true);
    }
    shape
}

/// Widens the end of a line over the blank lines after it, if a component is defined beside them.
fn take_blank_lines(text: &TemplateText, gap: &mut Range, definitions: &[Range]) {
    if definitions.is_empty() || !text.get(gap).ends_with('\n') {
        return;
    }
    let next = text.value.len() - text.value[gap.end..].trim_start().len();
    if definitions.binary_search_by_key(&gap.start, |it| it.end).is_ok()
        || definitions.binary_search_by_key(&next, |it| it.start).is_ok()
    {
        gap.end = text.margin(next).start;
    }
}
