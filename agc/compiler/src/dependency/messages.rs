//! The words for cycles.

use super::example::{Example, Form};
use super::grammar::Grammar;
use super::strong::Tangle;
use super::trace::{Step, Trace};
use crate::mistake::{Label, Mistake};
use crate::model::{Body, Count, Direction, Occurrence, Owner, ProductionId, Role, SlotId};
use crate::source::Place;
use std::fmt::Write;

pub fn cycle(
    grammar: Grammar,
    trace: &Trace,
    example: Option<&Example>,
    is_shortest: bool,
) -> Mistake {
    let Grammar { syntax, semantics, .. } = grammar;
    let mut steps: Vec<_> = trace.steps.iter().filter(|step| !is_plumbing(grammar, step)).collect();
    let surveyed = around_survey(grammar, &mut steps);
    let first = &semantics.equations[steps.first().unwrap_or(&&trace.steps[0]).equation];
    let subject = name(grammar, first.production, first.target);
    let mut mistake = Mistake::error(first.place, format!("{subject} depends on itself"));

    let mut labels: Vec<(Place, Vec<String>, String)> = Vec::new();
    let mut chain = String::from("the cycle:");
    for (number, step) in (1..).zip(&steps) {
        let production = semantics.equations[step.equation].production;
        let (place, text) = (place(grammar, step), need(grammar, step));
        let _ = write!(chain, "\n{number}. in `{}`, {text}", syntax.production_name(production));
        match labels.iter_mut().find(|it| it.0 == place && it.2 == text) {
            Some((_, numbers, _)) => numbers.push(number.to_string()),
            None => labels.push((place, vec![number.to_string()], text)),
        }
    }
    if !trace.is_complete {
        chain += "\nand so on";
    }
    if !labels.is_empty() {
        let labels = labels.into_iter().map(|(place, numbers, text)| Label {
            place,
            text: format!("{}. {text}", numbers.join(", ")),
        });
        mistake.labels = labels.collect();
    }
    if steps.len() > 1 {
        mistake = mistake.note(chain);
    }
    let list = steps.iter().find_map(|step| indexed_list(grammar, step));
    if let Some(list) = list {
        mistake = mistake.note(format!("to read one element of `{list}` is to need them all"));
    }
    mistake = mistake.note(example.map_or_else(
        || "the smallest tree found with this cycle is too large to show".into(),
        |example| shortest(grammar, example, is_shortest),
    ));
    if let Some(name) = surveyed {
        return mistake
            .note(format!("`{name}` has remote contributions, so one walk sorts them all by target"))
            .help(format!("read `{name}` only in the items, after `+=`; or, if a fixed point is meant, declare it with `circular from`"));
    }
    let mut equations = steps.iter().map(|step| &semantics.equations[step.equation]);
    if let Some(moved) = equations.find(|it| matches!(it.body, Body::Moved(_))) {
        let target = name(grammar, moved.production, moved.target);
        let production = syntax.production_name(moved.production);
        return mistake
            .note("a child that a forward moves takes its inherited attributes from its new place")
            .help(format!("write an equation for {target} in `{production}`"));
    }
    mistake.help(match list {
        Some(_) => "to hand a value from each element to the next, use a `chain`",
        None => "if a fixed point is meant, declare one of these attributes with `circular from`",
    })
}

/// If the cycle passes through the walk for a collection, gives the name of that. The steps then
/// start with the one that needs the walk, and leave out its way up and down the tree.
fn around_survey<'a>(grammar: Grammar<'a>, steps: &mut Vec<&Step>) -> Option<&'a str> {
    let semantics = grammar.semantics;
    let role = |it: Occurrence| semantics.attribute(it.slot).role;
    let surveyed = |step: &&Step| match role(step.read) {
        Role::Survey(collection) => Some(collection),
        _ => None,
    };
    let collection = steps.iter().find_map(surveyed)?;
    steps.retain(|step| match (role(semantics.equations[step.equation].target), role(step.read)) {
        (Role::Survey(_), _) => false,
        (target @ Role::Contributions(_), read) => target != read,
        _ => true,
    });
    let first = steps.iter().position(|it| surveyed(it).is_some());
    steps.rotate_left(first.unwrap_or(0));
    Some(&semantics.attributes[collection].name)
}

