// Keeps one `measurand server` running in the selected Python environment.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { findInterpreter, firstFolder, obstacle, pythonExtension } from "./interpreter";

const RETRY = "Try again";

let client: LanguageClient | undefined;
let changes = Promise.resolve(); // one after another, so that there are never two servers

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("measurand");
  const restart = () => {
    changes = changes
      .then(stop)
      .then(() => start(log))
      .catch((error: unknown) => {
        log.appendLine(String(error));
      });
  };
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("measurand.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("measurand")) {
        restart();
      }
    }),
  );
  const python = await pythonExtension();
  if (python) {
    context.subscriptions.push(python.environments.onDidChangeActiveEnvironmentPath(restart));
  }
  restart();
}

export function deactivate(): Promise<void> {
  return changes.then(stop);
}

async function start(log: vscode.OutputChannel): Promise<void> {
  const python = await findInterpreter();
  const problem = await obstacle(python);
  log.appendLine(problem ?? `Starting the server in ${python}`);
  if (problem) {
    void offerRetry(problem);
    return;
  }
  // Without -P, a file of the workspace could be imported in place of a library.
  const args = ["-P", "-m", "measurand", "server"];
  client = new LanguageClient(
    "measurand",
    { command: python, args, options: { cwd: firstFolder()?.fsPath } },
    { documentSelector: [{ scheme: "file", language: "python" }], outputChannel: log },
  );
  await client.start();
}

async function offerRetry(problem: string): Promise<void> {
  if ((await vscode.window.showWarningMessage(problem, RETRY)) === RETRY) {
    await vscode.commands.executeCommand("measurand.restart");
  }
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => undefined); // it may have failed to start
}
