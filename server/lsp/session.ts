import { setImmediate } from "node:timers/promises";
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  MessageType,
  type ServerCapabilities,
  ShowMessageNotification,
} from "vscode-languageserver";
import { Resolver } from "../workspace/documents/resolver.js";
import type { WorkspaceSandbox } from "../disk/changes/sandbox.js";
import { Finder } from "../workspace/finding/finder.js";
import { GitNews } from "../workspace/finding/git-news.js";
import { History } from "../workspace/finding/history.js";
import { workspaceSandbox } from "../workspace/sandbox.js";
import { DEFAULT_SETTINGS } from "../workspace/settings.js";
import { WarmUp } from "../workspace/finding/warm-up.js";
import { Workspace } from "../workspace/workspace.js";
import { tuneForKeystrokes, tuneForScan } from "../tuning.js";
import { Commands } from "./commands.js";
import { Documents } from "./documents.js";
import { IndexingProgress } from "./progress.js";
import { unlessCancelled, waitAtMost } from "./waiting.js";

/** Runs during `initialize`: adds handlers and commands, and returns the capabilities they give. */
export type Feature = (session: Session) => ServerCapabilities | void;

/** How long requests wait for a scan, or for settings, before they answer from what is there. */
const PATIENCE_MS = 1000;
const UNNOTICED_MS = 100;
const GIT_PATIENCE_MS = 300;

/** One client's server: what every feature works with. */
export class Session {
  readonly capabilities: ClientCapabilities;
  readonly clientName: string | undefined;
  readonly commands = new Commands();
  readonly documents: Documents;
  readonly workspace: Workspace;
  readonly history: History;
  readonly git: GitNews;
  readonly finder: Finder;
  readonly resolver: Resolver;
  readonly sandbox: WorkspaceSandbox;
  /** Each is called when the index or the settings may have changed. */
  readonly changeListeners: (() => void)[] = [];
  /** Resolves on `initialized`, before which the client must be sent no request. */
  readonly initialized: Promise<void>;
  /** What a search waits for after `askGit`. */
  gitWait: Promise<void> | undefined;

  private readonly warmUp: WarmUp;
  private settingsWait: Promise<void> | undefined;
  private scanWait: Promise<void> | undefined;

  constructor(
    readonly connection: Connection,
    readonly params: InitializeParams,
  ) {
    this.capabilities = params.capabilities;
    this.clientName = params.clientInfo?.name;
    this.documents = new Documents(params);
    this.initialized = new Promise((resolve) => connection.onInitialized(() => resolve()));
    const progress = this.capabilities.window?.workDoneProgress
      ? new IndexingProgress(connection, this.initialized)
      : undefined;
    this.workspace = new Workspace(DEFAULT_SETTINGS, {
      watch: true,
      onIndexing: (indexing) => {
        this.scanWait = undefined;
        tuneForScan(false);
        if (indexing) progress?.begin();
        else progress?.end();
        if (!indexing) void this.warmUp.start(tuneForKeystrokes);
      },
      onProgress: (files) => {
        tuneForScan(!this.workspace.isChecking);
        progress?.report(files);
      },
      onChange: () => this.changeListeners.forEach((listener) => listener()),
      onWarning: (message) => this.warn(message),
      whenConfigured: () => this.whenConfigured(),
    });
    this.history = new History(this.workspace, {
      onWarning: (message) => connection.console.warn(message),
    });
    this.resolver = new Resolver(this.workspace, {
      onProblem: (message) => connection.console.warn(message),
    });
    this.git = new GitNews(this.workspace);
    this.git.follow();
    this.finder = new Finder(this.workspace, this.history, this.git);
    this.sandbox = workspaceSandbox(this.workspace, this.history);
    this.warmUp = new WarmUp(this.workspace.catalog, this.finder);
  }

  /**
   * Waits for a running scan, up to a second. Requests share that second, so a long scan holds up
   * the first keystroke and not every one. Throws `RequestCancelled` if the client gives up.
   */
  async whenReady(token?: CancellationToken): Promise<void> {
    this.warmUp.giveWay();
    await this.whenConfigured(token);
    const { loading } = this.workspace;
    if (loading) await unlessCancelled(waitAtMost(PATIENCE_MS, loading), token);
    if (!this.workspace.indexing) return;
    // A kept index is nearly right.
    if (this.workspace.isChecking) return this.waitUnnoticed(token);
    this.scanWait ??= waitAtMost(PATIENCE_MS, this.workspace.whenIndexed());
    await unlessCancelled(this.scanWait, token);
  }

  /** Waits for a running scan only as long as nobody notices. */
  waitUnnoticed(token?: CancellationToken): Promise<void> {
    return unlessCancelled(waitAtMost(UNNOTICED_MS, this.workspace.whenIndexed()), token);
  }

  /** Waits, however long it takes, until the index holds every change made before the call. */
  async whenFresh(token?: CancellationToken): Promise<void> {
    await this.whenConfigured(token);
    await unlessCancelled(this.workspace.refresh(), token);
  }

  /** Asks git once the present request is answered. A search that follows waits for a moment. */
  askGit(): void {
    const answered = setImmediate().then(() => this.git.refresh());
    const wait = waitAtMost(GIT_PATIENCE_MS, answered).then(() => {
      if (this.gitWait === wait) this.gitWait = undefined;
    });
    this.gitWait = wait;
  }

  /** Waits for settings that the client was asked for, up to a second from the asking. */
  async whenConfigured(token?: CancellationToken): Promise<void> {
    if (this.settingsWait) await unlessCancelled(this.settingsWait, token);
  }

  /** Holds requests back until the settings that were just asked for apply. */
  expectSettings(applied: Promise<unknown>): void {
    const wait = waitAtMost(PATIENCE_MS, applied).then(() => {
      if (this.settingsWait === wait) this.settingsWait = undefined;
    });
    this.settingsWait = wait;
  }

  close(): Promise<void> {
    this.git.close();
    return this.workspace.close();
  }

  /** Shows the user a message that needs no answer. */
  warn(message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message: `namefirst: ${message}`,
    });
  }
}
