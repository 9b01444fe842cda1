//! [`fsml!`] takes a state machine inside Rust source, and checks it while that is compiled.

mod embedded;

use agc_runtime::Diagnostic;
use embedded::Embedded;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

agc_runtime::include_grammar!(machine);

/// Declares the enum `State`, with `State::INITIAL` and `state.step(event)`.
///
/// ```
/// agc_example_fsml_macro::fsml! {
///     initial state off { press/glow -> on; }
///     state on { press -> off; }
/// }
/// assert_eq!(State::INITIAL.step("press"), Some((Some("glow"), State::on)));
/// ```
///
/// An ill-formed machine fails the build. Here nothing leads to `on`, and the error points at it:
///
/// ```compile_fail
/// agc_example_fsml_macro::fsml! {
///     initial state off { press/glow; }
///     state on { press -> off; }
/// }
/// ```
#[proc_macro]
pub fn fsml(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).into()
}

fn expand(input: TokenStream) -> TokenStream {
    let input = Embedded::new(input);
    let error = |Diagnostic { message, span, .. }: &Diagnostic| quote_spanned!(input.token_at(span.start)=> ::core::compile_error!(#message););
    translate(&input.text).unwrap_or_else(|problems| problems.iter().map(error).collect())
}

fn translate(text: &str) -> Result<TokenStream, Vec<Diagnostic>> {
    let tree = machine::parse(text).map_err(|errors| errors.diagnostics().to_vec())?;
    let (attrs, root) = (tree.attrs(), tree.root());
    if !attrs.diagnostics(root).is_empty() {
        return Err(attrs.diagnostics(root).clone());
    }
    let variant = |name| Ident::new_raw(name, Span::call_site());
    let states = attrs.names(root).iter().map(|&(name, _)| variant(name));
    let initial = attrs.names(root).iter().filter(|it| it.1).map(|&(name, _)| variant(name));
    let arms = attrs.table(root).iter().map(|&(from, event, action, to)| {
        let (from, to) = (variant(from), variant(to));
        let action = action.map_or(quote!(None), |action| quote!(Some(#action)));
        quote!((Self::#from, #event) => Some((#action, Self::#to)),)
    });
    Ok(quote! {
        /// A state of the machine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, non_camel_case_types)]
        pub enum State { #(#states,)* }

        impl State {
            /// Where the machine starts.
            pub const INITIAL: Self = #(Self::#initial)*;

            /// The action on `event` and the next state, if this state handles it.
            pub fn step(self, event: &str) -> Option<(Option<&'static str>, Self)> {
                match (self, event) {
                    #(#arms)*
                    _ => None,
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenTree;

    /// The `compile_error!`s that the input expands to, each with the place that rustc will show.
    fn errors(input: &str) -> Vec<String> {
        let output: Vec<_> = super::expand(input.parse().unwrap()).into_iter().collect();
        let calls = output.windows(3).filter_map(|tokens| match tokens {
            [TokenTree::Ident(name), _, TokenTree::Group(message)] if name == "compile_error" => {
                let at = name.span().start();
                Some(format!("{}:{}: {}", at.line, at.column + 1, message.stream()))
            }
            _ => None,
        });
        calls.map(|line| line.replace('"', "")).collect()
    }

    #[test]
    fn each_broken_condition_is_an_error_at_its_token() {
        assert_eq!(
            errors("initial state a {\n  go -> c; // typo\n  go;\n}\nstate b {}"),
            [
                "2:9: the target state `c` is not declared",
                "3:3: this state already has a transition for the event `go`",
                "5:7: the state `b` is not reachable from the initial state",
            ]
        );
        assert_eq!(
            errors("initial state a {} initial state a {}"),
            [
                "1:20: the machine already has an initial state",
                "1:34: the state `a` is declared twice"
            ]
        );
        assert_eq!(errors("  state a {}"), ["1:3: the machine has no initial state"]);
        assert_eq!(
            errors("initial state self {}"),
            ["1:15: `self` cannot be the name of a variant in Rust"]
        );
    }

    #[test]
    fn so_is_a_syntax_error() {
        assert_eq!(errors("initial state a {\n  go -> a\n}"), ["3:1: expected `;`, found `}`"]);
        assert_eq!(errors("initial state a"), ["1:15: expected `{`, found the end of the input"]);
    }
}
