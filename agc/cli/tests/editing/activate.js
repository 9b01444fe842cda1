// Activates an extension without VS Code, and prints how it starts its client: node activate.js FOLDER
"use strict";

const Module = require("module");
const folder = process.argv[2];
const settings = require(`${folder}/package.json`).contributes.configuration.properties;

const stand_ins = {
  vscode: { workspace: { getConfiguration: (section) => ({ get: (key) => settings[`${section}.${key}`].default }) } },
  "vscode-languageclient/node": {
    LanguageClient: class {
      constructor(id, name, server, options) {
        this.start = () => console.log(JSON.stringify({ server, language: options.documentSelector[0].language }));
      }
    },
  },
};
const load = Module._load;
Module._load = (name, ...rest) => stand_ins[name] ?? load(name, ...rest);
require(`${folder}/extension.js`).activate();
