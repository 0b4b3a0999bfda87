// page-align.js FROM TO
//
// Copies a Windows executable with each section at the offset that it has in memory. Wine then
// maps Node's 70 MB, where it would read them for every process: that halves the time of a start.
import { readFileSync, writeFileSync } from "node:fs";

const SECTION_HEADER_BYTES = 40;

const [from, to] = process.argv.slice(2);
const file = readFileSync(from);
const signature = file.readUInt32LE(0x3c);
const optionalHeader = signature + 24;
const sectionTable = optionalHeader + file.readUInt16LE(signature + 20);
const [imageBytes, headerBytes] = [56, 60].map((at) => file.readUInt32LE(optionalHeader + at));

const image = Buffer.alloc(imageBytes);
file.copy(image, 0, 0, headerBytes);
for (let section = 0; section < file.readUInt16LE(signature + 6); section++) {
  const header = sectionTable + section * SECTION_HEADER_BYTES;
  const [address, bytes, offset] = [12, 16, 20].map((at) => file.readUInt32LE(header + at));
  file.copy(image, address, offset, offset + bytes);
  image.writeUInt32LE(address, header + 20);
}
writeFileSync(to, image, { mode: 0o755 });
