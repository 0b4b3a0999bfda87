/** With any extension. `¹`, `²` and `³` count as digits. */
const DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i;

/** Why Windows' programs could not open a file of this name, although Node may create one. */
export function windowsNameFault(name: string): string | undefined {
  // eslint-disable-next-line no-control-regex -- these are the ones that Windows forbids
  const mark = /[<>:"|?*\0-\x1f]/.exec(name)?.[0];
  if (mark !== undefined) return `holds ${mark < " " ? "a control character" : `the mark ${mark}`}`;
  if (/[. ]$/.test(name)) return `ends in a ${name.endsWith(".") ? "dot" : "space"}`;
  const device = DEVICE.exec(name)?.[1];
  return device && `names the device ${device.toUpperCase()}`;
}
