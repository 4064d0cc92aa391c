// Stand-ins for `navigator.serial` and `navigator.usb`, after their specifications. cable.js puts this in front of
// ports.js, so it runs in the page and in the worker alike. The device is at the other end of `call`.

{
  const inWorker = typeof document === "undefined";
  const call = async (action, details = {}) => {
    const response = await fetch(`cable/${action}`, { method: "POST", body: JSON.stringify({ ...details, inWorker }) });
    const { error, value } = await response.json();
    if (error) {
      throw new DOMException(`${action} failed`, error);
    }
    return value;
  };
  const must = (condition, name) => {
    if (!condition) {
      throw new DOMException("not allowed now", name);
    }
  };
  const matches = (filters, vendor, product) => (ids) =>
    !filters || filters.some((filter) => filter[vendor] === ids.vendorId && filter[product] === ids.productId);

  class SerialPort {
    #ids;
    #open = false;
    #lost = false;
    #readable = null;
    #writable = null;
    constructor(ids) {
      this.#ids = ids;
    }
    getInfo() {
      return { usbVendorId: this.#ids.vendorId, usbProductId: this.#ids.productId };
    }
    async open({ baudRate }) {
      must(!this.#open, "InvalidStateError");
      await call("open", { api: "serial", baudRate });
      this.#open = true;
    }
    async setSignals(signals) {
      must(this.#open, "InvalidStateError");
      await call("signals", signals);
    }
    get readable() {
      if (this.#open && !this.#lost) {
        let cancelled = false;
        this.#readable ??= new ReadableStream(
          {
            pull: async (controller) => {
              try {
                // Reads are short: a packet comes in pieces.
                controller.enqueue(new Uint8Array(await call("read", { most: 5 })));
              } catch (error) {
                // The cable ends a cancelled read when the port closes, which says nothing of the port's next use.
                if (!cancelled) {
                  this.#lost ||= error.name === "NetworkError";
                  this.#readable = null;
                }
                throw error;
              }
            },
            cancel: () => {
              [cancelled, this.#readable] = [true, null];
            },
          },
          { highWaterMark: 0 },
        );
      }
      return this.#readable;
    }
    get writable() {
      if (this.#open && !this.#lost) {
        this.#writable ??= new WritableStream({ write: (bytes) => call("write", { bytes: [...bytes] }) });
      }
      return this.#writable;
    }
    async close() {
      must(this.#open, "InvalidStateError");
      if (this.#readable?.locked || this.#writable?.locked) {
        throw new TypeError("Cannot cancel a locked stream");
      }
      [this.#open, this.#readable, this.#writable] = [false, null, null];
      await call("close");
    }
  }

  class USBDevice {
    opened = false;
    configuration = null;
    #claimed;
    constructor(ids) {
      Object.assign(this, ids);
    }
    async open() {
      await call("open", { api: "usb" });
      this.opened = true;
    }
    async selectConfiguration(value) {
      must(this.opened, "InvalidStateError");
      must(value === 1, "NotFoundError");
      this.configuration = { interfaces: await call("interfaces") };
    }
    async claimInterface(number) {
      must(this.opened && this.configuration, "InvalidStateError");
      this.#claimed = this.configuration.interfaces.find(({ interfaceNumber }) => interfaceNumber === number);
      // The system's serial driver has the other interfaces.
      must(this.#claimed?.alternate.interfaceClass === 0xff, "NetworkError");
    }
    #check(direction, number) {
      must(this.opened, "InvalidStateError");
      const endpoints = this.#claimed?.alternate.endpoints ?? [];
      must(
        endpoints.some((endpoint) => endpoint.direction === direction && endpoint.endpointNumber === number),
        "NotFoundError",
      );
    }
    async transferIn(number, length) {
      this.#check("in", number);
      // The data is a view into a larger buffer.
      const bytes = new Uint8Array([0xee, ...(await call("read", { most: Math.min(length, 7) }))]);
      return { status: "ok", data: new DataView(bytes.buffer, 1) };
    }
    async transferOut(number, bytes) {
      this.#check("out", number);
      await call("write", { bytes: [...bytes] });
      return { status: "ok", bytesWritten: bytes.length };
    }
    async close() {
      [this.opened, this.#claimed] = [false, undefined];
      await call("close");
    }
  }

  const api = (Kind, list, request, vendor, product) => {
    // Each time that a device is plugged in, it is a new object.
    const known = new Map();
    const wrap = ({ plugging, ids }) => known.get(plugging) ?? known.set(plugging, new Kind(ids)).get(plugging);
    const choose = async ({ filters } = {}) => {
      must(navigator.userActivation.isActive, "SecurityError");
      const device = await call("request");
      must(matches(filters, vendor, product)(device.ids), "NotFoundError");
      return wrap(device);
    };
    return { [list]: async () => (await call("list")).map(wrap), ...(inWorker ? {} : { [request]: choose }) };
  };
  Object.defineProperties(navigator, {
    serial: { value: api(SerialPort, "getPorts", "requestPort", "usbVendorId", "usbProductId"), configurable: true },
    usb: { value: api(USBDevice, "getDevices", "requestDevice", "vendorId", "productId"), configurable: true },
  });
}
