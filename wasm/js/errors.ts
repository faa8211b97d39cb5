/** A position in a text, counted from 1. */
export interface Place {
  line: number;
  column: number;
  excerpt: string;
}

/** A run ended without a verdict. */
export class PolycertError extends Error {
  override name = "PolycertError";
}

/** A problem, a matrix, a certificate or an option cannot be read. */
export class InputError extends PolycertError {
  override name = "InputError";
  readonly place: Place | undefined;

  constructor(message: string, place?: Place) {
    super(message);
    this.place = place;
  }
}

/** The input is over one of the `limits`. */
export class LimitError extends InputError {
  override name = "LimitError";
  /** The limit's key, or `memory` for WebAssembly's own, which no option raises. */
  readonly limit: string;

  constructor(message: string, limit: string) {
    super(message);
    this.limit = limit;
  }
}

/** The prover could not be reached, or the connection was lost. */
export class ConnectionError extends PolycertError {
  override name = "ConnectionError";
}

/** The prover has no room for the job now. A retry may succeed. */
export class BusyError extends ConnectionError {
  override name = "BusyError";
}

/** The prover was silent or slow for too long. */
export class TimeoutError extends ConnectionError {
  override name = "TimeoutError";
}
