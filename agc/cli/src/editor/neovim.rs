//! A plugin for Neovim 0.11 or later.

use super::language::{File, Language};
use crate::output::MARK;

/// A string of Lua.
fn quoted(text: &str) -> String {
    let spell = |it: char| match it {
        '"' | '\\' => format!("\\{it}"),
        _ if it.is_ascii_control() => format!("\\{:03}", u32::from(it)),
        _ => it.to_string(),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}

pub fn files(language: &Language) -> Vec<File> {
    let id = &language.id;
    vec![
        (format!("neovim/plugin/{}.lua", language.server()), plugin(language)),
        (format!("neovim/ftplugin/{id}.lua"), options(language)),
    ]
}

fn plugin(language: &Language) -> String {
    let (id, server) = (quoted(&language.id), quoted(&language.server()));
    let file_type = |extension: &String| match extension.contains('.') {
        false => {
            format!("vim.filetype.add({{ extension = {{ [{}] = {id} }} }})\n", quoted(extension))
        }
        true => format!(
            "vim.filetype.add({{ pattern = {{ [\".*%.\" .. vim.pesc({})] = {id} }} }})\n",
            quoted(extension)
        ),
    };
    let file_types: String = language.extensions.iter().map(file_type).collect();
    let command = language.command.iter().map(|it| quoted(it)).collect::<Vec<_>>().join(", ");
    // The files of a program belong together outside a repository too.
    let root = match language.has_files {
        true => {
            "root_dir = function(buffer, found)
    found(vim.fs.root(buffer, \".git\") or vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)))
  end"
        }
        false => "root_markers = { \".git\" }",
    };
    format!(
        "-- {MARK}
{file_types}
vim.lsp.config({server}, {{
  cmd = {{ {command} }},
  filetypes = {{ {id} }},
  {root},
}})
vim.lsp.enable({server})
"
    )
}

fn options(Language { habits, .. }: &Language) -> String {
    let line = habits.line_comment.as_ref().map(|open| format!("{open} %s"));
    let block = || habits.block_comment.as_ref().map(|[open, close]| format!("{open} %s {close}"));
    let comment = line.or_else(block).map(|it| format!("vim.bo.commentstring = {}\n", quoted(&it)));
    let (comment, columns, has_spaces) =
        (comment.unwrap_or_default(), habits.indent, !habits.has_tabs);
    format!(
        "-- {MARK}
{comment}vim.bo.expandtab = {has_spaces}
vim.bo.shiftwidth = {columns}
vim.bo.tabstop = {columns}
"
    )
}
