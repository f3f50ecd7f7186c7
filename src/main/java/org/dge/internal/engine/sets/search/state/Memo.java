package org.dge.internal.engine.sets.search.state;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.sets.BlockSets;

/**
 * Remembers words under a key of the slots that some vertices have left. Keys are compared in full.
 * When it is full, it forgets everything.
 */
public final class Memo {
  public static final int ABSENT = 0;

  private static final int MAX_WORDS = 1 << 22;
  private static final int MAX_KEY_WORDS = 256;

  /** A lasting set with more entries has a shorter key in its number and its slots in use. */
  private static final int MAX_SPELT_LENGTH = 8;

  private final PartialMatch match;
  private final BlockSets sets;
  private final Meter meter;

  /** Entries, each the lengths of key and value, then both. The key being written follows. */
  private long[] log = new long[2 * MAX_KEY_WORDS];

  private int top = 1;
  private int keyEnd;
  private int[] table = new int[64];
  private int entries;

  public Memo(PartialMatch match) {
    this.match = match;
    this.sets = match.sets();
    this.meter = match.meter();
  }

  public void beginKey() {
    if (top > MAX_WORDS - 2 * MAX_KEY_WORDS) {
      Arrays.fill(table, 0);
      top = 1;
      entries = 0;
    }
    makeRoom(top + 2L * MAX_KEY_WORDS);
    keyEnd = top + 1;
  }

  /** Returns false if the key has become too long to be worth keeping. */
  public boolean addToKey(int vertex) {
    int domain = match.domain(vertex);
    boolean byNumber = sets.isLasting(domain) && sets.length(domain) > MAX_SPELT_LENGTH;
    log[keyEnd++] = Long.MIN_VALUE | (long) (byNumber ? domain : 0) << Integer.SIZE | vertex;
    int limit = top + MAX_KEY_WORDS;
    if (byNumber && sets.length(domain) > BlockSets.GALLOP_RATIO * match.depth()) {
      addUsedMembers(domain, limit);
      return keyEnd <= limit;
    }
    meter.tick(4 + sets.length(domain));
    for (int entry = BlockSets.first(domain), end = sets.end(domain);
        entry < end && keyEnd <= limit;
        entry++) {
      long used = match.usedIn(sets.block(entry));
      long bits = sets.word(entry) & (byNumber ? used : ~used);
      if (bits != 0) {
        log[keyEnd++] = sets.block(entry);
        log[keyEnd++] = bits;
      }
    }
    return keyEnd <= limit;
  }

  /** The words that a scan of the set would add, found from the few slots in use. */
  private void addUsedMembers(int set, int limit) {
    int start = keyEnd;
    meter.tick(8 * match.depth());
    for (int position = 0; position < match.depth() && keyEnd <= limit; position++) {
      int block = match.slotOf(match.matchedAt(position)) >>> 6;
      int entry = sets.gallop(BlockSets.first(set), sets.end(set), block);
      long bits =
          entry < sets.end(set) && sets.block(entry) == block
              ? sets.word(entry) & match.usedIn(block)
              : 0;
      int at = start;
      while (at < keyEnd && log[at] < block) {
        at += 2;
      }
      if (bits != 0 && (at == keyEnd || log[at] != block)) {
        System.arraycopy(log, at, log, at + 2, keyEnd - at);
        log[at] = block;
        log[at + 1] = bits;
        keyEnd += 2;
      }
    }
  }

  /** Where the key's value starts, or {@link #ABSENT}. */
  public int find() {
    log[top] = keyEnd - top - 1L;
    int entry = table[position(top)];
    return entry == 0 ? ABSENT : entry + keyEnd - top;
  }

  /** Adds the key, and returns where its value of this many words is to be written. */
  public int add(int words) {
    makeRoom((long) keyEnd + words);
    log[top] = (long) words << Integer.SIZE | (keyEnd - top - 1);
    table[position(top)] = top;
    top = keyEnd + words;
    if (++entries * 2 > table.length) {
      rehash();
    }
    return keyEnd;
  }

  public long get(int at) {
    return log[at];
  }

  public void set(int at, long word) {
    log[at] = word;
  }

  private void makeRoom(long words) {
    if (log.length < words) {
      int length = Meter.arrayLength(Math.max(words, Math.min(2L * log.length, MAX_WORDS)));
      meter.reserve((long) (length - log.length) * Long.BYTES);
      log = Arrays.copyOf(log, length);
    }
  }

  /** The place in the table that has this entry's key, or the free one where it belongs. */
  private int position(int entry) {
    int from = entry + 1;
    int to = from + (int) log[entry];
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = Long.rotateLeft((hash + log[i]) * 0x9E3779B97F4A7C15L, 29);
    }
    int position = (int) HashCommon.mix(hash) & (table.length - 1);
    for (int other = table[position]; other != 0; other = table[position]) {
      if (Arrays.equals(log, from, to, log, other + 1, other + 1 + (int) log[other])) {
        break;
      }
      position = (position + 1) & (table.length - 1);
    }
    return position;
  }

  private void rehash() {
    meter.release((long) table.length * Integer.BYTES);
    table = meter.ints(table.length * 2L);
    for (int entry = 1;
        entry < top;
        entry += 1 + (int) log[entry] + (int) (log[entry] >>> Integer.SIZE)) {
      table[position(entry)] = entry;
      meter.tick((int) log[entry]);
    }
  }
}
