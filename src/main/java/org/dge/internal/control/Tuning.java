package org.dge.internal.control;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Which shortcuts a call may take.
 *
 * @param plain whether it takes only those that {@link Shortcut#isPlain} says
 * @param forced takes them whether they pay or not, so that small tests reach them
 * @param start the vertex that a walk must start at, modulo their number, or -1
 */
public record Tuning(boolean plain, Set<Shortcut> excluded, boolean forced, int start) {
  public static final Tuning DEFAULT = new Tuning(false, Set.of(), false, -1);

  /** What {@code optimize: false} asks for. */
  public static final Tuning PLAIN = new Tuning(true, Set.of(), false, -1);

  private static final ThreadLocal<Tuning> OF_THREAD = ThreadLocal.withInitial(() -> DEFAULT);

  /** For the calls that this thread makes. It is {@link #DEFAULT} outside {@link #during}. */
  public static Tuning current() {
    return OF_THREAD.get();
  }

  /** Lets a test or a benchmark that embeds the database tune the calls that it makes. */
  public <T> T during(Supplier<T> work) {
    OF_THREAD.set(this);
    try {
      return work.get();
    } finally {
      OF_THREAD.remove();
    }
  }

  public Tuning without(Shortcut... left) {
    Set<Shortcut> all = new HashSet<>(excluded);
    Collections.addAll(all, left);
    return new Tuning(plain, all, forced, start);
  }

  /** How much must happen before a shortcut pays for itself. */
  public long threshold(Shortcut shortcut, long usual) {
    return !uses(shortcut) ? Long.MAX_VALUE : forced ? 0 : usual;
  }

  public boolean uses(Shortcut shortcut) {
    return (!plain || shortcut.isPlain()) && !excluded.contains(shortcut);
  }

  /** Whether to take a shortcut, given whether it is expected to pay. */
  public boolean takes(Shortcut shortcut, boolean pays) {
    return (pays || forced) && uses(shortcut);
  }
}
