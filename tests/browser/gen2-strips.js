// Gen2 strips on a Y-cable, written from docs/protocol.md and sharing nothing with our simulator. They take only the
// sequence with pauses.

const US = 1000;
const about = (value, micros) => Math.abs(value - micros * US) <= 0.2 * micros * US;

export class Gen2Strips {
  #strips;
  #bits = "";
  #mode = "colours";
  #lastFall = 0;
  #lead = false;
  #replies = [];

  constructor(lengths) {
    const serial = (strip, leds) => Array.from({ length: leds }, (_, led) => led === strip);
    this.#strips = lengths.map((leds, strip) => ({ serial: serial(strip, leds), id: 0, shown: "" }));
  }

  /** What each strip shows, as hexadecimal. */
  get shown() {
    return this.#strips.map(({ shown }) => shown);
  }

  /** Takes a pulse from the controller. */
  take(rise, fall) {
    const [gap, width] = [rise - this.#lastFall, fall - rise];
    const lead = this.#lead;
    [this.#lastFall, this.#lead, this.#replies] = [fall, false, []];
    if (gap >= 249 * US) {
      this.#latch();
      this.#mode = lead ? "setup" : "colours";
      this.#lead = about(width, 20);
      this.#mode = about(width, 40) ? "command" : this.#mode;
    }
    if (lead && about(gap, 10) && about(width, 50)) {
      const { serial = [], fixedId } = this.#listeners()[0] ?? {};
      this.#replies = serial.map((bit, led) => [20 + 80 * led, fixedId ? (bit ? 40 : 10) : 20]);
    } else if (width < 2 * US) {
      this.#bits += width > 550 ? "1" : "0";
      if (this.#mode === "command" && this.#bits.length === 8) {
        this.#obey(Number.parseInt(this.#bits.slice(0, 4), 2), Number.parseInt(this.#bits.slice(4), 2));
        [this.#bits, this.#mode] = ["", "colours"];
      }
    }
  }

  /** The times at which the strips flip the line, now that the controller has let go of it. */
  flips(now) {
    return this.#replies.flatMap(([start, width]) => [now + start * US, now + (start + width) * US]);
  }

  #listeners() {
    return this.#strips.filter(({ id, selected }) => selected ?? id === 0);
  }

  #latch() {
    for (const strip of this.#bits.length >= 24 ? this.#listeners() : []) {
      if (this.#mode === "setup") {
        strip.fixedId = this.#bits[23 - 13] === "1";
      } else {
        const own = this.#bits.slice(0, 24 * strip.serial.length);
        strip.shown = own.replace(/.{4}/g, (bits) => Number.parseInt(bits, 2).toString(16));
      }
    }
    this.#bits = "";
  }

  #obey(code, id) {
    for (const strip of this.#strips) {
      const named = id === 0 || strip.id === id;
      strip.selected = code === 4 ? named : undefined;
      strip.id = code === 2 && named ? 0 : strip.id;
    }
    const answering = code % 2 === 1 && this.#strips.findLast((strip) => strip.id === (code === 1 ? 0 : id));
    if (answering) {
      answering.id = id;
      this.#replies = [[111, 80]];
    }
  }
}
