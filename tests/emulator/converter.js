// The ADC's transfer function: ideal, or with the noise and the non-linearity of a real Pico.

const TOP = 4095;
const WIDE_CODES = [512, 1536, 2560, 3584]; // erratum RP2040-E11
const EXTRA_WIDTH = 9; // in steps; assumed
const GAIN = 1 + (WIDE_CODES.length * EXTRA_WIDTH) / (TOP + 1); // keeps both ends and the middle

export class Converter {
  #noise;
  #seed = 1;

  /** `noise` has the rms in steps, `skippingPulses` and `inPwm`. Without it, the ADC is ideal. */
  constructor(noise = null) {
    this.#noise = noise;
  }

  /** Return the code for a `level` in steps. */
  convert(level, isRegulatorInPwm) {
    if (this.#noise) {
      const rms = isRegulatorInPwm ? this.#noise.inPwm : this.#noise.skippingPulses;
      level = GAIN * (level + rms * this.#gaussian());
      for (const code of WIDE_CODES) level -= Math.max(0, Math.min(EXTRA_WIDTH, level - code));
    }
    return Math.max(0, Math.min(TOP, Math.round(level)));
  }

  #gaussian() {
    const uniform = () => (this.#seed = (this.#seed * 48271) % 0x7fffffff) / 0x7fffffff;
    return Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  }
}
