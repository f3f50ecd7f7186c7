package org.dge.internal.query.code;

import org.dge.internal.control.Meter;

/** The memory of one expression's value. It has one at a time, so it is charged for its largest. */
public final class Held {
  private static final int SMALL = 1 << 10;

  private final Meter meter;
  private long bytes = SMALL;

  public Held(Meter meter) {
    this.meter = meter;
  }

  public void atLeast(long needed) {
    if (needed > bytes) {
      meter.reserve(needed + needed / 4 - bytes);
      bytes = needed + needed / 4;
    }
  }
}
