//! Mistakes in printers, and unknown names in their templates.

use super::common::listed;
use super::equations::unknown_child;
use crate::mistake::Mistake;
use crate::model::ids::ProductionId;
use crate::model::printers::ESCAPES;
use crate::model::scope::Scope;
use crate::source::Place;
use crate::syntax::Name;

pub fn two_templates(printer: &Name, head: &str, place: Place, first: Place) -> Mistake {
    let message = format!("the printer `{}` has two templates for `{head}`", printer.text);
    let mistake = Mistake::error(place, message).also(first, "the other one").of_clash();
    if place.file == first.file {
        mistake
    } else {
        mistake.help("an `override printer` replaces an imported template")
    }
}

pub fn two_escapes(printer: &Name, place: Place, first: Place) -> Mistake {
    Mistake::error(place, format!("the printer `{}` escapes for two languages", printer.text))
        .also(first, "the other one")
}

pub fn unknown_escape(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("a printer cannot escape for `{}`", name.text))
        .note(format!("the choices are {}", listed(ESCAPES)))
}

pub fn printer_method_is_taken(name: &Name, method: &str, other: Place) -> Mistake {
    Mistake::error(name.place, format!("this printer needs the name `{method}` for its method"))
        .also(other, "but that is declared here")
}

pub fn wrong_print_arguments(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`attrs.{}` takes one argument, the node", name.text))
}

pub fn unknown_name<'a>(
    scope: &'a Scope<'_>,
    production: ProductionId,
    name: &Name,
    variables: impl Iterator<Item = &'a str>,
) -> Mistake {
    match name.text.as_str() {
        "self" => {
            return Mistake::error(name.place, "a template cannot insert its own node")
                .help("insert a child, or an attribute such as `self.name`");
        }
        "loop" => return loop_outside_for(name.place),
        _ => {}
    }
    let production_name = scope.syntax.production_name(production);
    let message = format!("`{production_name}` has no child, local or variable `{}`", name.text);
    let sort = scope.syntax.productions[production].sort;
    let mistake = Mistake::error(name.place, message);
    if scope.slot(sort, &name.text).is_some() {
        return mistake.help(format!("did you mean `self.{}`?", name.text));
    }
    match mistake.suggest(&name.text, variables.chain(scope.bound_names(production))) {
        mistake if mistake.footers.is_empty() => {
            Mistake { footers: unknown_child(scope, production, name).footers, ..mistake }
        }
        mistake => mistake,
    }
}

fn loop_outside_for(place: Place) -> Mistake {
    Mistake::error(place, "`loop` is known only inside a `for` block")
}

pub fn loop_of_another_template(place: Place) -> Mistake {
    loop_outside_for(place)
        .help("that of another template does not count: pass it on with `{% set i = loop.index %}`")
}

pub fn constant_hides_name(name: &Name) -> Mistake {
    let other = match &*name.text {
        "true" => "True",
        "false" => "False",
        "True" => "true",
        "False" => "false",
        "none" => "null",
        _ => "none",
    };
    let message = format!("this `{}` is Tera's constant, and not the child or local", name.text);
    Mistake::warning(name.place, message)
        .help(format!("write `r#{}` for that, or `{other}` for the constant", name.text))
}

pub fn unknown_in_component<'a>(name: &Name, variables: impl Iterator<Item = &'a str>) -> Mistake {
    Mistake::error(
        name.place,
        format!("this component has no parameter or variable `{}`", name.text),
    )
    .suggest(&name.text, variables)
    .note("a component sees only what it is given")
}

pub fn unknown_block<'a>(name: &Name, known: impl Iterator<Item = &'a str>) -> Mistake {
    Mistake::error(name.place, format!("no template that this extends has a block `{}`", name.text))
        .suggest(&name.text, known)
}

pub fn nothing_above(place: Place, block: &str) -> Mistake {
    Mistake::error(place, format!("`super()` has no text, since the block `{block}` replaces none"))
}

pub fn block_inside_itself(place: Place, block: &str) -> Mistake {
    Mistake::error(place, format!("the block `{block}` ends up inside itself"))
        .note("a template nests its blocks the other way round than one that it extends")
}

pub fn ambiguous_component(name: &Name, first: Place, second: Place) -> Mistake {
    Mistake::error(name.place, format!("the printer has two components `{}`", name.text))
        .also(first, "one")
        .also(second, "the other")
}

pub fn unknown_argument<'a>(
    name: &Name,
    component: &str,
    known: impl Iterator<Item = &'a str>,
) -> Mistake {
    Mistake::error(
        name.place,
        format!("the component `{component}` has no parameter `{}`", name.text),
    )
    .suggest(&name.text, known)
}

pub fn missing_argument(component: &Name, parameter: &Name) -> Mistake {
    let message =
        format!("the component `{}` needs the argument `{}`", component.text, parameter.text);
    Mistake::error(component.place, message).also(parameter.place, "it has no default")
}

pub fn calls_too_deep(place: Place, limit: usize) -> Mistake {
    Mistake::error(place, format!("components call each other more than {limit} deep here"))
        .help("to follow nodes any further, insert them and give them templates")
}

pub fn insertions_too_deep(place: Place, limit: usize) -> Mistake {
    let message = format!("templates, blocks and components nest more than {limit} deep here");
    Mistake::error(place, message)
}

pub fn blocks_too_deep_for_variables(place: Place) -> Mistake {
    Mistake::error(place, "with the blocks that it holds, this nests too deep for Tera")
        .note("a block that sets a variable cannot be set apart from the templates around it")
}

pub fn expands_too_far(place: Place, production: &str, limit: &str) -> Mistake {
    Mistake::error(place, format!("the template for `{production}` grows past {limit} here"))
        .note("each use of a file, a block or a component counts, with all that it uses in turn")
}

pub fn parameters_in_template(name: &Name) -> Mistake {
    let message = format!("`{}` has parameters, so a template cannot read it", name.text);
    Mistake::error(name.place, message)
        .help("give the call a name among the equations, as in `lazy let name: TYPE = …;`")
}

pub fn not_a_child(place: Place) -> Mistake {
    Mistake::error(place, "`bracketed` needs a child that holds nodes")
        .note("it adds the brackets that the child needs at its place in the production")
}

pub fn unknown_in_tera<'a>(
    name: &Name,
    what: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Mistake {
    Mistake::error(name.place, format!("unknown {what} `{}`", name.text)).suggest(&name.text, known)
}

pub fn in_template_for(mistake: Mistake, head: Place) -> Mistake {
    mistake.also(head, "in the template for this")
}
