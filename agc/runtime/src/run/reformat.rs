//! `fmt`, for one file.

use super::batch::Verdict;
use super::grammar::{Glue, Run, Session};
use super::input::{Input, Stored};
use super::label::Label;
use super::likeness::left_alone;
use super::outlet::Outlet;
use super::program::Program;
use super::replace::replace;
use super::stop::Stop;
use super::tally::Tally;
use crate::source::decode;
use std::sync::Arc;

pub(super) fn judge(run: &Arc<Run>, glue: Glue, input: &Input, only_checks: bool) -> Verdict {
    let format = run.request.format;
    let outlet = Outlet::held(format);
    let stored = match input.read_stored() {
        Ok(stored) => stored,
        Err(reason) => {
            let stop = reason.report(&outlet);
            return Verdict::new(outlet, Err(stop));
        }
    };
    outlet.count(Tally::INPUT);
    let session = Session::new(run, Program::new(vec![stored.source.clone()]), outlet, false);
    let (verdict, text) = Verdict::of(session, glue);
    let Some(text) = text else { return verdict };
    let outlet = &verdict.outlet;
    let outcome = match (text == stored.source.text(), only_checks) {
        (true, false) if *input == Input::Stdin => outlet.print(|out| out.write_all(&stored.bytes)),
        (true, _) => Ok(()),
        (false, true) => {
            outlet.count(Tally::CHANGED);
            let label = Label::of(stored.source.name(), format);
            outlet.print(|out| label.alone(out)).and(Err(Stop::Failure))
        }
        (false, false) => {
            write(input, &stored, &text, outlet).inspect(|()| outlet.count(Tally::CHANGED))
        }
    };
    Verdict { outcome, ..verdict }
}

fn write(input: &Input, old: &Stored, text: &str, outlet: &Outlet) -> Result<(), Stop> {
    let fail = |cause: &str| outlet.stop(Stop::Failure, left_alone(old.source.name(), cause));
    let bytes = old.encoding.encode(text);
    if !decode(bytes.clone()).is_ok_and(|(read, _)| read == text) {
        return Err(fail("with its encoding and line ends, the formatted text reads as another"));
    }
    match input {
        Input::File(path) => replace(path, &old.bytes, &bytes).map_err(|it| fail(&it.to_string())),
        _ => outlet.print(|out| out.write_all(&bytes)),
    }
}
