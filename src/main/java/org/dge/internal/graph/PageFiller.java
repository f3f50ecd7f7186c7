package org.dge.internal.graph;

import static org.dge.internal.graph.Entries.WORDS;

import org.dge.internal.control.Meter;
import org.dge.internal.sets.SparseBitSet;

/** Writes sorted buckets of {@link Entries} into pages, which need not begin where buckets do. */
final class PageFiller {
  private static final int WORDS_PER_TICK = 1 << 12;

  private final Page[] pages;
  private final SparseBitSet.Ranks ranks;
  private final Meter meter;

  /** Has the current page's entries until their number is known. */
  private final Page draft = new Page(0);

  private int current;
  private int filled;
  private long lastPair = -1;
  private boolean parallel;

  PageFiller(Page[] pages, SparseBitSet.Ranks ranks, Meter meter) {
    this.pages = pages;
    this.ranks = ranks;
    this.meter = meter;
  }

  /** Buckets must come in ascending order, as {@link BucketSorter} leaves them. */
  void add(int bucket, long[] words, int length) {
    for (int from = 0; from < length; ) {
      int steps = Math.min(WORDS_PER_TICK, length - from);
      makeRoom(steps / WORDS);
      write(bucket, words, from, from + steps);
      meter.tick(steps);
      from += steps;
    }
  }

  /** Returns whether some pair has parallel relationships. */
  boolean finish() {
    if (filled > 0) {
      closePage();
    }
    meter.release((long) draft.neighbours.length * Page.ENTRY_BYTES);
    return parallel;
  }

  private void write(int bucket, long[] words, int from, int to) {
    for (int at = from; at < to; at += WORDS) {
      long key = words[at];
      int node = ranks.of(Entries.owner(bucket, key));
      if (node >>> Page.SHIFT != current) {
        closePage();
        current = node >>> Page.SHIFT;
      }
      int neighbour = (int) Entries.neighbour(key);
      long pair = (long) node << Integer.SIZE | neighbour;
      parallel |= pair == lastPair;
      lastPair = pair;
      draft.setEntry(filled++, neighbour, Entries.kind(key), words[at + 1]);
      pages[current].offsets[(node & Page.MASK) + 1] = filled;
    }
  }

  private void closePage() {
    Page page = pages[current];
    meter.reserve((long) filled * Page.ENTRY_BYTES);
    page.takeEntries(draft, filled);
    for (int node = 0; node < page.ids.length; node++) {
      page.offsets[node + 1] = Math.max(page.offsets[node + 1], page.offsets[node]);
    }
    meter.tick(filled + page.ids.length);
    filled = 0;
  }

  private void makeRoom(int entries) {
    int room = draft.neighbours.length;
    if (entries > room - filled) {
      int wanted = Meter.arrayLength((long) filled + filled / 2 + entries);
      meter.reserve((long) (wanted - room) * Page.ENTRY_BYTES);
      draft.takeEntries(draft, wanted);
    }
  }
}
