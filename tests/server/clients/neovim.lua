-- A session of Neovim with the program in $TRICKS, in a folder that holds main.tk and `lib é.tk`.

local function wait(what, is_done)
  assert(vim.wait(120000, is_done, 10), "waited in vain for " .. what)
end

local function lines(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

local function wait_for_text(text, buffer)
  wait(text, function() return lines(buffer) == text end)
end

local function wait_for_problems(expected)
  wait(vim.inspect(expected), function()
    local shown = vim.tbl_map(function(it)
      return vim.api.nvim_buf_get_text(0, it.lnum, it.col, it.end_lnum, it.end_col, {})[1] .. ": " .. it.message
    end, vim.diagnostic.get(0))
    return vim.deep_equal(shown, expected)
  end)
end

local function go_to(word)
  assert(vim.fn.search(word, "cw") > 0, word)
end

-- Neovim would choose UTF-8, which is the server's own.
local function session(encoding)
  local messages = {}
  vim.cmd.edit("main.tk")
  local main = vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_client_by_id(vim.lsp.start({
    name = encoding,
    cmd = { vim.env.TRICKS, "together", "lsp", "--time-limit=500" },
    root_dir = vim.fn.getcwd(),
    capabilities = { general = { positionEncodings = { encoding } } },
    handlers = { ["window/showMessage"] = function(_, it) table.insert(messages, it.message) end },
  }))
  local function ask(method)
    local params = vim.lsp.util.make_position_params(0, encoding)
    return client:request_sync("textDocument/" .. method, params, 120000, 0).result
  end

  wait_for_problems({ "two: `two` is not defined" })
  assert(client.offset_encoding == encoding)
  go_to("one")
  wait("colours", function()
    local tokens = vim.lsp.semantic_tokens.get_at_pos() or {}
    return tokens[1] and tokens[1].type == "variable" and tokens[1].modifiers.readonly
  end)

  vim.lsp.buf.definition()
  wait_for_text("let one = 1;")
  assert(vim.fn.expand("%:t") == "lib é.tk" and vim.fn.expand("<cword>") == "one")
  local lib = vim.api.nvim_get_current_buf()
  vim.lsp.buf_attach_client(lib, client.id)
  assert(ask("hover").contents.value:find("one = 1", 1, true))

  vim.lsp.buf.rename("uno")
  wait_for_text("/*é😀*/ show uno + two;", main)
  wait_for_text("let uno = 1;", lib)

  vim.cmd.buffer(main)
  go_to("two")
  wait("the edit of the other buffer", function() return ask("completion").items[1].label == "uno" end)
  vim.cmd.normal("ciw0")
  wait_for_problems({})
  vim.lsp.buf.code_action({ context = { only = { "refactor" }, diagnostics = {} }, apply = true })
  wait_for_text("/*é😀*/ show uno;")

  vim.cmd.normal("Ablock b{show 2+0;}")
  vim.lsp.buf.format({ timeout_ms = 120000 })
  wait_for_text("/*é😀*/ show uno;\nblock b {\n  show 2 + 0;\n}")

  local buttons = {}
  for _, lens in ipairs(ask("codeLens")) do
    buttons[lens.command.title] = lens.command
  end
  client:exec_cmd(buttons["run output"])
  wait("the result", function() return messages[1] == "[1, 2]" end)
  client:exec_cmd(buttons["rewrite tidy"])
  wait_for_text("/*é😀*/ show uno;\nblock b {\n  show 2;\n}")

  vim.cmd.normal("Goon_check exit;")
  wait("the crash", function()
    local first = vim.diagnostic.get(0)[1]
    return first and first.message:find("ended its process")
  end)
  vim.cmd.normal("dd")
  wait_for_problems({})

  client:stop()
  wait("the end", function() return vim.lsp.get_client_by_id(client.id) == nil end)
  vim.cmd("%bwipeout!")
end

session("utf-16")
session("utf-8")
print("all passed")
