package org.dge.internal.query.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows of a pipeline's operators, and the time that each takes. The time is sampled
 * whenever the call checks its limits, so that measuring does not slow it down.
 */
public final class Profile {
  private final List<Counter> counters = new ArrayList<>();
  private int running;
  private long[] nanos = {0};
  private long sampled;

  private final class Counter extends Step {
    final int line;
    final int number = counters.size() + 1;
    long rows;

    Counter(int line) {
      this.line = line;
    }

    @Override
    public boolean push(long weight) {
      int before = enter(weight);
      boolean wanted = next.push(weight);
      running = before;
      return wanted;
    }

    @Override
    public Cursor.@Nullable Taker taker(Cursor cursor) {
      Cursor.Taker taker = next.taker(cursor);
      return taker == null
          ? null
          : (from, to, weight) -> {
            int before = enter(weight * (to - from));
            boolean wanted = taker.take(from, to, weight);
            running = before;
            return wanted;
          };
    }

    private int enter(long weight) {
      int before = running;
      rows += weight;
      running = number;
      return before;
    }
  }

  /** The step that follows the operator whose text begins at this line. */
  Step after(int line) {
    Counter counter = new Counter(line);
    counters.add(counter);
    nanos = new long[counters.size() + 1];
    return counter;
  }

  /** Gives the time since the last sample to the operator that is running, unless it was idle. */
  public void sample(boolean wasRunning) {
    long now = System.nanoTime();
    nanos[running] += wasRunning && sampled != 0 ? now - sampled : 0;
    sampled = now;
  }

  public List<String> annotate(List<String> lines) {
    List<String> annotated = new ArrayList<>(lines);
    for (Counter counter : counters) {
      if (counter.line < lines.size()) {
        annotated.set(
            counter.line,
            String.format(
                Locale.ROOT,
                "%s [%,d rows, %.1f ms]",
                annotated.get(counter.line),
                counter.rows,
                nanos[counter.number - 1] / 1e6));
      }
    }
    return annotated;
  }
}
