// Installs the built extension in code-server, and uses it in a real browser.
//
//     node test/browser.mjs CODE_SERVER PYTHON [SCREENSHOT]
//
// PYTHON must have measurand[all]. Chromium is taken from $CHROMIUM, or else from the path.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { on, once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { chromium } from "playwright-core";

const [codeServer, python, screenshot] = process.argv.slice(2).map((one) => path.resolve(one));
assert(python, "usage: node test/browser.mjs CODE_SERVER PYTHON [SCREENSHOT]");

const SOURCE = `from measurand.aliases import Feet, Meters, Seconds


def pace(way: Meters, time: Seconds) -> None:
    speed = way / time


def battery(power_kW, duration_hours):  # no annotations
    energy = power_kW * duration_hours


def clearance(altitude: Feet, terrain: Meters) -> Feet:
    return altitude - terrain
`;
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.activityBar.location": "hidden",
  "security.workspace.trust.startupPrompt": "never",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.fontSize": 15,
  "editor.hover.above": false,
  "breadcrumbs.enabled": false,
  "files.autoSave": "off",
  "extensions.ignoreRecommendations": true,
  "extensions.autoCheckUpdates": false,
  "telemetry.telemetryLevel": "off",
};
// Stands in for Microsoft's Python extension. The selected interpreter is the one named in a file.
const PYTHON_EXTENSION = `
const fs = require("fs"), vscode = require("vscode");
exports.activate = () => {
  const file = process.env.SELECTED_PYTHON, changed = new vscode.EventEmitter();
  fs.watchFile(file, { interval: 200 }, () => changed.fire({}));
  const environments = {
    onDidChangeActiveEnvironmentPath: changed.event,
    getActiveEnvironmentPath: () => ({ path: fs.readFileSync(file, "utf8") }),
    resolveEnvironment: async ({ path }) => ({ executable: { uri: vscode.Uri.file(path) } }),
  };
  return { environments };
};`;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "measurand-browser-"));
const within = (...names) => path.join(scratch, ...names);

function write(name, text) {
  fs.mkdirSync(path.dirname(within(name)), { recursive: true });
  fs.writeFileSync(within(name), typeof text === "string" ? text : JSON.stringify(text));
}

function install(flags) {
  const manifest = { name: "python", publisher: "ms-python", version: "0.0.1", main: "main.js" };
  write("python/main.js", PYTHON_EXTENSION);
  write("python/package.json", {
    ...manifest,
    engines: { vscode: "^1.93.0" },
    activationEvents: ["onLanguage:python"],
    files: ["main.js"],
  });
  const options = ["--no-dependencies", "--allow-missing-repository", "--skip-license"];
  const vsce = path.join(import.meta.dirname, "../node_modules/.bin/vsce");
  execFileSync(vsce, ["package", ...options, "--out", within("python.vsix")], {
    cwd: within("python"),
  });
  for (const file of [
    within("python.vsix"),
    path.join(import.meta.dirname, "../dist/measurand.vsix"),
  ]) {
    execFileSync(codeServer, [...flags, "--install-extension", file], {
      env: ENVIRONMENT,
      stdio: "pipe",
    });
  }
}

const ENVIRONMENT = {
  ...process.env,
  SELECTED_PYTHON: within("selected"),
  EXTENSIONS_GALLERY: "{}",
  XDG_CONFIG_HOME: within("config"),
  XDG_DATA_HOME: within("share"),
};

async function startEditor() {
  const flags = ["--user-data-dir", within("data"), "--extensions-dir", within("extensions")];
  install(flags);
  const quiet = ["--auth", "none", "--disable-telemetry", "--disable-update-check"];
  const server = spawn(codeServer, [...flags, ...quiet, "--bind-addr", "127.0.0.1:0"], {
    env: ENVIRONMENT,
    detached: true,
  });
  for await (const [output] of on(server.stdout, "data", { close: ["close"] })) {
    const address = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
    if (address) {
      return { server, address: address[0] };
    }
  }
  assert.fail("code-server did not start");
}

async function command(page, title) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(`>${title}`);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
}

/** The editor draws spaces as no-break spaces, and hints as spans of their own. */
function line(page, text) {
  const pattern = text.replace(/[()^*]/g, "\\$&").replaceAll(" ", "\\s");
  return page.locator(".view-line", { hasText: new RegExp(pattern) });
}

async function use(page, address) {
  const file = `vscode-remote://${new URL(address).host}${within("flight", "flight.py")}`;
  const payload = JSON.stringify([["openFile", file]]);
  await page.goto(`${address}/?${new URLSearchParams({ folder: within("flight"), payload })}`);
  await line(page, "return altitude - terrain").waitFor();
  const squiggle = page.locator(".squiggly-error");
  const advice = page.locator(".notification-toast", { hasText: "is not installed" });

  await page.getByText("Restricted Mode", { exact: true }).waitFor();
  await page.waitForTimeout(8000);
  assert.equal((await advice.count()) + (await squiggle.count()), 0);
  console.log("It does not run in an untrusted workspace.");

  await command(page, "Manage Workspace Trust");
  await page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await page.locator(".tab", { hasText: "Workspace Trust" }).click({ button: "middle" });
  await advice.waitFor();
  console.log(
    "It says what to install:",
    await advice.locator(".notification-list-item-message").innerText(),
  );

  write("selected", python);
  await squiggle.waitFor();
  await line(page, "speed: m/s = way / time").waitFor();
  await line(page, "energy: kWh = power_kW").waitFor();
  console.log("In the newly selected environment it shows a squiggle and hints.");

  await command(page, "Clear All Notifications");
  await command(page, "Toggle Primary Side Bar Visibility");
  await line(page, "return altitude - terrain").click();
  await page.keyboard.press("ArrowLeft");
  const message = page.locator(".monaco-hover", { hasText: "Use convert(value" });
  do {
    await page.keyboard.press("Escape"); // the scanner's note shows until mypy is warm
    await command(page, "Show or Focus Hover");
    await page.waitForTimeout(1000);
  } while (!(await message.isVisible()));
  if (screenshot) {
    await page.screenshot({ path: screenshot });
  }

  await page.keyboard.press("Escape");
  await command(page, "Auto Fix...");
  await line(page, 'return altitude - convert(terrain, "m", "ft")').waitFor();
  await squiggle.waitFor({ state: "detached" });
  assert.equal(fs.readFileSync(within("flight", "flight.py"), "utf8"), SOURCE);
  console.log("The fix is applied, and the squiggle has gone.");
}

write("flight/flight.py", SOURCE);
write("data/User/settings.json", SETTINGS);
execFileSync(python, ["-m", "venv", "--without-pip", within("empty")]);
write("selected", within("empty", "bin", "python"));
const { server, address } = await startEditor();
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
});
const page = await browser.newPage({
  viewport: { width: 820, height: 500 },
  deviceScaleFactor: 1.5,
});
try {
  page.setDefaultTimeout(60_000);
  await page.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  const late = new Promise((_, fail) => setTimeout(fail, 240_000, new Error("too slow")).unref());
  await Promise.race([use(page, address), late]);
} catch (error) {
  await page.screenshot({ path: path.join(import.meta.dirname, "../dist/failure.png") });
  throw error;
} finally {
  await browser.close();
  process.kill(-server.pid);
  await once(server, "exit");
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
