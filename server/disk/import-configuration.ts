import { dirname, resolve } from "node:path";
import { withSlashes } from "../paths/native.js";
import type { Alias } from "../text/aliases.js";
import type { ImportRules } from "../text/imports.js";
import { asObject, type JsonFiles } from "./json-files.js";
import { nearestFile } from "./named-files.js";
import { readTsconfig, stringsIn } from "./tsconfig.js";

export interface ImportConfiguration extends ImportRules {
  readonly aliases: readonly Alias[];
}

/** What the manifests above `file` say about its imports, as they are saved now. */
export function readImportConfiguration(file: string, files: JsonFiles): ImportConfiguration {
  const { options = {}, aliases = [] } = readTsconfig(file, files) ?? {};
  const manifest = nearestFile(dirname(file), ["package.json"]) ?? "";
  const { type, imports } = files.read(manifest) ?? {};
  const ownImports = Object.entries(asObject(imports) ?? {}).flatMap(([pattern, targets]) =>
    stringsIn(targets)
      // Any other target is a package.
      .filter((target) => pattern.startsWith("#") && target.startsWith("./"))
      .map((target) => withSlashes(resolve(dirname(manifest), target)))
      .map((target) => ({ pattern, target, needsExtension: true })),
  );
  const [resolution = ""] = stringsIn(options.moduleResolution ?? options.module);
  const isModule = /\.(?:mjs|html?)$/.test(file) || (file.endsWith(".js") && type === "module");
  return {
    aliases: [...aliases, ...ownImports],
    needsExtension: /^node(?:\d{2}(?<!10)|next)$/i.test(resolution),
    isModule,
    isNativeModule: isModule && !/^(?:bundler|preserve)$/i.test(resolution),
    isCompiled: !!options.allowJs && !options.noEmit,
    allowsTsExtension: !!(
      options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions
    ),
  };
}
