//! What a client says that it can do. Whatever it leaves out, it cannot.

use super::lines::Units;
use serde_json::Value;

#[derive(Default)]
pub(super) struct Abilities {
    pub units: Units,
    pub has_related_information: bool,
    pub has_markdown: bool,
    pub has_nested_symbols: bool,
    pub has_action_literals: bool,
    pub has_versioned_edits: bool,
    pub can_apply_edits: bool,
    pub can_prepare_rename: bool,
    pub can_show_progress: bool,
    pub can_show_files: bool,
    pub can_watch_files: bool,
    pub can_add_commands: bool,
    pub can_refresh_tokens: bool,
    pub can_refresh_lenses: bool,
    pub most_folds: Option<u64>,
    symbol_kinds: [Vec<u64>; 2],
    completion_kinds: Vec<u64>,
}

/// Where symbols are listed.
#[derive(Clone, Copy)]
pub(super) enum Listing {
    Outline,
    Workspace,
}

/// The first version of the protocol has the kinds up to this number, of symbols and of completions.
const FIRST_KINDS: u8 = 18;

impl Abilities {
    pub fn of(capabilities: &Value) -> Self {
        let at = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let has = |path| *at(path) == true;
        let items = |path| at(path).as_array().into_iter().flatten();
        let numbers = |path| items(path).filter_map(Value::as_u64).collect();
        let units = |name: &Value| Units::ALL.into_iter().find(|it| name == it.name());
        Self {
            units: items("/general/positionEncodings").find_map(units).unwrap_or_default(),
            has_related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            has_markdown: *at("/textDocument/hover/contentFormat/0") == "markdown",
            has_nested_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            has_action_literals: at("/textDocument/codeAction/codeActionLiteralSupport")
                .is_object(),
            has_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            can_apply_edits: has("/workspace/applyEdit"),
            can_prepare_rename: has("/textDocument/rename/prepareSupport"),
            can_show_progress: has("/window/workDoneProgress"),
            can_show_files: has("/window/showDocument/support"),
            can_watch_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            can_add_commands: has("/workspace/executeCommand/dynamicRegistration"),
            can_refresh_tokens: has("/workspace/semanticTokens/refreshSupport"),
            can_refresh_lenses: has("/workspace/codeLens/refreshSupport"),
            most_folds: at("/textDocument/foldingRange/rangeLimit").as_u64(),
            symbol_kinds: [
                numbers("/textDocument/documentSymbol/symbolKind/valueSet"),
                numbers("/workspace/symbol/symbolKind/valueSet"),
            ],
            completion_kinds: numbers("/textDocument/completion/completionItemKind/valueSet"),
        }
    }

    pub fn knows_symbol(&self, listing: Listing, kind: u8) -> bool {
        kind <= FIRST_KINDS || self.symbol_kinds[listing as usize].contains(&kind.into())
    }

    pub fn knows_completion(&self, kind: u8) -> bool {
        kind <= FIRST_KINDS || self.completion_kinds.contains(&kind.into())
    }
}
