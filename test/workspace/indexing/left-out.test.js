import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { newDraftName } from "../../../server/disk/drafts.js";
import { startServer, stopServers } from "../../support/client.js";
import { makeTree, until, writeTree } from "../../support/trees.js";
import { closeWorkspaces, indexed, openWorkspace } from "../../support/workspaces.js";

describe("what the index leaves out by itself", () => {
  afterEach(closeWorkspaces);
  afterEach(stopServers);

  it("a draft, of which it says nothing while its maker runs", async () => {
    const root = makeTree(["a", newDraftName(), `${newDraftName()}/b`, ".namefirst-notes"]);
    const workspace = await openWorkspace(root, { include: ["**"] });
    assert.deepEqual(indexed(workspace), [".namefirst-notes", "a"]);
    assert.deepEqual([indexed(workspace, "directory"), workspace.status()[0].problems], [[], []]);
  });

  it("a draft that a kill left, which it reports", async () => {
    const maker = spawn(process.execPath, ["--eval", "process.stdin.resume()"]);
    const draft = `sub/.namefirst-${maker.pid}-${randomUUID()}`;
    const root = makeTree([`${draft}/half`]);
    const workspace = await openWorkspace(root);
    maker.kill("SIGKILL");
    await once(maker, "close");
    assert.ok(workspace.status()[0].problems[0].startsWith(`${draft} is left from a copy`));

    const client = await startServer({ root });
    const isWarning = ({ method }) => method === "window/showMessage";
    assert.ok((await until(() => client.received.find(isWarning))).params.message.includes(draft));
  });

  it("what lies more than 256 directories deep, and says so", async () => {
    const deepest = "d/".repeat(256);
    const root = makeTree([`${deepest}in`, `${deepest}d/out`]);
    const workspace = await openWorkspace(root);
    assert.deepEqual(indexed(workspace), [`${deepest}in`]);
    assert.match(workspace.status()[0].problems[0], /d is 256 directories deep, the limit/);
    const { reason } = await workspace.explain(join(root, deepest, "d/out"));
    assert.match(reason, /lies more than 256 directories deep$/);
  });

  it("but it knows the dotfiles that a rule leaves out, unless a build made them", async () => {
    const built = Array.from({ length: 40 }, (_, number) => `built/.${number}.cmd`);
    const root = makeTree([".env", "app/.env.local", "app/x.log", "out/.env", ...built]);
    writeTree(root, { ".gitignore": ".env*\n*.log\n*.cmd\nout/" });
    const workspace = await openWorkspace(root);
    const dotfiles = () => workspace.ignoredDotfiles().map(({ path }) => path);
    assert.deepEqual(dotfiles(), [".env", "app/.env.local"]);
    writeTree(root, [".env.test"]);
    await workspace.refresh();
    assert.deepEqual(dotfiles(), [".env", ".env.test", "app/.env.local"]);
  });
});
