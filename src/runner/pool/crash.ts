import type { Place } from "../plug-ins/monitor.ts";

/** A job got no reply, because it hung or took down its thread or its process. */
export class Crash {
  /** Completes "it failed:". */
  readonly cause: string;
  /** Where it was in a user's code, if that is known. */
  readonly place: Place;
  readonly hung: boolean;

  constructor(cause: string, place?: Place, hung = false) {
    this.cause = cause;
    this.place = place;
    this.hung = hung;
  }
}
