// The far ends of the serial ports and of USB.

import { USBCDC } from 'rp2040js';

const SOF_RD = 0x48; // RP2040 datasheet §4.1.4
const SIE_STATUS = 0x50;
const SUSPENDED = 1 << 4;
const RESUME = 1 << 11;
const FRAME_NANOS = 1e6;
const SUSPEND_NANOS = 3e6; // after the last frame (USB 2.0 §7.1.7.6)

/** Bytes arrive at the sender's speed, and are lost if the UART's FIFO is full. */
export class SerialLine {
  #queue = [];
  #baud = 0;
  #alarm;
  #busy = false;

  constructor(clock, uart, onByte) {
    uart.onByte = onByte;
    this.#alarm = clock.createAlarm(() => {
      const byte = this.#queue.shift();
      const isReadable = Math.abs(uart.baudRate / this.#baud - 1) < 0.03;
      if (uart.enabled && !uart.rxFIFO.full) uart.feedByte(isReadable ? byte : 0xf8);
      this.#sendNext();
    });
  }

  send(bytes, baud) {
    this.#queue.push(...bytes);
    this.#baud = baud;
    if (!this.#busy) this.#sendNext();
  }

  #sendNext() {
    this.#busy = this.#queue.length > 0;
    if (this.#busy) this.#alarm.schedule(1e10 / this.#baud);
  }
}

/**
 * A host with the console open. It can stop reading, as a stopped terminal does. It can also stop
 * the bus, which is how the chip sees a sleeping laptop and a pulled lead alike.
 */
export class UsbHost {
  #cdc;
  #queue = [];
  #connected = false;
  #reading = true;
  #heldBack = null;
  #usb;
  #clock;
  #lastFrame = null; // null while the bus is running
  #suspension;

  constructor(clock, usb, onBytes) {
    this.#usb = usb;
    this.#clock = clock;
    this.#suspension = clock.createAlarm(() => this.#signal(SUSPENDED));
    this.#addFramesAndSuspension(usb);
    const cdc = (this.#cdc = new USBCDC(usb));
    cdc.onSerialData = onBytes;
    cdc.onDeviceConnected = () => (this.#connected = true);
    const acknowledge = usb.indicateBufferReady.bind(usb);
    usb.indicateBufferReady = (endpoint, out) => {
      if (this.#takesData() || out || endpoint !== cdc.inEndpoint) acknowledge(endpoint, out);
      else this.#heldBack = () => acknowledge(endpoint, out);
    };
  }

  send(bytes) {
    this.#queue.push(...bytes);
  }

  poll() {
    if (this.#lastFrame !== null) return;
    while (this.#connected && this.#queue.length && !this.#cdc.txFIFO.full) {
      this.#cdc.sendSerialByte(this.#queue.shift());
    }
  }

  setReading(reading) {
    this.#reading = reading;
    this.#takeHeldBack();
  }

  setAwake(awake) {
    if (awake === (this.#lastFrame === null)) return;
    this.#lastFrame = awake ? null : this.#frame();
    if (awake) {
      this.#suspension.cancel();
      this.#signal(RESUME);
      this.#takeHeldBack();
    } else {
      this.#suspension.schedule(SUSPEND_NANOS - (this.#clock.nanos % FRAME_NANOS));
    }
  }

  #frame() {
    return this.#lastFrame ?? Math.floor(this.#clock.nanos / FRAME_NANOS) & 0x7ff;
  }

  #takesData() {
    return this.#reading && this.#lastFrame === null;
  }

  #takeHeldBack() {
    if (this.#takesData()) {
      this.#heldBack?.();
      this.#heldBack = null;
    }
  }

  #signal(status) {
    this.#usb.sieStatus |= status;
    this.#usb.sieStatusUpdated();
  }

  /** As a device, rp2040js counts no frames, and its flag of a suspension cannot be cleared. */
  #addFramesAndSuspension(usb) {
    const [read, write] = [usb.readUint32.bind(usb), usb.writeUint32.bind(usb)];
    usb.readUint32 = (offset) => (offset === SOF_RD ? this.#frame() : read(offset));
    usb.writeUint32 = (offset, value) => {
      if (offset === SIE_STATUS) usb.sieStatus &= ~(usb.rawWriteValue & SUSPENDED);
      write(offset, value);
    };
  }
}
