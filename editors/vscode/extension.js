// Starts `toil lsp` for Toil documents.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async (context) => {
  const command = vscode.workspace.getConfiguration("toil").get("path");
  const watcher = vscode.workspace.createFileSystemWatcher("**/{*.toili,toil.json,toil.lock}");
  context.subscriptions.push(watcher);
  client = new LanguageClient(
    "toil",
    "Toil",
    { command, args: ["lsp"] },
    {
      documentSelector: [
        { scheme: "file", language: "toil" },
        { scheme: "untitled", language: "toil" },
      ],
      synchronize: { fileEvents: watcher },
    },
  );
  await client.start();
};

exports.deactivate = () => client?.stop();
