// The far ends of the serial ports and of USB.

import { USBCDC } from 'rp2040js';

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

/** A host with the console open. It can stop reading, as a suspended terminal does. */
export class UsbHost {
  #cdc;
  #queue = [];
  #connected = false;
  #reading = true;
  #heldBack = null;

  constructor(usb, onBytes) {
    const cdc = (this.#cdc = new USBCDC(usb));
    cdc.onSerialData = onBytes;
    cdc.onDeviceConnected = () => (this.#connected = true);
    const acknowledge = usb.indicateBufferReady.bind(usb);
    usb.indicateBufferReady = (endpoint, out) => {
      if (this.#reading || out || endpoint !== cdc.inEndpoint) acknowledge(endpoint, out);
      else this.#heldBack = () => acknowledge(endpoint, out);
    };
  }

  send(bytes) {
    this.#queue.push(...bytes);
  }

  poll() {
    while (this.#connected && this.#queue.length && !this.#cdc.txFIFO.full) {
      this.#cdc.sendSerialByte(this.#queue.shift());
    }
  }

  setReading(reading) {
    this.#reading = reading;
    if (reading) {
      this.#heldBack?.();
      this.#heldBack = null;
    }
  }
}
