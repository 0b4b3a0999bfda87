import type * as v from "valibot";
import type {
  CancellationToken,
  ExecuteCommandParams,
  WorkDoneProgressReporter,
} from "vscode-languageserver";
import { fields, presentFields } from "../workspace/schemas.js";
import { checked, invalidParams } from "./arguments.js";

type Run<Argument> = (
  argument: Argument,
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
) => unknown;

/** The commands of `workspace/executeCommand`. Each takes one object, which may be left out. */
export class Commands {
  private readonly byName = new Map<string, Run<unknown>>();

  get names(): string[] {
    return [...this.byName.keys()];
  }

  /**
   * Adds a command whose argument has these fields. A field that is `null` counts as absent.
   *
   * `add("namefirst.visit", { uri, force: v.optional(flag) }, ({ uri, force }) => …)`
   */
  add<Entries extends v.ObjectEntries>(
    name: `namefirst.${string}`,
    entries: Entries,
    run: Run<v.InferOutput<v.ObjectSchema<Entries, string>>>,
  ): void {
    const schema = fields(entries);
    this.byName.set(name, (argument, ...rest) => run(checked(schema, argument, name), ...rest));
  }

  execute(
    { command, arguments: given }: ExecuteCommandParams,
    token: CancellationToken,
    progress: WorkDoneProgressReporter,
  ): unknown {
    const run = this.byName.get(command);
    if (!run) {
      const known = this.names.join(", ");
      throw invalidParams(`Unknown command ${command.slice(0, 100)}; the commands are ${known}`);
    }
    const argument = presentFields(given?.[0]);
    if (!argument || (given?.length ?? 0) > 1) {
      throw invalidParams(`${command}: arguments must hold one object`);
    }
    return run(argument, token, progress);
  }
}
