"""The corners of the protocol, with the program in $TRICKS.

pytest-lsp reads each message into the specification's types, and warns of what the client has not asked for.
"""

import asyncio
import os

import pytest
import pytest_lsp
from lsprotocol import types as t
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

pytestmark = [pytest.mark.asyncio, pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")]

SERVER = ClientServerConfig(server_command=[os.environ["TRICKS"], "together", "lsp", "--time-limit=500"])
TEXT = "/*😀*/ show one + 0;\r\nblock b {\r\n  let one = 1;\r\n  show   two;\r\n}\r\nlet one = 2;\r\n"


@pytest_lsp.fixture(params=["few", "visual-studio-code", "neovim", "emacs"], config=SERVER)
async def client(request, lsp_client: LanguageClient, tmp_path):
    root = tmp_path / "a földer"
    root.mkdir()
    (root / "the lib.tk").write_bytes("\ufeff/*😀*/ let two = 2;\r\n".encode())
    capabilities = t.ClientCapabilities() if request.param == "few" else client_capabilities(request.param)
    if capabilities.general:
        capabilities.general.position_encodings = None

    @lsp_client.feature(t.CLIENT_REGISTER_CAPABILITY)
    def register(params: t.RegistrationParams):
        assert capabilities.workspace.did_change_watched_files.dynamic_registration

    await lsp_client.initialize_session(t.InitializeParams(capabilities=capabilities, root_uri=root.as_uri()))
    lsp_client.main = t.TextDocumentIdentifier((root / "the main.tk").as_uri())
    lsp_client.lib = (root / "the lib.tk").as_uri()
    published = lsp_client.wait_for_notification(t.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    lsp_client.text_document_did_open(
        t.DidOpenTextDocumentParams(t.TextDocumentItem(lsp_client.main.uri, "tricks", 1, TEXT))
    )
    await asyncio.wait_for(published, 120)
    yield
    await lsp_client.shutdown_session()


def span(line, start, end):
    return t.Range(t.Position(line, start), t.Position(line, end))


async def test_every_answer_has_the_type_and_the_columns_that_it_should(client: LanguageClient):
    main, one, two = client.main, t.Position(0, 12), t.Position(3, 10)
    [twice] = client.diagnostics[main.uri]
    assert (twice.range, twice.message.splitlines()[0]) == (span(5, 4, 7), "`one` is defined twice")

    [definition] = await client.text_document_definition_async(t.DefinitionParams(main, two))
    assert definition == t.Location(client.lib, span(0, 11, 14))
    references = await client.text_document_references_async(t.ReferenceParams(t.ReferenceContext(False), main, one))
    assert [it.range for it in references] == [span(0, 12, 15)]
    highlights = await client.text_document_document_highlight_async(t.DocumentHighlightParams(main, one))
    assert [it.range for it in highlights] == [span(0, 12, 15), span(2, 6, 9)]
    hover = await client.text_document_hover_async(t.HoverParams(main, t.Position(2, 6)))
    assert "one = 1" in hover.contents.value
    completions = await client.text_document_completion_async(t.CompletionParams(main, two))
    assert {(it.label, it.text_edit.range.start.character) for it in completions.items} == {("one", 9), ("two", 9)}

    outline = await client.text_document_document_symbol_async(t.DocumentSymbolParams(main))
    assert outline[0].name == "b"
    [symbol] = await client.workspace_symbol_async(t.WorkspaceSymbolParams("tw"))
    assert symbol.location == definition
    [fold] = await client.text_document_folding_range_async(t.FoldingRangeParams(main))
    assert (fold.start_line, fold.end_line) == (1, 3)
    [selection] = await client.text_document_selection_range_async(t.SelectionRangeParams(main, [one]))
    assert selection.parent.range == span(0, 12, 19)
    tokens = await client.text_document_semantic_tokens_full_async(t.SemanticTokensParams(main))
    assert list(tokens.data[:3]) + list(tokens.data[5:8]) == [0, 0, 6, 0, 7, 4]

    [edit] = await client.text_document_formatting_async(t.DocumentFormattingParams(main, t.FormattingOptions(8, True)))
    assert edit == t.TextEdit(t.Range(t.Position(3, 0), t.Position(4, 0)), "  show two;\r\n")
    renamed = await client.text_document_rename_async(t.RenameParams(main, two, "deux"))
    changes = renamed.changes or {it.text_document.uri: it.edits for it in renamed.document_changes}
    assert {uri: it[0].range for uri, it in changes.items()} == {client.lib: span(0, 11, 14), main.uri: span(3, 9, 12)}
    context = t.CodeActionContext([])
    actions = await client.text_document_code_action_async(t.CodeActionParams(main, span(0, 16, 16), context))
    assert "run output" in [it.title for it in actions]


async def test_an_edit_counts_utf_16_units_and_then_the_buttons_work(client: LanguageClient):
    check, *_, run = [
        it.command
        for it in await client.text_document_code_lens_async(t.CodeLensParams(client.main))
        if not it.command.title.startswith("rewrite")
    ]
    with pytest.raises(JsonRpcException, match="`one` is defined twice"):
        await client.workspace_execute_command_async(t.ExecuteCommandParams(check.command, check.arguments))

    changes = [
        t.TextDocumentContentChangePartial(span(0, 12, 15), "40"),
        t.TextDocumentContentChangePartial(t.Range(t.Position(4, 1), t.Position(5, 99)), ""),
    ]
    document = t.VersionedTextDocumentIdentifier(2, client.main.uri)
    client.text_document_did_change(t.DidChangeTextDocumentParams(document, changes))
    result = await client.workspace_execute_command_async(t.ExecuteCommandParams(run.command, run.arguments))
    assert result == "[40, 1]\n"
