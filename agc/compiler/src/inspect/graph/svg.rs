//! Pictures as one SVG file, each below the last, and a key to them.

use super::layout::{CAPTION_SIZE, CELL_HEIGHT, Frame, Layout, TEXT_SIZE, text_width};
use super::picture::{Arrow, ArrowKind, Cell, CellKind, Picture, Rank};
use super::style::{FAINT, INK, MARK, RED, escape};

const MARGIN: f32 = 20.0;
const TITLE_HEIGHT: f32 = 34.0;
const PICTURE_GAP: f32 = 30.0;
const KEY_SIZE: f32 = 11.0;
const KEY_LINE: f32 = 20.0;
const LEAST_WIDTH: f32 = 380.0;
const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";

pub fn write(pictures: &[Picture]) -> String {
    let layouts: Vec<_> = pictures.iter().map(Layout::new).collect();
    let titles = pictures.iter().map(|it| text_width(&it.title, TEXT_SIZE));
    let width = layouts.iter().map(|it| it.width).chain(titles).fold(LEAST_WIDTH, f32::max).ceil();
    let (mut lines, mut top) = (Vec::new(), MARGIN);
    for (picture, layout) in pictures.iter().zip(&layouts) {
        let title = escape(&picture.title);
        lines.push(format!(
            r#"<text x="{MARGIN}" y="{}" font-weight="bold">{title}</text>"#,
            top + TEXT_SIZE
        ));
        lines.push(format!(
            r#"<g transform="translate({} {})">"#,
            MARGIN + 0.5,
            top + TITLE_HEIGHT + 0.5
        ));
        draw(&mut lines, picture, layout);
        lines.push("</g>".to_owned());
        top += TITLE_HEIGHT + layout.height + PICTURE_GAP;
        let rule = top - PICTURE_GAP / 2.0 + 0.5;
        lines.push(format!(r##"<path d="M{MARGIN} {rule}h{width}" stroke="#e3e6ea"/>"##));
    }
    let height = key(&mut lines, pictures, top, width) + MARGIN;
    let width = width + 2.0 * MARGIN;
    let heads = [INK, FAINT, RED].map(|colour| {
        format!(
            r#"<marker id="head-{}" viewBox="0 -4 8 8" refX="1" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 -3.5L8 0L0 3.5z" fill="{colour}"/></marker>"#,
            &colour[1..]
        )
    });
    format!(
        r#"<!-- {MARK} -->
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{TEXT_SIZE}" fill="{INK}">
<defs>
{}
</defs>
<rect width="{width}" height="{height}" fill="white"/>
{}
</svg>
"#,
        heads.join("\n"),
        lines.join("\n")
    )
}

fn draw(lines: &mut Vec<String>, picture: &Picture, layout: &Layout) {
    let mut symbols =
        picture.groups.iter().filter_map(|it| Some((it.rank, layout.cells[picture.symbol(it)?])));
    let parent = symbols.next().unwrap_or((Rank::Parent, Frame::default())).1;
    for (rank, child) in symbols {
        let dashes = if rank == Rank::Computed { "8 5" } else { "0.1 5" };
        lines.push(format!(
            r##"<path d="M{} {CELL_HEIGHT}L{} {}" stroke="#b4bac2" stroke-width="2" stroke-linecap="round" stroke-dasharray="{dashes}"/>"##,
            parent.middle(),
            child.middle(),
            child.top
        ));
    }
    lines.extend(picture.cells.iter().zip(&layout.cells).map(|(it, &frame)| cell(it, frame)));
    // A cycle lies on top.
    let mut arrows: Vec<_> = picture.arrows.iter().zip(&layout.curves).collect();
    arrows.sort_by_key(|it| it.0.is_on_cycle);
    for (arrow, curve) in arrows {
        let [start, first, second, stop] = curve.map(|(x, y)| format!("{x:.1} {y:.1}"));
        let (pen, tooltip) = (pen(arrow.kind, arrow.is_on_cycle), escape(&arrow.tooltip));
        lines.push(format!(
            r#"<path d="M{start}C{first} {second} {stop}" {pen}><title>{tooltip}</title></path>"#
        ));
    }
}

fn cell(cell: &Cell, frame: Frame) -> String {
    let Frame { left, top, width } = frame;
    let mut parts = cell.kind.colours().map_or_else(String::new, |(fill, line)| {
        let (line, weight) = if cell.is_on_cycle { (RED, 2) } else { (line, 1) };
        format!(
            r#"<rect x="{left}" y="{top}" width="{width}" height="{CELL_HEIGHT}" rx="4" fill="{fill}" stroke="{line}" stroke-width="{weight}"/>"#
        )
    });
    let mut text = |y: f32, style: &str, text: &str| {
        let (x, y, text) = (frame.middle(), top + y, escape(text));
        parts += &format!(r#"<text x="{x}" y="{y}" text-anchor="middle"{style}>{text}</text>"#);
    };
    let weight = if cell.kind == CellKind::Symbol { r#" font-weight="bold""# } else { "" };
    let is_high = !cell.caption.is_empty() || cell.kind == CellKind::Literal;
    text(if is_high { 17.0 } else { 24.0 }, weight, &cell.text);
    if !cell.caption.is_empty() {
        text(31.0, &format!(r##" font-size="{CAPTION_SIZE}" fill="#57606a""##), &cell.caption);
    }
    parts
}

fn pen(kind: ArrowKind, is_on_cycle: bool) -> String {
    let (colour, weight) = if is_on_cycle { (RED, 2.2) } else { (kind.colour(), 1.3) };
    let dashes = match kind {
        ArrowKind::Written | ArrowKind::Filled => "",
        ArrowKind::Induced => r#" stroke-dasharray="5 3""#,
        ArrowKind::Next => r#" stroke-dasharray="2 2""#,
    };
    let head = &colour[1..];
    format!(
        r#"fill="none" stroke="{colour}" stroke-width="{weight}"{dashes} marker-end="url(#head-{head})""#
    )
}

/// Names what the pictures use, and gives the bottom of that.
fn key(lines: &mut Vec<String>, pictures: &[Picture], mut top: f32, width: f32) -> f32 {
    let cells = [
        (CellKind::Inherited, "inherited"),
        (CellKind::Synthesized, "synthesized"),
        (CellKind::Local, "local"),
    ];
    let has_cell = |kind| pictures.iter().flat_map(|it| &it.cells).any(|it| it.kind == kind);
    let cells = cells.into_iter().filter(|it| has_cell(it.0)).filter_map(|(kind, name)| {
        let (fill, line) = kind.colours()?;
        Some((format!(r#"<rect x="8" y="-6" width="18" height="12" rx="2" fill="{fill}" stroke="{line}"/>"#), name))
    });
    let arrows = [
        (ArrowKind::Written, false, "equation"),
        (ArrowKind::Filled, false, "filled in"),
        (ArrowKind::Induced, false, "through the subtree"),
        (ArrowKind::Next, false, "to the next element"),
        (ArrowKind::Written, true, "cycle"),
    ];
    let all = || pictures.iter().flat_map(|it| &it.arrows);
    let arrows = arrows.into_iter().filter_map(|(kind, is_red, name)| {
        let is_meant = |it: &Arrow| if is_red { it.is_on_cycle } else { it.kind == kind };
        all().any(is_meant).then(|| (format!(r#"<path d="M0 0h19" {}/>"#, pen(kind, is_red)), name))
    });
    let mut left = 0.0;
    for (sample, name) in cells.chain(arrows) {
        let length = (46.0 + text_width(name, KEY_SIZE)).ceil();
        if left + length > width {
            (left, top) = (0.0, top + KEY_LINE);
        }
        lines.push(format!(
            r#"<g transform="translate({} {})">{sample}<text x="32" y="4" font-size="{KEY_SIZE}">{name}</text></g>"#,
            MARGIN + left + 0.5,
            top + 2.5
        ));
        left += length;
    }
    top
}
