//! Random templates, with Tera's own parser as the oracle.

use crate::mistake::Mistakes;
use crate::syntax::{self, Files};
use fastrand::Rng;
use std::path::{Path, PathBuf};
use tera::{ErrorKind, Tera};

const GRAMMAR: &str = r#"
    token Id = "x";
    syn size: u8 on E by fold(1, |a, b| a + b);
    E = "(" id:Id one:L maybe:L? ";" many:E* ")";
    L = "!" id:Id;
    printer p { E = file "template"; }
"#;

/// Phrases, in which `E` stands for an expression and `T` for a template. Tokens stand apart.
const TEMPLATES: &str = "a;\n;{{ E }};{{- E -}};  {{ E }}\n;T T;T T T;{# note #};{% raw %}{{{% endraw %};\
    {% if E %}\n T {% elif E %} T {%- else %} T {% endif %}\n;{% set id = E %};{% set_global v = E %} {{ v }};\
    {% for one in E %} T {% break %} {% else %} T {% endfor %};{% for one in many %}\n T {% endfor %};\
    {% filter trim | reverse %} T {% endfilter %};{% set w | upper %} T {% endset %};\
    {% component c ( a , @id : string = 'x' , ... r ) %} {{ a }} {{ body }} {% endcomponent %} {% < c a = { E } > %} T {% </ c > %};\
    {% block b %}\n T {%- endblock b %}";
const EXPRESSIONS: &str = "id;one;maybe;many;self . size;self . one . id;many . size;many [ E ] . size;\
    maybe ?. id;many [ E ] . many . id;1;2.5;none;'a\\n';( E );( E ) [ : E ];- 1;not id;E ~ E;E * E;E + E;\
    E == E;E not in E;E or E;E and E;E is not none;E if E else E;E | first;E | length;E | reverse;E | safe;\
    E | join ( sep = E );E | default ( value = E , );many | bracketed;[ E , E ];[ ... E ];{ 'k' : E };\
    [ E for one in E if E ];range ( end = E )";

struct Template(String);

impl Files for Template {
    fn read(&mut self, _: &Path) -> Result<String, String> {
        Ok(self.0.clone())
    }

    fn identity(&mut self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

fn expand(phrases: &'static str, depth: usize, rng: &mut Rng, tokens: &mut Vec<&str>) {
    let phrases = phrases.split(';').filter(|it| depth > 0 || !it.contains(['E', 'T']));
    for token in rng.choice(phrases.collect::<Vec<_>>()).unwrap().split(' ') {
        match token {
            "E" => expand(EXPRESSIONS, depth - 1, rng, tokens),
            "T" => expand(TEMPLATES, depth - 1, rng, tokens),
            _ => tokens.push(token),
        }
    }
}

fn syntax_error(text: &str) -> Option<String> {
    match Tera::new().add_raw_template("template", text).err()?.kind() {
        ErrorKind::SyntaxError(report) => Some(report.message().to_owned()),
        _ => None,
    }
}

#[test]
fn tera_agrees_on_the_syntax_and_reads_what_agc_makes_of_it() {
    let (mut rng, mut rewritten, mut refused) = (Rng::with_seed(4), 0, 0);
    for _ in 0..3000 {
        let mut tokens = Vec::new();
        expand(TEMPLATES, 4, &mut rng, &mut tokens);
        let (a, b) = (rng.usize(..tokens.len()), rng.usize(..tokens.len()));
        match rng.u8(..6) {
            0 => tokens.swap(a, b),
            1 => drop(tokens.remove(a)),
            _ => {}
        }
        let (text, mut mistakes) = (tokens.join(" "), Mistakes::default());
        let (sources, all) =
            syntax::load("test.ag".as_ref(), GRAMMAR, &mut Template(text.clone()), &mut mistakes);
        // agc allows a sign after `~`, and Tera stops reading there.
        let error = syntax_error(&text);
        if !error.as_ref().is_some_and(|it| it.ends_with("not allowed after `~`")) {
            // A keyword that cannot be Tera's is a name, though none that this grammar has.
            let is_refused = mistakes.error_count() > 0
                || error.is_some() && {
                    crate::model::build(&all, &sources, &mut mistakes);
                    mistakes.error_count() > 0
                };
            assert_eq!(is_refused, error.is_some(), "{text}\n{mistakes:?}");
        }
        if mistakes.error_count() > 0 {
            refused += 1;
            continue;
        }
        let grammar = crate::model::build(&all, &sources, &mut mistakes).unwrap();
        if mistakes.error_count() == 0 {
            let printer = grammar.semantics.printers.values().next().unwrap();
            let whole = &printer.templates[0].text;
            for result in printer.parts.values().map(|it| &it.text).chain([whole]) {
                assert_eq!(syntax_error(result), None, "{text}\nbecame\n{result}");
            }
            if printer.parts.is_empty() {
                assert_eq!(whole.matches('\n').count(), text.lines().count(), "{text}");
            }
            rewritten += 1;
        }
    }
    assert!(rewritten > 1000 && refused > 200, "{rewritten} rewritten, {refused} refused");
}

#[test]
fn tera_has_each_filter_test_and_function() {
    use super::expressions::{FILTERS, FUNCTIONS, TESTS};
    let filters = FILTERS.split(' ').filter(|&it| it != "bracketed").map(|it| format!("x | {it}"));
    let tests = TESTS.split(' ').map(|it| format!("x is {it}"));
    for call in filters.chain(tests).chain(FUNCTIONS.split(' ').map(|it| format!("{it}()"))) {
        Tera::new().add_raw_template("template", &format!("{{{{ {call} }}}}")).unwrap();
    }
}
