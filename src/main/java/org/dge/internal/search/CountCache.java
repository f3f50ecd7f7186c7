package org.dge.internal.search;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.sets.Bits;
import org.dge.internal.sets.BlockSets;

/**
 * Remembers the counts of parts during one call. An unconstrained part's count depends only on the
 * slots that its vertices have left, so those are its key. Keys are compared in full.
 */
final class CountCache {

  private static final int MAX_WORDS = 1 << 22;
  private static final int MAX_KEY_WORDS = 256;
  private static final int HEADER = 2;
  private static final int TRIAL_LOOKUPS = 4096;

  /** A larger untouched domain holds most slots in use, so its key would hardly recur. */
  private static final int MAX_WHOLE_LENGTH = 32;

  private final PartialMatch match;
  private final BlockSets sets;
  private final Meter meter;
  private final long[] members;

  /** Entries, each a count, its cost and key length, and the key. A key being looked up follows. */
  private long[] log = new long[2 * MAX_KEY_WORDS];

  private int top = 1;
  private int[] table = new int[64];
  private int entries;
  private int keyEnd;
  private long found;

  /** For each size of part, the assignments that hits have saved, less the misses. */
  private final long[] credit;

  CountCache(PartialMatch match) {
    this.match = match;
    this.sets = match.sets;
    this.meter = match.meter;
    this.credit = new long[match.query.size() + 1];
    this.members = new long[Bits.wordsFor(match.query.size())];
  }

  /** Returns false if the part is not worth keeping. */
  boolean lookUp(int[] vertices, int from, int to) {
    int size = to - from;
    if (credit[size] < -TRIAL_LOOKUPS || !writeKey(vertices, from, to)) {
      return false;
    }
    int entry = table[position(top)];
    found = entry == 0 ? Leaves.UNKNOWN : log[entry];
    credit[size] += entry == 0 ? -1 : log[entry + 1] >>> Integer.SIZE;
    return true;
  }

  /** The count of the part just looked up, or {@link Leaves#UNKNOWN}. */
  long found() {
    return found;
  }

  void put(int[] vertices, int from, int to, long count, long assignments) {
    if (!writeKey(vertices, from, to)) {
      return;
    }
    log[top] = count;
    log[top + 1] |= Math.min(assignments, Integer.MAX_VALUE) << Integer.SIZE;
    table[position(top)] = top;
    top = keyEnd;
    if (top > MAX_WORDS - 2 * MAX_KEY_WORDS) {
      Arrays.fill(table, 0);
      top = 1;
      entries = 0;
    } else if (++entries * 2 > table.length) {
      rehash();
    }
  }

  /** Returns false if the key is too long to be worth keeping. */
  private boolean writeKey(int[] vertices, int from, int to) {
    if (log.length < top + MAX_KEY_WORDS + HEADER + 4) {
      meter.reserve((long) log.length * Long.BYTES);
      log = Arrays.copyOf(log, log.length * 2);
    }
    Bits.clear(members);
    for (int i = from; i < to; i++) {
      Bits.add(members, vertices[i]);
    }
    keyEnd = top + HEADER;
    for (int vertex = Bits.next(members, 0); vertex >= 0; vertex = Bits.next(members, vertex + 1)) {
      if (!describe(vertex)) {
        return false;
      }
    }
    log[top + 1] = (long) keyEnd - top - HEADER;
    return true;
  }

  /** Writes the slots left, or for a domain that nothing has narrowed, the slots lost. */
  private boolean describe(int vertex) {
    int domain = match.domain[vertex];
    boolean whole = !match.isNarrowed(vertex);
    log[keyEnd++] = whole ? Long.MIN_VALUE + vertex : -1L - vertex;
    if (sets.length(domain) > (whole ? MAX_WHOLE_LENGTH : MAX_KEY_WORDS / 2)) {
      return false;
    }
    meter.tick(sets.length(domain));
    for (int entry = BlockSets.first(domain), end = sets.end(domain); entry < end; entry++) {
      long used = match.used[sets.block(entry)];
      long bits = sets.word(entry) & (whole ? used : ~used);
      if (bits != 0) {
        log[keyEnd++] = sets.block(entry);
        log[keyEnd++] = bits;
        if (keyEnd - top > MAX_KEY_WORDS) {
          return false;
        }
      }
    }
    return keyEnd - top <= MAX_KEY_WORDS;
  }

  /** The place in the table that has this entry's key, or the free one where it belongs. */
  private int position(int entry) {
    int from = entry + HEADER;
    int to = from + (int) log[entry + 1];
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = Long.rotateLeft((hash + log[i]) * 0x9E3779B97F4A7C15L, 29);
    }
    int position = (int) HashCommon.mix(hash) & (table.length - 1);
    for (int other = table[position]; other != 0; other = table[position]) {
      if (Arrays.equals(
          log, from, to, log, other + HEADER, other + HEADER + (int) log[other + 1])) {
        break;
      }
      position = (position + 1) & (table.length - 1);
    }
    return position;
  }

  private void rehash() {
    table = meter.ints(table.length * 2L);
    for (int entry = 1; entry < top; entry += HEADER + (int) log[entry + 1]) {
      table[position(entry)] = entry;
      meter.tick((int) log[entry + 1]);
    }
  }
}
