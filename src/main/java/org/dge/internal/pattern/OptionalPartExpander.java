package org.dge.internal.pattern;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.dge.internal.control.Meter;

/**
 * A pattern as several whose repeated parts all stand once at least: one for each choice of the
 * parts that are left out. Their matches together are the pattern's.
 */
public final class OptionalPartExpander implements Iterator<Pattern> {
  private final Pattern pattern;

  private final Meter meter;
  private final int[] repetitions;
  private boolean more = true;

  public OptionalPartExpander(Pattern pattern, Meter meter) {
    this.pattern = pattern;
    this.meter = meter;
    this.repetitions =
        pattern.repeats().stream()
            .mapToInt(repeat -> repeat.min() == 0 ? 0 : Expansion.KEEP)
            .toArray();
  }

  /** The last of them, which leaves out nothing that can stand. */
  public static Pattern fullest(Pattern pattern, Meter meter) {
    int[] repetitions =
        pattern.repeats().stream()
            .mapToInt(repeat -> repeat.min() == 0 && repeat.max() == 0 ? 0 : Expansion.KEEP)
            .toArray();
    return repetitions.length == 0 ? pattern : Expansion.of(pattern, repetitions, meter);
  }

  @Override
  public boolean hasNext() {
    return more;
  }

  @Override
  public Pattern next() {
    if (!more) {
      throw new NoSuchElementException();
    }
    Pattern variant = repetitions.length == 0 ? pattern : Expansion.of(pattern, repetitions, meter);
    more = false;
    for (int index = 0; index < repetitions.length && !more; index++) {
      Pattern.Repeat repeat = pattern.repeats().get(index);
      if (repeat.min() == 0 && repeat.max() > 0) {
        more = repetitions[index] == 0;
        repetitions[index] = more ? Expansion.KEEP : 0;
      }
    }
    return variant;
  }
}
