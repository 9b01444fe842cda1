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
        "loop" => return Mistake::error(name.place, "`loop` is known only inside a `for` block"),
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
