/// <reference types="w3c-web-serial" />
/// <reference types="w3c-web-usb" />

// Web Serial and WebUSB as one kind of byte stream. The page calls `choose`, which needs a click, and hands the ticket
// to the worker, which calls `open`. Errors carry a name that crates/app/src/hardware.rs turns into advice.

/** @typedef {{ api: "serial" | "usb", ids: string, rank: number }} Ticket */
/** @typedef {{ receive(): Promise<Uint8Array>, send(bytes: Uint8Array<ArrayBuffer>): Promise<unknown>, close(): Promise<unknown> }} Pipe */

/** A device that takes no bytes for this long has hung. */
const WRITE_MS = 5000;
/** The most that is kept of what a device says while nobody reads. */
const BACKLOG_BYTES = 1 << 20;
const VENDOR_CLASS = 0xff;
/** The makers of USB-to-serial chips: WCH, Silicon Labs, FTDI and Prolific. */
const ADAPTERS = [0x1a86, 0x10c4, 0x0403, 0x067b];

/** @param {string} name */
const failure = (name, message = name) => Object.assign(new Error(message), { name });

/**
 * Gives a rejection handler that renames the browser's errors.
 * @param {Record<string, string>} names
 * @returns {(error: Error) => never}
 */
const rename = (names) => (error) => {
  throw failure(names[error.name] ?? error.name, error.message);
};

/** @param {SerialPort | USBDevice} port */
function idsOf(port) {
  return "getInfo" in port
    ? `${port.getInfo().usbVendorId}:${port.getInfo().usbProductId}`
    : `${port.vendorId}:${port.productId}`;
}

/**
 * The permitted ports that have these IDs. A replugged device is a new object, so its IDs and its rank name it.
 * @param {Ticket["api"]} api
 * @param {string} ids
 * @returns {Promise<(SerialPort | USBDevice)[]>}
 */
async function alike(api, ids) {
  if (!navigator[api]) {
    throw failure(api === "usb" ? "NoUsb" : "NoSerial");
  }
  const ports = await (api === "usb" ? navigator.usb.getDevices() : navigator.serial.getPorts());
  return ports.filter((port) => idsOf(port) === ids);
}

/**
 * Asks the user for a port, of this product if one is given, and returns its ticket.
 * @param {Ticket["api"]} api
 * @param {number} [vendor]
 * @param {number} [product]
 */
export async function choose(api, vendor, product) {
  if (!isSecureContext || !navigator[api]) {
    throw failure(isSecureContext ? (api === "usb" ? "NoUsb" : "NoSerial") : "Insecure");
  }
  const request =
    api === "usb"
      ? navigator.usb.requestDevice({ filters: [{ vendorId: vendor, productId: product }] })
      : navigator.serial.requestPort(vendor ? { filters: [{ usbVendorId: vendor, usbProductId: product }] } : {});
  const port = await request.catch(rename({ NotFoundError: "NotChosen", SecurityError: "Blocked" }));
  const ids = idsOf(port);
  return JSON.stringify({ api, ids, rank: Math.max(0, (await alike(api, ids)).indexOf(port)) });
}

/**
 * @param {SerialPort} port
 * @param {number} baudRate
 * @returns {Promise<Pipe>}
 */
async function serialPipe(port, baudRate) {
  await port
    .open({ baudRate, bufferSize: 1 << 16 })
    .catch(rename({ NetworkError: "SerialBusy", InvalidStateError: "SerialBusy" }));
  // RTS holds some ESP boards in reset. Behind an adapter chip DTR alone presses their boot button, and after ten
  // seconds of that WLED erases its settings; a board with USB of its own waits for DTR. Not every port has the lines.
  const { usbVendorId } = port.getInfo();
  const dataTerminalReady = usbVendorId !== undefined && !ADAPTERS.includes(usbVendorId);
  await port.setSignals({ requestToSend: false }).catch(() => {});
  await port.setSignals({ dataTerminalReady }).catch(() => {});
  const writer = port.writable?.getWriter();
  let reader = port.readable?.getReader();
  return {
    async receive() {
      try {
        const chunk = await reader?.read();
        if (chunk?.value) {
          return chunk.value;
        }
      } catch (error) {
        // A boot loader talks at its own baud rate. After the framing error that this gives, there is a new stream.
        reader?.releaseLock();
        reader = port.readable?.getReader();
        if (reader && /** @type {Error} */ (error).name !== "NetworkError") {
          return new Uint8Array();
        }
      }
      throw failure("Missing");
    },
    send: (bytes) => writer?.write(bytes) ?? Promise.reject(failure("Missing")),
    async close() {
      // Closing the writer lets the last frame out, which is the one that turns the LEDs off.
      await within(WRITE_MS, writer?.close()).catch(() => within(WRITE_MS, writer?.abort()).catch(() => {}));
      await reader?.cancel().catch(() => {});
      reader?.releaseLock();
      writer?.releaseLock();
      await port.close();
    },
  };
}

