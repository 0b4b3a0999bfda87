import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  ExecuteCommandRequest,
  LanguageClient,
  type Executable,
  type InitializeParams,
  type Middleware,
} from "vscode-languageclient/node";
import { plain } from "./plain.js";
import type { Commands } from "./protocol.js";
import { serverSettings } from "./settings.js";

/** The server never offers a feature that is off at its start, and these may be turned on later. */
const OFFERED = { links: true, hover: true, definition: true, symbols: true };

/** The server is not there, and the user has been told. */
export class ServerDown extends Error {}

class Client extends LanguageClient {
  /** The stock client shows up to three notifications for one failure. This one only logs. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  /** The server knows VS Code's ways by its name, which each fork changes. */
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.clientInfo = { name: "Visual Studio Code", version: vscode.version };
  }
}

/** The language server: started on first use, and again on the first use after a crash. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("namefirst", { log: true });
  private running?: { client: LanguageClient; started: Promise<void> };

  constructor(
    private readonly bundledServer: string,
    private readonly middleware: () => Middleware,
  ) {}

  get isOn(): boolean {
    return this.running !== undefined;
  }

  async start(): Promise<LanguageClient> {
    if (!vscode.workspace.isTrusted) throw new Error("This command is off in Restricted Mode.");
    const { client, started } = (this.running ??= this.launch());
    await started;
    return client;
  }

  async stop(): Promise<void> {
    const running = this.running;
    this.running = undefined;
    await running?.started.then(() => running.client.dispose()).catch(() => undefined);
  }

  async execute<Name extends keyof Commands>(
    name: Name,
    argument: Commands[Name][0],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name][1]> {
    const client = await this.start();
    const params = { command: `namefirst.${name}`, arguments: [argument] };
    try {
      const result: unknown = await client.sendRequest(ExecuteCommandRequest.type, params, token);
      return result as Commands[Name][1];
    } catch (error) {
      throw this.running?.client === client ? error : new ServerDown();
    }
  }

  /**
   * `serverCommand` may name the first release, which ignores `trash` and deletes for good. It is
   * the only one that names its commands to VS Code at the start.
   */
  async knowsTrash(): Promise<boolean> {
    return !(await this.start()).initializeResult?.capabilities.executeCommandProvider;
  }

  /** Has the server ask for its settings again. */
  async reconfigure(): Promise<void> {
    if (!this.isOn) return;
    const client = await this.start();
    await client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  private launch(): { client: LanguageClient; started: Promise<void> } {
    const settings = vscode.workspace.getConfiguration("namefirst");
    const [command, ...args] = settings.get<string[]>("serverCommand", []);
    const executable: Executable = command
      ? { command, args }
      : {
          command: process.execPath,
          args: [this.bundledServer, "--stdio"],
          options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
        };
    const cannotStart = command
      ? `cannot run "${command}". Correct or clear the setting namefirst.serverCommand.`
      : "the server did not start. The log says why.";

    const middleware = this.middleware();
    const client: LanguageClient = new Client("namefirst", "namefirst", executable, {
      documentSelector: [{ scheme: "file" }, { scheme: "untitled" }],
      outputChannel: this.log,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          const crashed = "the server crashed. The next namefirst command starts it again.";
          this.fail(client, client.isRunning() ? crashed : cannotStart);
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
      initializationOptions: { ...serverSettings(), ...OFFERED, visitOnOpen: false },
      middleware: {
        ...middleware,
        workspace: {
          ...middleware.workspace,
          configuration: ({ items }) => items.map(serverSettings),
          // The library would send the section as it stands. `reconfigure` is used in its place.
          didChangeConfiguration: () => Promise.resolve(),
        },
      },
    });
    const started = client.start().catch(() => {
      this.fail(client, cannotStart);
      throw new ServerDown();
    });
    return { client, started };
  }

  private fail(client: LanguageClient, message: string): void {
    if (this.running?.client !== client) return;
    this.running = undefined;
    void vscode.window
      .showErrorMessage(plain(`namefirst: ${message}`), "Restart", "Show Log")
      .then((choice) => {
        if (choice === "Restart") void vscode.commands.executeCommand("namefirst.restart");
        if (choice === "Show Log") this.log.show();
      });
  }
}
