//! The filters that the compiler puts into templates. Their names start with `_`, except
//! that of `bracketed`, which a user writes.
//!
//! A node reaches Tera as a map of its members, with its hole or its text under [`TEXT`], or as
//! that string alone if it has no members. Such a string is *safe*: Tera does not escape it.

use super::marks::{self, Mark};
use super::verbatim::continues_token;
use tera::value::Key;
use tera::{Error, Kwargs, State, Tera, TeraResult, Value};

pub const TEXT: &str = "";
/// The same with brackets around it, for a node that needs them.
pub const BRACKETED: &str = "()";

/// Tera's filters that would forget that a child's text is escaped already.
const FORGETFUL: [&str; 4] = ["reverse", "split", "str", "truncate"];

pub fn register(tera: &mut Tera) {
    tera.register_filter("_text", |nodes: &Value, _: Kwargs, _: &State| text(nodes));
    tera.register_filter("_all", |nodes: &Value, _: Kwargs, _: &State| {
        let mut all = String::new();
        concatenate(&text(nodes), &mut all);
        Value::safe_string(&all)
    });
    tera.register_filter("_get", |of: &Value, arguments: Kwargs, _: &State| {
        member(of, arguments.must_get("key")?)
    });
    tera.register_filter("bracketed", |nodes: &Value, _: Kwargs, _: &State| bracketed(nodes));
    tera.register_filter("_then", then);
    tera.register_filter("_put", put);
    tera.register_filter("_fit", fit);
    for name in FORGETFUL {
        let filter = move |value: &Value, arguments: Kwargs, state: &State| -> TeraResult<Value> {
            let result = state.call_filter(name, value, arguments)?;
            Ok(if value.is_string() && value.is_safe() { safe(&result) } else { result })
        };
        tera.register_filter(format!("_{name}"), filter);
    }

    // An absent option is `none`, which Tera would count as defined.
    tera.register_filter("_default", |value: &Value, arguments: Kwargs, state: &State| {
        let value = if value.is_none() { &Value::undefined() } else { value };
        state.call_filter("default", value, arguments)
    });
    let is_absent = |value: &Value| value.is_none() || value.is_undefined();
    tera.register_test("defined", move |value: &Value, _: Kwargs, _: &State| !is_absent(value));
    tera.register_test("undefined", move |value: &Value, _: Kwargs, _: &State| is_absent(value));
}

fn field<'a>(value: &'a Value, key: &'a str) -> Option<&'a Value> {
    value.as_map()?.get(&Key::Str(key))
}

fn text(nodes: &Value) -> Value {
    match nodes.as_array() {
        Some(all) => all.iter().map(text).collect::<Vec<_>>().into(),
        None => field(nodes, TEXT).unwrap_or(nodes).clone(),
    }
}

fn bracketed(nodes: &Value) -> Value {
    match (nodes.as_array(), nodes.as_map().zip(field(nodes, BRACKETED))) {
        (Some(all), _) => all.iter().map(bracketed).collect::<Vec<_>>().into(),
        (_, Some((node, text))) => {
            let mut node = node.clone();
            node.insert(Key::Str(TEXT), text.clone());
            node.into()
        }
        _ => nodes.clone(),
    }
}

fn concatenate(texts: &Value, all: &mut String) {
    all.push_str(texts.as_str().unwrap_or_default());
    texts.as_array().into_iter().flatten().for_each(|text| concatenate(text, all));
}

fn safe(texts: &Value) -> Value {
    match texts.as_array() {
        Some(all) => all.iter().map(safe).collect::<Vec<_>>().into(),
        None => texts.clone().mark_safe(),
    }
}

/// `of.key`, for each element of a list, and absent where `of` is.
fn member(of: &Value, key: &str) -> TeraResult<Value> {
    match of.as_array() {
        Some(all) => {
            all.iter().map(|it| member(it, key)).collect::<Result<Vec<_>, _>>().map(Value::from)
        }
        None if of.is_none() || of.is_undefined() => Ok(Value::none()),
        None => field(of, key)
            .cloned()
            .ok_or_else(|| Error::message(format!("Field `{key}` is not defined"))),
    }
}

