// Finds the Python to run the server in, and tells what it lacks.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { promisify } from "node:util";

import { PVSC_EXTENSION_ID, PythonExtension } from "@vscode/python-extension";
import * as vscode from "vscode";

const IS_WINDOWS = process.platform === "win32";
const PATIENCE_MS = 30_000;
// Any Python can run this. It imports nothing from the workspace, which is first on its path.
const PROBE = `
import sys
sys.path[:] = [folder for folder in sys.path if folder]
if sys.version_info < (3, 11):
    print("old")
else:
    from importlib.util import find_spec
    print("ready" if find_spec("measurand") and find_spec("pygls") else "missing")
`;

export function firstFolder(): vscode.Uri | undefined {
  return vscode.workspace.workspaceFolders?.[0]?.uri;
}

export async function pythonExtension(): Promise<PythonExtension | undefined> {
  return vscode.extensions.getExtension(PVSC_EXTENSION_ID) ? PythonExtension.api() : undefined;
}

export async function findInterpreter(): Promise<string> {
  return fromSettings() ?? (await selected()) ?? inWorkspace() ?? onPath();
}

function fromSettings(): string | undefined {
  const written = vscode.workspace.getConfiguration("measurand").get<string>("interpreter")?.trim();
  const folder = firstFolder()?.fsPath ?? "";
  if (!written) {
    return undefined;
  }
  const isCommand = path.basename(written) === written;
  return isCommand ? written : path.resolve(folder, written.replace("${workspaceFolder}", folder));
}

async function selected(): Promise<string | undefined> {
  const environments = (await pythonExtension())?.environments;
  const active = environments?.getActiveEnvironmentPath(firstFolder());
  const resolved = active && (await environments?.resolveEnvironment(active));
  return resolved?.executable.uri?.fsPath;
}

function inWorkspace(): string | undefined {
  const folder = firstFolder()?.fsPath;
  const python =
    folder && path.join(folder, ".venv", IS_WINDOWS ? "Scripts/python.exe" : "bin/python");
  return python && existsSync(python) ? python : undefined;
}

function onPath(): string {
  return IS_WINDOWS ? "python" : "python3";
}

/** What the user must do before this Python can run the server, if anything. */
export async function obstacle(python: string): Promise<string | undefined> {
  let verdict: string;
  try {
    const { stdout } = await promisify(execFile)(python, ["-c", PROBE], { timeout: PATIENCE_MS });
    verdict = stdout.trim().split("\n").at(-1) ?? "";
  } catch {
    return `measurand cannot run ${python}. Select another Python interpreter.`;
  }
  if (verdict === "old") {
    return `measurand needs Python 3.11 or later, and ${python} is older. Select another interpreter.`;
  }
  if (verdict !== "ready") {
    const command = `"${python}" -m pip install ".[all]"`;
    return `measurand[all] is not installed in this environment. In a clone of measurand, run: ${command}`;
  }
  return undefined;
}
