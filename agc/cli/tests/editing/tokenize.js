// Prints how VS Code's own engine colours files: node tokenize.js GRAMMAR.json FILE…
// For each file, a JSON line of [text, scope] pairs. A scope is the innermost, or "" for none.
"use strict";

const fs = require("fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function main([path, ...files]) {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const raw = textmate.parseRawGrammar(fs.readFileSync(path, "utf8"), path);
  const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => raw });
  const grammar = await registry.loadGrammar(raw.scopeName);
  for (const file of files) {
    const pieces = [];
    let state = textmate.INITIAL;
    for (const line of fs.readFileSync(file, "utf8").split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      for (const { startIndex, endIndex, scopes } of tokens) {
        pieces.push([line.slice(startIndex, endIndex), scopes.slice(1).pop() ?? ""]);
      }
      pieces.push(["\n", state.depth > 1 ? "open" : ""]);
    }
    console.log(JSON.stringify(pieces));
  }
}

main(process.argv.slice(2));
