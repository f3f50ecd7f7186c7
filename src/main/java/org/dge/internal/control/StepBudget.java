package org.dge.internal.control;

import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs work on the caller's thread, with the chance to give it up after a number of steps. */
public final class StepBudget extends MemoryScope {
  private final LongSupplier extension;
  private long stepsLeft;

  private static final class GivenUp extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final transient StepBudget budget;

    GivenUp(StepBudget budget) {
      super(null, null, false, false);
      this.budget = budget;
    }
  }

  private StepBudget(long steps, LongSupplier extension, Meter meter) {
    super(meter.guard());
    this.stepsLeft = steps;
    this.extension = extension;
  }

  /**
   * Each time that the steps run out, {@code extension} gives more. If it gives none, the result is
   * null.
   */
  public static <T> @Nullable T run(
      Function<Meter, T> work, long steps, LongSupplier extension, Meter meter) {
    StepBudget trial = new StepBudget(steps, extension, meter);
    try {
      return work.apply(new Meter(trial));
    } catch (GivenUp end) {
      if (!trial.equals(end.budget)) {
        throw end;
      }
      return null;
    } finally {
      trial.settle(0);
    }
  }

  @Override
  public void check(long steps) {
    super.check(steps);
    stepsLeft -= steps;
    if (stepsLeft < 0) {
      stepsLeft = extension.getAsLong();
      if (stepsLeft == 0) {
        throw new GivenUp(this);
      }
    }
  }

  @Override
  public int threads(long steps) {
    return 1;
  }
}
