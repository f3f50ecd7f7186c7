package org.dge.internal.engine.threads;

import org.dge.internal.engine.sets.search.state.PartialMatch;

/**
 * A part of a search that one thread hands to another: with {@code prefix} matched to {@code
 * slots}, try {@code options} for the first of {@code rest}.
 *
 * @param rest the vertices still to match
 * @param factor for counting, how many matches each way to match the rest stands for
 */
@SuppressWarnings("ArrayRecordComponent")
public record Task(int[] prefix, int[] slots, int[] rest, int[] options, long factor) {
  /** Gives away the upper half of a frame's untried slots. */
  public static Task split(PartialMatch match, int depth, int[] rest, int untried, long factor) {
    int[] prefix = new int[depth];
    int[] slots = new int[depth];
    for (int i = 0; i < depth; i++) {
      prefix[i] = match.matchedAt(i);
      slots[i] = match.slotOf(prefix[i]);
    }
    int half = (match.sets().size(untried) + 1) / 2;
    return new Task(prefix, slots, rest, match.sets().takeHighest(untried, half), factor);
  }

  /** Replays the prefix, and returns the options as a set. */
  public int enter(PartialMatch match) {
    match.undoAll();
    for (int i = 0; i < prefix.length; i++) {
      match.replay(prefix[i], slots[i]);
    }
    return match.validFrom(rest[0], options);
  }
}
