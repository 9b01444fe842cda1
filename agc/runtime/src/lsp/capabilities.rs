//! What a server announces.

use super::client::Client;
use super::kinds::{TOKEN_MODIFIERS, TOKEN_TYPES};
use super::language::{Button, Feature, Profile};
use serde_json::{Value, json};

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const REWRITE: &str = "refactor.rewrite";
pub(super) const SOURCE: &str = "source";

/// The command that makes the edit in its argument, for a client whose code actions are all commands.
pub(super) fn apply_command(profile: &Profile) -> String {
    format!("{}.apply", profile.name)
}

/// The result of `initialize`.
pub(super) fn announce(profile: &Profile, client: &Client) -> Value {
    let abilities = client.abilities();
    let mut commands = Vec::from_iter(profile.buttons.iter().map(|it| it.command.clone()));
    let mut actions = json!({ "codeActionKinds": [QUICK_FIX, REWRITE, SOURCE] });
    if !abilities.has_action_literals {
        actions = true.into();
        commands.extend(abilities.can_apply_edits.then(|| apply_command(profile)));
    }
    let mut all = json!({
        "positionEncoding": abilities.units.name(),
        "textDocumentSync": { "openClose": true, "change": 2, "save": { "includeText": false } },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "codeActionProvider": actions,
        "executeCommandProvider": { "commands": commands },
    });
    if !profile.buttons.is_empty() {
        all["codeLensProvider"] = json!({ "resolveProvider": false });
    }
    for feature in &profile.features {
        let (keys, value): (&[&str], _) = match feature {
            Feature::Format => (&["documentFormatting"], true.into()),
            Feature::Tokens => {
                let legend =
                    json!({ "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS });
                (&["semanticTokens"], json!({ "legend": legend, "full": true, "range": true }))
            }
            Feature::Folds => (&["foldingRange"], true.into()),
            Feature::Selection => (&["selectionRange"], true.into()),
            Feature::Definition => (&["definition"], true.into()),
            Feature::References => (&["references", "documentHighlight"], true.into()),
            Feature::Hover => (&["hover"], true.into()),
            Feature::Symbols => (&["documentSymbol", "workspaceSymbol"], true.into()),
            Feature::Completion => {
                (&["completion"], json!({ "triggerCharacters": profile.triggers }))
            }
            Feature::Rename if abilities.can_prepare_rename => {
                (&["rename"], json!({ "prepareProvider": true }))
            }
            Feature::Rename => (&["rename"], true.into()),
        };
        keys.iter().for_each(|key| all[format!("{key}Provider")] = value.clone());
    }
    json!({ "capabilities": all, "serverInfo": { "name": profile.name, "version": profile.version } })
}

/// Asks a client that can to tell of changes to files with these extensions.
pub(super) fn watch(extensions: &[&String], client: &Client) {
    if client.abilities().can_watch_files && !extensions.is_empty() {
        let globs =
            extensions.iter().map(|it| format!("**/*.{it}")).chain(["**/.gitignore".into()]);
        let watchers = Vec::from_iter(globs.map(|it| json!({ "globPattern": it })));
        register("workspace/didChangeWatchedFiles", &json!({ "watchers": watchers }), client);
    }
}

/// Tells a client that can learn them of commands that did not exist at the start.
pub(super) fn add_commands(buttons: &[&Button], client: &Client) {
    if client.abilities().can_add_commands && !buttons.is_empty() {
        let commands = Vec::from_iter(buttons.iter().map(|it| &it.command));
        register("workspace/executeCommand", &json!({ "commands": commands }), client);
    }
}

fn register(method: &str, options: &Value, client: &Client) {
    let id = client.next_id().to_string();
    let params =
        json!({ "registrations": [{ "id": id, "method": method, "registerOptions": options }] });
    client.request("client/registerCapability", Some(&params.to_string()));
}