fn shortest(grammar: Grammar, example: &Example, is_shortest: bool) -> String {
    let show = |form: &Form| match form {
        Form::Text(text) if text.is_empty() => "empty".into(),
        Form::Text(text) | Form::Term(text) => {
            let visible = |c: char| {
                if c.is_control() { c.escape_default().collect() } else { String::from(c) }
            };
            format!("`{}`", text.chars().map(visible).collect::<String>())
        }
    };
    let what = match example.form {
        _ if example.sort != grammar.syntax.start => {
            format!("smallest `{}`", grammar.syntax.sorts[example.sort].name)
        }
        Form::Text(_) => "shortest input".into(),
        Form::Term(_) => "smallest tree".into(),
    };
    let found = if is_shortest { "" } else { " found" };
    let mut text = format!("the {what}{found} with this cycle is {}", show(&example.form));
    for (local, form) in &example.computed {
        let name = &grammar.semantics.attribute(*local).name;
        let _ = write!(text, ",\nif the computed child `{name}` is {}", show(form));
    }
    text
}

pub fn undecided(grammar: Grammar, tangle: &Tangle) -> Mistake {
    let graph = &grammar.graphs[tangle.production];
    let mut names = Vec::new();
    for &vertex in &tangle.vertices {
        let name = name(grammar, tangle.production, graph.direct[vertex]);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let rest = names.split_off(names.len().min(4)).len();
    let rest = if rest == 0 { String::new() } else { format!(" and {rest} more") };
    let place = grammar.syntax.productions[tangle.production].place;
    Mistake::warning(place, "cannot tell whether some input has a cycle here")
        .label(format!("{}{rest} may depend on themselves", names.join(", ")))
        .note("the subtrees differ in too many ways for the exact test to try them all")
        .note("these attributes are evaluated on demand, and a cycle is reported if one occurs")
}

/// Whether a step only hands on a value between two things that the user knows by one name.
fn is_plumbing(grammar: Grammar, step: &Step) -> bool {
    let equation = &grammar.semantics.equations[step.equation];
    let is_hidden = |it: Occurrence| grammar.semantics.attribute(it.slot).role == Role::Hidden;
    let name = |occurrence| name(grammar, equation.production, occurrence);
    is_hidden(equation.target) != is_hidden(step.read) && name(equation.target) == name(step.read)
}

/// The equation of a step, or the statement in it that reads.
fn place(grammar: Grammar, step: &Step) -> Place {
    statement(grammar, step).unwrap_or(grammar.semantics.equations[step.equation].place)
}

fn statement(grammar: Grammar, step: &Step) -> Option<Place> {
    let semantics = grammar.semantics;
    let equation = &semantics.equations[step.equation];
    let Body::Gather(_) = equation.body else { return None };
    let mut codes = semantics.codes_of(equation).into_iter().map(|id| &semantics.codes[id]);
    codes.find(|code| code.needs().any(|it| it == step.read)).map(|code| code.place)
}

fn need(grammar: Grammar, step: &Step) -> String {
    let equation = &grammar.semantics.equations[step.equation];
    let [target, read] =
        [equation.target, step.read].map(|it| name(grammar, equation.production, it));
    let is_chain =
        |it: Occurrence| matches!(grammar.semantics.attribute(it.slot).role, Role::Chain { .. });
    if let Some(function) = function(grammar, step) {
        return format!("{target} needs {read} (through `{function}`)");
    }
    let how = match equation.body {
        Body::Copy(it) if grammar.semantics.attribute(it.slot).role == Role::Shared => "",
        _ if matches!(grammar.semantics.attribute(step.read.slot).role, Role::Survey(_)) => "",
        _ if is_forwarded(grammar, step) => " (through the forward)",
        Body::ThreadStep(_) if step.read.owner != Owner::Parent => " of the element before",
        Body::ThreadStep(_) | Body::ThreadEnd(_) => " (by the chain)",
        Body::Fold(_) => " (by fold)",
        Body::Copy(_) if equation.filled => {
            let ends = [equation.target, step.read];
            if ends
                .map(|it| grammar.semantics.spoken(equation.production, it))
                .into_iter()
                .any(is_chain)
            {
                " (by the chain)"
            } else {
                " (by copy)"
            }
        }
        _ => "",
    };
    format!("{target} needs {read}{how}")
}

/// The function that makes the read of a step, unless its equation does so itself.
fn function<'a>(grammar: Grammar<'a>, step: &Step) -> Option<&'a str> {
    let semantics = grammar.semantics;
    let codes = semantics.codes_of(&semantics.equations[step.equation]);
    let codes = || codes.iter().map(|&code| &semantics.codes[code]);
    let call =
        codes().flat_map(|it| it.invocations()).find(|it| it.sure_reads.contains(&step.read))?;
    let is_direct = codes().flat_map(|it| it.reads()).any(|it| it == step.read);
    (!is_direct).then(|| semantics.functions[call.function].name.as_str())
}

