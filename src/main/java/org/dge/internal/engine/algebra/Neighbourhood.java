package org.dge.internal.engine.algebra;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.Guard;
import org.dge.internal.control.Meter;

/** Evaluates a {@link Formula.Around} at one node after another, for one thread. */
final class Neighbourhood implements IntToLongFunction, Evaluator.Source {
  private final Links outer;
  private final Formula.Around formula;
  private final Map<Formula, long[]> inputs;
  private final Meter meter;
  private final HighWater memory;
  private final Meter local;

  /** For the centre's neighbours, their places among them plus one. */
  private final int[] placeOf;

  private int[] found = {};
  private int first;
  private int size;
  private int[] outerEntries = {};

  /** Charges for the largest neighbourhood only, since each is garbage before the next. */
  private static final class HighWater extends ForwardingGuard {
    private long used;
    private long granted;

    HighWater(Guard guard) {
      super(guard);
    }

    @Override
    public void reserve(long bytes) {
      if (used + bytes > granted) {
        super.reserve(used + bytes - granted);
        granted = used + bytes;
      }
      used += bytes;
    }

    @Override
    public void release(long bytes) {
      used -= bytes;
    }
  }

  Neighbourhood(Links outer, Formula.Around formula, Map<Formula, long[]> inputs, Meter meter) {
    this.outer = outer;
    this.formula = formula;
    this.inputs = inputs;
    this.meter = meter;
    this.memory = new HighWater(meter.guard());
    this.local = new Meter(memory);
    this.placeOf = meter.ints(outer.size);
  }

  @Override
  public long applyAsLong(int centre) {
    first = formula.higherOnly() ? outer.higher[centre] : outer.offsets[centre];
    size = outer.offsets[centre + 1] - first;
    if (size < 2) {
      return 0;
    }
    memory.used = 0;
    int[] offsets = local.ints(size + 1L);
    int[] ends = local.ints(size);
    for (int place = 0; place < size; place++) {
      placeOf[outer.neighbours[first + place]] = place + 1;
    }
    int count = findLinks(ends);
    Links links = count == 0 ? null : arrange(ends, count, offsets);
    for (int place = 0; place < size; place++) {
      placeOf[outer.neighbours[first + place]] = 0;
    }
    return links == null ? 0 : new Evaluator(links, this, 1, local).total(formula.total());
  }

  @Override
  public long[] given(Formula input, Meter owner) {
    long[] weights = requireNonNull(inputs.get(input));
    boolean ofLinks = input instanceof Formula.Outer wanted && wanted.ofLinks();
    boolean spokes = input instanceof Formula.Spoke;
    long[] values = owner.longs(ofLinks ? outerEntries.length : size);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          weights[ofLinks ? outerEntries[i] : spokes ? first + i : outer.neighbours[first + i]];
    }
    owner.tick(values.length);
    return values;
  }

  /**
   * Lists the outer entries from each neighbour to the higher ones, and notes where each one's end.
   */
  private int findLinks(int[] ends) {
    int count = 0;
    for (int place = 0; place < size; place++) {
      int node = outer.neighbours[first + place];
      int from = outer.higher[node];
      int to = outer.offsets[node + 1];
      if (found.length <= count + to - from) {
        meter.reserve((2L * (count + to - from) + 1 - found.length) * Integer.BYTES);
        found = Arrays.copyOf(found, Meter.arrayLength(2L * (count + to - from) + 1));
      }
      for (int entry = from; entry < to; entry++) {
        found[count] = entry;
        count += -placeOf[outer.neighbours[entry]] >>> 31;
      }
      ends[place] = count;
      meter.tick(4 + to - from);
    }
    return count;
  }

  private Links arrange(int[] ends, int count, int[] offsets) {
    for (int i = 0; i < count; i++) {
      offsets[placeOf[outer.neighbours[found[i]]]]++;
    }
    for (int place = 0; place < size; place++) {
      offsets[place + 1] += offsets[place] + ends[place] - (place == 0 ? 0 : ends[place - 1]);
    }
    int[] next = local.ints(size);
    System.arraycopy(offsets, 0, next, 0, size);
    int[] neighbours = local.ints(2L * count);
    outerEntries = local.ints(2L * count);
    for (int place = 0, i = 0; place < size; place++) {
      for (; i < ends[place]; i++) {
        int other = placeOf[outer.neighbours[found[i]]] - 1;
        outerEntries[next[place]] = found[i];
        neighbours[next[place]++] = other;
        outerEntries[next[other]] = outer.reverse[found[i]];
        neighbours[next[other]++] = place;
      }
    }
    meter.tick(count);
    return new Links(offsets, neighbours, local);
  }
}
