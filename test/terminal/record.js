// Types into `namefirst pick` on the Linux tree, and prints the screens as the README's moving picture:
// node test/terminal/record.js TREE > docs/images/pick.svg
import { Picker } from "./driver.js";

const [COLUMNS, ROWS] = [72, 12];
const [CELL, LINE, MARGIN] = [8.4, 20, 14];
const [KEY_SECONDS, PAUSE_SECONDS] = [0.18, 2];
const QUERIES = ["mmu.c", " riscv", "\x15make..ext4", "\x15shced core"];
const COLOURS = { 32: "#7ee787", 33: "#e3b341", 35: "#d2a8ff" };

async function record(cwd) {
  const picker = new Picker("namefirst pick", { cwd, columns: COLUMNS, rows: ROWS });
  const frames = [];
  let typed = "";
  for (const query of QUERIES) {
    for (const key of query) {
      picker.type(key);
      typed = key === "\x15" ? "" : typed + key;
      await picker.shows(new RegExp(`^${`> ${typed}`.trim()}\\n.* of .* files\\n`));
      frames.push({ lines: picker.lines("-e"), cursor: typed.length + 2, seconds: KEY_SECONDS });
    }
    frames.at(-1).seconds = PAUSE_SECONDS;
  }
  picker.close();
  return frames;
}

/** tmux says only how a style differs from the one before, on whichever line that was. */
function textsOf(lines) {
  let style = {};
  return lines.flatMap((line, row) => {
    let column = 0;
    return line.split("\x1b").flatMap((part, index) => {
      const [, codes, text] = index === 0 ? ["", "", part] : /^\[([\d;]*)m(.*)/.exec(part);
      for (const code of codes.split(";")) style = restyled(style, code);
      const x = column + text.search(/\S/);
      column += text.length;
      return text.trim() === "" ? [] : textAt(text.trim(), x, row, style);
    });
  });
}

function restyled(style, code) {
  if (code === "0") return {};
  if (code === "1") return { ...style, "font-weight": "bold" };
  if (code === "2") return { ...style, opacity: 0.55 };
  if (code === "4") return { ...style, "text-decoration": "underline" };
  return /^3\d$/.test(code) ? { ...style, fill: COLOURS[code] } : style;
}

/** Each text is given its length, so that the columns hold in any font. */
function textAt(text, column, row, style) {
  const place = { x: column * CELL, y: row * LINE + 14, textLength: text.length * CELL };
  const escaped = text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<text${attributes({ ...place, ...style })}>${escaped}</text>`;
}

function attributes(values) {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${typeof value === "number" ? +value.toFixed(2) : value}"`)
    .join("");
}

/** The frames lie one below the other, and the strip is moved past a window. */
function pictureOf(frames) {
  const [width, height] = [COLUMNS * CELL + 2 * MARGIN, ROWS * LINE + 2 * MARGIN];
  const total = frames.reduce((sum, { seconds }) => sum + seconds, 0);
  let elapsed = 0;
  const steps = frames.map(({ seconds }, index) => {
    const share = (100 * elapsed) / total;
    elapsed += seconds;
    return `${share.toFixed(2)}%{transform:translateY(${-index * height}px)}`;
  });
  const groups = frames.map(({ lines, cursor }, index) => {
    const bar = `<rect${attributes({ x: cursor * CELL, width: 2, height: LINE - 2 })}/>`;
    return `<g transform="translate(${MARGIN} ${MARGIN + index * height})">${textsOf(lines).join("")}${bar}</g>`;
  });
  // Where nothing moves, the picture rests on the first whole query.
  const still = -(QUERIES[0].length - 1) * height;
  return `<svg xmlns="http://www.w3.org/2000/svg"${attributes({ width, height })} viewBox="0 0 ${width.toFixed(2)} ${height}">
<style>
text{font-size:14px;font-family:ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;white-space:pre}
#strip{transform:translateY(${still}px)}
@media(prefers-reduced-motion:no-preference){#strip{animation:play ${total.toFixed(2)}s step-end infinite}}
@keyframes play{${steps.join("")}}
</style>
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
<g id="strip" fill="#e6edf3">
${groups.join("\n")}
</g>
</svg>`;
}

console.log(pictureOf(await record(process.argv[2])));
