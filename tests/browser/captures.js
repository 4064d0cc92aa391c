// Captures to open in the page.

/** A VCD of GRB frames, written out from the datasheet, with this many nanoseconds of low time between them. */
export function vcd(frames, gap) {
  const lines = ["$timescale 1 ns $end $var wire 1 ! DIN $end $enddefinitions $end #0 0!"];
  let now = 300_000;
  for (const frame of frames) {
    for (const bit of frame.replace(/./g, (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, "0"))) {
      lines.push(`#${now} 1! #${now + (bit === "1" ? 800 : 300)} 0!`);
      now += 1250;
    }
    now += gap;
  }
  return `${lines.join("\n")}\n#${now + 300_000}\n`;
}

export const open = (page, name, text) =>
  page.getByLabel("File to open").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
