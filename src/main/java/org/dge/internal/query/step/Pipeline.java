package org.dge.internal.query.step;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dge.internal.query.code.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Strings steps together. It knows how the rows are nested, so that a step that groups them is
 * flushed as soon as its groups are complete, and holds only those of one outer row.
 */
public final class Pipeline {
  private final Step head = Step.relay();
  private final long before = Cell.latestSerial();
  private final List<Level> levels = new ArrayList<>(List.of(new Level(known -> true, head)));

  /** The steps whose ranges are sorted by a property, with no grouping or counting after them. */
  private final Map<List<Object>, Expand> ordered = new HashMap<>();

  private Step tail = head;
  private double expectedRuns = 1;
  private boolean isShared;

  /** A step that gives several rows for one, with the steps after it that give at most one. */
  private static final class Level {
    /** Whether these cells tell apart the rows that it gives for one. */
    final Predicate<Set<Cell>> isIdentifiedBy;

    Step last;
    long latestCell = Cell.latestSerial();

    Level(Predicate<Set<Cell>> isIdentifiedBy, Step step) {
      this.isIdentifiedBy = isIdentifiedBy;
      this.last = step;
    }
  }

  /** Adds a step that gives at most one row for each. Its cells must have been made by now. */
  public void add(Step step) {
    link(step);
    Level level = levels.get(levels.size() - 1);
    level.last = step;
    level.latestCell = Cell.latestSerial();
  }

  /** Adds a step that may give several rows for one. */
  public void addLoop(Step step, Predicate<Set<Cell>> isIdentifiedBy) {
    link(step);
    levels.add(new Level(isIdentifiedBy, step));
  }

  public void noteOrder(Cell owner, String key, Expand step) {
    ordered.put(List.of(owner, key), step);
  }

  /** The step that could give its rows in the order of this property, or null. */
  public @Nullable Expand orderedBy(Cell owner, String key) {
    return ordered.get(List.of(owner, key));
  }

  public double expectedRuns() {
    return expectedRuns;
  }

  public void expectRuns(double runs) {
    expectedRuns = runs;
  }

  /** Says that other threads share the next loop. Returns false unless that would be the first. */
  public boolean becomeShared() {
    isShared |= loops() == 0;
    return loops() == 0;
  }

  public boolean isShared() {
    return isShared;
  }

  public int loops() {
    return levels.size() - 1;
  }

  /** How many loops have one row for each value of these cells, within one of the {@code outer}. */
  public int loopsIdentifiedBy(Collection<Cell> cells, int outer) {
    Set<Cell> known = new HashSet<>(cells);
    cells.forEach(cell -> known.addAll(cell.determines));
    int loops = outer;
    while (loops + 1 < levels.size() && levels.get(loops + 1).isIdentifiedBy.test(known)) {
      loops++;
    }
    return loops;
  }

  public boolean isIdentifiedBy(Collection<Cell> cells) {
    return loopsIdentifiedBy(cells, 0) == loops();
  }

  /** Whether the cell keeps its value during one row of so many loops. */
  public boolean isSettled(Cell cell, int loops) {
    return cell.serial <= levels.get(loops).latestCell;
  }

  /** Adds a step that is flushed after each row of so many loops. Its keys identify its rows. */
  public void addGrouping(Blocking step, int loops, Predicate<Set<Cell>> isIdentifiedBy) {
    link(step);
    ordered.clear();
    flushAfter(levels.get(loops).last, step);
    levels.subList(loops + 1, levels.size()).clear();
    // Another thread may have a row with the same keys.
    levels.add(new Level(isShared && loops == 0 ? known -> false : isIdentifiedBy, step));
  }

  /** Makes the next {@link #addGrouping} of no loops flush even if a filter drops the only row. */
  public void coverAll() {
    levels.get(0).last = head;
    levels.get(0).latestCell = before;
  }

  /** Adds a step that gives at most one row for each, and is reset after each run. */
  public void addCounter(Blocking step) {
    add(step);
    ordered.clear();
    flushAfter(head, step);
  }

  /** Returns the step that runs the whole pipeline. */
  public Step end(Step last) {
    link(last);
    return head.next;
  }

  private void link(Step step) {
    tail.next = step;
    tail = step;
  }

  private static void flushAfter(Step outer, Blocking step) {
    Step flusher =
        new Step() {
          @Override
          public boolean push(long weight) {
            boolean wanted = next.push(weight);
            return step.flush() && wanted;
          }
        };
    flusher.next = outer.next;
    outer.next = flusher;
  }
}
