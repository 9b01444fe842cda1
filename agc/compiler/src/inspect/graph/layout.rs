//! Where the parts of a picture go: two rows of cells, with the arrows of equations in the band
//! between them and induced arrows below. So no arrow crosses a cell.

use super::picture::{ArrowKind, CellKind, Picture};
use unicode_width::UnicodeWidthStr;

/// The advance of a monospaced character, per unit of font size.
const ADVANCE: f32 = 0.61;
pub const TEXT_SIZE: f32 = 14.0;
pub const CAPTION_SIZE: f32 = 10.0;
pub const CELL_HEIGHT: f32 = 38.0;
const PADDING: f32 = 9.0;
const CELL_GAP: f32 = 4.0;
const GROUP_GAP: f32 = 28.0;
/// The least distance between the ends of arrows on one side of a cell.
const PORT_GAP: f32 = 9.0;
/// The room for an arrow's head.
const HEAD: f32 = 7.0;

pub type Point = (f32, f32);

pub struct Layout {
    pub width: f32,
    pub height: f32,
    pub cells: Vec<Frame>,
    /// A cubic Bézier curve for each arrow.
    pub curves: Vec<[Point; 4]>,
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub left: f32,
    pub top: f32,
    pub width: f32,
}

impl Frame {
    pub fn middle(self) -> f32 {
        self.left + self.width / 2.0
    }
}

pub fn text_width(text: &str, size: f32) -> f32 {
    text.width() as f32 * size * ADVANCE
}

/// One end of an arrow.
#[derive(Clone, Copy)]
struct End {
    arrow: usize,
    is_head: bool,
    other: usize,
}

impl Layout {
    pub fn new(picture: &Picture) -> Self {
        let first_below =
            picture.groups.iter().find(|it| !it.is_above()).map_or(0, |it| it.cells.start);
        let is_above = |cell: usize| cell < first_below;
        // The ends on the side of each cell that faces the band, and on the far side.
        let mut sides = vec![[Vec::new(), Vec::new()]; picture.cells.len()];
        for (arrow, it) in picture.arrows.iter().enumerate() {
            let side = usize::from(it.kind == ArrowKind::Induced);
            sides[it.from][side].push(End { arrow, is_head: false, other: it.to });
            sides[it.to][side].push(End { arrow, is_head: true, other: it.from });
        }
        let mut cells = rows(picture, &sides);
        let width = cells.iter().map(|it| it.left + it.width).fold(0.0, f32::max);

        let mut ports = vec![[0.0; 2]; picture.arrows.len()];
        for (cell, ends) in sides
            .iter_mut()
            .enumerate()
            .flat_map(|(cell, it)| it.iter_mut().map(move |it| (cell, it)))
        {
            // Arcs to the left, nearest first; arrows to the other row; arcs to the right, nearest last.
            let key = |end: &End| match (is_above(end.other) == is_above(cell), end.other < cell) {
                (true, is_left) => (if is_left { 0 } else { 2 }, usize::MAX - end.other),
                (false, _) => (1, end.other),
            };
            ends.sort_by_key(key);
            let step = cells[cell].width / (ends.len() + 1) as f32;
            for (end, number) in ends.iter().zip(1u16..) {
                ports[end.arrow][usize::from(end.is_head)] =
                    cells[cell].left + step * f32::from(number);
            }
        }

        let reach = |[from, to]: [f32; 2]| (to - from).abs();
        let rise = |ports| 14.0 + 2.4 * f32::sqrt(reach(ports));
        let (mut band, mut arcs, mut below) = (64.0f32, [0.0f32; 2], 0.0f32);
        for (arrow, &ports) in picture.arrows.iter().zip(&ports) {
            let row = usize::from(is_above(arrow.from));
            match arrow.kind {
                ArrowKind::Induced => below = below.max(rise(ports) * 0.6),
                _ if is_above(arrow.from) == is_above(arrow.to) => {
                    arcs[row] = arcs[row].max(rise(ports))
                }
                _ => band = band.max(72.0 + reach(ports) * 0.16),
            }
        }
        let band = band.max((arcs[0] + arcs[1]) * 0.75 + 40.0).round();
        cells[first_below..].iter_mut().for_each(|it| it.top = CELL_HEIGHT + band);

        let curves = picture.arrows.iter().zip(&ports).map(|(arrow, &ports)| {
            let is_arc = is_above(arrow.from) == is_above(arrow.to);
            let pull = match arrow.kind {
                ArrowKind::Induced => rise(ports) * 0.6 + HEAD,
                _ if is_arc => rise(ports),
                _ => band * 0.45,
            };
            let end = |cell: usize, x: f32, margin: f32| {
                let faces_down = is_above(cell) || arrow.kind == ArrowKind::Induced;
                let (y, sign) = if faces_down {
                    (cells[cell].top + CELL_HEIGHT, 1.0)
                } else {
                    (cells[cell].top, -1.0)
                };
                ((x, y + sign * margin), (x, y + sign * pull))
            };
            let ((start, first), (stop, second)) =
                (end(arrow.from, ports[0], 0.0), end(arrow.to, ports[1], HEAD));
            [start, first, second, stop]
        });
        let curves = curves.collect();
        Self { width, height: (2.0 * CELL_HEIGHT + band + below).ceil(), cells, curves }
    }
}

/// Sets the cells of each row side by side, with the parent over the middle of its children.
fn rows(picture: &Picture, sides: &[[Vec<End>; 2]]) -> Vec<Frame> {
    let mut cells = vec![Frame::default(); picture.cells.len()];
    let (mut ends, mut symbols) = ([0.0f32; 2], [Vec::new(), Vec::new()]);
    for group in &picture.groups {
        let row = usize::from(group.is_above());
        for index in group.cells.clone() {
            let cell = &picture.cells[index];
            let text =
                text_width(&cell.text, TEXT_SIZE).max(text_width(&cell.caption, CAPTION_SIZE));
            let padding = if cell.kind == CellKind::Literal { 0.0 } else { PADDING };
            let ports = sides[index].iter().map(Vec::len).max().unwrap_or(0) + 1;
            let width = (text + 2.0 * padding).max(ports as f32 * PORT_GAP).ceil();
            cells[index] = Frame { left: ends[row], top: 0.0, width };
            ends[row] += width + CELL_GAP;
        }
        ends[row] += GROUP_GAP;
        symbols[row].extend(picture.symbol(group).map(|it| cells[it].middle()));
    }
    let middle = |row: &[f32]| row.first().zip(row.last()).map_or(0.0, |(a, b)| (a + b) / 2.0);
    let shift = (middle(&symbols[0]) - middle(&symbols[1])).round();
    for group in picture.groups.iter().filter(|it| it.is_above() == (shift > 0.0)) {
        cells[group.cells.clone()].iter_mut().for_each(|it| it.left += shift.abs());
    }
    cells
}