/// `first ~ next`, which escapes one side now if the other needs no escaping.
fn then(first: &Value, arguments: Kwargs, state: &State) -> TeraResult<Value> {
    let next: &Value = arguments.must_get("next")?;
    Ok(if [first, next].iter().any(|it| it.is_string() && it.is_safe()) {
        Value::safe_string(&(state.escape_if_needed(first)? + &state.escape_if_needed(next)?))
    } else {
        format!("{first}{next}").into()
    })
}

/// Ends each `{{ … }}`. If that stands `alone`, it also stands for its margin and its line break.
fn put(value: &Value, arguments: Kwargs, state: &State) -> TeraResult<Value> {
    let is_alone = flag(&arguments, "alone")?;
    let text = insertion(escaped(value, state)?, is_alone, is_alone, &arguments)?;
    Ok(Value::safe_string(&text))
}

/// The same for other text of the templates, which `starts` or `ends` a line, or may have to `trim`
/// its last line break.
fn fit(value: &Value, arguments: Kwargs, state: &State) -> TeraResult<Value> {
    let mut text = escaped(value, state)?;
    let (starts_line, ends_line) = (flag(&arguments, "starts")?, flag(&arguments, "ends")?);
    if flag(&arguments, "trim")? {
        trim_line_break(&mut text);
    }
    // Blank lines get no margin.
    let blank = if starts_line { text.len() - text.trim_start_matches('\n').len() } else { 0 };
    let rest = insertion(text.split_off(blank), starts_line, ends_line, &arguments)?;
    Ok(Value::safe_string(&(text + &rest)))
}

fn flag(arguments: &Kwargs, name: &'static str) -> TeraResult<bool> {
    Ok(arguments.get(name)?.unwrap_or(false))
}

fn escaped(value: &Value, state: &State) -> TeraResult<String> {
    if value.is_undefined() {
        return Err(Error::message("This value is not defined"));
    }
    state.escape_if_needed(value)
}

/// Removes what ends the last line, also from the insertions that end there.
fn trim_line_break(text: &mut String) {
    let ([dedent, end], mut open) = ([Mark::Dedent, Mark::EndLine].map(Mark::text), 0);
    while let Some(mark) = [&dedent, &end].into_iter().find(|it| text.ends_with(*it)) {
        open += usize::from(*mark == dedent);
        text.truncate(text.len() - mark.len());
    }
    text.truncate(text.strip_suffix('\n').unwrap_or(text).len());
    *text += &dedent.repeat(open);
}

/// `text` with its lines indented. It stands for the `margin` of a line that it starts, and for the
/// break of one that it ends. Where a block has `captured` the text, no mark may stand.
fn insertion(
    mut text: String,
    starts_line: bool,
    ends_line: bool,
    arguments: &Kwargs,
) -> TeraResult<String> {
    let margin: &str = arguments.get("margin")?.unwrap_or_default();
    if text.is_empty() && starts_line {
        return Ok(if ends_line { text } else { margin.to_owned() });
    }
    if flag(arguments, "captured")? {
        if ends_line && !text.ends_with('\n') {
            text.push('\n');
        }
        let lines = text.split_inclusive('\n').enumerate().flat_map(|(index, line)| {
            let is_indented = (index > 0 || starts_line) && line != "\n" && !continues_token(line);
            [if is_indented { margin } else { "" }, line]
        });
        text = lines.collect();
    } else if starts_line || ends_line || text.contains('\n') || marks::split(&text).is_some() {
        let end = if ends_line { Mark::EndLine.text() } else { String::new() };
        text = [margin, &Mark::Indent.text(), &text, &Mark::Dedent.text(), &end].concat();
    }
    Ok(text)
}
