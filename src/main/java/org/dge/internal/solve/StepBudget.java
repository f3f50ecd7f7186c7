package org.dge.internal.solve;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/** Runs work on the caller's thread, with the chance to give it up after a number of steps. */
final class StepBudget extends MemoryScope {
  private final BooleanSupplier givesUp;
  private long stepsLeft;

  private static final class GivenUp extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private StepBudget(long steps, BooleanSupplier givesUp, Meter meter) {
    super(meter.guard());
    this.stepsLeft = steps;
    this.givesUp = givesUp;
  }

  /** Null if the steps ran out and {@code givesUp}, which is asked once, said so. */
  static <T> @Nullable T run(
      Function<Meter, T> work, long steps, BooleanSupplier givesUp, Meter meter) {
    StepBudget trial = new StepBudget(steps, givesUp, meter);
    try {
      return work.apply(new Meter(trial));
    } catch (GivenUp expected) {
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
      stepsLeft = Long.MAX_VALUE;
      if (givesUp.getAsBoolean()) {
        throw new GivenUp();
      }
    }
  }
}