/**
 * @param {USBDevice} device
 * @returns {Promise<Pipe>}
 */
async function usbPipe(device) {
  await device.open().catch(rename({ SecurityError: "UsbDenied", NotFoundError: "Missing" }));
  try {
    if (!device.configuration) {
      await device.selectConfiguration(1);
    }
    const vendor = device.configuration?.interfaces.find(({ alternate }) => alternate.interfaceClass === VENDOR_CLASS);
    const [into, out] = ["in", "out"].map((way) =>
      vendor?.alternate.endpoints.find(({ direction }) => direction === way),
    );
    if (!vendor || !into || !out) {
      throw failure("WrongFirmware");
    }
    await device.claimInterface(vendor.interfaceNumber).catch(rename({ NetworkError: "UsbBusy" }));
    return {
      async receive() {
        const { status, data } = await device.transferIn(into.endpointNumber, 64 * into.packetSize);
        if (status === "stall") {
          await device.clearHalt("in", into.endpointNumber);
        }
        return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();
      },
      async send(bytes) {
        if ((await device.transferOut(out.endpointNumber, bytes)).status === "stall") {
          await device.clearHalt("out", out.endpointNumber);
        }
      },
      close: () => device.close(),
    };
  } catch (error) {
    await device.close().catch(() => {});
    throw error;
  }
}

/**
 * Rejects if the work is not done in time.
 * @param {number} millis
 * @param {Promise<unknown> | undefined} work
 */
function within(millis, work) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(failure("Hung", "the device has stopped taking data.")), millis);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** An open port. It always reads, so that a talkative device never blocks. Its owner awaits one call at a time. */
class Stream {
  /** @type {Uint8Array[]} */
  #chunks = [];
  #size = 0;
  /** @type {unknown} */
  #error;
  #wake = () => {};
  #pipe;

  /** @param {Pipe} pipe */
  constructor(pipe) {
    this.#pipe = pipe;
    this.#pump();
  }

  async #pump() {
    while (!this.#error) {
      try {
        const chunk = await this.#pipe.receive();
        if (this.#size < BACKLOG_BYTES) {
          this.#chunks.push(chunk);
          this.#size += chunk.length;
        }
      } catch (error) {
        this.#error = error;
      }
      this.#wake();
    }
  }

  /**
   * Gives what has arrived, after waiting this long at most for anything to.
   * @param {number} millis
   */
  async read(millis) {
    if (this.#size === 0 && !this.#error) {
      const arrival = new Promise((resolve) => {
        this.#wake = () => resolve(null);
      });
      await within(Math.ceil(millis), arrival).catch(() => {});
    }
    if (this.#error) {
      throw this.#error;
    }
    const bytes = new Uint8Array(this.#size);
    for (const chunk of this.#chunks.splice(0)) {
      bytes.set(chunk, bytes.length - this.#size);
      this.#size -= chunk.length;
    }
    return bytes;
  }

  /** @param {Uint8Array<ArrayBuffer>} bytes */
  async write(bytes) {
    await within(WRITE_MS, this.#pipe.send(bytes));
  }

  /** A port that has gone cannot be closed, and need not be. */
  async close() {
    this.#error ??= failure("Missing");
    await this.#pipe.close().catch(() => {});
  }
}

/**
 * @param {string} ticket
 * @param {number} baudRate
 */
export async function open(ticket, baudRate) {
  /** @type {Ticket} */
  const { api, ids, rank } = JSON.parse(ticket);
  const port = (await alike(api, ids))[rank];
  if (!port) {
    throw failure("Missing");
  }
  return new Stream(await ("getInfo" in port ? serialPipe(port, baudRate) : usbPipe(port)));
}
