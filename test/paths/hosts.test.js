import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { ANY_HOST, hostOf } from "../../server/paths/hosts.js";

describe("the host of a path", () => {
  for (const [path, host] of [
    ["C:\\p\\a", undefined],
    ["\\p\\a", undefined],
    ["\\\\?\\C:\\p", undefined],
    ["\\\\NAS\\share\\a", "nas"],
    ["//nas/share", "nas"],
    ["/\\nas@SSL@443/share", "nas@ssl@443"],
    ["\\\\nas", "nas"],
    ["\\\\?\\UNC\\nas\\share", "nas"],
    ["//./unc/nas/share", "nas"],
    ["\\??\\UNC\\nas\\share", "nas"],
    ["\\\\.\\C:\\..\\UNC\\nas\\share", ANY_HOST],
    ["\\\\?\\GLOBALROOT\\Device\\Mup\\nas\\share", ANY_HOST],
    ["\\\\.\\pipe\\a", ANY_HOST],
  ]) {
    it(`is ${host ?? "none"} for ${path} on Windows`, () => assert.equal(hostOf(path, "\\"), host));
  }

  it("is the automounter's elsewhere", () => {
    const paths = ["//nas/share", "/p/net/ipv4", "/net/nas/a"];
    assert.deepEqual(
      paths.map((path) => hostOf(path, "/")),
      [undefined, undefined, "nas"],
    );
  });
});
