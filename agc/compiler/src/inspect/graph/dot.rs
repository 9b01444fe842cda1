//! Pictures for Graphviz: a cluster for each, in which a group of cells is a table of one row.

use super::picture::{ArrowKind, Cell, CellKind, Picture};
use super::style::{MARK, RED, escape};

pub fn write(pictures: &[Picture]) -> String {
    let clusters: String =
        pictures.iter().enumerate().map(|(number, it)| cluster(number, it)).collect();
    format!(
        "// {MARK}
digraph dependencies {{
  graph [fontname=\"monospace\", nodesep=0.4, ranksep=1, labeljust=l, color=\"#e3e6ea\"];
  node [fontname=\"monospace\", shape=plain];
  edge [arrowsize=0.7];
{clusters}}}
"
    )
}

fn cluster(number: usize, picture: &Picture) -> String {
    let node = |group: usize| format!("p{number}_{group}");
    let port = |cell: usize, is_induced: bool| {
        let group = picture.groups.partition_point(|it| it.cells.end <= cell);
        let side = if is_induced || picture.groups[group].is_above() { 's' } else { 'n' };
        format!("{}:c{cell}:{side}", node(group))
    };
    let mut lines = vec![format!("margin=45; label=<<b>{}</b>>;", label(&picture.title))];
    for (index, group) in picture.groups.iter().enumerate() {
        let cells: String = group.cells.clone().map(|it| cell(it, &picture.cells[it])).collect();
        let table = format!(
            r#"<table border="0" cellspacing="3" cellpadding="4"><tr>{cells}</tr></table>"#
        );
        lines.push(format!("{} [label=<{table}>];", node(index)));
    }
    for is_above in [true, false] {
        let row = picture.groups.iter().enumerate().filter(|it| it.1.is_above() == is_above);
        let row: Vec<_> = row.map(|it| node(it.0)).collect();
        if row.len() > 1 {
            lines.push(format!("{{ rank=same; {} [style=invis]; }}", row.join(" -> ")));
        }
    }
    let symbols: Vec<_> = picture.groups.iter().filter_map(|it| picture.symbol(it)).collect();
    for &child in &symbols[1..] {
        let (parent, child) = (port(symbols[0], false), port(child, false));
        lines.push(format!("{parent} -> {child} [dir=none, style=dotted, color=gray60];"));
    }
    for arrow in &picture.arrows {
        let [from, to] =
            [arrow.from, arrow.to].map(|it| port(it, arrow.kind == ArrowKind::Induced));
        let (colour, weight) = if arrow.is_on_cycle { (RED, 2) } else { (arrow.kind.colour(), 1) };
        let style = match arrow.kind {
            ArrowKind::Written | ArrowKind::Filled => "solid",
            ArrowKind::Induced => "dashed",
            ArrowKind::Next => "dotted",
        };
        lines.push(format!("{from} -> {to} [constraint=false, style={style}, color=\"{colour}\", penwidth={weight}];"));
    }
    format!("  subgraph cluster_{number} {{\n    {}\n  }}\n", lines.join("\n    "))
}

fn cell(index: usize, cell: &Cell) -> String {
    let frame = cell.kind.colours().map_or_else(String::new, |(fill, line)| {
        let line = if cell.is_on_cycle { RED } else { line };
        format!(r#" border="1" bgcolor="{fill}" color="{line}""#)
    });
    let text = match cell.kind {
        CellKind::Symbol => format!("<b>{}</b>", label(&cell.text)),
        _ => label(&cell.text),
    };
    let caption = match cell.caption.as_str() {
        "" => String::new(),
        caption => format!(r#"<br/><font point-size="10">{}</font>"#, label(caption)),
    };
    format!(r#"<td port="c{index}"{frame}>{text}{caption}</td>"#)
}

/// Graphviz would replace `\N` and the like even here.
fn label(text: &str) -> String {
    escape(text).replace('\\', "\\\\")
}
