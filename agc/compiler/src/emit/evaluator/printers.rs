//! `attrs.print_NAME(node)`: the tables of each template printer, and the reads that need types.

use super::super::writer::{Writer, commas, emit, stand_in, string};
use super::{ALLOW_ALL, Evaluator};
use crate::ids::Id;
use crate::model::{ChildKind, Count, Member, MemberId, Origin, Printer, Template};
use heck::ToUpperCamelCase;
use rustc_hash::FxHashMap;

/// The members that the runtime cannot read by itself, by their numbers.
#[derive(Default)]
struct Reads<'a> {
    members: Vec<&'a Member>,
    numbers: FxHashMap<Origin, usize>,
}

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    if ev.semantics.printers.is_empty() {
        return;
    }
    out.gap();
    emit!(
        out,
        "::agc_runtime::with_templates! {{
        use ::agc_runtime::template as §tp;

        {ALLOW_ALL}
        impl<'t> §Attrs<'t> {{"
    );
    let mut reads = Reads::default();
    for (id, printer) in ev.semantics.printers.iter() {
        methods(out, ev, printer, &ev.members.printers[id], &mut reads);
    }
    emit!(
        out,
        "\nfn {}(&self, number: usize, index: u32) -> §Result<§tp::Datum, §rt::Diagnostic> {{
        match number {{",
        ev.members.template_read
    );
    for (number, member) in reads.members.iter().enumerate() {
        emit!(out, "{number} => {}", read(ev, member));
    }
    emit!(out, "_ => ::core::unreachable!(),\n}}\n}}\n}}\n}}");
}

/// The method for Rust, and the method `render` for equations, which lets a halt pass through.
fn methods<'a>(
    out: &mut Writer,
    ev: &Evaluator<'_>,
    printer: &'a Printer,
    render: &str,
    reads: &mut Reads<'a>,
) {
    let name = &printer.name;
    out.gap();
    out.docs(&printer.docs, format!("The subtree at `node`, as the printer `{name}` writes it."));
    emit!(
        out,
        "pub fn print_{name}(&self, node: impl §rt::Sort<Language = §Arenas>) -> §Result<::agc_runtime::Rendered, §rt::Diagnostic> {{
        self.engine.enter();
        §tp::catch(|| self.{render}(node))
        }}

        fn {render}(&self, node: impl §rt::Sort<Language = §Arenas>) -> §Result<::std::string::String, §rt::Diagnostic> {{
        static §PRINTER: §tp::Printer = §tp::Printer::new({}, §tp::Escape::{}, &[",
        string(name),
        printer.escape.to_upper_camel_case()
    );
    let key = |template: &Template| {
        let production = template.production;
        (ev.syntax.productions[production].sort.index(), ev.syntax.variant(production))
    };
    let mut templates: Vec<_> = printer.templates.iter().collect();
    templates.sort_by_key(|template| key(template));
    for template in templates {
        let (place, file) = (template.place, &ev.sources.files[template.place.file]);
        let lines: Vec<_> = template.text.split_inclusive('\n').map(string).collect();
        emit!(
            out,
            "§tp::Template {{\nproduction: {:?},\nname: {},\nplace: ({}, {}, {}),\nmembers: {},\ntext: {},\n}},",
            key(template),
            string(&ev.syntax.production_name(template.production)),
            string(&file.name),
            file.line(place.start),
            file.line(place.end.saturating_sub(1).max(place.start)),
            members(ev, template, None, reads),
            match lines.len() {
                0 | 1 => string(&template.text),
                _ => format!("::core::concat!(\n{},\n)", lines.join(",\n")),
            }
        );
    }
    emit!(
        out,
        "]);
        §PRINTER.print(self.engine.forest(), self.engine.store.erase(node), &|number, index| self.{}(number, index))
        }}",
        ev.members.template_read
    );
}

fn members<'a>(
    ev: &Evaluator<'_>,
    template: &'a Template,
    owner: Option<MemberId>,
    reads: &mut Reads<'a>,
) -> String {
    let owned = template.members.iter().filter(|(_, member)| member.owner == owner);
    let entries = owned.map(|(id, member)| {
        let (key, origin) = (string(&member.key), origin(ev, member, reads));
        let inner = members(ev, template, Some(id), reads);
        let text = if member.needs_text { ".with_text()" } else { "" };
        let brackets = if member.needs_brackets { ".with_brackets()" } else { "" };
        format!("§tp::Member::new({key}, §tp::Origin::{origin}, {inner}){text}{brackets}")
    });
    match &entries.collect::<Vec<_>>()[..] {
        few @ ([] | [_]) if !few.concat().contains('\n') => format!("&[{}]", commas(few)),
        all => format!("&[\n{},\n]", all.join(",\n")),
    }
}

fn origin<'a>(ev: &Evaluator<'_>, member: &'a Member, reads: &mut Reads<'a>) -> String {
    if member.origin == Origin::Span {
        return "Span".to_owned();
    }
    if let Origin::Child(production, child) = member.origin {
        let kind = ev.syntax.productions[production].children[child].kind;
        if !matches!(kind, ChildKind::Token(class) if ev.syntax.classes[class].ty.is_some()) {
            return format!("Child({})", child.index());
        }
    }
    let number = reads.numbers.entry(member.origin).or_insert_with(|| {
        reads.members.push(member);
        reads.members.len() - 1
    });
    let name = if matches!(member.origin, Origin::Child(..)) { "Converted" } else { "Read" };
    format!("{name}({number})")
}

/// The arm that gives a member at the node `index`.
fn read(ev: &Evaluator<'_>, member: &Member) -> String {
    let convert = |place: &str| {
        stand_in(member.place, format!("§tp::value!(&{place})")) + ".map(§tp::Datum::Value)"
    };
    match member.origin {
        Origin::Span => unreachable!("the runtime reads a span by itself"),
        Origin::Slot(slot) => {
            let place =
                ev.kept(slot, &format!("self.engine.store.id::<{}>(index)", ev.id_type(slot)));
            match member.nodes {
                None => convert(&place) + ",",
                Some((_, Count::One)) => format!("§Ok(§tp::Datum::node(§Some({place}))),"),
                Some((_, Count::Optional)) => format!("§Ok(§tp::Datum::node({place})),"),
                Some((_, Count::Many)) => format!("§Ok(§tp::Datum::nodes(&{place})),"),
            }
        }
        Origin::Child(production, child) => {
            let names = &ev.names.sorts[ev.syntax.productions[production].sort];
            let pattern = ev
                .variant(&names.view, production, |it| (it == child).then(|| "§token".to_owned()));
            format!(
                "{{\nlet {pattern} = self.engine.forest().view(self.engine.store.id::<{}>(index)) else {{ ::core::unreachable!() }};\n{}\n}}",
                names.id,
                convert("§token")
            )
        }
    }
}
