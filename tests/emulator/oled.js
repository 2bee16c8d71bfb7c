// An OLED module on I²C, from the datasheets of the SSD1306 and the SH1106.

const ADDRESS = 0x3c;
const BYTE_NANOS = 22_500; // nine bits at 400 kHz
const SHARED = [0x81, 0xa8, 0xd3, 0xd5, 0xd9, 0xda, 0xdb];
// `withArgument` lists the commands that take a second byte.
const MODELS = {
  ssd1306: { columns: 128, firstColumn: 0, status: 0x03, withArgument: [...SHARED, 0x20, 0x8d] },
  sh1106: { columns: 132, firstColumn: 2, status: 0x08, withArgument: [...SHARED, 0xad] },
};

/** A module as it powers up: off, and with rubbish in its RAM. */
export class Oled {
  #model;
  #ram;
  #arguments = new Map();
  #command = null;
  #control = null;
  #on = false;
  #page = 0;
  #column = 0;

  constructor(name) {
    this.#model = MODELS[name];
    this.#ram = Array.from({ length: 8 }, () => Buffer.alloc(this.#model.columns, 0x5a));
  }

  /** Return the contrast and the 8 pages that show, or null if it is dark. */
  picture() {
    const { firstColumn, withArgument } = this.#model;
    const lacksPump = withArgument.includes(0x8d) && this.#arguments.get(0x8d) !== 0x14;
    if (!this.#on || lacksPump) return null;
    return {
      contrast: this.#arguments.get(0x81),
      pages: this.#ram.map((page) => page.toString('hex', firstColumn, firstColumn + 128)),
    };
  }

  select(address) {
    this.#control = null;
    return address === ADDRESS;
  }

  read() {
    return this.#model.status | (this.#on ? 0 : 0x40);
  }

  write(byte) {
    if (this.#control === null) this.#control = byte;
    else if (this.#control & 0x40) this.#ram[this.#page][this.#column++] = byte;
    else this.#obey(byte);
    return true;
  }

  #obey(byte) {
    if (this.#command !== null) {
      this.#arguments.set(this.#command, byte);
      this.#command = null;
    } else if (this.#model.withArgument.includes(byte)) this.#command = byte;
    else if (byte < 0x10) this.#column = (this.#column & 0xf0) | byte;
    else if (byte < 0x20) this.#column = (this.#column & 0x0f) | ((byte & 0x0f) << 4);
    else if (byte >> 3 === 0xb0 >> 3) this.#page = byte & 7;
    else if (byte >> 1 === 0xae >> 1) this.#on = byte === 0xaf;
  }
}

/** Put whatever `plugged()` returns on the bus, and give each byte its time. */
export function connectOled(chip, i2c, plugged) {
  let finish;
  const alarm = chip.clock.createAlarm(() => finish());
  const afterByte = (action) => {
    finish = action;
    alarm.schedule(BYTE_NANOS);
  };
  i2c.onConnect = (address) => afterByte(() => i2c.completeConnect(!!plugged()?.select(address)));
  i2c.onWriteByte = (byte) => afterByte(() => i2c.completeWrite(!!plugged()?.write(byte)));
  i2c.onReadByte = () => afterByte(() => i2c.completeRead(plugged()?.read() ?? 0xff));
}