fn is_forwarded(grammar: Grammar, step: &Step) -> bool {
    let (semantics, equation) = (grammar.semantics, &grammar.semantics.equations[step.equation]);
    let is_forward =
        |it: Occurrence| matches!(it.owner, Owner::Computed(it, _) if semantics.is_forward(it));
    match equation.body {
        Body::Moved(local) => step.read != Occurrence::parent(local),
        Body::Copy(source) if equation.filled => is_forward(source) || is_forward(equation.target),
        _ => {
            semantics.reads(equation).iter().any(|&it| is_forward(it) && it != step.read)
                && !semantics.reads(equation).contains(&step.read)
        }
    }
}

/// The list of which a step's equation reads single elements.
fn indexed_list<'a>(grammar: Grammar<'a>, step: &Step) -> Option<&'a str> {
    use crate::model::MentionKind::Read;
    let equation = &grammar.semantics.equations[step.equation];
    let Owner::Child(child) = step.read.owner else { return None };
    let codes = grammar.semantics.codes_of(equation).into_iter();
    codes
        .flat_map(|code| &grammar.semantics.codes[code].mentions)
        .any(|it| matches!(it.kind, Read { occurrence, element: Some(_), .. } if occurrence == step.read))
        .then(|| grammar.syntax.productions[equation.production].children[child].name.as_str())
}

/// An occurrence as the user would write it, in backquotes.
fn name(grammar: Grammar, production: ProductionId, occurrence: Occurrence) -> String {
    let Grammar { syntax, semantics, .. } = grammar;
    let Occurrence { owner, slot } = semantics.spoken(production, occurrence);
    let attribute = semantics.attribute(slot);
    let is_threaded = |slot: SlotId, child| {
        let mut threads = semantics.threads(production);
        threads.any(|it| it.owner == Owner::Child(child) && [it.input, it.output].contains(&slot))
    };
    let owner = match owner {
        Owner::Parent => "self".into(),
        Owner::Computed(local, _) => semantics.attribute(local).name.clone(),
        Owner::Child(id) => {
            let child = &syntax.productions[production].children[id];
            let is_element = child.count == Count::Many && is_threaded(occurrence.slot, id);
            format!("{}{}", child.name, if is_element { "[i]" } else { "" })
        }
    };
    match (attribute.role, attribute.direction) {
        (Role::Contributions(collection), _) => {
            format!("what `{owner}` adds to `{}`", semantics.attributes[collection].name)
        }
        (Role::Survey(collection), _) => {
            let name = &semantics.attributes[collection].name;
            format!("the condition and target of every contribution to `{name}`")
        }
        (Role::Conditions, _) => format!("the checking of `{owner}`"),
        (_, Direction::Local(_)) => format!("`{}`", attribute.name),
        _ => format!("`{owner}.{}`", attribute.name),
    }
}
